"""Where vehicles cannot bargain their way into the slots one by one, they trade places in pairs.

Each offers its best visits on each weekly rhythm: one shift, on fixed days of the week.
"""

from collections.abc import Iterator
from math import ceil

import numpy as np

from depot.planning.scheduling.cost import Timetable
from depot.planning.scheduling.limits import TOLERANCE
from depot.planning.scheduling.timetables import Schedule
from depot.planning.scheduling.vehicle import best_timetable
from reliability.methods.arrays import Flags, Floats, Ints

MOST_VEHICLES, MOST_VISITS_A_WEEK = 60, 3
# The strain on a limit is exp(STEEPNESS · the share taken), times a weight that grows while it is overbooked.
STEEPNESS, WEIGHT_GROWTH = 3, 1.5
# The search ends after so many steps, or so many multiplications: a second or two.
MOST_STEPS, MOST_WORK = 2000, 6e10


def take_rhythms(wishes: Schedule, since: int) -> set[int]:
    """So that the least is overbooked from that slot on. Returns the vehicles that moved."""

    def trouble(vehicle: int) -> int:
        return int(wishes.overbooked[[s for s in wishes.timetables[vehicle] if s >= since]].sum())

    vehicles = sorted(wishes.vehicles, key=trouble, reverse=True)[:MOST_VEHICLES]
    left = wishes.left + sum(wishes.use(wishes.timetables[vehicle]) for vehicle in vehicles)
    if (left[since:] < -TOLERANCE).any():
        return set()
    offers = [_offers(wishes, vehicle) for vehicle in vehicles]
    owner = np.repeat(np.arange(len(vehicles)), list(map(len, offers)))
    timetables, room = [each for own in offers for each in own], wishes.problem.room[since:]
    limited = (room > 0) & (room < np.inf)
    use = np.array([wishes.use(timetable)[since:][limited] for timetable in timetables]) / room[limited]
    chosen = _traded(owner, use, (left[since:][limited] + TOLERANCE) / room[limited])
    moved = {v: timetables[index] for v, index in zip(vehicles, chosen, strict=True)}
    moved = {v: timetable for v, timetable in moved.items() if timetable != wishes.timetables[v]}
    for vehicle, timetable in moved.items():
        wishes.put(vehicle, timetable)
    return set(moved)


def _traded(owner: Ints, use: Floats, left: Floats) -> Ints:
    """For each owner one row of `use`, starting from its first: the choice that comes nearest to fitting.

    An exchange multiplies each limit's strain by a factor, so one matrix product prices every pair of them.
    """
    chosen = np.unique(owner, return_index=True)[1]
    best, least, weight, same = chosen.copy(), np.inf, np.ones(len(left)), owner[:, None] == owner
    factor = np.exp(STEEPNESS * use).astype(np.float32)
    for _ in range(min(MOST_STEPS, int(MOST_WORK / len(use) / use.size))):
        excess = use[chosen].sum(axis=0) - left
        if (overbooked := np.maximum(excess, 0).sum()) < least:
            best, least = chosen.copy(), overbooked
        if not least:
            break
        strain, change = weight * np.exp(STEEPNESS * (excess - excess.max())), factor / factor[chosen[owner]]
        after = (change * (strain / strain.sum()).astype(np.float32)) @ change.T
        after[same] = np.inf
        pair = np.array(np.unravel_index(after.argmin(), after.shape))
        if after[tuple(pair)] < 1 - 1e-5:
            chosen[owner[pair]] = pair
        else:
            weight[excess > 0] *= WEIGHT_GROWTH
            weight = np.maximum(weight / weight.max(), 1e-12)
    return best


def _offers(wishes: Schedule, vehicle: int) -> list[Timetable]:
    """Its present visits, and then those of each rhythm that makes it no later."""
    costs, room, offers = wishes.costs, wishes.problem.room, [wishes.timetables[vehicle]]
    for slots in _rhythms(wishes, vehicle):
        timetable = best_timetable(costs, vehicle, np.where(slots[:, None], room, 0))
        if timetable not in offers and costs.of(vehicle, timetable)[1] <= wishes.lateness_of(vehicle):
            offers.append(timetable)
    return offers


def _rhythms(wishes: Schedule, vehicle: int) -> Iterator[Flags]:
    """The slots of each. Work that cannot wait for the first of them may go to any slot."""
    problem, own = wishes.problem, wishes.problem.tasks_of(vehicle)
    count, first_due = ceil(7 / problem.tasks.interval[own].min()), wishes.costs.first_due[own].min()
    if count > MOST_VISITS_A_WEEK:
        return
    shifts = np.array([opening.shift or "" for opening in problem.openings])
    for shift in dict.fromkeys(shifts.tolist()):
        for weekday in range(7):
            slots = (shifts == shift) & np.isin(
                problem.day % 7, (weekday + np.arange(count) * 7 // count) % 7
            )
            if slots.any():
                yield slots | ((problem.day <= first_due) & (problem.day[slots][0] > first_due))
