"""Failures against the inspection interval, as a multiple of those at the gaps on record.

At interval τ that multiple is σ + (1 − σ)·b(τ)/B. σ is the share of failures that give no warning, b is the
delay-time model's surfacing share, and B is its mean over the gaps on record.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy.special import ndtri

from reliability.methods.arrays import Floats, Ints
from reliability.methods.delay import surfacing_share
from reliability.methods.rates import Estimate

CURVE_DAYS = 2.0 ** np.arange(-2, 12.01, 1 / 6)
DRAWS = 200
_STEPS_PER_DOUBLING, _FIRST_POWER = 6, -2


class Curve(NamedTuple):
    """The mean at `CURVE_DAYS`, and equally likely draws of σ, the mean delay and B for its bounds."""

    mean: Floats
    sudden_share: Floats
    delay_days: Floats
    usual_surfacing: Floats
    # A shorter interval than this earns nothing.
    from_days: float = 0

    @classmethod
    def flat(cls) -> "Curve":
        return cls(np.ones(len(CURVE_DAYS)), np.ones(1), np.ones(1), np.ones(1))

    @classmethod
    def textbook(cls, delay: Estimate, gap_days: float, confidence: float, from_days: float = 0) -> "Curve":
        """Every failure gives warning. The delay is lognormal on each side of its estimate."""
        z = ndtri((np.arange(DRAWS) + 0.5) / DRAWS) / ndtri((1 + confidence) / 2)
        delays = delay.value * np.where(z < 0, delay.value / delay.lower, delay.upper / delay.value) ** z
        mean = surfacing_share(CURVE_DAYS, delay.value)
        mean /= np.interp(gap_days, CURVE_DAYS, mean)
        return cls(mean, np.zeros(DRAWS), delays, surfacing_share(gap_days, delays), from_days)

    def at(self, days: Any) -> Floats:
        return np.interp(np.maximum(days, self.from_days), CURVE_DAYS, self.mean)

    def draws(self, days: Floats) -> Floats:
        """A row for each draw, and a column for each interval."""
        surfacing = surfacing_share(np.maximum(days, self.from_days), self.delay_days[:, None])
        sudden = self.sudden_share[:, None]
        return sudden + (1 - sudden) * surfacing / self.usual_surfacing[:, None]


@dataclass(frozen=True)
class Curves:
    """The mean curves of several types. `type` says which curve each value is to be read from."""

    each: list[Curve]

    @cached_property
    def _means(self) -> Floats:
        return np.array([curve.mean for curve in self.each]).reshape(-1, len(CURVE_DAYS))

    @cached_property
    def _from_days(self) -> Floats:
        return np.array([curve.from_days for curve in self.each], float)

    def at(self, type: Ints, days: Any) -> Floats:
        days = np.clip(np.maximum(days, self._from_days[type]), CURVE_DAYS[0], CURVE_DAYS[-1] - 1e-6)
        step = ((np.log2(days) - _FIRST_POWER) * _STEPS_PER_DOUBLING).astype(np.int64)
        cell = type * len(CURVE_DAYS) + step
        return self._means.take(cell) + self._slopes.take(cell) * (days - CURVE_DAYS.take(step))

    @cached_property
    def _slopes(self) -> Floats:
        return np.pad(np.diff(self._means) / np.diff(CURVE_DAYS), ((0, 0), (0, 1)))

    def longest_interval(self, type: Ints, failures_per_day: Floats, required_p: Floats) -> Floats:
        """The interval that passes without a failure with that probability; inf where all do."""
        allowed = -np.log(required_p) / np.maximum(failures_per_day, 1e-100)
        means = self.at(np.arange(len(self.each))[:, None], CURVE_DAYS)
        return _crossing(np.log(CURVE_DAYS * means), np.log(CURVE_DAYS), type, np.log(allowed))

    def cheapest_interval(self, type: Ints, failure_days: Floats) -> Floats:
        """The minimum of curve(τ) + failure_days/τ, where τ²·slope reaches `failure_days`; inf with none.

        `failure_days` is the cost of one inspection, in days' worth of the node's failures.
        """
        middles = np.sqrt(CURVE_DAYS[1:] * CURVE_DAYS[:-1])
        worth = np.maximum.accumulate(np.maximum(middles**2 * self._slopes[:, :-1], 1e-200), axis=1)
        best = _crossing(np.log(worth), np.log(middles), type, np.log(np.maximum(failure_days, 1e-100)))
        return np.maximum(best, self._from_days[type])


def _crossing(log_values: Floats, log_days: Floats, type: Ints, log_level: Floats) -> Floats:
    """The days at which each row of rising values reaches a level; inf past its end."""
    # Set far apart, the rows make one rising line.
    apart = 2000.0 * np.arange(len(log_values))
    inside = np.clip(log_level, log_values[type, 0], log_values[type, -1])
    line, days = (log_values + apart[:, None]).ravel(), np.tile(log_days, len(log_values))
    found = np.interp(inside + apart[type], line, days) if len(line) else inside
    return np.where(log_level > inside, np.inf, np.exp(found))
