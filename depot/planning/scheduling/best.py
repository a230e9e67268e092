"""The daily pass schedules any depot. HiGHS then improves on it where the problem is small enough."""

import numpy as np

from depot.planning.scheduling.daily import Progress, schedule_daily
from depot.planning.scheduling.exact import schedule_exactly
from depot.planning.scheduling.problem import LATE_DAY_MINUTES, Jobs, Problem, Tasks

# A smaller saving is not worth a different plan.
WORTHWHILE = 0.01
# HiGHS sees nothing past the horizon, so with a shorter one it would leave the days after in trouble.
LEAST_HORIZON_DAYS = 7


def schedule(problem: Problem) -> Jobs:
    daily, progress = schedule_daily(problem), Progress(problem)
    progress.follow_orders(0)
    to_beat = (1 - WORTHWHILE) * problem.cost(daily)
    # An order for a later repeat ties a task's path in the middle, and a renewal ties two tasks together.
    # Only the daily pass allows for either.
    if (
        progress.booked
        or np.isin(daily.task, list(problem.restarts)).any()
        or problem.horizon < LEAST_HORIZON_DAYS
        or to_beat <= _least_cost(problem, progress.tasks)
    ):
        return daily
    exact = schedule_exactly(problem, progress.tasks)
    if exact is None or problem.cost(exact) >= to_beat:
        return daily
    columns = (exact.task, exact.day, exact.due, exact.booking)
    return Jobs.of(progress.rows + list(zip(*(column.tolist() for column in columns), strict=True)))


def _least_cost(problem: Problem, tasks: Tasks) -> float:
    """A vehicle comes in at least as often as its most frequent task, unless being late were cheaper."""
    span = np.minimum(problem.horizon, problem.retires[tasks.vehicle]) - np.maximum(tasks.due, 0)
    visits = np.zeros(len(problem.free))
    np.maximum.at(visits, tasks.vehicle, np.ceil(span / tasks.interval))
    return float(visits.sum() * min(problem.visit_minutes, np.nanmin(LATE_DAY_MINUTES)))
