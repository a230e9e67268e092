"""Where vehicles cannot bargain their way into the slots one by one, the solver moves many at once.

Each offers its best visits on each weekly rhythm: one shift, on fixed days of the week.
"""

from collections.abc import Iterator
from itertools import product
from math import ceil

import numpy as np

from depot.planning.scheduling.cost import Timetable
from depot.planning.scheduling.limits import TOLERANCE
from depot.planning.scheduling.programme import Programme
from depot.planning.scheduling.timetables import Schedule
from depot.planning.scheduling.vehicle import best_timetable
from reliability.methods.arrays import Flags

MOST_VEHICLES, MOST_VISITS_A_WEEK = 60, 3
# As the solver's gap: what matters here is that nothing is late.
ANY_THAT_FITS = 0.5


def take_rhythms(wishes: Schedule, since: int) -> set[int]:
    """Only if nothing is then overbooked from that slot on. Returns the vehicles that moved."""

    def trouble(vehicle: int) -> int:
        return int(wishes.overbooked[[s for s in wishes.timetables[vehicle] if s >= since]].sum())

    vehicles = sorted(wishes.vehicles, key=trouble, reverse=True)[:MOST_VEHICLES]
    room = wishes.left + sum(wishes.use(wishes.timetables[vehicle]) for vehicle in vehicles)
    if (room[since:] < -TOLERANCE).any():
        return set()
    offers = [(vehicle, *offer) for vehicle in vehicles for offer in _offers(wishes, vehicle)]
    owner, timetables, prices = zip(*offers, strict=True)
    programme, use = Programme(), np.array([wishes.use(timetable) for timetable in timetables])
    taken = programme.variables(np.array(prices))
    for vehicle in vehicles:
        programme.exactly_one(taken[np.equal(owner, vehicle)])
    for slot, limit in product(range(since, len(room)), range(len(wishes.problem.limits))):
        users = np.flatnonzero(use[:, slot, limit])
        programme.at_most(taken[users], use[users, slot, limit], room[slot, limit])
    if (chosen := programme.solve(ANY_THAT_FITS)) is None:
        return set()
    for index in np.flatnonzero(chosen).tolist():
        wishes.put(owner[index], timetables[index])
    return set(vehicles)


def _offers(wishes: Schedule, vehicle: int) -> list[tuple[Timetable, float]]:
    """With their costs. A vehicle for which every rhythm is later than its present visits offers those."""
    costs, room, offers = wishes.costs, wishes.problem.room, []
    for slots in _rhythms(wishes, vehicle):
        timetable = best_timetable(costs, vehicle, np.where(slots[:, None], room, 0))
        cost, late = costs.of(vehicle, timetable)
        if late <= wishes.lateness_of(vehicle):
            offers.append((timetable, cost - late))
    return offers or [(wishes.timetables[vehicle], 0)]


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
