"""How long work must be late whatever is done, because more falls due than the workshop can take."""

import numpy as np

from depot.planning.scheduling.cost import Costs
from depot.planning.scheduling.limits import TOLERANCE
from reliability.methods.arrays import Flags


def backlog_slots(costs: Costs, among: Flags) -> int:
    """The first slots, up to the last day by which those tasks' fewest jobs take more than all the room.

    A vehicle needs as many visits as its most frequent task has jobs. One that may be covered needs none.
    """
    problem, tasks, days = costs.problem, costs.problem.tasks, np.arange(costs.problem.days)
    counted = among & ~np.isin(np.arange(len(tasks)), [cover.task for cover in problem.covers])
    uncovered = np.cumsum(costs.needed & (days >= costs.first_due[:, None]), axis=1)[counted]
    jobs = np.ceil(uncovered / tasks.interval[counted, None])
    visits = np.zeros((len(problem.free), problem.days))
    np.maximum.at(visits, tasks.vehicle[counted], jobs)
    least = jobs.T @ problem.job_use[counted] + np.outer(visits.sum(axis=0), problem.visit_use)
    short = (least[problem.day] > np.cumsum(problem.room, axis=0) + TOLERANCE).any(axis=1)
    # Overdue work has no day to choose but the first.
    short |= (problem.day == problem.day[:1]) & (tasks.due[among] < 0).any()
    ends_a_day = np.diff(problem.day, append=problem.days) > 0
    return int(np.flatnonzero(short & ends_a_day).max(initial=-1)) + 1
