"""Turns the work that is due, the workshop's limits and its orders into the scheduler's problem."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from depot.planning.demand.situation import Situation
from depot.planning.demand.table import NEXT_VISIT, Demand, Work
from depot.planning.scheduling import Booking, Problem, Restart, Tasks
from depot.planning.staggering import FARTHEST_DAYS
from depot.planning.stored import Commitments, FixedJob, FixedVisit
from depot.planning.workshop import Workshop
from reliability.history import History, to_day
from reliability.methods.arrays import Floats, Ints

# The scheduler looks this far past the horizon, so that the horizon's length does not change the first days.
LOOK_BEYOND_DAYS = 56
# An ordered job stands for one that has since fallen due this much earlier, unless safety is at stake.
ORDER_GRACE_DAYS = 3
RENEWING = ("repair", "replacement")


class Order(NamedTuple):
    visit: FixedVisit
    vehicle: int
    day: int  # one that was missed is today's work
    bookings: list[int | None]  # for each job; None where the plan has no such task

    def minutes(self, workshop: Workshop) -> float:
        return workshop.visit_minutes + sum(job.minutes for job in self.visit.jobs)


@dataclass(frozen=True)
class Workload:
    problem: Problem
    orders: list[Order]
    intake: Floats  # by day, before work orders


def workload_of(situation: Situation, work: Work) -> Workload:
    history, workshop, commitments = situation.history, situation.workshop, situation.commitments
    today, fleet, days = history.end, history.vehicles, workshop.horizon_days + LOOK_BEYOND_DAYS
    tasks, covers = _tasks(work.demand), work.covers
    orders, bookings = _orders(history, work.demand, tasks, commitments)
    dates, is_open = today + np.arange(days), workshop.open_days(today, days)
    serving = history.present(dates)
    intake = np.where(is_open, workshop.intake(serving.sum(axis=0)), 0)
    minutes, room = np.where(is_open, workshop.minutes_per_day, 0), intake.copy()
    free = serving & (intake > 0)
    closed = np.flatnonzero(np.isin(fleet.id, list(commitments.closed_today)))
    taken = [(vehicle, 0, commitments.closed_today[fleet.id[vehicle]], False) for vehicle in closed]
    taken += [(order.vehicle, order.day, order.minutes(workshop), order.visit.is_repair) for order in orders]
    placed = ~free
    for vehicle, day, used, is_repair in taken:
        if day < days:
            minutes[day] -= used
            room[day] -= not placed[vehicle, day]
            placed[vehicle, day] = True
            free[vehicle, day] &= is_repair
    problem = Problem(
        tasks=tasks,
        horizon=workshop.horizon_days,
        visit_minutes=workshop.visit_minutes,
        minutes=np.maximum(minutes, 0),
        intake=np.maximum(room, 0),
        free=free,
        retires=(serving * np.arange(1, days + 1)).max(axis=1),
        bookings=bookings,
        restarts={
            int(by): Restart(int(task), int(tasks.interval[task] if np.isnan(interval) else interval))
            for by, task, interval in zip(covers.by, covers.task, covers.interval, strict=True)
        },
    )
    return Workload(problem, orders, intake)


def _tasks(demand: Demand) -> Tasks:
    def whole(days: Floats) -> Ints:
        return np.clip(np.nan_to_num(days, nan=-np.inf), -FARTHEST_DAYS * 10, FARTHEST_DAYS).astype(np.int64)

    days = map(whole, (demand.due, demand.interval, demand.reach, demand.last))
    return Tasks(demand.vehicle, demand.group, demand.minutes, *days)


def _orders(
    history: History, demand: Demand, tasks: Tasks, commitments: Commitments
) -> tuple[list[Order], list[Booking]]:
    if not commitments.visits:
        return [], []
    today = int(history.end)
    vehicles = {pk: index for index, pk in enumerate(history.vehicles.id.tolist())}
    type_ids = np.array([*(facts.id for facts in history.types), 0], np.int64)[demand.type]
    package_ids = {package.code: package.id for package in history.packages}
    package_task = {
        (int(demand.vehicle[task]), package_ids[demand.package[task]]): task
        for task in np.flatnonzero(demand.package != "").tolist()
    }
    keys = (demand.vehicle, type_ids, demand.position, demand.renewal)
    rows = enumerate(zip(*(key.tolist() for key in keys), strict=True))
    task_of = {key: task for task, key in rows if demand.due[task] != NEXT_VISIT}
    bookings: list[Booking] = []

    def book(job: FixedJob, vehicle: int, day: int) -> int | None:
        node = (vehicle, job.equipment_id, max(job.position, 1))
        task = task_of.get((*node, job.action in RENEWING), task_of.get((*node, False)))
        task = package_task.get((vehicle, job.package_id)) if job.package_id else task
        if task is None or job.incident_id:
            return None
        grace = (
            0
            if tasks.group[task] == 1 or job.package_id
            else min(ORDER_GRACE_DAYS, int(tasks.interval[task]) // 2)
        )
        bookings.append(Booking(day, task, (to_day(job.due_on) - today if job.due_on else day) - grace))
        return len(bookings) - 1

    orders = []
    for visit in commitments.visits:
        vehicle, day = vehicles.get(visit.vehicle_id), max(to_day(visit.day) - today, 0)
        if vehicle is not None and today + day < history.vehicles.retired[vehicle]:
            orders.append(Order(visit, vehicle, day, [book(job, vehicle, day) for job in visit.jobs]))
    return orders, bookings
