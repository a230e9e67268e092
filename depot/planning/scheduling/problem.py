"""What is to be scheduled, and the room that there is for it. Days count from the day of the analysis."""

from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from depot.planning.scheduling.limits import (
    TOLERANCE,
    Effort,
    Limit,
    available,
    capacity,
    job_use,
    people_at_hand,
    visit_use,
)
from depot.planning.shifts import Opening
from reliability.history.tables import Table, Texts
from reliability.methods.arrays import Flags, Floats, Ints


@dataclass(frozen=True)
class Tasks(Table):
    """Recurring work, sorted by vehicle. Each job falls due one interval after the one before is done."""

    vehicle: Ints
    group: Ints
    minutes: Floats
    people: Floats = field(metadata={"blank": 1})
    trade: Texts
    needs_bay: Flags = field(metadata={"blank": True})
    due: Ints
    interval: Ints
    fixed_dates: Flags  # due at whole intervals from `due`; a job counts for the nearest of those dates
    # As minutes of labour: the failures that a day's delay adds, and the life that a day's haste wastes.
    late_risk: Floats = field(metadata={"blank": 0})
    early_waste: Floats = field(metadata={"blank": 0})
    urgency: Floats = field(metadata={"blank": 0})  # from 0 to 1, of the first job alone

    def efforts(self) -> list[Effort]:
        columns = (self.minutes, self.people, self.trade, self.needs_bay)
        return list(map(Effort, *(column.tolist() for column in columns)))

    def due_after(self, task: Any, day: Any, interval: Any) -> Any:
        first = self.due[task]
        nearest = first + np.ceil((day - first) / interval - 0.5).astype(np.int64) * interval
        return np.where(self.fixed_dates[task], nearest, day) + interval


class Cover(NamedTuple):
    """A job of `by` counts as one of `task` too, which is then next due after `interval` days."""

    by: int
    task: int
    interval: int


class Booking(NamedTuple):
    """A job of a work order. It stands for the task's next job if that is due on `covers_from` or later."""

    day: int
    task: int
    covers_from: int


@dataclass(frozen=True)
class Problem:
    """A slot is an index into `openings`. They run past the horizon, so that its end leaves no trouble."""

    tasks: Tasks
    horizon: int
    days: int
    visit_minutes: float
    openings: list[Opening]
    day: Ints  # of each slot
    in_service: Ints  # vehicles, at each slot
    free: Flags  # whether a vehicle (row) can come in at a slot (column)
    retires: Ints  # for each vehicle; nothing falls due from that day on
    ordered: dict[int, dict[Limit, float]] = field(default_factory=dict)  # what work orders take, by slot
    bookings: list[Booking] = field(default_factory=list)
    covers: list[Cover] = field(default_factory=list)

    @cached_property
    def limits(self) -> list[Limit]:
        """Those that the visits of a shift share and that can be reached: the columns of the arrays below."""
        stated = (capacity(*slot).items() for slot in zip(self.openings, self.in_service, strict=True))
        return sorted({limit for each in stated for limit, amount in each if amount < np.inf})

    @cached_property
    def capacity(self) -> Floats:
        slots = zip(self.openings, self.in_service.tolist(), strict=True)
        rows = [[available(*slot, limit) for limit in self.limits] for slot in slots]
        return np.array(rows, float).reshape(len(self.openings), len(self.limits))

    @cached_property
    def room(self) -> Floats:
        """What work orders leave at each slot."""
        room = self.capacity.copy()
        for slot, use in self.ordered.items():
            room[slot] -= self._columns(use)
        return np.maximum(room, 0)

    @cached_property
    def longest_stay(self) -> Floats:
        """For the jobs of one visit together."""
        return np.array([opening.minutes for opening in self.openings]) - self.visit_minutes

    @cached_property
    def visit_use(self) -> Floats:
        return np.array(self._columns(visit_use(self.visit_minutes)), float)

    @cached_property
    def _efforts(self) -> tuple[list[Effort], Ints]:
        """The few distinct ones, and which of them each task has."""
        index: dict[Effort, int] = {}
        which = [index.setdefault(effort, len(index)) for effort in self.tasks.efforts()]
        return list(index), np.array(which, np.int64)

    @cached_property
    def job_use(self) -> Floats:
        efforts, which = self._efforts
        rows = [self._columns(job_use(effort)) for effort in efforts]
        return np.array(rows, float).reshape(len(efforts), len(self.limits))[which]

    @cached_property
    def job_stay(self) -> Floats:
        return self.tasks.minutes / self.tasks.people

    @cached_property
    def staffed(self) -> Flags:
        """Whether a slot (column) is long enough for a task (row), and has its people."""
        efforts, which = self._efforts
        rows = [
            [job.people <= people_at_hand(o, job.trade) + TOLERANCE for o in self.openings] for job in efforts
        ]
        crewed = np.array(rows, bool).reshape(len(efforts), len(self.openings))[which]
        return crewed & (self.job_stay[:, None] <= self.longest_stay + TOLERANCE)

    def fits(self, tasks: slice | Ints, room: Floats) -> Flags:
        """Whether each of those tasks (rows) could have a visit of its own in that room, at each slot."""
        alone = self.job_use[tasks] + self.visit_use
        return self.staffed[tasks] & (alone[:, None] <= np.maximum(room, 0) + TOLERANCE).all(axis=2)

    @cached_property
    def _edges(self) -> list[int]:
        return np.searchsorted(self.tasks.vehicle, np.arange(len(self.free) + 1)).tolist()

    def tasks_of(self, vehicle: int) -> slice:
        return slice(self._edges[vehicle], self._edges[vehicle + 1])

    @cached_property
    def covered(self) -> dict[int, list[Cover]]:
        """By the task that covers."""
        covered = defaultdict(list)
        for cover in self.covers:
            covered[cover.by].append(cover)
        return dict(covered)

    def restarts(self, task: int) -> list[Cover]:
        """What a job of the task counts as, beginning with itself."""
        return [Cover(task, task, int(self.tasks.interval[task])), *self.covered.get(task, ())]

    def _columns(self, use: dict[Limit, float]) -> list[float]:
        return [use.get(limit, 0) for limit in self.limits]
