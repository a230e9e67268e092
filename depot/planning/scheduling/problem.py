"""What is to be scheduled, and what a schedule costs."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from reliability.methods.arrays import Flags, Floats, Ints, Rows

NO_DAY = -1
NO_BOOKING = -1
# What a day's lateness weighs against a minute of labour, by service group (from 1).
LATE_DAY_MINUTES = np.array([np.nan, 20_000, 400, 200, 100])
# Doing a job early costs once, while a visit that it saves is saved in every cycle.
PAYBACK_VISITS = 4
TOLERANCE = 1e-9


@dataclass(frozen=True)
class Tasks(Rows):
    """Recurring work, sorted by vehicle. Each job falls due one interval after the one before is done."""

    vehicle: Ints
    group: Ints
    minutes: Floats
    due: Ints
    interval: Ints
    reach: Ints  # a job joins any visit that is fewer than so many days ahead of its last day
    last: Ints  # when it was last done


class Booking(NamedTuple):
    """A job of a work order. It stands for the task's next job if that is due on `covers_from` or later."""

    day: int
    task: int
    covers_from: int


class Restart(NamedTuple):
    """A renewal stands for its node's inspection, which then runs at the new part's interval."""

    task: int
    interval: int


@dataclass(frozen=True)
class Jobs(Rows):
    """Sorted by task and day. A task's last job may have `NO_DAY`."""

    task: Ints
    day: Ints
    due: Ints
    booking: Ints

    @property
    def late(self) -> Flags:
        return (self.day > self.due) | (self.day == NO_DAY)

    @classmethod
    def of(cls, rows: list[tuple[int, int, int, int]]) -> "Jobs":
        jobs = cls(*np.array(rows, np.int64).reshape(-1, 4).T)
        return jobs.take(np.lexsort((jobs.day, jobs.day == NO_DAY, jobs.task)))


@dataclass(frozen=True)
class Problem:
    """The calendar runs past the horizon. Its room is what work orders leave, and 0 on a closed day."""

    tasks: Tasks
    horizon: int
    visit_minutes: float
    minutes: Floats
    intake: Floats  # vehicles
    free: Flags  # whether a vehicle (row) can come in on a day (column)
    retires: Ints  # for each vehicle; nothing falls due from that day on
    bookings: list[Booking] = field(default_factory=list)
    restarts: dict[int, Restart] = field(default_factory=dict)  # by the task that renews

    @cached_property
    def _last_free(self) -> Ints:
        return np.maximum.accumulate(np.where(self.free, np.arange(self.free.shape[1]), NO_DAY), axis=1)

    @property
    def days(self) -> int:
        return len(self.minutes)

    def is_needed(self, vehicle: Any, due: Any) -> Any:
        return due < np.minimum(self.horizon, self.retires[vehicle])

    def last_days(self, vehicle: Ints, due: Ints) -> Ints:
        """The last day on which each job is still in time; `days` where it is not needed."""
        needed = due < np.minimum(self.retires[vehicle], self.days)
        return np.where(needed, self._last_free[vehicle, np.clip(due, 0, self.days - 1)], self.days)

    def joins(self, tasks: Tasks, last_day: Ints, visit_day: Ints) -> Flags:
        """Whether each job is done at its vehicle's visit of that day: it must be, or it saves a visit."""
        early = last_day - visit_day
        near = np.flatnonzero((early > 0) & (early < tasks.reach) & (last_day < self.days))
        visits, visit = np.unique(tasks.vehicle[near] * self.days + last_day[near], return_inverse=True)
        waste = np.bincount(visit, (tasks.minutes / tasks.interval * early)[near])
        # Jobs that would waste too much keep their own visit, which later ones can then join.
        kept = visits[waste > PAYBACK_VISITS * max(self.visit_minutes, 1)]
        next_visit = np.full(len(self.free), self.days)
        np.minimum.at(next_visit, kept // self.days, kept % self.days)
        return (early < tasks.reach) & (last_day < next_visit[tasks.vehicle]) & (tasks.last < visit_day)

    def cost(self, jobs: Jobs) -> float:
        """In minutes: overheads, the share of each interval given up by coming early, and lateness."""
        jobs = jobs.take(jobs.booking == NO_BOOKING)
        tasks, placed = self.tasks.take(jobs.task), jobs.day != NO_DAY
        day = np.where(placed, jobs.day, self.horizon)
        visits = len(np.unique((tasks.vehicle * self.days + day)[placed]))
        waste = tasks.minutes / tasks.interval * np.maximum(jobs.due - day, 0)
        lateness = LATE_DAY_MINUTES[tasks.group] * np.maximum(day - np.maximum(jobs.due, 0), 0)
        return float(visits * self.visit_minutes + waste.sum() + lateness.sum())
