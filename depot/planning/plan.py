"""The plan, from arrays to arrays: intervals, then the work that falls due, then its schedule."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from depot.planning.demand.due_dates import DueDates, due_dates, renewals_of
from depot.planning.demand.situation import Situation
from depot.planning.demand.sources import work_due
from depot.planning.demand.table import NEXT_VISIT, Demand
from depot.planning.intervals.arms import choose_for_arms
from depot.planning.intervals.choice import ChosenIntervals, choose_intervals, policy_in_force
from depot.planning.intervals.replacement import replacement_of
from depot.planning.intervals.risks import NodeRisks, node_risks, planned_nodes, planned_vehicles, type_rules
from depot.planning.packages.calendar import package_dates
from depot.planning.packages.rounds import Regime, own_regulation, package_rounds
from depot.planning.scheduling import Jobs, Schedule, jobs_of, solve
from depot.planning.stored import Commitments
from depot.planning.workload import Workload, workload_of
from depot.planning.workshop import Workshop
from reliability.analysis.outlook import Outlook
from reliability.analysis.types import TypeResult
from reliability.history import History
from reliability.methods.arrays import Flags


@dataclass(frozen=True)
class Plan(Situation):
    demand: Demand
    work: Workload
    schedule: Schedule
    jobs: Jobs  # those of the horizon; a job's `task` is a row of `demand`


def make_plan(
    history: History,
    types: list[TypeResult],
    outlook: Outlook,
    workshop: Workshop,
    commitments: Commitments | None = None,
    earlier: DueDates | None = None,
) -> Plan:
    situation = situation_of(history, types, outlook, workshop, commitments or Commitments(), earlier)
    work = workload_of(situation, work_due(situation))
    return plan_of(situation, work, solve(work.problem))


def plan_of(situation: Situation, work: Workload, schedule: Schedule) -> Plan:
    undated = work.demand.due == NEXT_VISIT
    for task in sorted(np.flatnonzero(undated).tolist(), key=work.demand.group.__getitem__):
        schedule.join(task)
    jobs = jobs_of(schedule, situation.workshop.horizon_days)
    jobs = replace(jobs, due=np.where(undated[jobs.task], jobs.day, jobs.due))
    return Plan(**vars(situation), demand=work.demand, work=work, schedule=schedule, jobs=jobs)


def situation_of(
    history: History,
    types: list[TypeResult],
    outlook: Outlook,
    workshop: Workshop,
    commitments: Commitments,
    earlier: DueDates | None,
    chosen: Callable[[NodeRisks], ChosenIntervals] | None = None,
) -> Situation:
    rules = type_rules(history, types)
    dates = package_dates(history, planned_vehicles(history, workshop.horizon_days))
    regime = Regime(history, dates, planned_nodes(history, workshop.horizon_days))
    rules = replace(rules, regulation=own_regulation(regime, rules.regulation))
    rounds = package_rounds(regime, rules.regulation, workshop.visit_minutes)
    risks = node_risks(history, regime.node, types, rules, outlook, rounds)
    control = np.zeros(len(history.vehicles), bool)
    if commitments.plan_arm is not None:
        # A trial compares at equal hours, which no other policy keeps to.
        workshop = replace(workshop, policy="labour")
        control = ~np.isin(history.vehicles.id, list(commitments.plan_arm))
    choice = chosen(risks) if chosen else _choice(history, risks, workshop, control)
    replacements = [replacement_of(facts, result) for facts, result in zip(history.types, types, strict=True)]
    # The present calendar knows no replacement by age.
    by_calendar = control | (choice.policy == "regulation")
    renewals = renewals_of(history, types, rules, risks, choice, outlook, replacements, by_calendar)
    due = due_dates(history, risks, choice.cycles, renewals, workshop, earlier)
    kept = ~regime.habit | choice.keeps_habits | control[dates.vehicle]
    left = choice.cycles.interval >= regime.least(dates.interval, kept)
    due = replace(due, inspection=np.where(left, regime.least(dates.due, kept), due.inspection))
    return Situation(
        history,
        types,
        outlook,
        workshop,
        commitments,
        rules,
        risks,
        choice,
        replacements,
        renewals,
        due,
        regime,
        kept,
        left,
        by_calendar,
    )


def _choice(history: History, risks: NodeRisks, workshop: Workshop, control: Flags) -> ChosenIntervals:
    policy = policy_in_force(risks, workshop, any(facts.failure_cost for facts in history.types))
    in_service = int(history.in_service.sum())
    if policy == "labour" and control.any():
        return choose_for_arms(risks, workshop, in_service, control)
    return choose_intervals(risks, workshop, policy, in_service)
