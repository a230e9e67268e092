"""Stretches of time on a fleet's vehicles, and the sums that leave them out."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from reliability.history.tables import Table
from reliability.methods.arrays import Flags, Floats, Ints, series_key

# Stands for an open end in a sort key, which has no room for infinity.
_FAR_DAYS = 2.0**16


def _key(vehicle: Any, day: Any) -> Floats:
    return series_key(vehicle, np.clip(day, -_FAR_DAYS, _FAR_DAYS))


@dataclass(frozen=True)
class Periods(Table):
    """Each runs from `start` up to `end`; either may be infinite. Queries need them `merged`."""

    vehicle: Ints
    start: Floats
    end: Floats

    def merged(self) -> "Periods":
        """The same time, sorted by vehicle and start, with no period empty or touching another."""
        rows = self.take(self.end > self.start)
        rows = rows.take(np.lexsort((rows.start, rows.vehicle)))
        if not len(rows):
            return rows
        reached = np.maximum.accumulate(_key(rows.vehicle, rows.end))
        first = np.flatnonzero(np.r_[True, _key(rows.vehicle, rows.start)[1:] > reached[:-1]])
        return Periods(rows.vehicle[first], rows.start[first], np.maximum.reduceat(rows.end, first))

    def within(self, start: Floats, end: Floats) -> "Periods":
        """Cut to each vehicle's own start and end."""
        cut = Periods(
            self.vehicle, np.maximum(self.start, start[self.vehicle]), np.minimum(self.end, end[self.vehicle])
        )
        return cut.take(cut.end > cut.start)

    def _latest(self, vehicle: Any, day: Any) -> Ints:
        """The last row that starts by that day, which may be an earlier vehicle's; -1 if none does."""
        return np.searchsorted(_key(self.vehicle, self.start), _key(vehicle, day), side="right") - 1

    def holds(self, vehicle: Any, day: Any) -> Flags:
        row = self._latest(vehicle, day)
        return (np.append(self.vehicle, -1)[row] == vehicle) & (day < np.append(self.end, 0)[row])

    def amount_before(self, vehicle: Any, day: Any, clock: Any = lambda vehicle, day: day) -> Floats:
        """How far a clock, by default the calendar, ran in the vehicle's periods before the day."""
        vehicle, day = np.broadcast_arrays(vehicle, day)
        amounts = np.zeros(day.shape)
        if not len(self):
            return amounts
        at_start = clock(self.vehicle, self.start)
        before = np.r_[0, np.cumsum(np.nan_to_num(clock(self.vehicle, self.end) - at_start))]
        first, row = np.searchsorted(self.vehicle, vehicle), self._latest(vehicle, day)
        begun = (row >= first) & ~np.isnan(day)
        first, row = first[begun], row[begun]
        run = clock(vehicle[begun], np.minimum(day[begun], self.end[row])) - at_start[row]
        amounts[begun] = before[row] - before[first] + np.nan_to_num(run)
        return amounts
