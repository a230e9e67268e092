"""Hands the solver the parts of a schedule that have most to gain. A small depot is one such part."""

import numpy as np

from depot.planning.scheduling.cost import restarts_in
from depot.planning.scheduling.programme import solve_window
from depot.planning.scheduling.timetables import Schedule

# The size of one part, as tasks times slots, and the fewest vehicles in it.
MOST_JOBS, FEWEST_VEHICLES = 240, 3
# One part is solved for so many vehicles. One that lessens the lateness is not counted, up to a bound.
VEHICLES_PER_PART, MOST_FREE_PARTS = 100, 8
# A smaller share of the cost is not worth a search.
WORTHWHILE = 0.01


def improve(schedule: Schedule) -> None:
    parts, free_parts = 1 + len(schedule.vehicles) // VEHICLES_PER_PART, MOST_FREE_PARTS
    least, tried = _least_costs(schedule), set[int]()
    while parts and schedule.cost - sum(least.values()) > WORTHWHILE * schedule.cost:
        untried = [vehicle for vehicle in schedule.vehicles if vehicle not in tried]
        if not untried:
            return
        untried.sort(key=lambda vehicle: round(least[vehicle] - schedule.cost_of(vehicle), 3))
        vehicles, window = _part(schedule, untried)
        lateness = sum(map(schedule.lateness_of, vehicles))
        schedule.take_if_cheaper(solve_window(schedule, vehicles, window))
        if sum(map(schedule.lateness_of, vehicles)) < lateness / 2 and free_parts:
            free_parts -= 1
            if len(vehicles) == len(schedule.vehicles) and len(window) == len(schedule.left):
                return
        else:
            parts -= 1
            tried.update(vehicles)


def _least_costs(schedule: Schedule) -> dict[int, float]:
    """A vehicle comes in at least as often as its most frequent task."""
    problem, costs, tasks = schedule.problem, schedule.costs, schedule.problem.tasks
    needed = costs.needed & (np.arange(problem.days) >= costs.first_due[:, None])
    visits = np.zeros(len(problem.free))
    np.maximum.at(visits, tasks.vehicle, np.ceil(needed.sum(axis=1) / tasks.interval))
    return {vehicle: visits[vehicle] * costs.visit.min() for vehicle in schedule.vehicles}


def _part(schedule: Schedule, ranked: list[int]) -> tuple[list[int], range]:
    """The first vehicle around its first late job, with the others that take the most room there."""
    problem, first = schedule.problem, ranked[0]
    busy = problem.tasks.vehicle[schedule.costs.first_due < problem.days]
    count, slots = np.maximum(np.bincount(busy, minlength=len(problem.free)), 1), len(problem.day)
    width = int(
        np.clip(MOST_JOBS // (count[first] * min(FEWEST_VEHICLES, len(ranked))), min(4, slots), slots)
    )
    trouble = int(np.searchsorted(problem.day, _first_late_day(schedule, first), "right"))
    start = min(max(trouble - 2 * width // 3, 0), slots - width)
    window = range(start, start + width)
    others = [vehicle for vehicle in schedule.vehicles if vehicle != first] if trouble else ranked[1:]
    if schedule.lateness_of(first):
        others.sort(key=lambda vehicle: _distance(schedule, vehicle, trouble - 1))
    vehicles = np.array([first, *others])
    fit = np.cumsum(count[vehicles]) * width <= MOST_JOBS
    return [first, *vehicles[1:][fit[1:]].tolist()], window


def _distance(schedule: Schedule, vehicle: int, slot: int) -> int:
    return min((abs(slot - own) for own in schedule.timetables[vehicle]), default=len(schedule.left))


def _first_late_day(schedule: Schedule, vehicle: int) -> int:
    """-1 where nothing is late."""
    if not schedule.lateness_of(vehicle):
        return -1
    problem, costs = schedule.problem, schedule.costs
    own, days = problem.tasks_of(vehicle), np.arange(problem.days)
    overdue = costs.needed[own] & (days >= costs.first_due[own, None])
    for task, day, due in zip(*restarts_in(problem, schedule.timetables[vehicle]), strict=True):
        overdue[task - own.start, day:due] = False
    return int(overdue.any(axis=0).argmax())
