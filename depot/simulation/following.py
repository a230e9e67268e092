"""A simulated depot that does what the plan says, and logs what it then finds."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from depot.planning.demand.due_dates import DueDates
from depot.planning.demand.table import NONE
from depot.planning.plan import Plan, make_plan
from depot.planning.scheduling import NO_DAY
from depot.planning.workshop import Workshop
from depot.simulation.defects import Defects, incidents_under
from depot.simulation.world import ROUND_HOUR
from reliability.analysis.inspection import inspection_of
from reliability.analysis.outlook import Outlook, node_outlook
from reliability.analysis.rates import rates_of
from reliability.analysis.types import TypeResult, analyse_types
from reliability.history import History, Incidents, Services
from reliability.methods.arrays import YEAR_DAYS

Knowledge = Callable[[History], tuple[list[TypeResult], Outlook]]


class Learner:
    """What a recompute makes of the records. Life laws take most of its time, so they are refitted seldom."""

    def __init__(self) -> None:
        self.types: list[TypeResult] = []
        self.fitted_on = -np.inf

    def analyse(self, history: History) -> list[TypeResult]:
        if history.end - self.fitted_on >= YEAR_DAYS:
            self.types, self.fitted_on = analyse_types(history, detail=False), history.end
        return [recounted(result, history, type) for type, result in enumerate(self.types)]

    def __call__(self, history: History) -> tuple[list[TypeResult], Outlook]:
        types = self.analyse(history)
        return types, node_outlook(history, types, detail=False)


def recounted(result: TypeResult, history: History, type: int) -> TypeResult:
    rates = rates_of(history, type)
    return result._replace(rates=rates, inspection=inspection_of(history, type, rates))


def inspections_done(plan: Plan, days: int, hour: int = ROUND_HOUR) -> Services:
    """Those planned for the first days."""
    jobs = plan.jobs
    inspects = (plan.demand.action == "inspection") & (plan.demand.risk != NONE)
    jobs = jobs.take((jobs.day != NO_DAY) & (jobs.day < days) & inspects[jobs.task])
    risk = plan.demand.risk[jobs.task]
    return Services.of(
        vehicle=plan.risks.vehicle[risk],
        type=plan.risks.type[risk],
        at=plan.history.end + jobs.day + hour / 24,
        downtime_minutes=plan.risks.minutes[risk],
        shares_stay=True,
    )


def follow(
    history: History,
    defects: Defects,
    until: float,
    workshop: Workshop,
    knowledge: Knowledge,
    replan_days: int,
) -> Iterator[tuple[Plan, History]]:
    """Each plan up to the day `until`, with the records that it leaves. No vehicle may come or go."""
    earlier: DueDates | None = None
    while history.end < until:
        days = int(min(replan_days, until - history.end))
        plan = make_plan(history, *knowledge(history), replace(workshop, horizon_days=days), earlier=earlier)
        services, earlier = Services.joined(history.services, inspections_done(plan, days)), plan.due
        history = replace(history, end=history.end + days, services=services)
        recent = incidents_under(history, defects, since=plan.history.end)
        history = replace(history, incidents=Incidents.joined(history.incidents, recent))
        yield plan, history
