"""A simulated depot that does what the plan says, and logs what it then finds."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from depot.planning.plan import Kept, Plan, make_plan
from depot.planning.scheduling import NO_DAY
from depot.planning.workshop import Workshop
from depot.simulation.world import ROUND_HOUR, Defects
from reliability.analysis.inspection import inspection_of
from reliability.analysis.outlook import Outlook, node_outlook
from reliability.analysis.rates import rates_of
from reliability.analysis.types import TypeResult, analyse_types
from reliability.history import History, Incidents, Services
from reliability.methods.arrays import YEAR_DAYS, series_key
from reliability.results import plain

Knowledge = Callable[[History], tuple[list[TypeResult], Outlook]]


class Learner:
    """What a recompute makes of the records. Life laws take most of its time, so they are refitted seldom."""

    def __init__(self) -> None:
        self.types: list[TypeResult] = []
        self.fitted_on = -np.inf

    def analyse(self, history: History) -> list[TypeResult]:
        if history.end - self.fitted_on >= YEAR_DAYS:
            self.types, self.fitted_on = analyse_types(history, detail=False), history.end
        return [result | rates_and_delay(history, type) for type, result in enumerate(self.types)]

    def __call__(self, history: History) -> tuple[list[TypeResult], Outlook]:
        types = self.analyse(history)
        return types, node_outlook(history, types, detail=False)


def rates_and_delay(history: History, type: int) -> TypeResult:
    rates = rates_of(history, type)
    return plain({"rates": rates, "inspection": inspection_of(history, type, rates)})


def incidents_under(history: History, defects: Defects) -> Incidents:
    """What becomes of the defects under the history's services: a fault, a failure, or nothing yet."""
    found_at = np.full(len(defects), np.inf)
    for type in range(len(history.types)):
        (node, served_at, _), own = history.service_times(type), np.flatnonzero(defects.type == type)
        served, vehicle = history.nodes.vehicle[node], defects.vehicle[own]
        following = np.searchsorted(series_key(served, served_at), series_key(vehicle, defects.arises[own]))
        finder = np.minimum(following + defects.missed[own], len(served))
        same_vehicle = np.append(served, -1)[finder] == vehicle
        found_at[own] = np.where(same_vehicle, np.append(served_at, np.inf)[finder], np.inf)
    failure, at = defects.surfaces < found_at, np.minimum(defects.surfaces, found_at)
    log = Incidents.of(
        vehicle=defects.vehicle, type=defects.type, at=at, failure=failure, at_inspection=~failure
    )
    return log.take((at >= history.start) & (at < history.end))


def inspections_done(plan: Plan, days: int) -> Services:
    """Those planned for the first days."""
    jobs = plan.jobs
    jobs = jobs.take((jobs.day != NO_DAY) & (jobs.day < days) & ~plan.work.renewal[jobs.task])
    need = plan.work.need[jobs.task]
    return Services.of(
        vehicle=plan.needs.vehicle[need],
        type=plan.needs.type[need],
        at=plan.history.end + jobs.day + ROUND_HOUR / 24,
        downtime_minutes=plan.needs.minutes[need],
    )


def follow(
    history: History,
    defects: Defects,
    until: float,
    workshop: Workshop,
    knowledge: Knowledge,
    replan_days: int,
) -> History:
    """The records on the day `until`. The same vehicles must be in service throughout."""
    earlier: Kept | None = None
    while history.end < until:
        days = int(min(replan_days, until - history.end))
        plan = make_plan(history, *knowledge(history), replace(workshop, horizon_days=days), earlier=earlier)
        services, earlier = Services.joined(history.services, inspections_done(plan, days)), plan.kept
        history = replace(history, end=history.end + days, services=services)
        history = replace(history, incidents=incidents_under(history, defects))
    return history
