"""Which days a depot's incident log covers, judged by how often it usually has an entry.

Entries are counted by day, so that one bad morning or a log dated by month is no evidence of a brisk pace.
"""

import math
from dataclasses import dataclass

import numpy as np

from reliability.history.tables import Table
from reliability.methods.arrays import YEAR_DAYS, Flags, Floats

# A silence is a hole if a whole log would show one so long by chance once in so many logs.
HOLE_CHANCE, HOLE_LEAST_DAYS = 1e-4, 28
# One that is less sure is only remarked on.
DOUBT_CHANCE, DOUBT_LEAST_DAYS = 0.02, 180
# The silence before the first incident is a single trial, and exports often begin on different dates.
LATE_START_CHANCE = 0.01
# A silence is held against so many gaps on each side, by a quantile that other holes do not move.
NEIGHBOURS, FEWEST_ON_A_SIDE, USUAL_SHARE = 60, 5, 0.8
# Entries between holes are strays if they fall on no more days than this, or than this share of all.
STRAY_MOST_DAYS, STRAY_SHARE = 4, 0.02
# So many holes, filling this share of a log, are its seasons or campaigns.
RHYTHM_HOLES, RHYTHM_SHARE = 3, 1 / 3


@dataclass(frozen=True)
class Silences(Table):
    """Stretches with no entry but strays, in order. Those that are not `left_out` stay exposure."""

    start: Floats
    end: Floats
    left_out: Flags


def entry_days(at: Floats) -> Floats:
    days = np.floor(at).astype(np.int64)
    first = days.min() if len(days) else 0
    return (np.flatnonzero(np.bincount(days - first)) + first).astype(np.float64)


def silences(days: Floats, start: float, end: float, start_stated: bool, end_stated: bool) -> Silences:
    """Of a log with entries on those days. A silence at an edge that a planner stated is believed."""
    days = days[days >= start]
    if not len(days):
        return Silences.of()
    since, until = np.r_[start, days + 1], np.r_[days, end]
    length, chance = until - since, _chances(np.r_[days[0] - start, np.diff(days), end - days[-1]])
    hole = (chance < HOLE_CHANCE) & (length >= HOLE_LEAST_DAYS)
    # The newest entries may be the start of a log that is being kept again.
    stray = _islands(hole) & (days < end - HOLE_LEAST_DAYS)
    beside_stray = np.r_[stray, False] | np.r_[False, stray]
    rhythm = hole & ~beside_stray
    if rhythm.sum() >= RHYTHM_HOLES:
        rhythm &= length <= 3 * np.median(length[rhythm])
        if length[rhythm].sum() > RHYTHM_SHARE * length[rhythm | ~hole].sum():
            hole &= ~rhythm
            chance[rhythm] = 1
    listed = hole | beside_stray | (chance < DOUBT_CHANCE) & (length >= DOUBT_LEAST_DAYS)
    left_out = hole | beside_stray
    left_out[0] &= not start_stated or stray[0]
    left_out[-1] &= not end_stated or stray[-1]
    first, last = listed & ~np.r_[False, stray], listed & ~np.r_[stray, False]
    return Silences(since[first], until[last], left_out[first])


def _chances(gaps: Floats) -> Floats:
    """For each long gap, the chance that a Poisson log has one so far beyond its neighbours; else 1.

    An exponential gap exceeds c times the m-th least of k others with chance ∏ (k − i)/(k − i + c), i < m.
    The first and last gaps are unfinished, so they are nobody's neighbours.
    """
    chances = np.ones(len(gaps))
    for index in np.flatnonzero(gaps >= HOLE_LEAST_DAYS):
        sides = gaps[max(index - NEIGHBOURS, 1) : index], gaps[index + 1 : -1][:NEIGHBOURS]
        others = np.concatenate(sides)
        if len(others):
            # Where the fleet grew or shrank, its quieter side sets what is usual.
            usual = max(_usual(part) for part in (others, *(s for s in sides if len(s) >= FEWEST_ON_A_SIDE)))
            left = len(others) - np.arange(math.ceil(USUAL_SHARE * len(others)))
            chances[index] = np.prod(left / (left + gaps[index] / usual)) * len(gaps)
    return chances


def _usual(gaps: Floats) -> float:
    return float(np.sort(gaps)[math.ceil(USUAL_SHARE * len(gaps)) - 1])


def _islands(hole: Flags) -> Flags:
    """For each entry day, whether holes cut it off with only a few others. A hole precedes its day."""
    island = np.cumsum(hole[:-1])
    most = np.clip(STRAY_SHARE * len(island), 1, STRAY_MOST_DAYS)
    return (np.bincount(island)[island] <= most) & hole[1:-1].any()


def first_sound_day(days: Floats) -> float:
    """A log's first day, passing over strays before it."""
    found = silences(days, days[0], days[-1] + 1, False, False)
    return float(found.end[0] if len(found) and found.left_out[0] and found.start[0] == days[0] else days[0])


def last_sound_day(days: Floats) -> float:
    """A log's last day, passing over strays after it."""
    return -first_sound_day(-days[::-1])


def opening(incident_at: Floats, service_at: Floats, end: float) -> float:
    """The first day that the incident log covers: that of the services, unless it plainly began later."""
    incidents, services = entry_days(incident_at), entry_days(service_at)
    served = first_sound_day(services) if len(services) else math.inf
    if not len(incidents):
        return min(served, end)
    first = first_sound_day(incidents)
    if served >= first:
        return first
    count, wait = int((incidents >= first).sum()), first - served
    # The log may have stopped long ago, so its span ends a usual gap after its last entry, or a year on.
    span = min(end + 1 - first, max((incidents[-1] + 1 - first) * (1 + 1 / count), YEAR_DAYS))
    chance = (span / (span + wait)) ** count
    late = chance < LATE_START_CHANCE if wait > YEAR_DAYS else chance < HOLE_CHANCE and wait > HOLE_LEAST_DAYS
    return max(_round_start(first, span / count), served) if late else served


def _round_start(first: float, usual_gap: float) -> float:
    """Exports begin with a year or a month: that of the first entry, if it came soon enough after."""
    for unit in ("Y", "M"):
        day = float(np.datetime64(int(first), "D").astype(f"M8[{unit}]").astype("M8[D]").astype(int))
        if first - day <= 2 * usual_gap:
            return day
    return first
