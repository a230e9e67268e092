"""The drift Y = Y₀ + v·L of a parameter (Felea et al.), with v drawn toward the fleet's.

Readings scatter about the level, and the level may wander about its line, so a Kalman filter fits it.
Units are those of `wild`: spans, and days of usual running.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from scipy.special import ndtr

from reliability.methods.arrays import Flags, Floats, Ints, Rows

FEWEST_READINGS = FEWEST_LIVES = 3
LONGEST_DAYS = 50 * 365.0
# The variance that wandering adds over a usual life's readings, as a multiple of one reading's.
_WANDERS = np.array([0.0, 1, 3, 10, 30, 100, 300, 1000])
_WANDER_PENALTY = 4.0
# Two imagined readings with this error keep a few neat ones from promising a perfect gauge.
_ASSUMED_ERROR = 0.02
_UNKNOWN = 1e8
_MOST_POINTS = 40
# Beyond this many standard errors from the fleet's speed, a node is taken to be a case of its own.
_OUTLIER_ERRORS = 3


class FleetDrift(NamedTuple):
    """Variances of one reading and of a day's wandering; the mean and variance of speeds, where known."""

    noise: float
    wander: float
    usual_days: float
    speed: float | None
    speed_variance: float | None


@dataclass(frozen=True)
class Drifts(Rows):
    """For each life, the level at `use` and the speed, with their variances and covariance."""

    use: Floats
    level: Floats
    speed: Floats
    level_variance: Floats
    covariance: Floats
    speed_variance: Floats
    wander: Floats

    def at(self, use: Any) -> tuple[Floats, Floats]:
        """The level and its standard error."""
        run = use - self.use
        variance = self.level_variance + run * (2 * self.covariance + run * self.speed_variance)
        return self.level + self.speed * run, np.sqrt(np.maximum(variance + self.wander * abs(run), 1e-12))

    def inside(self, use: Any, limit: Floats, use_error: Any = 0) -> Floats:
        """The probability that the level is still short of the limit that it drifts toward."""
        level, error = self.at(use)
        return ndtr((limit - level) * np.sign(self.speed) / np.hypot(error, self.speed * use_error))


class Points(NamedTuple):
    """Steps (rows) by lives (columns). Long series are averaged down; a weight of 0 pads short ones."""

    use: Floats
    level: Floats
    weight: Floats
    jumped: Flags


def thinned(life: Ints, use: Floats, level: Floats, jumped: Flags, lives: int) -> Points:
    sizes = np.bincount(life, minlength=lives)
    rank = np.arange(len(life)) - (np.cumsum(sizes) - sizes)[life]
    starts = np.flatnonzero((rank % -(-sizes // _MOST_POINTS)[life] == 0) | jumped)
    weight, owner = np.diff(starts, append=len(life)), life[starts]
    back = np.searchsorted(owner, owner, side="right") - np.arange(len(owner))
    steps = min(back.max(initial=1), 2 * _MOST_POINTS)
    kept = back <= steps

    def table(values: Any) -> Any:
        cells = np.zeros((steps, lives), values.dtype)
        cells[steps - back[kept], owner[kept]] = values[kept]
        return cells

    use, level = (np.add.reduceat(values, starts) / weight for values in (use, level))
    return Points(table(use), table(level), table(weight.astype(float)), table(jumped[starts]))


def _filter(points: Points, wander: Any) -> tuple[list[Floats], Floats, Floats]:
    """In units of a reading's variance: the last state, the squared surprises and their log-variances."""
    seen = points.weight > 0
    runs = np.diff(points.use, axis=0, prepend=0) * (np.cumsum(seen, axis=0) > 1)
    zero = np.zeros(np.broadcast(wander, runs[0]).shape)
    level = speed = shared = squares = logs = zero
    own = slope = zero + _UNKNOWN
    for run, value, weight, jumped in zip(runs, points.level, points.weight, points.jumped, strict=True):
        own = own + run * (2 * shared + run * slope + wander) + _UNKNOWN * jumped
        shared, level = shared + run * slope, level + run * speed
        gain, surprise = weight / (1 + weight * own), value - level
        level, speed = level + gain * own * surprise, speed + gain * shared * surprise
        squares, logs = squares + gain * surprise**2, logs + np.log1p(weight * own)
        slope = slope - gain * shared**2
        own, shared = own / (1 + weight * own), shared / (1 + weight * own)
    return [level, speed, own, shared, slope], squares.sum(axis=-1), logs.sum(axis=-1)


def learn_drift(points: Points) -> FleetDrift:
    """By maximum likelihood, from every life of the parameter, ended or not."""
    seen = points.weight > 0
    extents = points.use[-1] - np.where(seen, points.use, points.use[-1]).min(axis=0)
    usual_days = float(np.median(extents[extents > 0])) if extents.any() else 1.0
    freedom = int(np.maximum(seen.sum(axis=0) - 2 - points.jumped.sum(axis=0), 0).sum())
    _, squares, logs = _filter(points._replace(use=points.use / usual_days), _WANDERS[:, None])
    squares = squares + 2 * _ASSUMED_ERROR**2
    best = np.argmin(logs + (freedom + 2) * np.log(squares) + _WANDER_PENALTY * (_WANDERS > 0))
    noise = float(squares[best] / max(freedom, 1))
    fleet = FleetDrift(noise, float(noise * _WANDERS[best] / usual_days), usual_days, None, None)
    own = fit_drifts(points, fleet).take((points.weight.sum(axis=0) >= FEWEST_READINGS) & (extents > 0))
    if len(own) < FEWEST_LIVES:
        return fleet
    speed, variance = _pooled(own.speed, own.speed_variance)
    return fleet._replace(speed=speed, speed_variance=variance)


def _pooled(speeds: Floats, errors: Floats) -> tuple[float, float]:
    """The mean of the true speeds, and the variance of one more life's about it."""
    count, mean = len(speeds), float(np.median(speeds))
    variance = float(np.median((speeds - mean) ** 2)) * 2.2
    for _ in range(20):
        weight = 1 / (variance + errors)
        off = np.clip(speeds - mean, *(side * _OUTLIER_ERRORS / np.sqrt(weight) for side in (-1, 1)))
        mean += float(np.average(off, weights=weight))
        spread = np.average(off**2 * count / (count - 1) - errors, weights=weight**2)
        # Wear is never known to be quite alike, however alike a few lives look.
        variance = max(float(spread), (mean / 10) ** 2)
    return mean, variance * (1 + 2 / count) + 1 / float((1 / (variance + errors)).sum())


def fit_drifts(points: Points, fleet: FleetDrift) -> Drifts:
    days = fleet.usual_days
    state, _, _ = _filter(points._replace(use=points.use / days), fleet.wander * days / fleet.noise)
    level, speed = state[0], state[1] / days
    own, shared, slope = (part * fleet.noise / days**power for power, part in enumerate(state[2:]))
    slope = np.maximum(slope, 1e-30)
    if fleet.speed is not None and fleet.speed_variance is not None:
        # The fleet's speed enters as one more measurement of the node's.
        off = fleet.speed - speed
        apart = off**2 > _OUTLIER_ERRORS**2 * (slope + fleet.speed_variance)
        total = slope + np.where(apart, off**2, fleet.speed_variance)
        level, speed = level + shared / total * off, speed + slope / total * off
        own, shared, slope = (
            own - shared**2 / total,
            shared * (1 - slope / total),
            slope * (1 - slope / total),
        )
    return Drifts(points.use[-1], level, speed, own, shared, slope, np.full(len(level), fleet.wander))


def days_until(chance: Any, level: Any, count: int) -> Floats:
    """When each of `count` falling probabilities, `chance(days)`, reaches the level; inf if not in sight."""
    low, high = np.zeros(count), np.full(count, np.log1p(LONGEST_DAYS))
    for _ in range(18):
        middle = (low + high) / 2
        above = chance(np.expm1(middle)) > level
        low, high = np.where(above, middle, low), np.where(above, high, middle)
    return np.where(high < np.log1p(LONGEST_DAYS), np.expm1(low), np.inf)
