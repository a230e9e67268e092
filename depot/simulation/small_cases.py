"""Scheduling problems small enough to solve by trying every schedule."""

from itertools import product

import numpy as np

from depot.planning.scheduling import Problem, Tasks
from depot.planning.scheduling.problem import LATE_DAY_MINUTES


def small_problem(rng: np.random.Generator, vehicles: int = 3, each: int = 2, horizon: int = 8) -> Problem:
    """Some have room to spare, and some too little. Nothing is due after the horizon."""
    count = vehicles * each
    interval, minutes = rng.integers(3, 9, count), rng.choice([5.0, 10, 20, 30], count)
    due = rng.integers(0, interval)
    vehicle = np.repeat(np.arange(vehicles), each)
    cycle = interval.reshape(vehicles, each).min(axis=1)
    tasks = Tasks(vehicle, rng.integers(1, 5, count), minutes, due, interval, cycle[vehicle], due - interval)
    is_open = rng.random(horizon) > 0.15
    load = (minutes / interval).sum() + (10 / cycle).sum()
    room, intake = max(40, round(load * rng.uniform(1.1, 2.5))), rng.integers(1, vehicles + 1)
    free = np.tile(is_open, (vehicles, 1))
    return Problem(
        tasks,
        horizon,
        10,
        np.where(is_open, room, 0.0),
        np.where(is_open, intake, 0.0),
        free,
        np.full(vehicles, horizon),
    )


def least_cost(problem: Problem) -> float:
    """The exact minimum of `Problem.cost`: day by day, every set of jobs from every set of due dates."""
    tasks, horizon = problem.tasks, problem.horizon
    sets = np.array(list(product([False, True], repeat=len(tasks))))
    visits = np.array([len(set(tasks.vehicle[chosen])) for chosen in sets])
    minutes = sets @ tasks.minutes + visits * problem.visit_minutes
    due, cost = np.minimum(tasks.due, horizon)[None], np.zeros(1)
    for day in range(horizon):
        fits = (minutes <= problem.minutes[day]) & (visits <= problem.intake[day])
        state, choice = np.nonzero(fits & ~((due >= horizon) @ sets.T))
        done, due = sets[choice], due[state]
        waste = done * tasks.minutes / tasks.interval * np.maximum(due - day, 0)
        waiting = (~done & (due <= day)) * LATE_DAY_MINUTES[tasks.group]
        cost = cost[state] + visits[choice] * problem.visit_minutes + (waste + waiting).sum(axis=1)
        due = np.clip(np.where(done, day + tasks.interval, due), day, horizon)
        order = np.argsort(cost)
        kept = order[np.unique((due @ (horizon + 1) ** np.arange(len(tasks)))[order], return_index=True)[1]]
        due, cost = due[kept], cost[kept]
    return float(cost.min())
