"""A schedule as a table of jobs, each with the date by which it was due."""

from dataclasses import dataclass

import numpy as np

from depot.planning.scheduling.timetables import Schedule
from reliability.methods.arrays import Flags, Ints, Rows

NO_DAY = NO_SLOT = NO_BOOKING = -1


@dataclass(frozen=True)
class Jobs(Rows):
    """Sorted by task and day. A task's last job may have `NO_DAY`, and one of a work order has `NO_SLOT`."""

    task: Ints
    day: Ints
    slot: Ints
    due: Ints
    booking: Ints

    @property
    def late(self) -> Flags:
        return (self.day > self.due) | (self.day == NO_DAY)


def jobs_of(schedule: Schedule, days: int) -> Jobs:
    """Those of the first days, those of work orders, and those due by then that found no room."""
    problem, tasks, day_of = schedule.problem, schedule.problem.tasks, schedule.problem.day.tolist()
    rows = [(job.task, job.day, NO_SLOT, index) for index, job in enumerate(problem.bookings)]
    rows += [
        (task, day_of[slot], slot, NO_BOOKING)
        for timetable in schedule.timetables.values()
        for slot, own in timetable.items()
        if day_of[slot] < days
        for task in own
    ]
    task, day, slot, booking = np.array(sorted(rows, key=lambda row: row[1:3]), np.int64).reshape(-1, 4).T
    due, was_due = tasks.due.tolist(), []
    columns = (task, day, tasks.due_after(task, day, tasks.interval[task]))
    for done, when, next_due in zip(*(column.tolist() for column in columns), strict=True):
        was_due.append(due[done])
        due[done] = max(due[done], next_due)
        for _, covered, interval in problem.covered.get(done, ()):
            after = (
                tasks.due_after(covered, when, interval) if tasks.fixed_dates[covered] else when + interval
            )
            due[covered] = max(due[covered], int(after))
    still_due = np.array(due, np.int64)
    left = np.flatnonzero(still_due < np.minimum(days, problem.retires[tasks.vehicle]))
    none = np.full(len(left), NO_DAY)
    placed, unplaced = (
        (task, day, slot, np.array(was_due, np.int64), booking),
        (left, none, none, still_due[left], none),
    )
    jobs = Jobs(*map(np.concatenate, zip(placed, unplaced, strict=True)))
    return jobs.take(np.argsort(jobs.task, kind="stable"))
