"""Lifetime distance from odometer readings as people enter them."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from reliability.methods.arrays import Flags, Floats, Ints, series_key

# A day's run is believed up to five times the fleet's usual one, within these limits.
LEAST_CAP_KM, MOST_CAP_KM, DEFAULT_CAP_KM = 600.0, 2000.0, 1500.0
RECENT_DAYS = 90
# How far past its first and last reading a vehicle's mileage is taken as known.
REACH_DAYS = 31
# An incident's own odometer is believed within this many days of running from the readings.
EVENT_TOLERANCE_DAYS = 180
_NEAR_BREAK, _LOOK_BACK = 12, 2000
_ENTRY_WEIGHT, _CONFIRMED_WEIGHT = 0.5, 1e6


@dataclass(frozen=True)
class Mileage:
    """The sound readings of a fleet, sorted by vehicle and time."""

    vehicle_count: int
    vehicle: Ints
    day: Floats
    km: Floats  # lifetime
    meter_offset_km: Floats  # lifetime distance less what the meter showed
    suspect: Flags  # for each reading that was given

    @cached_property
    def _key(self) -> Floats:
        return series_key(self.vehicle, self.day)

    @cached_property
    def _edges(self) -> Ints:
        return np.searchsorted(self.vehicle, np.arange(self.vehicle_count + 1))

    def _at_edge(self, values: Floats, index: Ints) -> Floats:
        return np.where(np.diff(self._edges) > 0, np.append(values, np.nan)[index], np.nan)

    @cached_property
    def first_day(self) -> Floats:
        return self._at_edge(self.day, self._edges[:-1])

    @cached_property
    def last_day(self) -> Floats:
        return self._at_edge(self.day, self._edges[1:] - 1)

    @cached_property
    def last_km(self) -> Floats:
        return self._at_edge(self.km, self._edges[1:] - 1)

    @cached_property
    def km_per_day(self) -> Floats:
        """Each vehicle's recent daily run; NaN with fewer than two readings."""
        since = np.maximum(self.first_day, self.last_day - RECENT_DAYS)
        run_km = self.last_km - self._between_readings(np.arange(self.vehicle_count), since)
        first_km = self._at_edge(self.km, self._edges[:-1])
        run_km = np.where(since == self.first_day, self.last_km - first_km, run_km)
        return np.where(np.diff(self._edges) > 1, run_km / np.maximum(self.last_day - since, 1), np.nan)

    @cached_property
    def known_from(self) -> Floats:
        """For each vehicle, the first day for which its mileage is known; NaN if there is none."""
        return np.where(np.isnan(self.km_per_day), np.nan, self.first_day - REACH_DAYS)

    @cached_property
    def known_until(self) -> Floats:
        return np.where(np.isnan(self.km_per_day), np.nan, self.last_day + REACH_DAYS)

    def covers(self, vehicle: Any, day: Any) -> Flags:
        return (day >= self.known_from[vehicle]) & (day <= self.known_until[vehicle])

    def _between_readings(self, vehicle: Any, day: Any) -> Floats:
        if not len(self.km):
            return np.full(np.broadcast(vehicle, day).shape, np.nan)
        return np.interp(series_key(vehicle, day), self._key, self.km)

    def km_at(self, vehicle: Any, day: Any) -> Floats:
        """Lifetime distance: straight between readings, and at the recent daily run beyond them."""
        inside = np.clip(day, self.first_day[vehicle], self.last_day[vehicle])
        beyond_km = np.where(day == inside, 0, (day - inside) * self.km_per_day[vehicle])
        return np.maximum(self._between_readings(vehicle, inside) + beyond_km, 0)

    def meter_offset_at(self, vehicle: Any, day: Any) -> Floats:
        """Take this from a lifetime distance to get what the meter then in place shows."""
        if not len(self.km):
            return np.zeros(np.broadcast(vehicle, day).shape)
        index = np.searchsorted(self._key, series_key(vehicle, day), side="right") - 1
        return np.where(index >= self._edges[vehicle], self.meter_offset_km[index], 0)

    def event_km(self, vehicle: Ints, day: Floats, odometer_km: Floats) -> Floats:
        """Lifetime distance at an incident or service: its own odometer where that is credible."""
        estimate = np.where(self.covers(vehicle, day), self.km_at(vehicle, day), np.nan)
        own = odometer_km + self.meter_offset_at(vehicle, day)
        tolerance = np.maximum(EVENT_TOLERANCE_DAYS * self.km_per_day[vehicle], MOST_CAP_KM)
        return np.where(np.isnan(own) | (np.abs(own - estimate) > tolerance), estimate, own)


def lifetime_mileage(
    vehicle: Ints, day: Floats, shown_km: Floats, new_meter: Flags, confirmed: Flags, entered: Floats
) -> Mileage:
    """Keep each meter's largest set of readings that agree with each other; the rest are suspect.

    `entered` is each vehicle's day of entry into service, when its meter showed 0, or NaN.
    """
    anchored = np.flatnonzero(~np.isnan(entered) & (np.bincount(vehicle, minlength=len(entered)) > 0))
    given, added = len(vehicle), np.zeros(len(anchored))
    weight = np.r_[np.where(confirmed, _CONFIRMED_WEIGHT, 1.0), added + _ENTRY_WEIGHT]
    vehicle, day = np.r_[vehicle, anchored], np.r_[day, entered[anchored]]
    shown_km, new_meter = np.r_[shown_km, added], np.r_[new_meter, added > 0]
    order = _reading_order(vehicle, day, shown_km, new_meter)
    vehicle, day, shown_km, new_meter, weight = (
        a[order] for a in (vehicle, day, shown_km, new_meter, weight)
    )

    starts = new_meter | (np.diff(vehicle, prepend=-1) != 0)
    usual_km, cap_km = _daily_run(day, shown_km, starts)
    sound, offset = np.ones(len(day), bool), np.zeros(len(day))
    last = -1
    for first, end in pairwise([*np.flatnonzero(starts), len(day)]):
        meter = slice(first, end)
        sound[meter] = _agreeing(day[meter], shown_km[meter], weight[meter], usual_km, cap_km)
        kept = first + np.flatnonzero(sound[meter])
        if last >= 0 and vehicle[last] == vehicle[first]:
            # A meter that shows more than could have been run since the change was not new.
            used = shown_km[kept[0]] > cap_km * (day[kept[0]] - day[last] + 1)
            offset[meter] = shown_km[last] + offset[last] - (shown_km[kept[0]] if used else 0)
        last = kept[-1]
    suspect = np.zeros(len(day), bool)
    suspect[order] = ~sound
    lifetime = (shown_km + offset)[sound]
    return Mileage(len(entered), vehicle[sound], day[sound], lifetime, offset[sound], suspect[:given])


def _reading_order(vehicle: Ints, day: Floats, shown_km: Floats, new_meter: Flags) -> Ints:
    order = np.argsort(series_key(vehicle, day), kind="stable")
    key = series_key(vehicle[order], day[order])
    tied = np.flatnonzero((np.diff(key, prepend=np.nan) == 0) | (np.diff(key, append=np.nan) == 0))
    # Readings of one moment rise, and the old meter's last comes before the new meter's first.
    rows = order[tied]
    order[tied] = rows[np.lexsort((shown_km[rows], new_meter[rows], key[tied]))]
    return order


def _daily_run(day: Floats, km: Floats, starts: Flags) -> tuple[float, float]:
    """The fleet's usual daily run, and the most that is believed."""
    run, days = np.diff(km), np.diff(day)
    moving = ~starts[1:] & (run > 0) & (days >= 0.5)
    if not moving.any():
        return 0.0, DEFAULT_CAP_KM
    usual = float(np.median(run[moving] / days[moving]))
    return usual, float(
        np.clip(5 * usual, LEAST_CAP_KM, MOST_CAP_KM)
    ) if moving.sum() >= 20 else DEFAULT_CAP_KM


def _agreeing(day: Floats, km: Floats, weight: Floats, usual_km: float, cap_km: float) -> Flags:
    """The heaviest chain of readings in which the meter neither falls nor outruns the cap."""
    run = np.diff(km)
    # A confirmed reading may follow any rise.
    cap = np.where(weight == _CONFIRMED_WEIGHT, np.inf, cap_km)
    breaks = np.flatnonzero((run < 0) | (run > cap[1:] * (np.diff(day) + 1)))
    if not len(breaks):
        return np.ones(len(km), bool)
    # Far from any break, readings stand or fall together, which keeps the search short.
    near = (breaks[:, None] + np.arange(-_NEAR_BREAK, _NEAR_BREAK + 3)).ravel()
    firsts = np.unique(np.r_[0, near[(near > 0) & (near < len(km))]])
    lasts = np.r_[firsts[1:], len(km)] - 1
    score, previous = np.add.reduceat(weight, firsts), np.full(len(firsts), -1)
    end_km, end_day = km[lasts], day[lasts]
    for block, first in enumerate(firsts[1:], 1):
        earlier = slice(max(block - _LOOK_BACK, 0), block)
        rise, days = km[first] - end_km[earlier], day[first] - end_day[earlier]
        # Between chains of equal weight, the more even one wins.
        unevenness = 1e-5 * np.tanh(((rise - usual_km * days) / (cap_km * (days + 1))) ** 2)
        reach = np.where((rise >= 0) & (rise <= cap[first] * (days + 1)), score[earlier] - unevenness, 0)
        best = int(reach.argmax())
        if reach[best] > 0:
            score[block] += reach[best]
            previous[block] = earlier.start + best
    kept = np.zeros(len(firsts), bool)
    block = int(score.argmax())
    while block >= 0:
        kept[block], block = True, previous[block]
    return np.repeat(kept, lasts - firsts + 1)
