"""The best schedule of a small problem, by HiGHS.

Each task is a path through the days: a step leads from the day on which a job is done to the day of the
next. A job needs its vehicle's visit, and a day holds only so many minutes and visits.
"""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import coo_array

from depot.planning.scheduling.problem import LATE_DAY_MINUTES, NO_BOOKING, NO_DAY, Jobs, Problem, Tasks
from reliability.methods.arrays import Floats, Ints

# Steps and search nodes bound the work and give the same answer on any machine. The clock is a last resort.
MOST_STEPS = 1200
OPTIONS = {"node_limit": 200, "time_limit": 30.0, "mip_rel_gap": 0.005}
START = -1


class Step(NamedTuple):
    task: int
    after: int  # the day of the job before, or START
    due: int
    day: int  # NO_DAY ends the path


def steps_of(problem: Problem, tasks: Tasks) -> Iterator[Step]:
    for task, vehicle in enumerate(tasks.vehicle.tolist()):
        days = np.flatnonzero(problem.free[vehicle, : problem.horizon]).tolist()
        days = [day for day in days if day > tasks.last[task]]
        for after in [START, *days]:
            due = int(tasks.due[task] if after == START else after + tasks.interval[task])
            yield Step(task, after, due, NO_DAY)
            if problem.is_needed(vehicle, due):
                yield from (Step(task, after, due, day) for day in days if day > after)
            elif after == START:
                break


def schedule_exactly(problem: Problem, tasks: Tasks, most_steps: int = MOST_STEPS) -> Jobs | None:
    """From that state of the tasks on. None where the problem is too large, or nothing is found in time."""
    steps = np.array(list(islice(steps_of(problem, tasks), most_steps + 1)), np.int64).reshape(-1, 4)
    if not 0 < len(steps) <= most_steps:
        return None
    task, after, due, day = steps.T
    needed = problem.is_needed(tasks.vehicle[task], due)
    visits = np.unique((tasks.vehicle[task] * problem.horizon + day)[day != NO_DAY])
    when = np.where(day == NO_DAY, problem.horizon, day)
    waste = (tasks.minutes / tasks.interval)[task] * np.maximum(due - when, 0)
    lateness = LATE_DAY_MINUTES[tasks.group[task]] * np.maximum(when - np.maximum(due, 0), 0)
    # Of equal schedules, take the one that does the least early.
    cost = np.r_[needed * (waste + lateness), np.full(len(visits), problem.visit_minutes + 1e-4)]
    limits = [_paths(problem, task, after, day, len(cost)), *_room(problem, tasks, task, day, visits)]
    result = milp(cost, constraints=limits, integrality=1, bounds=Bounds(0, 1), options=dict(OPTIONS))
    if result.x is None:
        return None
    taken = steps[(result.x[: len(steps)] > 0.5) & needed].tolist()
    return Jobs.of([(task, day, due, NO_BOOKING) for task, _, due, day in taken])


def _rows(row: Ints, column: Ints, value: Floats, height: int, width: int) -> coo_array:
    return coo_array((value, (row, column)), shape=(height, width))


def _paths(problem: Problem, task: Ints, after: Ints, day: Ints, width: int) -> LinearConstraint:
    """One step leaves each task's start, and as many leave each day as reach it."""
    step, placed = np.arange(len(task)), day != NO_DAY
    span = problem.horizon + 1
    places, row = np.unique(
        np.r_[task * span + after + 1, (task * span + day + 1)[placed]], return_inverse=True
    )
    flow = np.r_[np.ones(len(step)), -np.ones(placed.sum())]
    starts = (places % span == 0).astype(float)
    return LinearConstraint(_rows(row, np.r_[step, step[placed]], flow, len(places), width), starts, starts)


def _room(problem: Problem, tasks: Tasks, task: Ints, day: Ints, visits: Ints) -> list[LinearConstraint]:
    horizon, width = problem.horizon, len(task) + len(visits)
    step, visit = np.flatnonzero(day != NO_DAY), len(task) + np.arange(len(visits))
    task, day, visit_day = task[step], day[step], visits % horizon
    jobs, job = np.unique(task * horizon + day, return_inverse=True)
    hosts = visit[np.searchsorted(visits, tasks.vehicle[jobs // horizon] * horizon + jobs % horizon)]
    signs = np.r_[np.ones(len(step)), -np.ones(len(jobs))]
    hosted = _rows(np.r_[job, np.arange(len(jobs))], np.r_[step, hosts], signs, len(jobs), width)
    minutes = np.r_[tasks.minutes[task], np.full(len(visits), problem.visit_minutes)]
    labour = _rows(np.r_[day, visit_day], np.r_[step, visit], minutes, horizon, width)
    intake = _rows(visit_day, visit, np.ones(len(visits)), horizon, width)
    return [
        LinearConstraint(hosted, ub=0),
        LinearConstraint(labour, ub=problem.minutes[:horizon]),
        LinearConstraint(intake, ub=problem.intake[:horizon]),
    ]
