"""A trial's failures, by the arm that each vehicle was given, whatever was then done to it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from reliability.history import History
from reliability.methods.arrays import Flags, Floats, Ints
from reliability.methods.trial import Ratios, rate_ratios


@dataclass(frozen=True)
class Comparison:
    """Arrays have a row for each of its vehicles. `stop` is the first day after it; inf while it runs."""

    history: History
    start: float
    stop: float
    vehicle: Ints
    sets: Ints
    on_plan: Flags

    @cached_property
    def days(self) -> Floats:
        """With today, whose failures count at once."""
        return np.arange(self.start, max(min(self.stop, self.history.end + 1), self.start + 1))

    @cached_property
    def failures(self) -> Floats:
        """On each day (column)."""
        log, counts = self.history.counted_incidents, np.zeros((len(self.history.vehicles), len(self.days)))
        log = log.take(log.failure & (log.at >= self.start) & (log.at < min(self.stop, self.days[-1] + 1)))
        np.add.at(counts, (log.vehicle, (log.at - self.start).astype(np.int64)), 1)
        return counts[self.vehicle]

    @property
    def exposed_days(self) -> Floats:
        return self.history.exposed_days(self.vehicle, self.start, self.stop)

    @property
    def ratios(self) -> Ratios:
        """A failure that takes a vehicle off the road counts, so it runs through the day that it left."""
        present = self.history.present(np.r_[self.start - 1, self.days])[self.vehicle]
        running = present[:, 1:] | present[:, :-1]
        return rate_ratios(self.sets, self.on_plan, self.failures, running, self.history.confidence)
