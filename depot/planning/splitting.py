"""A job that no shift is long enough for is done in equal parts, each a task of its own."""

from dataclasses import replace
from functools import cache

import numpy as np

from depot.planning.demand.table import Work
from depot.planning.scheduling.limits import LINE, Effort, broken_limits
from depot.planning.shifts import Opening
from reliability.methods.arrays import Ints

MOST_PARTS = 40


def fits_a_shift(job: Effort, openings: list[Opening], visit_minutes: float) -> bool:
    """With the workshop empty, and whatever the line needs."""
    breaches = (broken_limits(opening, 0, visit_minutes, [job]) for opening in openings)
    return any(all(breach.limit == LINE for breach in each) for each in breaches)


def split(work: Work, openings: list[Opening], visit_minutes: float) -> tuple[Work, Ints]:
    """The work with a row for each part, and for each of those its row in `work`."""
    demand, covers = work
    shifts = [opening for opening in openings if opening.shift]

    @cache
    def parts_of(job: Effort) -> int:
        sizes = ((count, job._replace(minutes=job.minutes / count)) for count in range(1, MOST_PARTS + 1))
        return next((count for count, part in sizes if fits_a_shift(part, shifts, visit_minutes)), 1)

    columns = (demand.minutes, demand.people, demand.trade, demand.needs_bay)
    parts = np.array(
        [parts_of(Effort(*job)) for job in zip(*(c.tolist() for c in columns), strict=True)], np.int64
    )
    whole, last = np.repeat(np.arange(len(demand)), parts), np.cumsum(parts) - 1
    # One part of a job covers every part of what the job covers.
    count = parts[covers.task]
    covers = covers.take(np.repeat(np.arange(len(covers)), count))
    from_last = np.repeat(np.cumsum(count) - 1, count) - np.arange(len(covers))
    covers = replace(covers, by=last[covers.by], task=last[covers.task] - from_last)
    return Work(replace(demand, minutes=demand.minutes / parts).take(whole), covers), whole
