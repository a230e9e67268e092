"""How much of each day each vehicle could have failed in: not in the workshop, and not out of use."""

from dataclasses import dataclass

import numpy as np

from reliability.history.periods import Periods
from reliability.history.tables import Incidents, Services
from reliability.methods.arrays import Floats

_DAY_MINUTES = 1440
_HOURS = np.linspace(0, 1, 25)


@dataclass(frozen=True)
class Running:
    """Hours count as much as the fleet fails in them, so a night in the workshop takes nothing away."""

    first_day: int
    shares: Floats  # by vehicle (row) and day from the first
    share_by_hour: Floats  # of a day's running, done by each full hour

    def share_before(self, at: Floats) -> Floats:
        return np.interp(at % 1, _HOURS, self.share_by_hour)

    @property
    def mean_time_of_day(self) -> float:
        return float(np.diff(self.share_by_hour) @ (_HOURS[1:] + _HOURS[:-1]) / 2)


def running_of(
    start: Floats, end: Floats, idle: Periods, incidents: Incidents, services: Services
) -> Running:
    """`start` and `end` bound each vehicle's exposure."""
    times = incidents.at[incidents.failure] % 1
    hourly = np.histogram(times[times > 0], _HOURS)[0] + 1.0
    first, last = int(start.min(initial=end.max(initial=0))), int(np.ceil(end.max(initial=0)))
    running = Running(first, np.zeros(0), np.r_[0, np.cumsum(hourly)] / hourly.sum())
    vehicles = np.arange(len(start))
    stays = Periods.joined(
        idle,
        Periods.of(vehicle=vehicles, start=first, end=start),
        Periods.of(vehicle=vehicles, start=end, end=last),
        _stays(incidents),
        _stays(services),
    )
    stays = stays.merged().within(np.full(len(start), first), np.full(len(start), last))
    width = last - first + 2
    steps = np.zeros(len(start) * width)
    for at, sign in ((stays.start, 1), (stays.end, -1)):
        cell, before = stays.vehicle * width + (at - first).astype(np.int64), running.share_before(at)
        steps += sign * np.bincount(np.r_[cell, cell + 1], np.r_[1 - before, before], len(steps))
    shares = np.clip(1 - np.cumsum(steps.reshape(-1, width), axis=1), 0, 1)
    shares[:, last - first :] = 0
    return Running(first, shares, running.share_by_hour)


def _stays(log: Incidents | Services) -> Periods:
    log = log.take(log.downtime_minutes > 0)
    # A stay with no time of day is taken to begin at noon.
    start = np.where(log.at % 1 == 0, log.at + 0.5, log.at)
    return Periods.of(vehicle=log.vehicle, start=start, end=start + log.downtime_minutes / _DAY_MINUTES)
