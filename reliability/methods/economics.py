"""What reliability costs and what it saves (Martyushev et al., 2023). Money is in any one currency."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import brentq

from reliability.methods.arrays import YEAR_DAYS
from reliability.methods.rates import share

# The paper's year. Its formulas keep it, so that their results can be compared.
FUND_HOURS = 8760


def testability_coefficient(basic_hours: float, additional_hours: float) -> float:
    """K: the share of a check's labour that goes on checking, and not on getting access."""
    return basic_hours / (basic_hours + additional_hours)


def testability_standard(labour_hours: float, design_km: float, load_tonnes: float) -> float:
    """N: labour hours of checking for each 1,000 tonne-kilometres."""
    return labour_hours / (design_km / 1000 * load_tonnes)


def annuity(discount_rate: float, years: int) -> float:
    """a = 1/Σ(1+r)^(−t): the yearly charge for each unit of capital."""
    return 1 / sum((1 + discount_rate) ** -year for year in range(1, years + 1))


@dataclass(frozen=True)
class ReliabilityCost:
    """C(P) = a·CI(P) + AC(P), where P is the chance of running `period_days` without a failure.

    The capital CI is `price` at today's P₀, and grows as ((1 − P₀)/(1 − P))^`elasticity`. The costs take
    the failures a year that give P, which keep their precision where P is nearly 0 or 1.
    """

    failures_per_year: float
    period_days: float
    failure_cost: float
    price: float
    elasticity: float
    annuity: float

    def level(self, failures_per_year: Any) -> Any:
        return np.exp(-self._per_period(failures_per_year))

    def capital(self, failures_per_year: Any) -> Any:
        now, then = (np.expm1(-self._per_period(f)) for f in (self.failures_per_year, failures_per_year))
        return self.price * (now / then) ** self.elasticity

    def total(self, failures_per_year: Any) -> Any:
        return self.annuity * self.capital(failures_per_year) + self.failure_cost * failures_per_year

    def best_failures_per_year(self) -> float:
        """The root of dC = 0. The cost is convex in the failure rate, so there is exactly one."""
        years = self.period_days / YEAR_DAYS
        today = math.log(-math.expm1(-self.failures_per_year * years))
        scale = math.log(self.annuity * self.price * self.elasticity * years / self.failure_cost)

        def capital_slope_over_failure_slope(log_count: float) -> float:
            count = math.exp(log_count)
            risk = math.log(-math.expm1(-count))
            return scale + self.elasticity * (today - risk) - count - risk

        return math.exp(brentq(capital_slope_over_failure_slope, -200, 20, xtol=1e-13)) / years

    def _per_period(self, failures_per_year: Any) -> Any:
        return failures_per_year * self.period_days / YEAR_DAYS


def reduced_hours(norm_rate: float, years: float) -> float:
    """t_red: the hours of a service life, each discounted to its start."""
    gamma = math.log1p(norm_rate) / FUND_HOURS
    return -math.expm1(-gamma * years * FUND_HOURS) / gamma if gamma else years * FUND_HOURS


@dataclass(frozen=True)
class DowntimeCost:
    """One vehicle's discounted whole-life cost against the share K of its time that it is down."""

    price: float
    ratio: float  # K₀, which that price buys
    elasticity: float
    upkeep_per_hour: float
    repair_per_hour: float
    reduced_hours: float

    def capital(self, ratio: Any) -> Any:
        return self.price * (self.ratio / ratio) ** self.elasticity

    def running(self, ratio: Any) -> Any:
        return (self.upkeep_per_hour * (1 - ratio) + self.repair_per_hour * ratio) * self.reduced_hours

    def total(self, ratio: Any) -> Any:
        return self.capital(ratio) + self.running(ratio)

    def best_ratio(self) -> float:
        """At most 1. Where repair costs no more than upkeep, the cost falls all the way there."""
        if self.repair_per_hour <= self.upkeep_per_hour:
            return 1.0
        alpha, excess = self.elasticity, (self.repair_per_hour - self.upkeep_per_hour) * self.reduced_hours
        return min(
            (alpha * self.price / excess) ** (1 / (alpha + 1)) * self.ratio ** (alpha / (alpha + 1)), 1
        )


class Stoppages(NamedTuple):
    """One kind of stop of one vehicle. The paper counts them as yearly distance over distance between."""

    per_year: float
    cost: float
    hours: float


class Effect(NamedTuple):
    """For one vehicle and one year."""

    fewer_failures: float
    longer_life: float
    quicker_repair: float

    def payback_years(self, investment: float) -> float | None:
        return investment / sum(self) if sum(self) > 0 else None


def yearly_effect(
    failures: tuple[Stoppages, Stoppages],
    overhauls: tuple[Stoppages, Stoppages],
    downtime_cost_per_hour: float,
    price: float,
    norm_rate: float,
) -> Effect:
    """Eqs. 23 to 26. Each pair is before and after. An hour saved also frees an hour of the capital."""
    capital_per_hour = norm_rate * price / FUND_HOURS
    damage, failure_hours = _saved(*failures)
    overhaul_cost, overhaul_hours = _saved(*overhauls)
    return Effect(
        damage + failure_hours * capital_per_hour,
        overhaul_cost + overhaul_hours * (downtime_cost_per_hour + capital_per_hour),
        failure_hours * downtime_cost_per_hour,
    )


def _saved(before: Stoppages, after: Stoppages) -> tuple[float, float]:
    return (
        before.per_year * before.cost - after.per_year * after.cost,
        before.per_year * before.hours - after.per_year * after.hours,
    )


class Ratio(NamedTuple):
    """With nothing counted before, there is neither a value nor an upper bound."""

    value: float | None
    lower: float
    upper: float | None


def rate_ratio(
    before: float, exposure_before: float, after: float, exposure_after: float, confidence: float = 0.9
) -> Ratio | None:
    """The rate after over the rate before. Given the total, the count after is binomial: exact bounds."""
    later = share(after, before + after, confidence)
    if later is None or not (exposure_before > 0 and exposure_after > 0):
        return None
    scale = exposure_before / exposure_after
    lower = later.lower / (1 - later.lower) * scale
    if not before:
        return Ratio(None, lower, None)
    upper = later.upper / (1 - later.upper) * scale if later.upper < 1 else None
    return Ratio(after / before * scale, lower, upper)
