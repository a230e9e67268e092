"""What the lives show with no law assumed: the product-limit curve and the histogram."""

import math
from typing import NamedTuple

import numpy as np

from reliability.methods.arrays import Floats, Ints
from reliability.methods.life.data import Lives
from reliability.methods.life.fit import normal_reach

# Turnbull's estimate moves ages to the nearest of so many, so that its cost does not grow with the lives.
TURNBULL_AGES = 120
_MOST_ROUNDS, _SETTLED = 500, 2e-5
_LEAST_SURVIVAL = 1e-9


class Steps(NamedTuple):
    """At each age: how many lives were at risk, and how many ended (in Turnbull's form, are expected to)."""

    age: Floats
    at_risk: Floats
    ended: Floats

    @property
    def p(self) -> Floats:
        return np.cumprod(1 - self.ended / self.at_risk, dtype=float)


class Curve(NamedTuple):
    x: Floats
    p: Floats
    lower: Floats
    upper: Floats


class Histogram(NamedTuple):
    """Of the lives that ended: their mean L₀, deviation σ and variation V = σ/L₀."""

    edges: Floats
    counts: Floats
    mean: float
    deviation: float | None
    variation: float | None


def steps_of(lives: Lives) -> Steps:
    """Kaplan and Meier's estimate, or Turnbull's where some lives ended within a span."""
    if lives.between.any():
        return _turnbull(lives)
    ages, cell = np.unique(lives.lower[lives.ended], return_inverse=True)
    last = np.searchsorted(ages, lives.lower, side="right")
    first = np.minimum(np.searchsorted(ages, lives.entry, side="right"), last - lives.ended)
    at_risk = _covering(first, last, lives.count, len(ages))
    return Steps(ages, at_risk, np.bincount(cell, lives.count[lives.ended], len(ages)).astype(float))


def _covering(first: Ints, last: Ints, weight: Floats, size: int) -> Floats:
    """For each cell, the weight of the ranges [first, last) that hold it."""
    return (np.bincount(first, weight, size + 1) - np.bincount(last, weight, size + 1)).cumsum()[:size]


def _turnbull(lives: Lives) -> Steps:
    """Shares each end among the cells of its span, and again, until the curve agrees with the shares."""
    ends = lives.take(lives.ended)
    edges = np.sort(np.r_[0, ends.lower, ends.upper])
    if len(ages := np.unique(np.r_[0, lives.entry, lives.lower, ends.upper])) > TURNBULL_AGES:
        picked = edges[np.linspace(0, len(edges) - 1, TURNBULL_AGES * 3 // 4).astype(int)]
        ages = np.unique(np.r_[picked, np.linspace(0, ages[-1], TURNBULL_AGES // 4)])
    size, halfway = len(ages) - 1, (ages[1:] + ages[:-1]) / 2
    closes = np.maximum(np.searchsorted(halfway, ends.upper), 1)
    opens = np.minimum(np.searchsorted(halfway, ends.lower), closes - 1)
    last = np.searchsorted(halfway, lives.lower)
    last[lives.ended] = opens
    first = np.minimum(np.searchsorted(halfway, lives.entry), last)
    last[lives.ended] = size
    watched = _covering(first, last, lives.count, size)
    spans, which = np.unique(opens * (size + 1) + closes, return_inverse=True)
    (opens, closes), count = np.divmod(spans, size + 1), np.bincount(which, ends.count)

    p = np.linspace(1, 0.5, size + 1)
    for _ in range(_MOST_ROUNDS):
        share = count / np.maximum(p[opens] - p[closes], 1e-200)
        ended = np.maximum(_covering(opens, closes, share, size), 0) * (p[:-1] - p[1:])
        at_risk = np.maximum(watched - ended.cumsum() + ended, 1e-9)
        before, p = p, np.ones(size + 1)
        np.cumprod(np.maximum(1 - ended / at_risk, _LEAST_SURVIVAL), out=p[1:])
        if np.abs(p - before).max() < _SETTLED:
            break
    kept = ended > 1e-6
    return Steps(ages[1:][kept], at_risk[kept], np.minimum(ended, at_risk)[kept])


def empirical_curve(steps: Steps, until: float, confidence: float = 0.9, points: int = 150) -> Curve:
    """P(L) from 0 to `until`, with Greenwood's band on the log(−log) scale, at no more than so many steps."""
    p, left = steps.p, steps.at_risk - steps.ended
    deviation = np.sqrt(np.cumsum(steps.ended / (steps.at_risk * np.maximum(left, 1e-9))))
    hazard = -np.log(np.clip(p, 1e-300, 1 - 1e-15))
    stretch = np.exp(np.minimum(normal_reach(confidence) * deviation / hazard, 50))
    columns = [np.r_[1.0, values] for values in (p, p**stretch, p ** (1 / stretch))]
    x = np.r_[0.0, steps.age]
    shown = np.arange(len(x))
    if len(x) > points:
        by_age = np.searchsorted(x, np.linspace(0, x[-1], points // 2))
        shown = np.unique(np.r_[by_age, np.linspace(0, len(x) - 1, points // 2).astype(int)])
    return Curve(np.r_[x[shown], max(until, x[-1])], *(np.r_[c[shown], c[-1]].round(7) for c in columns))


def histogram(lives: Lives) -> Histogram:
    ends = lives.take(lives.ended)
    total, top = ends.count.sum(), ends.middle.max() or 1.0
    counts, edges = np.histogram(
        ends.middle, math.ceil(1 + math.log2(total)), range=(0, top), weights=ends.count
    )
    mean = float(ends.count @ ends.middle / total)
    if total < 2 or not mean:
        return Histogram(edges, counts, mean, None, None)
    variation = math.sqrt(ends.count @ (ends.middle / mean - 1) ** 2 / (total - 1))
    return Histogram(edges, counts, mean, variation * mean, variation)
