"""Turns due dates, the workshop's limits and its work orders into the scheduler's problem."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from depot.planning.due import FARTHEST_DAYS, DueDates, Renewals
from depot.planning.intervals.cycles import VisitCycles
from depot.planning.intervals.replacement import DEFAULT_REPLACEMENT_MINUTES
from depot.planning.intervals.risks import NodeRisks
from depot.planning.scheduling import Booking, Problem, Restart, Tasks
from depot.planning.stored import Commitments, FixedJob, FixedVisit
from depot.planning.workshop import Workshop
from reliability.history import History, to_day
from reliability.methods.arrays import Flags, Floats, Ints

# The scheduler looks this far past the horizon, so that the horizon's length does not change the first days.
LOOK_BEYOND_DAYS = 56
RENEWAL_REACH_DAYS = 14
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
class Work:
    """A task is a node's inspection or its renewal; its `vehicle` is an index into the history."""

    problem: Problem
    risk: Ints  # for each task, its row of `NodeRisks`
    renewal: Flags
    orders: list[Order]
    intake: Floats  # by day, before work orders


def work_of(
    history: History,
    risks: NodeRisks,
    cycles: VisitCycles,
    due: DueDates,
    renewals: Renewals,
    workshop: Workshop,
    commitments: Commitments,
) -> Work:
    today, fleet, days = history.end, history.vehicles, workshop.horizon_days + LOOK_BEYOND_DAYS
    tasks, risk, renewal = _tasks(history, risks, cycles, due, renewals)
    orders, bookings = _orders(history, risks, tasks, risk, renewal, commitments)
    dates, is_open = today + np.arange(days), workshop.open_days(today, days)
    serving = history.present(dates)
    intake = np.where(is_open, workshop.intake(serving.sum(axis=0)), 0)
    minutes, room = np.where(is_open, workshop.minutes_per_day, 0), intake.copy()
    free = serving & (intake > 0)
    closed = np.flatnonzero(np.isin(fleet.id, list(commitments.closed_today)))
    taken = [(vehicle, 0, commitments.closed_today[fleet.id[vehicle]]) for vehicle in closed]
    for vehicle, day, used in taken + [
        (order.vehicle, order.day, order.minutes(workshop)) for order in orders
    ]:
        if day < days:
            minutes[day] -= used
            room[day] -= free[vehicle, day]
            free[vehicle, day] = False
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
            task: Restart(task - 1, int(renewals.interval[risk[task]]))
            for task in np.flatnonzero(renewal).tolist()
        },
    )
    return Work(problem, risk, renewal, orders, intake)


def _tasks(
    history: History, risks: NodeRisks, cycles: VisitCycles, due: DueDates, renewals: Renewals
) -> tuple[Tasks, Ints, Flags]:
    risk = np.sort(np.r_[np.arange(len(risks)), np.flatnonzero(np.isfinite(due.renewal))])
    renewal = np.diff(risk, prepend=-1) == 0
    renewal_minutes = [facts.replacement_minutes or DEFAULT_REPLACEMENT_MINUTES for facts in history.types]
    reach = np.floor(cycles.cycle + 1e-9)[risks.owner]

    def days(of_inspection: Floats, of_renewal: Floats, since: float = 0) -> Ints:
        chosen = np.where(renewal, of_renewal[risk], of_inspection[risk]) - since
        return np.clip(np.nan_to_num(chosen, nan=-np.inf), -FARTHEST_DAYS * 10, FARTHEST_DAYS).astype(
            np.int64
        )

    tasks = Tasks(
        vehicle=risks.vehicle[risk],
        group=risks.group[risk],
        minutes=np.where(renewal, np.array(renewal_minutes)[risks.type[risk]], risks.minutes[risk]),
        due=days(due.inspection, due.renewal, history.end),
        interval=days(cycles.interval, renewals.life_days),
        reach=days(reach, np.minimum(reach, RENEWAL_REACH_DAYS)),
        last=days(due.last_service, np.full(len(risks), np.nan), history.end),
    )
    return tasks, risk, renewal


def _orders(
    history: History, risks: NodeRisks, tasks: Tasks, risk: Ints, renewal: Flags, commitments: Commitments
) -> tuple[list[Order], list[Booking]]:
    if not commitments.visits:
        return [], []
    today = int(history.end)
    vehicles = {pk: index for index, pk in enumerate(history.vehicles.id.tolist())}
    type_ids = np.array([facts.id for facts in history.types], np.int64)[risks.type[risk]]
    keys = (tasks.vehicle, type_ids, history.nodes.position[risks.node[risk]], renewal)
    task_of = {key: task for task, key in enumerate(zip(*(key.tolist() for key in keys), strict=True))}
    bookings: list[Booking] = []

    def book(job: FixedJob, vehicle: int, day: int) -> int | None:
        node = (vehicle, job.equipment_id, max(job.position, 1))
        task = task_of.get((*node, job.action in RENEWING), task_of.get((*node, False)))
        if task is None:
            return None
        grace = 0 if tasks.group[task] == 1 else min(ORDER_GRACE_DAYS, int(tasks.interval[task]) // 2)
        bookings.append(Booking(day, task, (to_day(job.due_on) - today if job.due_on else day) - grace))
        return len(bookings) - 1

    orders = []
    for visit in commitments.visits:
        vehicle, day = vehicles.get(visit.vehicle_id), max(to_day(visit.day) - today, 0)
        if vehicle is not None and today + day < history.vehicles.retired[vehicle]:
            orders.append(Order(visit, vehicle, day, [book(job, vehicle, day) for job in visit.jobs]))
    return orders, bookings
