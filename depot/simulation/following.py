"""A simulated depot that does what the plan says, and logs what it then finds."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from depot.planning.due import DueDates
from depot.planning.plan import Plan, make_plan
from depot.planning.scheduling import NO_DAY
from depot.planning.workshop import Workshop
from depot.simulation.world import ROUND_HOUR, Defects
from reliability.analysis.outlook import Outlook, node_outlook
from reliability.analysis.types import TypeResult, analyse_type
from reliability.history import History, Incidents, Services
from reliability.methods.arrays import series_key

Knowledge = Callable[[History], tuple[list[TypeResult], Outlook]]


def learn(history: History) -> tuple[list[TypeResult], Outlook]:
    """What a recompute makes of the records."""
    types = [analyse_type(history, type) for type in range(len(history.types))]
    return types, node_outlook(history, types, detail=False)


def incidents_under(history: History, defects: Defects) -> Incidents:
    """What becomes of the defects under the history's services: a fault, a failure, or nothing yet."""
    found_at = np.full(len(defects), np.inf)
    for type in range(len(history.types)):
        services, own = history.services_of(type), np.flatnonzero(defects.type == type)
        vehicle = defects.vehicle[own]
        following = np.searchsorted(
            series_key(services.vehicle, services.at), series_key(vehicle, defects.arises[own])
        )
        finder = np.minimum(following + defects.missed[own], len(services))
        same_vehicle = np.append(services.vehicle, -1)[finder] == vehicle
        found_at[own] = np.where(same_vehicle, np.append(services.at, np.inf)[finder], np.inf)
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
    earlier: DueDates | None = None
    while history.end < until:
        days = int(min(replan_days, until - history.end))
        plan = make_plan(history, *knowledge(history), workshop, earlier=earlier)
        services, earlier = Services.joined(history.services, inspections_done(plan, days)), plan.due
        history = replace(history, end=history.end + days, services=services)
        history = replace(history, incidents=incidents_under(history, defects))
    return history
