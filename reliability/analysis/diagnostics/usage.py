"""The scale that parameters drift along: distance where it is known, and days otherwise."""

from typing import Any, NamedTuple

import numpy as np

from reliability.history import History
from reliability.methods.arrays import YEAR_DAYS, Flags, Floats
from reliability.methods.odometer import RECENT_DAYS

FEWEST_VEHICLES = 5
# Until the fleet shows its own: how far a vehicle's daily run may stray from its recent one.
ASSUMED_PACE_ERROR = 0.1


class Running(NamedTuple):
    """The fleet's median daily run, and the relative error of taking a vehicle's recent run for its next."""

    km_per_day: float | None
    pace_error: float


def usual_running(history: History) -> Running:
    mileage = history.mileage
    vehicle = np.flatnonzero(mileage.km_per_day > 0)
    if not len(vehicle):
        return Running(None, 0.0)
    recent, until = mileage.km_per_day[vehicle], mileage.last_day[vehicle] - RECENT_DAYS
    since = np.maximum(until - YEAR_DAYS, mileage.first_day[vehicle])
    before = (mileage.km_at(vehicle, until) - mileage.km_at(vehicle, since)) / np.maximum(until - since, 1)
    changes = np.abs(before / recent - 1)[until - since >= RECENT_DAYS]
    # Nine in ten normal errors lie within 1.645 of their standard one.
    error = np.quantile(changes, 0.9) / 1.645 if len(changes) >= FEWEST_VEHICLES else ASSUMED_PACE_ERROR
    return Running(float(np.median(recent)), min(float(error), 0.3))


class Usage(NamedTuple):
    """Distance is counted in days of usual running, so vehicles with and without an odometer compare."""

    history: History
    running: Running

    def by_distance(self, vehicle: Any) -> Flags:
        return ~np.isnan(self.history.mileage.km_per_day[vehicle]) & bool(self.running.km_per_day)

    def at(self, vehicle: Any, day: Any) -> Floats:
        km = self.history.mileage.km_at(vehicle, day)
        return np.where(self.by_distance(vehicle), km / (self.running.km_per_day or 1), day)

    def pace(self, vehicle: Any) -> Floats:
        daily_km = self.history.mileage.km_per_day[vehicle]
        return np.where(self.by_distance(vehicle), daily_km / (self.running.km_per_day or 1), 1.0)

    def pace_error(self, vehicle: Any) -> Floats:
        return self.pace(vehicle) * self.by_distance(vehicle) * self.running.pace_error
