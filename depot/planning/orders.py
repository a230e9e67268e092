"""Work orders, as the room that they take and the jobs that they stand for."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from depot.planning.demand.table import NEXT_VISIT, Demand
from depot.planning.scheduling import Booking
from depot.planning.scheduling.limits import Effort
from depot.planning.stored import Commitments, FixedJob, FixedVisit
from reliability.history import History, to_day

# An ordered job stands for one that has since fallen due this much earlier, unless safety is at stake.
ORDER_GRACE_DAYS = 3
RENEWING = ("repair", "replacement")


class Order(NamedTuple):
    visit: FixedVisit
    vehicle: int
    day: int  # one that was missed is today's work
    bookings: list[int | None]  # for each job; None where the plan has no such task


class Stay(NamedTuple):
    """A vehicle's time in the workshop: proposed, or for an order that is open or was closed today."""

    vehicle_id: int
    day: int
    shift: str | None
    jobs: list[Effort]
    is_repair: bool = False
    proposed_group: int = 0  # the lowest among a proposal's jobs; 0 for an order


def stays_of(commitments: Commitments, orders: list[Order], visit_minutes: float) -> list[Stay]:
    def stay(visit: FixedVisit, day: int) -> Stay:
        jobs = [Effort(job.minutes, job.people, job.trade, job.needs_bay) for job in visit.jobs]
        return Stay(visit.vehicle_id, day, visit.shift, jobs, visit.is_repair)

    closed = [stay(visit, 0) for visit in commitments.closed] or [
        Stay(pk, 0, None, [Effort(minutes - visit_minutes)])
        for pk, minutes in commitments.closed_today.items()
    ]
    return closed + [stay(order.visit, order.day) for order in orders]


def orders_of(
    history: History, demand: Demand, commitments: Commitments
) -> tuple[list[Order], list[Booking]]:
    if not (commitments.visits or commitments.parts_done):
        return [], []
    today, tasks = int(history.end), _tasks_by_subject(history, demand)
    vehicles = {pk: index for index, pk in enumerate(history.vehicles.id.tolist())}
    bookings: list[Booking] = []

    def book(job: FixedJob, vehicle: int, day: int) -> int | None:
        subject = (
            vehicle,
            job.package_id or 0,
            job.equipment_id or 0,
            0 if job.package_id else max(job.position, 1),
        )
        parts = tasks.get((*subject, job.action in RENEWING), tasks.get((*subject, False)))
        if not parts or job.incident_id:
            return None
        # The parts of a split job are booked in turn.
        parts.append(task := parts.pop(0))
        strict = demand.group[task] == 1 or job.package_id
        grace = 0 if strict else int(min(ORDER_GRACE_DAYS, demand.interval[task] / 2))
        bookings.append(Booking(day, task, (to_day(job.due_on) - today if job.due_on else day) - grace))
        return len(bookings) - 1

    for pk, part in commitments.parts_done:
        if pk in vehicles:
            book(part, vehicles[pk], 0)
    orders = []
    for visit in commitments.visits:
        vehicle, day = vehicles.get(visit.vehicle_id), max(to_day(visit.day) - today, 0)
        if vehicle is not None and today + day < history.vehicles.retired[vehicle]:
            orders.append(Order(visit, vehicle, day, [book(job, vehicle, day) for job in visit.jobs]))
    return orders, bookings


def _tasks_by_subject(history: History, demand: Demand) -> dict[tuple[int, ...], list[int]]:
    """By vehicle, package, type, position and whether the job renews; 0 stands for none."""
    package_ids = {package.code: package.id for package in history.packages}
    packages = np.array([package_ids.get(code, 0) for code in demand.package.tolist()], np.int64)
    types = np.array([*(facts.id for facts in history.types), 0], np.int64)[demand.type]
    keys = (demand.vehicle, packages, types, demand.position, demand.renewal)
    tasks = defaultdict(list)
    for task, key in enumerate(zip(*(key.tolist() for key in keys), strict=True)):
        if demand.due[task] != NEXT_VISIT:
            tasks[key].append(task)
    return dict(tasks)
