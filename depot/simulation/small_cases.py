"""Scheduling problems small enough to solve by trying every schedule."""

from datetime import date, time, timedelta
from itertools import product
from typing import Any

import numpy as np

from depot.planning.scheduling import Costs, Problem, Tasks
from depot.planning.scheduling.limits import Effort, broken_limits
from depot.planning.shifts import Opening, Shift, shift_openings
from reliability.methods.arrays import Ints

MONDAY = date(2025, 10, 6)
TRADES = np.array(["", "fitter", "electrician"], object)


def problem_of(tasks: Tasks, openings: list[Opening], days: int, **more: Any) -> Problem:
    """From `MONDAY` on, with every vehicle in service and ten minutes' overhead."""
    vehicles, day = (
        int(tasks.vehicle.max()) + 1,
        np.array([(o.day - MONDAY).days for o in openings], np.int64),
    )
    free, retires = np.ones((vehicles, len(day)), bool), np.full(vehicles, days)
    return Problem(tasks, days, days, 10, openings, day, np.full(len(day), vehicles), free, retires, **more)


def small_problem(rng: np.random.Generator, vehicles: int = 3, each: int = 2, days: int = 8) -> Problem:
    """Some have room to spare, and some too little. Half have two shifts, two trades and a pit."""
    count, with_shifts = vehicles * each, rng.random() < 0.5
    interval, minutes = rng.integers(3, 9, count), rng.choice([5.0, 10, 20, 30], count)
    tasks = Tasks.of(
        vehicle=np.repeat(np.arange(vehicles), each),
        group=rng.integers(1, 5, count),
        minutes=minutes,
        trade=TRADES[rng.integers(0, 3, count) * with_shifts],
        needs_bay=rng.random(count) < 0.7,
        due=rng.integers(0, interval),
        interval=interval,
        fixed_dates=rng.random(count) < 0.15,
        late_risk=rng.uniform(0, 50, count),
    )
    dates = [MONDAY + timedelta(day) for day in range(days) if day == 1 or rng.random() > 0.15]
    if with_shifts:
        by_day = Shift(
            "day",
            time(9),
            time(9, rng.integers(40, 60)),
            bays=1,
            vehicles_needed=vehicles - 1,
            crews={"fitter": 1, "electrician": 1},
        )
        by_night = Shift("night", time(23, 40), time(0, 20), crews={rng.choice(TRADES[1:]): 1})
        return problem_of(
            tasks, [o for day in dates for o in shift_openings((by_day, by_night), day, "UTC")], days
        )
    load = (minutes / interval).sum() + (10 / interval.reshape(vehicles, each).min(axis=1)).sum()
    room, intake = max(40, round(load * rng.uniform(1.1, 2.5))), int(rng.integers(1, vehicles + 1))
    return problem_of(tasks, [Opening(day, None, labour_minutes=room, intake=intake) for day in dates], days)


def least_cost(problem: Problem) -> float:
    """The exact minimum: slot by slot, each set of jobs that breaks no limit, from each set of due dates."""
    tasks, costs, every = problem.tasks, Costs(problem), np.arange(len(problem.tasks))
    sets = np.array(list(product([False, True], repeat=len(tasks))))
    visits = np.array([len(set(tasks.vehicle[chosen])) for chosen in sets])
    due, cost, today = costs.first_due[None], np.zeros(1), 0

    def overdue(until: int) -> Any:
        return (costs.overdue(every, due, until) - costs.overdue(every, due, today)).sum(axis=1)

    for slot, day in enumerate(problem.day.tolist()):
        cost, today = cost + overdue(day), day
        after = tasks.due_after(every, day, tasks.interval)
        allowed = np.array([_allowed(problem, slot, np.flatnonzero(chosen)) for chosen in sets])
        state, choice = np.nonzero(allowed & ~(((due >= problem.days) | (due >= after)) @ sets.T))
        haste = np.maximum(after - tasks.interval - day, 0)
        job = tasks.minutes * (1 + (haste - after + np.maximum(due, day)) / tasks.interval)
        cost = cost[state] + visits[choice] * costs.visit[slot] + (sets[choice] * job[state]).sum(axis=1)
        due, order = np.minimum(np.where(sets[choice], after, due[state]), problem.days), np.argsort(cost)
        kept = order[np.unique((due @ (problem.days + 1) ** every)[order], return_index=True)[1]]
        due, cost = due[kept], cost[kept]
    return float((cost + overdue(problem.days)).min())


def _allowed(problem: Problem, slot: int, chosen: Ints) -> bool:
    efforts, visits = problem.tasks.efforts(), dict[int, list[Effort]]()
    for task in chosen:
        visits.setdefault(problem.tasks.vehicle[task], []).append(efforts[task])
    opening, fleet = problem.openings[slot], len(problem.free)
    return not any(
        broken_limits(
            opening, fleet, problem.visit_minutes, jobs, [visits[v] for v in visits if v != vehicle]
        )
        for vehicle, jobs in visits.items()
    )
