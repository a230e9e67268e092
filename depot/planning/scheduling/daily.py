"""Fills the days in order: group 1 first, and in each rank what is due, then what pays to do early."""

from collections import defaultdict, deque
from copy import deepcopy

import numpy as np

from depot.planning.scheduling.lookahead import crowded_out
from depot.planning.scheduling.problem import (
    LATE_DAY_MINUTES,
    NO_BOOKING,
    NO_DAY,
    TOLERANCE,
    Jobs,
    Problem,
    Restart,
    Tasks,
)
from reliability.methods.arrays import Ints


class Progress:
    """The jobs placed so far, and each task's `due` and `last` after them."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.tasks = deepcopy(problem.tasks)
        self.restarts: dict[int, list[Restart]] = defaultdict(list)
        self.rows: list[tuple[int, int, int, int]] = []
        self.booked: dict[int, deque[int]] = defaultdict(deque)
        for index in sorted(range(len(problem.bookings)), key=problem.bookings.__getitem__):
            self.booked[problem.bookings[index].task].append(index)

    def place(self, task: int, day: int, booking: int = NO_BOOKING) -> None:
        self.rows.append((task, day, int(self.tasks.due[task]), booking))
        self.tasks.due[task], self.tasks.last[task] = day + self.tasks.interval[task], day
        if task in self.problem.restarts:
            self.restarts[day].append(self.problem.restarts[task])

    def end_day(self, day: int) -> None:
        for task, interval in self.restarts.pop(day, []):
            last = max(day, self.tasks.last[task])
            self.tasks.interval[task], self.tasks.last[task], self.tasks.due[task] = (
                interval,
                last,
                last + interval,
            )

    def follow_orders(self, today: int) -> None:
        """Place each booked job once it is its task's next, so that it is not proposed as well."""
        for task, waiting in list(self.booked.items()):
            while waiting:
                day, _, covers_from = self.problem.bookings[waiting[0]]
                if day > today and self.tasks.due[task] < min(day, covers_from):
                    break
                self.place(task, day, waiting.popleft())
            if not waiting:
                del self.booked[task]

    def jobs(self) -> Jobs:
        """With those that are due within the horizon and have found no room."""
        problem, tasks = self.problem, self.tasks
        self.follow_orders(problem.days)
        left = np.flatnonzero(problem.is_needed(tasks.vehicle, tasks.due))
        return Jobs.of(self.rows + [(task, NO_DAY, tasks.due[task], NO_BOOKING) for task in left.tolist()])


class Day:
    def __init__(self, progress: Progress, day: int) -> None:
        self.progress, self.problem, self.day = progress, progress.problem, day
        self.minutes = float(self.problem.minutes[day]) + TOLERANCE
        self.intake = float(self.problem.intake[day])
        self.present = np.zeros(len(self.problem.free), bool)

    def fill(self, rank: Ints) -> None:
        self._take(self._due(rank))
        self._take(self._joining(rank))
        if np.isfinite(self.minutes) or np.isfinite(self.intake):
            self._take(self._crowded_out(rank))
            self._take(self._joining(rank))

    def _state(self, rank: Ints) -> tuple[Tasks, Ints]:
        tasks = self.progress.tasks.take(rank)
        return tasks, self.problem.last_days(tasks.vehicle, tasks.due)

    def _due(self, rank: Ints) -> Ints:
        """A vehicle's jobs stay together. Waiting raises their claim, so that no group starves."""
        tasks, last_day = self._state(rank)
        due = (last_day <= self.day) & (tasks.last < self.day)
        tasks, count = tasks.take(due), len(self.present)
        claim = LATE_DAY_MINUTES[tasks.group] * (1 + np.maximum(self.day - tasks.due, 0))
        work = np.bincount(tasks.vehicle, tasks.minutes, count) + self.problem.visit_minutes * ~self.present
        # The scarcer of the two is what a vehicle is charged for.
        short_of_bays = len(set(tasks.vehicle[~self.present[tasks.vehicle]])) / max(self.intake, 0.5) > (
            tasks.minutes.sum() / self.minutes
        )
        urgency = np.bincount(tasks.vehicle, claim, count) / (1 if short_of_bays else np.maximum(work, 1))
        return rank[due][np.lexsort((-claim / tasks.minutes, tasks.vehicle, -urgency[tasks.vehicle]))]

    def _joining(self, rank: Ints) -> Ints:
        rank = rank[self.present[self.problem.tasks.vehicle[rank]]]
        tasks, last_day = self._state(rank)
        joins = self.problem.joins(tasks, last_day, np.full(len(rank), self.day))
        return rank[joins][np.argsort(last_day[joins], kind="stable")]

    def _crowded_out(self, rank: Ints) -> Ints:
        if self.minutes < self.problem.tasks.minutes[rank].min():
            return rank[:0]
        return rank[crowded_out(self.problem, self.progress.tasks.take(rank), self.day)]

    def _take(self, wanted: Ints) -> None:
        """In order, each that still fits."""
        tasks = self.problem.tasks
        wanted = wanted[self.problem.free[tasks.vehicle[wanted], self.day]]
        columns = (wanted.tolist(), tasks.vehicle[wanted].tolist(), tasks.minutes[wanted].tolist())
        for task, vehicle, minutes in zip(*columns, strict=True):
            arrives = not self.present[vehicle]
            minutes += arrives * self.problem.visit_minutes
            if minutes <= self.minutes and arrives <= self.intake:
                self.minutes, self.intake = self.minutes - minutes, self.intake - arrives
                self.present[vehicle] = True
                self.progress.place(task, self.day)


def schedule_daily(problem: Problem) -> Jobs:
    progress, tasks = Progress(problem), problem.tasks
    possible = tasks.minutes + problem.visit_minutes <= problem.minutes.max() + TOLERANCE
    safety, everything = np.flatnonzero(possible & (tasks.group == 1)), np.flatnonzero(possible)
    limited = (
        np.isfinite(problem.minutes[problem.minutes > 0]).any()
        or np.isfinite(problem.intake[problem.intake > 0]).any()
    )
    ranks = [safety, everything] if limited and len(safety) < len(everything) else [everything]
    for day in range(problem.horizon):
        progress.follow_orders(day)
        if problem.minutes[day] > 0 and problem.intake[day] > 0:
            today = Day(progress, day)
            for rank in filter(len, ranks):
                today.fill(rank)
        progress.end_day(day)
    return progress.jobs()
