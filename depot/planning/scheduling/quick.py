"""A sound schedule, quickly: vehicles bargain for the slots, and what is still overbooked waits its turn."""

from collections import defaultdict

import numpy as np

from depot.planning.scheduling.backlog import backlog_slots
from depot.planning.scheduling.cost import Costs, Timetable
from depot.planning.scheduling.limits import TOLERANCE
from depot.planning.scheduling.rhythms import take_rhythms
from depot.planning.scheduling.timetables import Schedule
from depot.planning.scheduling.vehicle import Tolls, best_timetable
from reliability.methods.arrays import Flags, Floats, Ints

# What overbooking by a mean visit costs at first, in visits, and its growth in each round that it lasts.
FIRST_TOLL, TOLL_GROWTH = 2.0, 1.5
# Bargaining ends after so many rounds with no less overbooked, or so many searches for each vehicle.
PATIENCE_ROUNDS, MOST_SEARCHES = 6, 20


def quick_schedule(costs: Costs) -> Schedule:
    wishes = Schedule(costs)
    disturbed = _bargain(wishes, wishes.vehicles)
    schedule = wishes
    if wishes.overbooked.any():
        schedule = Schedule(costs, _in_turn(costs, _with_room_for_safety(wishes)))
        disturbed |= {v for v in wishes.vehicles if schedule.timetables[v] != wishes.timetables[v]}
    for vehicle in sorted(disturbed, key=lambda vehicle: (-schedule.lateness_of(vehicle), vehicle)):
        schedule.take_if_cheaper({vehicle: best_timetable(costs, vehicle, schedule.left_for(vehicle))})
    _to_cheaper_shifts(schedule)
    return schedule


def _to_cheaper_shifts(schedule: Schedule) -> None:
    """Move whole visits within their dates. The search can miss this, as it keeps few paths to a slot."""
    day, price = schedule.problem.day, schedule.costs.visit
    cheaper = [
        np.flatnonzero((day == day[slot]) & (price < price[slot])).tolist() for slot in range(len(day))
    ]
    for vehicle in schedule.vehicles:
        for slot, tasks in list(schedule.timetables[vehicle].items()):
            others = schedule.timetables[vehicle].copy()
            del others[slot]
            if fit := [s for s in cheaper[slot] if s not in others and schedule.holds(vehicle, s, tasks)]:
                schedule.put(vehicle, others | {min(fit, key=price.__getitem__): tasks})


def _bargain(wishes: Schedule, first: list[int], only: Flags | None = None) -> set[int]:
    """Each vehicle takes its best visits, and pays a toll where it overbooks. Returns those that moved."""
    costs, problem, moved = wishes.costs, wishes.problem, set[int]()
    visit = _mean_visit(wishes)
    first_price = np.ones_like(wishes.left) * FIRST_TOLL * costs.visit.max(initial=0) / visit
    # No toll can clear a backlog, so its slots are left to `_in_turn`.
    since = backlog_slots(costs, np.ones(len(problem.tasks), bool) if only is None else only)

    def search(vehicle: int, price: Floats) -> Timetable:
        return best_timetable(
            costs, vehicle, problem.room, Tolls(wishes.left_for(vehicle), price, visit / 4), only
        )

    def raise_tolls() -> None:
        price = first_price.copy()
        searches, least, idle = MOST_SEARCHES * len(wishes.vehicles), np.inf, 0
        while wishes.overbooked[since:].any() and idle < PATIENCE_ROUNDS and searches > 0:
            excess = (np.maximum(-wishes.left[since:], 0) / visit).sum()
            least, idle = (excess, 0) if excess < 0.9 * least else (least, idle + 1)
            price[wishes.overbooked] *= TOLL_GROWTH
            for vehicle in wishes.vehicles[::-1]:
                if wishes.overbooked[[slot for slot in wishes.timetables[vehicle] if slot >= since]].any():
                    timetable, searches = search(vehicle, price), searches - 1
                    if timetable != wishes.timetables[vehicle]:
                        moved.add(vehicle)
                        wishes.put(vehicle, timetable)

    for vehicle in first:
        wishes.put(vehicle, search(vehicle, first_price))
    raise_tolls()
    if only is None and wishes.overbooked[since:].any() and (traded := take_rhythms(wishes, since)):
        moved |= traded
        raise_tolls()
    return moved


def _mean_visit(wishes: Schedule) -> Floats:
    """What one takes of each limit."""
    problem, tasks = wishes.problem, wishes.problem.tasks
    cycle = np.full(len(problem.free), np.inf)
    np.minimum.at(cycle, tasks.vehicle, tasks.interval)
    jobs = (1 / tasks.interval) @ problem.job_use / max((1 / cycle).sum(), TOLERANCE)
    return np.maximum(jobs + problem.visit_use, 1)


def _with_room_for_safety(wishes: Schedule) -> list[Timetable]:
    """Safety work goes first in each slot, so it is in time if it overbooks none by itself."""
    safety = wishes.problem.tasks.group == 1

    def part(timetable: Timetable, which: Flags) -> Timetable:
        return {slot: kept for slot, tasks in timetable.items() if (kept := [t for t in tasks if which[t]])}

    alone = Schedule(wishes.costs, {v: part(own, safety) for v, own in wishes.timetables.items()})
    if not safety.all():
        _bargain(alone, [], safety)
    others = ~safety
    return [*alone.timetables.values(), *(part(own, others) for own in wishes.timetables.values())]


def _in_turn(costs: Costs, wishes: list[Timetable]) -> dict[int, Timetable]:
    """Fill the slots in order. A job that finds no room at the slot that it wished for waits for the next."""
    problem, tasks = costs.problem, costs.problem.tasks
    wished: dict[int, list[int]] = defaultdict(list)
    for timetable in wishes:
        for slot, own in timetable.items():
            wished[slot] += own
    due, waiting, slipped = costs.first_due.copy(), np.zeros(len(tasks), bool), np.zeros(len(tasks), bool)
    timetables: dict[int, Timetable] = defaultdict(dict)
    for slot, day in enumerate(problem.day.tolist()):
        slipped |= waiting
        waiting[wished[slot]] = True
        ready = np.flatnonzero(waiting & problem.staffed[:, slot] & problem.free[tasks.vehicle, slot])
        # After a late job, the next wish may come too soon to be worth the room.
        worth = ~slipped[ready] | (due[ready] - day <= tasks.interval[ready] / 2)
        helps = tasks.due_after(ready, day, tasks.interval[ready]) > due[ready]
        ready = ready[
            worth & helps & (costs.next_needed[ready, np.minimum(due[ready], problem.days)] < problem.days)
        ]
        taken = _fitting(costs, slot, _by_claim(costs, slot, ready, due[ready]))
        for task in taken:
            timetables[int(tasks.vehicle[task])].setdefault(slot, []).append(task)
        covers = [(c.task, c.interval) for task in taken for c in problem.covered.get(task, ())]
        done, interval = (
            np.array([*zip(taken, tasks.interval[taken], strict=True), *covers], np.int64).reshape(-1, 2).T
        )
        np.maximum.at(due, done, tasks.due_after(done, day, interval))
        waiting[done] = False
    return {v: {slot: sorted(own) for slot, own in visits.items()} for v, visits in timetables.items()}


def _by_claim(costs: Costs, slot: int, ready: Ints, due: Ints) -> Ints:
    """Safety first; then the vehicles that save the most lateness for the share of the slot they take."""
    problem, day = costs.problem, costs.problem.day[slot]
    vehicle, count = problem.tasks.vehicle[ready], len(problem.free)
    overdue = np.minimum(due, day)
    claim = costs.overdue(ready, due, day + 1) - costs.overdue(ready, due, day) + TOLERANCE
    claim = np.where(due > overdue, costs.late_day[ready] / (1 + due - overdue) ** 2, claim)
    use = np.tile(problem.visit_use, (count, 1))
    np.add.at(use, vehicle, problem.job_use[ready])
    share = (use / np.maximum(problem.room[slot], TOLERANCE)).max(axis=1, initial=TOLERANCE)
    urgency = np.bincount(vehicle, claim, count) / share
    return ready[
        np.lexsort((-claim / costs.job[ready], vehicle, -urgency[vehicle], problem.tasks.group[ready] != 1))
    ]


def _fitting(costs: Costs, slot: int, wanted: Ints) -> list[int]:
    """In order, each that the slot still holds and that no job taken so far covers."""
    problem, taken, covered = costs.problem, [], set[int]()
    left, overhead = (problem.room[slot] + TOLERANCE).tolist(), problem.visit_use.tolist()
    stay: dict[int, float] = {}
    columns = (wanted, problem.tasks.vehicle[wanted], problem.job_use[wanted], problem.job_stay[wanted])
    for task, vehicle, use, lasts in zip(*(column.tolist() for column in columns), strict=True):
        if vehicle not in stay:
            use = [job + visit for job, visit in zip(use, overhead, strict=True)]
        after, lasts = [room - job for room, job in zip(left, use, strict=True)], lasts + stay.get(vehicle, 0)
        if (
            min(after, default=0) >= 0
            and lasts <= problem.longest_stay[slot] + TOLERANCE
            and task not in covered
        ):
            left, stay[vehicle] = after, lasts
            taken.append(task)
            covered.update(cover.task for cover in problem.covered.get(task, ()))
    return taken
