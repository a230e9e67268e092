"""The plan, from arrays to arrays. Nothing here touches the database."""

from dataclasses import dataclass

from depot.planning.due import DueDates, Renewals, due_dates, renewals_of
from depot.planning.intervals.choice import Choice, choose_intervals, policy_in_force
from depot.planning.intervals.needs import Kinds, Needs, kinds_of, needs_of, planned_nodes, planned_vehicles
from depot.planning.intervals.replacement import replacement_of
from depot.planning.scheduling import Jobs, schedule
from depot.planning.shapes import Commitments, Replacement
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
    kinds: Kinds
    needs: Needs
    choice: Choice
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
    kinds = kinds_of(history, types)
    needs = needs_of(history, planned_nodes(history, workshop.horizon_days), types, kinds, outlook)
    policy = policy_in_force(needs, workshop, any(facts.failure_cost for facts in history.types))
    choice = choose_intervals(needs, workshop, policy)
    replacements = [replacement_of(facts, result) for facts, result in zip(history.types, types, strict=True)]
    # The present calendar knows no replacement by age.
    ages = [None if policy == "regulation" else replacement for replacement in replacements]
    renewals = renewals_of(history, types, kinds, needs, choice, outlook, ages)
    due = due_dates(history, needs, choice.rota, renewals, workshop, earlier)
    work = work_of(history, needs, choice.rota, due, renewals, workshop, commitments or Commitments())
    jobs = schedule(work.problem)
    return Plan(
        history, types, outlook, workshop, kinds, needs, choice, replacements, renewals, due, work, jobs
    )
