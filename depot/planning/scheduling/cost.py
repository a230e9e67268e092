"""The one cost of a schedule, in minutes of labour.

A visit pays for its overhead and for the time that it takes from the line. A job pays its minutes and earns
them back over the days by which it puts its task off, so one that is done on its due date costs nothing, and
one that is done at half its interval costs half its minutes. Each day overdue pays for the failures that it
adds and for the lateness itself.
"""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np

from depot.planning.scheduling.catching_up import first_due_days
from depot.planning.scheduling.problem import Problem
from reliability.methods.arrays import Flags, Floats, Ints

# By service group, from 1. Each outweighs any visit, so that no job is late by choice.
LATE_DAY_MINUTES = np.array([np.nan, 200_000, 4000, 2000, 1000])
# For a failure that is sure to come: above any vehicle's routine work, and below safety.
URGENT_DAY_MINUTES = 100_000
# A job that is kept waiting gains its own weight each week, up to this many, so that no group starves.
MOST_WEEKS_WAITED = 8
# Lateness past the horizon may yet be mended by a later plan.
BEYOND_HORIZON_WEIGHT = 0.1
# Bringing jobs into step costs once, while the visit that it saves is saved again in every cycle.
PAYBACK_VISITS = 4
LINE_DAY_MINUTES = 60

# A vehicle's visits: the tasks done at each slot.
Timetable = dict[int, list[int]]


class Costs:
    """Tables have a row for each task. Those of sums run to the start of the day in their column."""

    def __init__(self, problem: Problem) -> None:
        self.problem, tasks = problem, problem.tasks
        line_share = np.array([opening.line_share if opening.shift else 0 for opening in problem.openings])
        self.visit: Floats = PAYBACK_VISITS * max(problem.visit_minutes, 1) + LINE_DAY_MINUTES * line_share
        self.day_worth: Floats = tasks.minutes / tasks.interval + tasks.early_waste
        # A job also pays for those that it covers, or a short package would be repeated in their place.
        self.job: Floats = self.day_worth * tasks.interval
        for cover in problem.covers:
            self.job[cover.by] += self.day_worth[cover.task] * cover.interval
        self.late_day: Floats = LATE_DAY_MINUTES[tasks.group] + np.minimum(
            tasks.late_risk, LATE_DAY_MINUTES[2]
        )
        self.urgent_day: Floats = URGENT_DAY_MINUTES * tasks.urgency
        self.first_due: Ints = first_due_days(problem, self.late_day)

    @cached_property
    def needed(self) -> Flags:
        """The days on which a task can be overdue: the vehicle runs, and no order stands for the job."""
        problem, tasks = self.problem, self.problem.tasks
        needed = np.arange(problem.days) < problem.retires[tasks.vehicle, None]
        for day, booked, covers_from in problem.bookings:
            for _, task, interval in problem.restarts(booked):
                since = day if tasks.due[task] < covers_from <= 0 else max(min(day, covers_from), 0)
                needed[task, since : max(tasks.due_after(task, day, interval), 0)] = False
        return needed

    @cached_property
    def next_needed(self) -> Ints:
        """The first such day from each day on; `days` with none."""
        days = np.where(self.needed, np.arange(self.problem.days), self.problem.days)
        padded = np.pad(days, ((0, 0), (0, 1)), constant_values=self.problem.days)
        return np.minimum.accumulate(padded[:, ::-1], axis=1)[:, ::-1]

    @cached_property
    def late(self) -> Floats:
        return self._summed(self.late_day[:, None] * self._weights)

    @cached_property
    def waited(self) -> Floats:
        """Paid on top of `late`, until a task's first job."""
        weeks = (np.arange(self.problem.days) - self.problem.tasks.due[:, None]) / 7
        waiting = self.late_day[:, None] * np.clip(weeks, 0, MOST_WEEKS_WAITED)
        return self._summed((waiting + self.urgent_day[:, None]) * self._weights)

    @cached_property
    def _earned(self) -> Floats:
        return self._summed(self.day_worth[:, None])

    def earned(self, task: Any, due: Any) -> Floats:
        """What it is worth to have a task put off until that day."""
        problem = self.problem
        running = problem.retires[problem.tasks.vehicle[task]] >= problem.days
        beyond = self.day_worth[task] * np.maximum(due - problem.days, 0) * running
        return self._earned[task, np.minimum(np.maximum(due, 0), problem.days)] + beyond

    def job_on(self, task: Any, day: Any) -> Floats:
        """A job on a fixed date puts its task off no less for being early, so its haste is paid for here."""
        tasks = self.problem.tasks
        counts_for = tasks.due_after(task, day, tasks.interval[task]) - tasks.interval[task]
        return self.job[task] + self.day_worth[task] * np.maximum(counts_for - day, 0)

    def overdue(self, task: Any, due: Any, until: Any) -> Floats:
        """For the days from `due` to the day before `until`."""
        since = np.minimum(due, until)
        waited = (self.waited[task, until] - self.waited[task, since]) * (due == self.first_due[task])
        return self.late[task, until] - self.late[task, since] + waited

    def of(self, vehicle: int, timetable: Timetable) -> tuple[float, float]:
        """The cost of one vehicle's visits, and the part of it that is lateness."""
        own = self.problem.tasks_of(vehicle)
        steps = np.array(list(self._steps(own, timetable)), np.int64).reshape(-1, 4)
        task, day, due, next_due = steps.T
        late = self.overdue(task, due, day).sum()
        since = np.maximum(due, day)
        earned = (self.earned(task, np.maximum(next_due, since)) - self.earned(task, since)).sum()
        done = [each for jobs in timetable.values() for each in jobs]
        slots = [slot for slot, jobs in timetable.items() for _ in jobs]
        paid = (
            self.visit[list(timetable)].sum()
            + self.job_on(np.array(done, np.int64), self.problem.day[slots]).sum()
        )
        return float(paid - earned + late), float(late)

    def _steps(self, own: slice, timetable: Timetable) -> Iterator[tuple[int, int, int, int]]:
        """Each restart of a task: its day, and its due date before and after. The last day ends each task."""
        due = dict(zip(range(own.start, own.stop), self.first_due[own].tolist(), strict=True))
        for task, day, next_due in zip(
            *(column.tolist() for column in restarts_in(self.problem, timetable)), strict=True
        ):
            if next_due > due[task]:
                yield task, day, due[task], next_due
                due[task] = next_due
        yield from ((task, self.problem.days, day, day) for task, day in due.items())

    @cached_property
    def _weights(self) -> Floats:
        return np.where(np.arange(self.problem.days) < self.problem.horizon, 1, BEYOND_HORIZON_WEIGHT)

    def _summed(self, by_day: Floats) -> Floats:
        return np.pad(np.cumsum(by_day * self.needed, axis=1), ((0, 0), (1, 0)))


def restarts_in(problem: Problem, timetable: Timetable) -> tuple[Ints, Ints, Ints]:
    """In order of time: each task that the visits do or cover, the day, and when it is then next due."""
    covered, rows = problem.covered, []
    for slot in sorted(timetable):
        for task in timetable[slot]:
            rows.append((task, slot, 0))
            if task in covered:
                rows += [(cover.task, slot, cover.interval) for cover in covered[task]]
    done, slots, interval = np.array(rows, np.int64).reshape(-1, 3).T
    day, tasks = problem.day[slots], problem.tasks
    return done, day, tasks.due_after(done, day, np.where(interval, interval, tasks.interval[done]))
