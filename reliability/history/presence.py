"""When vehicles were out of use, where nobody has said so: inferred from their silences and odometers."""

from dataclasses import dataclass
from enum import IntEnum
from typing import TYPE_CHECKING

import numpy as np

from reliability.history.periods import Periods
from reliability.history.tables import Table
from reliability.methods.arrays import YEAR_DAYS, Flags, Floats, Ints, series_key

if TYPE_CHECKING:
    from reliability.history.history import History

# No shorter silence or standstill counts.
LEAST_DAYS = 90
# A vehicle gets work until it has been silent, or has stood, so long. It may only be overdue.
GONE_DAYS, LAID_UP_DAYS = YEAR_DAYS, 180
# A routine log's longest ordinary gap: so many medians, or so many spreads above the median.
ORDINARY_MEDIANS, ORDINARY_SPREADS, FEWEST_GAPS = 2.5, 4, 3
# A log is taken to hold every vehicle if it holds this share of those with any record.
WHOLE_FLEET_SHARE = 0.9
# The chance, in a whole fleet, that a vehicle's luck is taken for its absence.
LUCK_CHANCE = 0.002
# The variance of vehicles' rates about the fleet's, as a share of its square, is at least this.
LEAST_VARIANCE = 1 / 8
NEW_KM, STANDING_KM_PER_DAY, RUNNING_KM_PER_DAY = 1000, 0.5, 10


class Sign(IntEnum):
    ARRIVED = 0  # nothing before its first record
    LEFT = 1  # nothing since its last
    UNSEEN = 2  # no record at all
    SILENT = 3  # between two records
    STOOD = 4


@dataclass(frozen=True)
class Inferred(Table):
    """An `end` of inf means that the vehicle is not expected back."""

    vehicle: Ints
    start: Floats
    end: Floats
    sign: Ints

    @property
    def periods(self) -> Periods:
        return Periods(self.vehicle, self.start, self.end)


def infer_absences(history: "History") -> Inferred:
    if history.end - history.start < LEAST_DAYS:
        return Inferred.of()
    logs = history.incidents, history.services, history.odometer, history.readings
    incidents, services, odometer, readings = (_Days.of(log.vehicle, log.at) for log in logs)
    hours = history.hour_readings
    seen = _Days.joined(incidents, services, odometer, readings, _Days.of(hours.vehicle, hours.at))
    gaps = _silences(history, seen)
    silent = _unlucky(history, gaps, incidents) | _new(history, gaps)
    for routine in (services, odometer):
        silent |= _missed_rounds(history, gaps, routine, seen)
    silent &= ~_ran(history, gaps)
    stood = _standstills(history, incidents, seen)
    found = Inferred.joined(_ended(history, gaps.take(silent)), stood)
    found = found.take(_unexplained(history, found))
    return found.take(np.lexsort((found.start, found.vehicle)))


@dataclass(frozen=True)
class _Days:
    """The days on which each vehicle has an entry, sorted by vehicle and day."""

    vehicle: Ints
    day: Floats

    @classmethod
    def of(cls, vehicle: Ints, at: Floats, sort: str = "quicksort") -> "_Days":
        keys = np.sort((vehicle << 20) + np.floor(at).astype(np.int64) + 2**19, kind=sort)  # type: ignore[call-overload]
        keys = keys[np.diff(keys, prepend=-1) != 0]
        return cls(keys >> 20, (keys & 2**20 - 1) - 2.0**19)

    @classmethod
    def joined(cls, *parts: "_Days") -> "_Days":
        # A stable sort only has to merge the parts.
        vehicle, day = np.concatenate([p.vehicle for p in parts]), np.concatenate([p.day for p in parts])
        return cls.of(vehicle, day, "stable")

    def counts(self, vehicles: int) -> Ints:
        return np.diff(np.searchsorted(self.vehicle, np.arange(vehicles + 1)))

    def edges(self, vehicles: int) -> tuple[Floats, Floats]:
        """Each vehicle's first and last day; NaN with none."""
        rows, day = np.searchsorted(self.vehicle, np.arange(vehicles + 1)), np.append(self.day, np.nan)
        first, last = np.where(np.diff(rows) > 0, day[[rows[:-1], rows[1:] - 1]], np.nan)
        return first, last


def _silences(history: "History", seen: _Days) -> Inferred:
    """Every stretch with no record that the vehicle's own dates in service do not settle."""
    fleet, everyone = history.vehicles, np.arange(len(history.vehicles))
    first, last = seen.edges(len(fleet))
    # A vehicle that was added to a depot at work was there on that day, though it has no record yet.
    first = np.where(np.isnan(first), np.minimum(fleet.listed, history.end), first)
    last = np.fmax(np.fmax(last, first), fleet.entered)
    undated, unretired = np.isnan(fleet.entered), np.isinf(fleet.retired)
    row = np.flatnonzero(np.diff(seen.day) > YEAR_DAYS)
    row = row[seen.vehicle[row] == seen.vehicle[row + 1]]
    return Inferred.joined(
        Inferred.of(vehicle=everyone, start=-np.inf, end=first, sign=Sign.ARRIVED).take(
            undated & ~np.isnan(first)
        ),
        Inferred.of(vehicle=everyone, start=last + 1, end=np.inf, sign=Sign.LEFT).take(
            unretired & ~np.isnan(last)
        ),
        Inferred.of(vehicle=everyone, start=-np.inf, end=np.inf, sign=Sign.UNSEEN).take(
            unretired & np.isnan(last)
        ),
        Inferred.of(
            vehicle=seen.vehicle[row], start=seen.day[row] + 1, end=seen.day[row + 1], sign=Sign.SILENT
        ),
    )


def _watched_days(history: "History", gaps: Inferred, edges: Floats, kept: Floats) -> Floats:
    """Of each gap, the days for which a log was kept and no absence is on record.

    `kept` is the log's running total of such days at each of the `edges`.
    """

    def clock(_vehicle: Ints, day: Floats) -> Floats:
        return np.interp(day, edges, kept)

    absences = history.absences.merged()
    since, until = (
        clock(gaps.vehicle, day) - absences.amount_before(gaps.vehicle, day, clock)
        for day in (gaps.start, gaps.end)
    )
    return until - since


def _upkeep(log: _Days, step_days: float) -> tuple[Floats, Floats]:
    """A log counts as fully kept while it hears of at least half as many vehicles as it usually does.

    So a log that starts late, stops, or goes on for a few vehicles alone says nothing against the rest.
    """
    first, span = log.day.min(), np.ptp(log.day) + 1
    steps = max(int(span // step_days), 1)
    step = ((log.day - first) * (steps / span)).astype(np.int64)
    heard = np.bincount(step[np.diff(log.vehicle * steps + step, prepend=-1) != 0], minlength=steps)
    share = np.minimum(2 * heard / np.median(heard[heard > 0]), 1)
    return np.linspace(first, first + span, steps + 1), np.r_[0, np.cumsum(share)] * span / steps


def _missed_rounds(history: "History", gaps: Inferred, log: _Days, seen: _Days) -> Flags:
    """Gaps far longer than those of a routine log, for the fleet and for the vehicle itself."""
    vehicles, same = len(history.vehicles), np.diff(log.vehicle) == 0
    owner, lengths = log.vehicle[1:][same], np.diff(log.day)[same]
    if len(lengths) < FEWEST_GAPS:
        return np.zeros(len(gaps), bool)
    # A sample is enough, and odometer logs are long.
    median, high = np.quantile(lengths[:: len(lengths) // 20_000 + 1], [0.5, 0.9])
    doubt = 1 + 6 / np.sqrt(len(lengths))
    ordinary = max(ORDINARY_MEDIANS * median, median + ORDINARY_SPREADS * doubt * (high - median), LEAST_DAYS)
    # A vehicle may be on a slower round than the fleet, or have been put on one of late.
    rounds = lengths < YEAR_DAYS + ordinary
    owner, lengths = owner[rounds], lengths[rounds]
    own = np.bincount(owner, lengths, vehicles) / np.maximum(np.bincount(owner, minlength=vehicles), 1)
    newest = np.diff(owner, append=-1) != 0
    own[owner[newest]] = np.maximum(own[owner[newest]], lengths[newest])
    longest = np.maximum(ordinary, ORDINARY_MEDIANS * own)[gaps.vehicle]
    # A vehicle has many gaps between records, so one of them must be longer to stand out.
    longest = np.where(gaps.sign == Sign.SILENT, 2 * longest, longest)
    longest = np.where(gaps.sign == Sign.UNSEEN, np.maximum(longest, GONE_DAYS), longest)
    logged, recorded = log.counts(vehicles) > 0, seen.counts(vehicles) > 0
    expected = logged | ~recorded & (logged.sum() >= WHOLE_FLEET_SHARE * recorded.sum())
    watched = _watched_days(history, gaps, *_upkeep(log, max(median, 30)))
    return expected[gaps.vehicle] & (watched > longest)


def _unlucky(history: "History", gaps: Inferred, log: _Days) -> Flags:
    """Gaps of over a year that should have held incidents, at a rate with a gamma law about the fleet's."""
    inside = log.day >= history.start
    log, vehicles = _Days(log.vehicle[inside], log.day[inside]), len(history.vehicles)
    if not len(log.day):
        return np.zeros(len(gaps), bool)
    edges, kept = _upkeep(log, 30)
    first, last = (np.interp(day, edges, kept) for day in log.edges(vehicles))
    counts, span = log.counts(vehicles), np.nan_to_num(last - first)
    days = np.minimum(span + YEAR_DAYS, kept[-1])
    per_day = counts.sum() / days.sum()
    usual = per_day * days
    shape = 1 / max((((counts - usual) ** 2).sum() - counts.sum()) / (usual**2).sum(), LEAST_VARIANCE)
    watched, between = _watched_days(history, gaps, edges, kept), gaps.sign == Sign.SILENT
    known_days = shape / per_day + np.maximum(span[gaps.vehicle] - between * watched, 0)
    own = np.maximum(counts[gaps.vehicle] - 1, 0)
    chance = (known_days / (known_days + watched)) ** (shape + own)
    return (watched > YEAR_DAYS) & (chance * vehicles * np.where(between, own + 1, 1) < LUCK_CHANCE)


def _new(history: "History", gaps: Inferred) -> Flags:
    """The time before a first record that finds the odometer hardly used."""
    mileage, vehicle = history.mileage, gaps.vehicle
    read_on, before = mileage.first_day[vehicle], gaps.sign == Sign.ARRIVED
    unused = before & (mileage.km_at(vehicle, read_on) < NEW_KM) & (mileage.last_km[vehicle] > 0)
    # Such a value on a vehicle long known shows that the depot counts from the start of its log.
    if (unused & (read_on > gaps.end + LEAST_DAYS)).any():
        return np.zeros(len(gaps), bool)
    return unused & (gaps.end > history.start + LEAST_DAYS)


def _ran(history: "History", gaps: Inferred) -> Flags:
    """Gaps between two records across which the odometer went on."""
    row, mileage = np.flatnonzero(gaps.sign == Sign.SILENT), history.mileage
    vehicle, ran = gaps.vehicle[row], np.zeros(len(gaps), bool)
    since, until = (
        mileage.km_at(vehicle, np.clip(day[row], mileage.first_day[vehicle], mileage.last_day[vehicle]))
        for day in (gaps.start, gaps.end)
    )
    ran[row] = until - since > RUNNING_KM_PER_DAY * (gaps.end - gaps.start)[row]
    return ran


def _ended(history: "History", gaps: Inferred) -> Inferred:
    """A vehicle that fell silent less than a year before the fleet's newest record is still planned for."""
    logs = history.incidents, history.services, history.odometer
    newest = max((log.at.max() for log in logs if len(log)), default=history.end)
    lately = (gaps.sign == Sign.LEFT) & (newest - gaps.start < GONE_DAYS)
    return Inferred(gaps.vehicle, gaps.start, np.where(lately, history.end, gaps.end), gaps.sign)


def _standstills(history: "History", incidents: _Days, seen: _Days) -> Inferred:
    """Runs of readings that do not rise. With an incident among them, the meter was stuck instead."""
    log = history.mileage
    row = np.flatnonzero(np.diff(log.km) <= STANDING_KM_PER_DAY * np.diff(log.day))
    row = row[
        (log.vehicle[row] == log.vehicle[row + 1])
        & (log.meter_offset_km[row] == log.meter_offset_km[row + 1])
    ]
    first, last = row[np.diff(row, prepend=-2) != 1], row[np.diff(row, append=-2) != 1] + 1
    vehicle, start, end = log.vehicle[first], np.floor(log.day[first]), np.floor(log.day[last])
    keys = series_key(incidents.vehicle, incidents.day)
    before, by_end = (np.searchsorted(keys, series_key(vehicle, day)) for day in (start + 1, end))
    start = start + (before > np.searchsorted(keys, series_key(vehicle, start)))
    last_seen = seen.edges(len(history.vehicles))[1][vehicle]
    still = (log.day[last] == log.last_day[vehicle]) & (last_seen - end < LEAST_DAYS)
    still &= np.searchsorted(keys, series_key(vehicle, history.end + 2)) == by_end
    until = np.where(still & (end - start >= LAID_UP_DAYS), np.inf, end)
    stood = Inferred.of(vehicle=vehicle, start=start, end=until, sign=Sign.STOOD)
    return stood.take((before == by_end) & (end - start >= LEAST_DAYS))


def _unexplained(history: "History", found: Inferred) -> Flags:
    """Those that bear on exposure or on the plan beyond the dates and absences on record."""
    vehicle, absences = found.vehicle, history.absences.merged()
    first, last = history.vehicle_start[vehicle], history.vehicle_end[vehicle]
    start, end = np.clip(found.start, first, last), np.clip(found.end, first, last)
    recorded = absences.within(history.vehicle_start, history.vehicle_end)
    days = end - start - recorded.amount_before(vehicle, end) + recorded.amount_before(vehicle, start)
    planned = (history.vehicles.retired[vehicle] > history.end) & ~absences.holds(vehicle, history.end)
    return (days > 0) | np.isinf(found.end) & planned
