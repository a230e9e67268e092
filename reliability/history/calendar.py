"""Time as the analysis counts it: days since 1970 on the depot's own clock.

A whole number is a local midnight, so a day is one day long whatever the clocks do.
"""

import math
from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np

from reliability.methods.arrays import Floats

DAY_SECONDS = 86_400
_EPOCH = date(1970, 1, 1)


def to_day(value: date) -> int:
    return (value - _EPOCH).days


def to_date(day: float) -> date:
    return _EPOCH + timedelta(days=math.floor(day))


def local_days(epoch_seconds: Floats, zone: ZoneInfo) -> Floats:
    def offset(seconds: float) -> float:
        moment = datetime(1970, 1, 1, tzinfo=UTC) + timedelta(seconds=float(seconds))
        return (moment.astimezone(zone).utcoffset() or timedelta()).total_seconds()

    days, index = np.unique(epoch_seconds // DAY_SECONDS, return_inverse=True)
    at_start, at_end = (np.array([offset(day * DAY_SECONDS) for day in edge]) for edge in (days, days + 1))
    offsets = at_start[index]
    changing = (at_start != at_end)[index]
    offsets[changing] = [offset(seconds) for seconds in epoch_seconds[changing]]
    return (epoch_seconds + offsets) / DAY_SECONDS


def month_starts(start: float, end: float) -> Floats:
    """The first day of each month that the period touches, and of the month after."""
    first, last = (np.datetime64(to_date(day), "M") for day in (start, max(start, end - 1e-6)))
    return np.arange(first, last + 2).astype("datetime64[D]").astype(float)
