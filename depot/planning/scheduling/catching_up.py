"""The day from which each task's lateness is paid for.

For overdue work that is today, and the depot's limits set the pace. Where they do not say how many vehicles
can be spared, today would empty the line: there, overdue routine work is given its turn.
"""

from math import ceil

import numpy as np

from depot.planning.scheduling.limits import INTAKE, LINE
from depot.planning.scheduling.problem import Problem
from reliability.methods.arrays import Floats, Ints

# A day takes the visits that the intervals bring, and this share of the fleet more, or so many vehicles.
CATCH_UP_SHARE, LEAST_CATCH_UP = 0.1, 10


def first_due_days(problem: Problem, late_day: Floats) -> Ints:
    """The vehicles whose lateness has cost most go first. Safety work and urgent checks never wait."""
    tasks, due = problem.tasks, np.maximum(problem.tasks.due, 0)
    waits = (tasks.due < 0) & (tasks.group != 1) & (tasks.urgency == 0)
    waits[[cover.task for job in problem.bookings for cover in problem.restarts(job.task)]] = False
    slots = int((problem.day < problem.horizon).sum())
    if not (waits.any() and slots) or problem.openings[0].shift or {LINE, INTAKE} & set(problem.limits):
        return due
    count = len(problem.free)
    claim = np.bincount(tasks.vehicle, waits * late_day * -tasks.due, count)
    # The slot by which each vehicle comes in anyway, for work that cannot wait.
    comes = np.full(count, problem.days)
    np.minimum.at(comes, tasks.vehicle[~waits], due[~waits])
    comes = np.maximum(np.searchsorted(problem.day, comes, "right") - 1, 0)
    queued = (claim > 0) & (comes > 0)
    taken = np.bincount(comes[~queued], minlength=len(problem.day))[:slots].astype(float)
    taken += [problem.ordered.get(slot, {}).get(LINE, 0) for slot in range(slots)]
    most, turn = _vehicles_a_day(problem), np.zeros(count, np.int64)
    for vehicle in sorted(np.flatnonzero(queued).tolist(), key=lambda vehicle: -claim[vehicle]):
        # The first day with room; where the horizon is too short for all, the emptiest.
        slot = min(int(np.maximum(taken, most - 1).argmin()), comes[vehicle])
        taken[slot] += 1
        turn[vehicle] = problem.day[slot]
    return np.where(waits & (turn[tasks.vehicle] > problem.day[0]), turn[tasks.vehicle], due)


def _vehicles_a_day(problem: Problem) -> int:
    tasks, fleet = problem.tasks, int(problem.in_service[0])
    cycle = np.minimum.reduceat(tasks.interval, np.unique(tasks.vehicle, return_index=True)[1])
    usual = fleet * (1 / cycle).mean() * problem.days / len(problem.day)
    return ceil(usual + max(CATCH_UP_SHARE * fleet, LEAST_CATCH_UP))
