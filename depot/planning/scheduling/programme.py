"""The best jobs for a few vehicles in a window of slots, as an integer programme for HiGHS.

A 0–1 variable stands for each job and each visit. A job covers the days from its own to its next due date,
and every stretch of a task's days is either covered or paid for.
"""

from dataclasses import dataclass, field

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import csr_array

from depot.planning.scheduling.cost import Timetable, restarts_in
from depot.planning.scheduling.limits import TOLERANCE
from depot.planning.scheduling.timetables import Schedule
from reliability.methods.arrays import Flags, Floats, Ints

# The search is bounded by nodes and not by the clock, so that a busy machine gives the same answer.
OPTIONS = {"node_limit": 30, "mip_rel_gap": 0.002}


@dataclass
class Programme:
    """The least `price` · x, with x between 0 and 1 and each row's sum at most its bound."""

    price: list[float] = field(default_factory=list)
    whole: list[bool] = field(default_factory=list)
    rows: list[tuple[list[int], list[float], float]] = field(default_factory=list)

    def variables(self, prices: Floats, whole: bool = True) -> Ints:
        self.price += prices.tolist()
        self.whole += [whole] * len(prices)
        return np.arange(len(self.price) - len(prices), len(self.price))

    def at_most(self, variables: Ints, weights: Floats, bound: float) -> None:
        if weights.sum() > bound + TOLERANCE:
            self.rows.append((variables.tolist(), weights.tolist(), bound))

    def any_or_pay(self, variables: Ints, choices: Flags, prices: Floats) -> None:
        """For each row of `choices`: one of the variables that it picks is 1, or its price is paid."""
        kept = choices.any(axis=1) & (prices > TOLERANCE)
        for picked, unmet in zip(choices[kept], self.variables(prices[kept], False).tolist(), strict=True):
            either = [*variables[picked].tolist(), unmet]
            self.rows.append((either, [-1.0] * len(either), -1))

    def solve(self) -> Flags | None:
        columns, weights, bounds = zip(*self.rows, strict=True)
        starts = np.cumsum([0, *map(len, columns)])
        matrix = csr_array(
            (np.concatenate(weights), np.concatenate(columns), starts), (len(bounds), len(self.price))
        )
        limits = LinearConstraint(matrix, ub=bounds)
        found = milp(
            self.price, constraints=limits, integrality=self.whole, bounds=Bounds(0, 1), options=dict(OPTIONS)
        )
        return None if found.x is None else found.x > 0.5


def solve_window(schedule: Schedule, vehicles: list[int], window: range) -> dict[int, Timetable]:
    """Those vehicles' timetables, with all else as it stands. Empty where the solver finds none."""
    problem, programme = schedule.problem, Programme()
    kept = {v: {s: own for s, own in schedule.timetables[v].items() if s not in window} for v in vehicles}
    room = schedule.left + sum(schedule.use(schedule.timetables[v]) - schedule.use(kept[v]) for v in vehicles)
    task, slot = _possible_jobs(schedule, vehicles, window, room)
    if not len(task):
        return {}
    job = programme.variables(schedule.costs.job_on(task, problem.day[slot]))
    _keep_limits(programme, schedule, room, task, slot, job)
    for vehicle in vehicles:
        own = problem.tasks.vehicle[task] == vehicle
        _cover_days(programme, schedule, kept[vehicle], task[own], slot[own], job[own])
    if (chosen := programme.solve()) is None:
        return {}
    for done, when in zip(task[chosen[job]].tolist(), slot[chosen[job]].tolist(), strict=True):
        kept[int(problem.tasks.vehicle[done])].setdefault(when, []).append(done)
    # The solver's tolerance is wider than ours.
    freed = sum(schedule.use(schedule.timetables[v]) - schedule.use(kept[v]) for v in vehicles)
    return kept if (schedule.left + freed >= -TOLERANCE).all() else {}


def _possible_jobs(schedule: Schedule, vehicles: list[int], window: range, room: Floats) -> tuple[Ints, Ints]:
    problem, costs = schedule.problem, schedule.costs
    tasks = np.flatnonzero(np.isin(problem.tasks.vehicle, vehicles))
    tasks = tasks[costs.next_needed[tasks, np.minimum(costs.first_due[tasks], problem.days)] < problem.days]
    fits = problem.fits(tasks, room) & problem.free[problem.tasks.vehicle[tasks]]
    row, slot = np.nonzero(fits[:, window.start : window.stop])
    task, slot = tasks[row], slot + window.start
    helps = (
        problem.tasks.due_after(task, problem.day[slot], problem.tasks.interval[task]) > costs.first_due[task]
    )
    return task[helps], slot[helps]


def _keep_limits(
    programme: Programme, schedule: Schedule, room: Floats, task: Ints, slot: Ints, job: Ints
) -> None:
    problem, slots = schedule.problem, len(room)
    visits, host = np.unique(problem.tasks.vehicle[task] * slots + slot, return_inverse=True)
    visit_slot = visits % slots
    visit = programme.variables(schedule.costs.visit[visit_slot])
    programme.rows += [([*pair], [1, -1], 0) for pair in zip(job.tolist(), visit[host].tolist(), strict=True)]
    for index, when in enumerate(visit_slot.tolist()):
        programme.at_most(
            job[host == index], problem.job_stay[task[host == index]], problem.longest_stay[when]
        )
    for when in np.unique(slot).tolist():
        jobs, hosts = slot == when, visit[visit_slot == when]
        use = np.vstack([problem.job_use[task[jobs]], np.tile(problem.visit_use, (len(hosts), 1))])
        for amounts, left in zip(use.T, room[when].tolist(), strict=True):
            programme.at_most(np.r_[job[jobs], hosts][amounts > 0], amounts[amounts > 0], max(left, 0))


def _cover_days(
    programme: Programme, schedule: Schedule, kept: Timetable, task: Ints, slot: Ints, job: Ints
) -> None:
    problem, costs = schedule.problem, schedule.costs
    rows = [
        (c.task, c.interval, index) for index, by in enumerate(task.tolist()) for c in problem.restarts(by)
    ]
    covered, interval, index = np.array(rows, np.int64).reshape(-1, 3).T
    day = problem.day[slot[index]]
    due = problem.tasks.due_after(covered, day, interval)
    kept_task, kept_day, kept_due = restarts_in(problem, kept)
    for each in np.unique(covered).tolist():
        first = costs.first_due[each]
        own, fixed = (covered == each) & (due > first), (kept_task == each) & (kept_due > first)
        edges = np.unique(np.r_[first, problem.days, day[own], due[own], kept_day[fixed], kept_due[fixed]])
        edges = edges[edges >= first]
        start, inside = edges[:-1, None], np.minimum(edges, problem.days)
        bare = ~((kept_day[fixed] <= start) & (start < kept_due[fixed])).any(axis=1)
        price = np.diff(costs.earned(each, edges) + costs.late[each, inside])
        programme.any_or_pay(job[index[own]], (day[own] <= start) & (start < due[own]), price * bare)
        unserved = ~(kept_day[fixed] <= start).any(axis=1)
        programme.any_or_pay(
            job[index[own]], day[own] <= start, np.diff(costs.waited[each, inside]) * unserved
        )
