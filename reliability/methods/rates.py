"""Rates and shares from counts, with exact bounds."""

import math
from typing import NamedTuple

from scipy.special import betaincinv, gammaincinv


class Estimate(NamedTuple):
    value: float
    lower: float
    upper: float


def spelt_out(estimate: Estimate | None, *keys: str) -> dict[str, float | None]:
    """The value, and then its bounds, under as many keys as are given."""
    return dict(zip(keys, estimate or (None, None, None), strict=False))


def rate(count: float, exposure: float, confidence: float = 0.9) -> Estimate | None:
    """Incidents per unit of exposure, with two-sided χ² bounds. With no exposure there is no rate."""
    if not exposure > 0:
        return None
    tail = (1 - confidence) / 2
    lower = gammaincinv(count, tail) if count else 0.0
    return Estimate(
        count / exposure, float(lower / exposure), float(gammaincinv(count + 1, 1 - tail) / exposure)
    )


def failure_chance(expected: float | None) -> float | None:
    """The chance of at least one failure, where so many are expected."""
    return None if expected is None else -math.expm1(-expected)


def share(count: float, total: float, confidence: float = 0.9) -> Estimate | None:
    """A proportion, with two-sided Clopper–Pearson bounds."""
    if not total:
        return None
    tail = (1 - confidence) / 2
    lower = betaincinv(count, total - count + 1, tail) if count else 0.0
    upper = betaincinv(count + 1, total - count, 1 - tail) if count < total else 1.0
    return Estimate(count / total, float(lower), float(upper))
