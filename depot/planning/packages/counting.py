"""From a package's last service to its next due date."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from depot.planning.packages.meters import Meter, hour_meters, odometers
from reliability.history import History
from reliability.history.tables import PackageFacts, Services
from reliability.methods.arrays import YEAR_DAYS, Flags, Floats, Ints, series_key

LIMITS = ("days", "km", "hours")
_ROUNDING = 1e-6


class Reached(NamedTuple):
    """The first limit that each vehicle reaches."""

    day: Floats
    limit: Ints  # an index into `LIMITS`
    guessed: Flags  # by a meter that the vehicle has no reading of


@dataclass(frozen=True)
class Counter:
    """Counts one package's days, distance and hours."""

    history: History
    index: int
    meters: tuple[Meter, Meter]

    @property
    def package(self) -> PackageFacts:
        return self.history.packages[self.index]

    @property
    def metered(self) -> list[tuple[int, float, Meter]]:
        """Its limits by a meter: the index into `LIMITS`, the amount, and the meter."""
        amounts = self.package.every_km, self.package.every_hours
        return [(i, amount, self.meters[i - 1]) for i, amount in enumerate(amounts, 1) if amount]

    @cached_property
    def services(self) -> Services:
        """Its own, and those of the packages that include it, sorted by vehicle and time."""
        log, packages = self.history.services, self.history.packages
        resets = [index == self.index or self.index in p.includes for index, p in enumerate(packages)]
        log = log.take(np.array([*resets, False])[log.package])
        return log.take(np.argsort(series_key(log.vehicle, log.at), kind="stable"))

    @cached_property
    def last_done(self) -> Floats:
        """For each vehicle; NaN with none on record."""
        last = np.full(len(self.history.vehicles), np.nan)
        np.fmax.at(last, self.services.vehicle, self.services.at)
        return last

    @cached_property
    def first_done(self) -> Floats:
        """The day from which fixed dates run: that of its own first service, or else of an including one."""
        log, (own, any_) = self.services, np.full((2, len(self.history.vehicles)), np.nan)
        np.fmin.at(own, log.vehicle, np.where(log.package == self.index, log.at, np.nan))
        np.fmin.at(any_, log.vehicle, log.at)
        return np.floor(np.where(np.isnan(own), any_, own))

    def unread(self, vehicle: Ints) -> Flags:
        """Whether it has a limit that the vehicle has no meter reading for."""
        lacking = [~meter.is_read[vehicle] for _limit, _amount, meter in self.metered]
        return np.logical_or.reduce([np.zeros(len(vehicle), bool), *lacking])

    def interval(self, vehicle: Ints) -> Reached:
        """In whole days from a service, at each vehicle's present running."""
        days = np.full((len(LIMITS), len(vehicle)), np.nan)
        days[0] = self.package.every_days or np.nan
        for limit, amount, meter in self.metered:
            days[limit] = np.where(meter.is_read[vehicle], amount / meter.a_day[vehicle], np.nan)
        first = self._first(vehicle, days, np.zeros(len(vehicle)))
        return first._replace(day=np.maximum(first.day, 1))

    def due_after(self, vehicle: Ints, done: Floats, tolerance: float = 0) -> Reached:
        """After a service at those times. `tolerance` lengthens each limit by that share of itself."""
        days = np.full((len(LIMITS), len(vehicle)), np.nan)
        if every_days := self.package.every_days:
            days[0] = self._by_calendar(vehicle, np.floor(done), every_days) + tolerance * every_days
        for limit, amount, meter in self.metered:
            days[limit] = meter.day_of(vehicle, meter.at(vehicle, done) + amount * (1 + tolerance))
        first = self._first(vehicle, days, done)
        return first._replace(day=np.maximum(first.day, np.floor(done) + 1))

    def _first(self, vehicle: Ints, days: Floats, since: Floats) -> Reached:
        """Where no limit can be counted, the usual running stands in, so that the work does not vanish."""
        guessed = np.all(np.isnan(days), axis=0)
        for limit, amount, meter in self.metered:
            days[limit] = np.where(guessed, since + amount / meter.a_day[vehicle], days[limit])
        days = np.floor(np.nan_to_num(days, nan=np.inf) + _ROUNDING)
        return Reached(days.min(axis=0), days.argmin(axis=0), guessed)

    def _by_calendar(self, vehicle: Ints, done: Floats, every_days: int) -> Floats:
        if not self.package.fixed_dates:
            return done + every_days
        first = self.first_done[vehicle]
        return next_fixed_date(np.where(np.isnan(first), done, first), done, every_days)


def counters(history: History) -> list[Counter]:
    if not history.packages:
        return []
    meters = odometers(history), hour_meters(history)
    return [Counter(history, index, meters) for index in range(len(history.packages))]


def next_fixed_date(first: Floats, done: Floats, every_days: int) -> Floats:
    """The date after the one that a service is nearest to. Whole years keep their day of the month.

    Due each 1 October and done on 10 September, a package is next due on 1 October of the year after.
    """
    years = round(every_days / YEAR_DAYS)
    if not years or abs(every_days - years * YEAR_DAYS) > max(1, years / 4):
        return first + (np.ceil((done - first) / every_days - 0.5) + 1) * every_days
    turn = np.ceil((done - first) / (years * YEAR_DAYS) - 0.5).astype(np.int64) + 1
    start = first.astype(np.int64).astype("datetime64[D]")
    month = start.astype("datetime64[M]")
    later = month + 12 * years * turn
    # 29 February becomes the 28th.
    day = np.minimum(later + (start - month), (later + 1).astype("datetime64[D]") - 1)
    return day.astype(np.int64).astype(float)
