"""How much of its chance to fail each vehicle had between two times."""

import numpy as np
from scipy.ndimage import uniform_filter1d

from reliability.methods.arrays import Flags, Floats, Ints

SEASON_DAYS = 57
# The failures that the usual rate counts for, against those of one season or one weekday.
USUAL_FAILURES = 5.0


class Exposure:
    """Days weigh as the whole fleet's failures do. Else a winter code would foretell every winter failure."""

    def __init__(self, first_day: float, present: Flags, failure_days: Floats | None = None) -> None:
        """`present` is by vehicle (row) and day (column)."""
        self.first_day = first_day
        weight = 1.0 if failure_days is None else _day_weights(present, failure_days - first_day)
        self._weight = present * weight
        self._before = np.cumsum(self._weight, axis=1) - self._weight
        self.days: Floats = present.sum(axis=1)
        self.total: Floats = self._weight.sum(axis=1)

    def share(self, vehicle: Ints, since: Floats, until: Floats) -> Floats:
        """The part of each vehicle's exposure that its spans cover. They must not overlap."""
        amounts = np.maximum(self._until(vehicle, until) - self._until(vehicle, since), 0)
        return np.bincount(vehicle, amounts, len(self.total)) / np.maximum(self.total, 1e-12)

    def _until(self, vehicle: Ints, at: Floats) -> Floats:
        days = self._weight.shape[1]
        elapsed = np.clip(at - self.first_day, 0, days)
        day = np.minimum(elapsed.astype(np.int64), days - 1)
        return self._before[vehicle, day] + self._weight[vehicle, day] * (elapsed - day)


def _day_weights(present: Flags, failure_days: Floats) -> Floats:
    vehicles = present.sum(axis=0)
    failures = np.bincount(failure_days.astype(np.int64), minlength=len(vehicles)).astype(float)
    usual = vehicles * failures.sum() / max(vehicles.sum(), 1)
    seen, due = (SEASON_DAYS * uniform_filter1d(days, SEASON_DAYS) for days in (failures, usual))
    weekday = np.arange(len(vehicles)) % 7
    by_weekday = (np.bincount(weekday, failures) + USUAL_FAILURES) / (
        np.bincount(weekday, usual) + USUAL_FAILURES
    )
    smooth = (seen + USUAL_FAILURES) / (due + USUAL_FAILURES) * by_weekday[weekday]
    return smooth * _bad_days(failures, usual * smooth)


def _bad_days(failures: Floats, expected: Floats) -> Floats:
    """Each day's own factor, as of a snowfall, shrunk toward 1 as far as days differ by chance alone."""
    variance = max(((failures - expected) ** 2 - failures).sum(), 0) / max(float(expected @ expected), 1e-12)
    return (1 + variance * failures) / (1 + variance * expected)
