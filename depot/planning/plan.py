"""The plan, from arrays to arrays. Nothing here touches the database."""

from dataclasses import dataclass

from depot.planning.due import DueDates, Renewals, due_dates, renewals_of
from depot.planning.intervals.choice import ChosenIntervals, choose_intervals, policy_in_force
from depot.planning.intervals.replacement import replacement_of
from depot.planning.intervals.risks import (
    NodeRisks,
    TypeRules,
    node_risks,
    planned_nodes,
    planned_vehicles,
    type_rules,
)
from depot.planning.scheduling import Jobs, schedule
from depot.planning.stored import Commitments, Replacement
from depot.planning.work import Work, work_of
from depot.planning.workshop import Workshop
from reliability.analysis.outlook import Outlook
from reliability.analysis.types import TypeResult
from reliability.history import History
from reliability.methods.arrays import Flags


@dataclass(frozen=True)
class Plan:
    history: History
    types: list[TypeResult]
    outlook: Outlook
    workshop: Workshop
    rules: TypeRules
    risks: NodeRisks
    choice: ChosenIntervals
    replacements: list[Replacement]
    renewals: Renewals
    due: DueDates
    work: Work
    jobs: Jobs

    @property
    def vehicles(self) -> Flags:
        return planned_vehicles(self.history, self.workshop.horizon_days)


def make_plan(
    history: History,
    types: list[TypeResult],
    outlook: Outlook,
    workshop: Workshop,
    commitments: Commitments | None = None,
    earlier: DueDates | None = None,
) -> Plan:
    rules = type_rules(history, types)
    risks = node_risks(history, planned_nodes(history, workshop.horizon_days), types, rules, outlook)
    policy = policy_in_force(risks, workshop, any(facts.failure_cost for facts in history.types))
    choice = choose_intervals(risks, workshop, policy)
    replacements = [replacement_of(facts, result) for facts, result in zip(history.types, types, strict=True)]
    # The present calendar knows no replacement by age.
    ages = [None if policy == "regulation" else replacement for replacement in replacements]
    renewals = renewals_of(history, types, rules, risks, choice, outlook, ages)
    due = due_dates(history, risks, choice.cycles, renewals, workshop, earlier)
    work = work_of(history, risks, choice.cycles, due, renewals, workshop, commitments or Commitments())
    jobs = schedule(work.problem)
    return Plan(
        history, types, outlook, workshop, rules, risks, choice, replacements, renewals, due, work, jobs
    )
