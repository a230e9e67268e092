"""When a vehicle's odometer or hour meter passed a value, or will."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from reliability.history import History
from reliability.history.tables import Odometer
from reliability.methods.arrays import Flags, Floats, Ints
from reliability.methods.odometer import Mileage, lifetime_mileage

# A day's running where no vehicle of the fleet has two readings.
USUAL_KM_A_DAY, USUAL_HOURS_A_DAY = 200.0, 12.0


@dataclass(frozen=True)
class Meter:
    """One kind of meter on every vehicle. Amounts are in its unit, km or hours, over the vehicle's life."""

    history: History
    readings: Mileage
    usual_a_day: float

    @property
    def is_read(self) -> Flags:
        return ~np.isnan(self.readings.last_day)

    @cached_property
    def a_day(self) -> Floats:
        """Each vehicle's recent daily running. One that shows none is expected to run as the others do."""
        own = self.readings.km_per_day
        return np.where(own > 0, own, np.median(own[own > 0]) if (own > 0).any() else self.usual_a_day)

    @cached_property
    def _runs_from(self) -> Floats:
        """Where the projection starts. A vehicle that has been standing is taken to stand until today."""
        last = self.readings.last_day
        return np.where(self.readings.km_per_day == 0, np.maximum(last, self.history.end), last)

    @cached_property
    def now(self) -> Floats:
        """For each vehicle: at the start of today, or by today's own reading."""
        return self.at(np.arange(len(self.a_day)), np.fmax(self.readings.last_day, self.history.end))

    def at(self, vehicle: Ints, day: Floats) -> Floats:
        """Straight between readings, and at the daily running beyond them; NaN with no reading."""
        readings, away, start = self.readings, self.history.away, self._runs_from[vehicle]
        inside = np.clip(day, readings.first_day[vehicle], readings.last_day[vehicle])
        until = np.maximum(day, start)
        idle = away.amount_before(vehicle, until) - away.amount_before(vehicle, start)
        beyond = until - start - idle + np.minimum(day - inside, 0)
        return np.maximum(readings.km_at(vehicle, inside) + beyond * self.a_day[vehicle], 0)

    def day_of(self, vehicle: Ints, amount: Floats) -> Floats:
        """When each meter reaches that amount; NaN with no reading."""
        readings = self.readings
        if not len(readings.km):
            return np.full(len(vehicle), np.nan)
        span = readings.km.max() + 1
        first = np.searchsorted(readings.vehicle, vehicle).clip(max=len(readings.km) - 1)
        after = np.searchsorted(readings.vehicle * span + readings.km, vehicle * span + amount)
        after = after.clip(1, len(readings.km) - 1) if len(readings.km) > 1 else after * 0
        share = (amount - readings.km[after - 1]) / np.maximum(
            readings.km[after] - readings.km[after - 1], 1e-9
        )
        between = readings.day[after - 1] + share * (readings.day[after] - readings.day[after - 1])
        before = readings.day[first] - (readings.km[first] - amount) / self.a_day[vehicle]
        known = np.where(amount <= readings.km[first], before, between)
        return np.where(amount <= readings.last_km[vehicle], known, self._projected(vehicle, amount))

    def _projected(self, vehicle: Ints, amount: Floats) -> Floats:
        """A vehicle runs nothing while it is away."""
        start, away = self._runs_from, self.history.away
        day = start[vehicle] + (amount - self.readings.last_km[vehicle]) / self.a_day[vehicle]
        coming = away.take((away.end > start[away.vehicle]) & np.isfinite(away.end))
        for own, left, back in zip(coming.vehicle, coming.start, coming.end, strict=True):
            day[(vehicle == own) & (day > left)] += back - max(left, start[own])
        return day


def odometers(history: History) -> Meter:
    """What a package's own service noted counts as a reading: its distance runs from there."""
    log = history.services.take((history.services.package >= 0) & ~np.isnan(history.services.odometer_km))
    log = log.take(np.isin(log.vehicle, history.odometer.vehicle))
    if not len(log):
        return Meter(history, history.mileage, USUAL_KM_A_DAY)
    noted = Odometer.of(vehicle=log.vehicle, at=log.at, odometer_km=log.odometer_km)
    points = Odometer.joined(history.meter_points, noted)
    readings = lifetime_mileage(
        points.vehicle,
        points.at,
        points.odometer_km,
        points.new_meter,
        points.confirmed,
        history.vehicles.entered,
    )
    return Meter(history, readings, USUAL_KM_A_DAY)


def hour_meters(history: History) -> Meter:
    return Meter(history, history.running_hours, USUAL_HOURS_A_DAY)
