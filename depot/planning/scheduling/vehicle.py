"""One vehicle's best visits in the room that it is given: a shortest path through the slots.

A visit does the jobs that cannot wait for the next one. So from each slot, the tasks in the order of their
last chance give every visit worth making there, and the slots at which the next may follow.
"""

from collections.abc import Iterator
from math import inf
from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np

from depot.planning.scheduling.cost import Costs, Timetable
from depot.planning.scheduling.limits import TOLERANCE
from reliability.methods.arrays import Flags, Floats, Ints

# Where jobs do not all fit, so many cheapest paths to a slot are kept, and as many that leave the fewest.
PATHS_KEPT = 2

# A task's standing: the slot of its last chance, its place in `Search.tasks`, its due day, what it has
# earned, and the lateness that it cannot escape. Plain tuples: they are made and sorted in the inner loop.
Standing = tuple[int, int, int, float, float]
# What a path to a slot costs, by rank and in truth; the path before it, with that one's slot; the standings
# before its last visit; those that the visit changed; and the jobs of that visit.
Path = tuple[float, float, Any, int, list[Standing], dict[int, Standing], tuple[int, ...]]


class Tolls(NamedTuple):
    """Prices for taking more than is left, by slot (row) and limit (column)."""

    left: Floats
    price: Floats
    least: Floats  # for each limit: a smaller excess pays as this much


def best_timetable(
    costs: Costs, vehicle: int, room: Floats, tolls: Tolls | None = None, only: Flags | None = None
) -> Timetable:
    """It never takes more than `room`. `only` picks the tasks to plan for."""
    problem = costs.problem
    own = problem.tasks_of(vehicle)
    tasks = np.arange(own.start, own.stop)
    if only is not None:
        tasks = tasks[only[own]]
    # Where not all fit: safety first, then what covers other work, then the most lateness saved for a minute.
    waited = 1 + np.clip(-problem.tasks.due[tasks] / 7, 0, None)
    claim = (costs.late_day[tasks] * waited + costs.urgent_day[tasks]) / costs.job[tasks]
    covers = np.array([-len(problem.covered.get(task, ())) for task in tasks.tolist()])
    tasks = tasks[np.lexsort((-claim, covers, problem.tasks.group[tasks] != 1))]
    fits = problem.fits(tasks, room) & problem.free[vehicle]
    slots = np.flatnonzero(fits.any(axis=0))
    return Search(costs, tasks, slots, fits[:, slots], room, tolls).run() if len(slots) else {}


class Search:
    """Slots and tasks are numbered within `slots` and `tasks`. The slot after the last is the end."""

    def __init__(
        self, costs: Costs, tasks: Ints, slots: Ints, fits: Flags, room: Floats, tolls: Tolls | None
    ) -> None:
        problem, self.end = costs.problem, len(slots)
        self.costs, self.tasks, self.slots, self.day = costs, tasks, slots, problem.day[slots]
        self._chances(fits)
        self.fits, self.visit_cost, self.job_cost = (
            fits.T.tolist(),
            costs.visit[slots].tolist(),
            costs.job_on(tasks, self.day[:, None]).tolist(),
        )
        self.earned_by = costs.earned(tasks, self.day[:, None]).tolist()
        self.days, self.day_worth = self.day.tolist(), costs.day_worth[tasks].tolist()
        places = np.arange(len(tasks))
        self.done = self._restarted(places, problem.tasks.interval[tasks])
        place = dict(zip(tasks.tolist(), places.tolist(), strict=True))
        covers = [c for task in place for c in problem.covered.get(task, ()) if c.task in place]
        self.covers: dict[int, list[tuple[int, int]]] = {}
        for column, cover in enumerate(covers):
            self.covers.setdefault(place[cover.by], []).append((place[cover.task], column))
        if covers:
            self.covered = self._restarted(*np.array([(place[c.task], c.interval) for c in covers]).T)
        self._limits(room[slots], tolls)
        self.paths: list[dict[int, Path]] = [{} for _ in range(self.end + 1)]

    def _chances(self, fits: Flags) -> None:
        """For each task: the last slot that fits it up to each day, and the first from each slot on."""
        days, order = self.costs.problem.days, np.arange(self.end)
        up_to = np.full((len(fits), self.end + 1), -1)
        up_to[:, 1:] = np.maximum.accumulate(np.where(fits, order, -1), axis=1)
        self.slots_by = np.searchsorted(self.day, np.arange(days + 1), "right")
        self.last_chance = up_to[:, self.slots_by]
        self.next_chance = np.full((len(fits), self.end + 1), self.end)
        self.next_chance[:, :-1] = np.minimum.accumulate(np.where(fits, order, self.end)[:, ::-1], axis=1)[
            :, ::-1
        ]
        self.day_of = np.append(self.day, days)

    def _standings(self, place: Ints, due: Ints, after_slot: Any) -> list[Any]:
        """The columns of `Standing`, for tasks that are due then and can be done only after that slot."""
        costs, task, days = self.costs, self.tasks[place], self.costs.problem.days
        falls_due = costs.next_needed[task, np.minimum(due, days)]
        # Twice, since a chance that comes late may find that a work order has done the job meanwhile.
        for _ in range(2 if costs.problem.bookings else 1):
            chance = self.last_chance[place, falls_due]
            chance = np.where(chance > after_slot, chance, self.next_chance[place, after_slot + 1])
            chance = np.where(falls_due < days, chance, self.end)
            falls_due = costs.next_needed[task, np.maximum(falls_due, self.day_of[chance])]
        late = costs.overdue(task, due, self.day_of[chance])
        return [each.tolist() for each in (chance, place + 0 * due, due, costs.earned(task, due), late)]

    def _restarted(self, place: Ints, interval: Ints) -> list[list[Standing]]:
        """The standings of those tasks (columns) after a job at each slot (rows)."""
        due = self.costs.problem.tasks.due_after(self.tasks[place], self.day[:, None], interval)
        columns = self._standings(place, due, np.arange(self.end)[:, None])
        return [list(zip(*row, strict=True)) for row in zip(*columns, strict=True)]

    def _limits(self, room: Floats, tolls: Tolls | None) -> None:
        """The last limit is the stay. Each slot lists only those that this vehicle could reach there."""
        problem, tasks, slots = self.costs.problem, self.tasks, self.slots
        use = np.column_stack([problem.job_use[tasks], problem.job_stay[tasks]])
        room = (
            np.column_stack([np.maximum(room - problem.visit_use, 0), problem.longest_stay[slots]])
            + TOLERANCE
        )
        most = use.sum(axis=0)
        self.use = use.tolist()
        self.tight: list[list[tuple[int, float]]] = [[] for _ in slots]
        for slot, limit in zip(*(each.tolist() for each in np.nonzero(room < most)), strict=True):
            self.tight[slot].append((limit, float(room[slot, limit])))
        self.tolls: list[list[tuple[int, float, float, float]]] = [[] for _ in slots]
        if tolls:
            left = np.maximum(tolls.left[slots], 0) - problem.visit_use + TOLERANCE
            where = np.nonzero(left < most[:-1])
            columns = (*where, left[where], tolls.price[slots][where], tolls.least[where[1]])
            for slot, *toll in zip(*(column.tolist() for column in columns), strict=True):
                self.tolls[slot].append(tuple(toll))

    def run(self) -> Timetable:
        places = np.arange(len(self.tasks))
        first = list(zip(*self._standings(places, self.costs.first_due[self.tasks], -1), strict=True))
        self._offer(0, -1, min(first)[0], (0, 0, None, -1, first, {}, ()))
        for slot in range(self.end):
            for path in _worth_following(self.paths[slot]):
                self._visits(slot, path)
        path, timetable = min(self.paths[self.end].values(), key=itemgetter(1)), {}
        while path:
            _, _, path, slot, _, _, jobs = path
            if jobs:
                timetable[int(self.slots[slot])] = sorted(self.tasks[list(jobs)].tolist())
        return dict(reversed(timetable.items()))

    def _offer(self, left_out: int, after: int, until: int, path: Path) -> None:
        rank = path[0] - TOLERANCE
        for paths in self.paths[after + 1 : until + 1]:
            # Of equal paths the later visit wins: it leaves more to the next plan.
            if left_out not in paths or rank < paths[left_out][0]:
                paths[left_out] = path

    def _visits(self, slot: int, path: Path) -> None:
        """Grow one visit job by job, and offer it whenever the next job could wait longer."""
        before = path[4].copy()
        for place, standing in path[5].items():
            before[place] = standing
        fits, done, earned_by, tight = (
            self.fits[slot],
            self.done[slot],
            self.earned_by[slot],
            self.tight[slot],
        )
        job_cost = self.job_cost[slot]
        changed: dict[int, Standing] = {}
        jobs: dict[int, float] = {}
        cost, reached, next_by, left_by, left_out, saved = path[1], slot, self.end, inf, 0, 0.0
        for standing in [*self._in_order(slot, before), (self.end, -1, 0, 0.0, 0.0)]:
            chance, place, due, earned, _ = standing
            if place in changed:
                continue
            if chance > reached:
                if jobs or changed:
                    price = cost + (self._visit_price(slot, jobs) if jobs else 0)
                    after_slot, until = (reached, chance) if left_by > reached else (slot, int(left_by))
                    offer = (price - saved, price, path, slot, before, changed.copy(), tuple(jobs))
                    self._offer(left_out, after_slot, min(until, next_by), offer)
                if chance >= next_by or (left_out and left_by <= reached):
                    return
                # Once a job has been left for another shift, each later chance met here saves a visit.
                saved += self.visit_cost[slot] if jobs and left_by <= reached and fits[place] else 0
                reached = chance
            after = done[place]
            helps = fits[place] and after[2] > due
            if helps and (not tight or self._holds(tight, jobs, place)):
                jobs[place] = job_cost[place] + max(earned, earned_by[place]) - after[3] + after[4]
                cost += jobs[place]
                changed[place] = after
                if place in self.covers:
                    cost += self._cover(slot, place, before, changed, jobs)
                    next_by = min(each[0] for each in changed.values())
                elif after[0] < next_by:
                    next_by = after[0]
                continue
            if fits[place] and not helps and before[place][0] > slot:
                # It is too soon to count for its fixed date, so the vehicle must come again by then.
                next_by = min(next_by, before[place][0])
                continue
            left_out += helps
            if (chance := before[place][0]) == slot:
                changed[place] = put_off = self._put_off(standing, slot)
                cost, chance = cost + put_off[4] - standing[4], put_off[0]
            left_by = min(left_by, chance)

    def _in_order(self, slot: int, standings: list[Standing]) -> list[Standing]:
        """By last chance. That of a job is now, if haste costs it less than repeating what it covers."""
        ordered = standings.copy()
        for by, covers in self.covers.items():
            chance, _, due, _, _ = standings[by]
            if slot < chance < self.end and self.fits[slot][by]:
                early, worth = due - self.days[slot], self.day_worth
                now = [
                    (place, self.covered[slot][column][2])
                    for place, column in covers
                    if standings[place][0] == slot
                ]
                if sum(worth[place] * max(until - due, 0) for place, until in now) > worth[by] * early:
                    ordered[by] = (slot, *standings[by][1:])
        return sorted(ordered)

    def _holds(self, tight: list[tuple[int, float]], jobs: dict[int, float], place: int) -> bool:
        use, needless = self.use, [each for each, _ in self.covers.get(place, ())]
        kept = [use[job] for job in jobs if job not in needless]
        return all(use[place][limit] + sum([each[limit] for each in kept]) <= room for limit, room in tight)

    def _visit_price(self, slot: int, jobs: dict[int, float]) -> float:
        price, use = self.visit_cost[slot], self.use
        for limit, left, toll, least in self.tolls[slot]:
            if (excess := sum([use[job][limit] for job in jobs]) - left) > 0:
                price += toll * (excess + least)
        return price

    def _cover(
        self, slot: int, by: int, before: list[Standing], changed: dict[int, Standing], jobs: dict[int, float]
    ) -> float:
        """Restart what the job covers, and drop the jobs that it makes needless. Returns the cost of that."""
        cost = 0.0
        for place, column in self.covers[by]:
            after, now = self.covered[slot][column], changed.get(place, before[place])
            if place in jobs and after[2] >= now[2]:
                cost, now = cost - jobs.pop(place), before[place]
            if after[2] > now[2]:
                cost += max(now[3], self.earned_by[slot][place]) - after[3] + after[4]
                cost -= now[4] - before[place][4] if now[2] == before[place][2] else now[4]
                changed[place] = after
        return cost

    def _put_off(self, standing: Standing, slot: int) -> Standing:
        """The standing of a task that misses its last chance."""
        _, place, due, earned, _ = standing
        costs, task, chance = self.costs, self.tasks[place], int(self.next_chance[place, slot + 1])
        until = self.day_of[chance]
        if (again := costs.next_needed[task, until]) > max(until, due):
            chance = (
                self.end if again == costs.problem.days else max(chance, int(self.last_chance[place, again]))
            )
        if until <= due:
            return chance, place, due, earned, 0
        late = costs.late[task, until] - costs.late[task, due]
        if due == costs.first_due[task]:
            late += costs.waited[task, until] - costs.waited[task, due]
        return chance, place, due, earned, float(late)


def _worth_following(paths: dict[int, Path]) -> Iterator[Path]:
    """`paths` are by the number of jobs that their last visit had no room for."""
    if len(paths) <= 2 * PATHS_KEPT:
        return iter(paths.values())
    cheapest = sorted(paths, key=lambda left_out: paths[left_out][0])[:PATHS_KEPT]
    fewest = sorted(paths.keys() - {0})[:PATHS_KEPT]
    return (paths[left_out] for left_out in dict.fromkeys(cheapest + fewest))
