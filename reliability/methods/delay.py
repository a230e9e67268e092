"""The textbook delay-time model, on which the groups' norms rest.

Defects arise at a steady rate. Each surfaces after an exponential delay, unless an inspection comes
first. A mean delay of 0 stands for "nothing shows what inspection achieves": every defect surfaces.
"""

from typing import Any

import numpy as np
from scipy.optimize import brentq, minimize_scalar
from scipy.special import chdtri

from reliability.methods.arrays import Flags, Floats
from reliability.methods.rates import Estimate

# Half a defect that surfaced and half a one that was caught: enough to keep the delay finite.
PRIOR_DEFECTS = 0.5
_LOG_DELAY_RANGE = (np.log(1e-6), np.log(1e10))


def surfacing_share(interval_days: Any, delay_days: Any) -> Floats:
    """b(τ) = 1 − (h/τ)(1 − e^(−τ/h)): the share of defects that surface before the next inspection."""
    x = np.maximum(np.asarray(interval_days, float), 1e-12) / np.maximum(delay_days, 1e-100)
    small = np.minimum(x, 1e-4)
    return np.where(x < 1e-4, small / 2 - small**2 / 6, 1 + np.expm1(-x) / x)


def longest_interval(defects_per_day: Any, delay_days: Any, required_p: Any) -> Floats:
    """The days τ at which exp(−λτ·b(τ)), the chance of no failure, falls to a level; inf with no defects."""
    defects_per_day = np.asarray(defects_per_day, float)
    delay = np.maximum(delay_days, 1e-12)
    exposed = -np.log(required_p) / np.where(defects_per_day > 0, defects_per_day, 1.0)
    # τ·b(τ) is convex and this start lies above the root, so Newton's steps cannot overshoot.
    interval = exposed + np.minimum(delay, np.sqrt(2 * exposed * delay))
    for _ in range(12):
        interval = interval + (interval * surfacing_share(interval, delay) - exposed) / np.expm1(
            -interval / delay
        )
    return np.where(defects_per_day > 0, interval, np.inf)


def delay_for_share(interval_days: float, share: float) -> float:
    """The mean delay at which that share of defects surfaces under that interval."""
    root = brentq(lambda log: surfacing_share(interval_days, np.exp(log)) - share, *_LOG_DELAY_RANGE)
    return float(np.exp(root))


def fit_delay(gap_days: Floats, surfaced: Flags, confidence: float = 0.9) -> Estimate:
    """The mean delay with likelihood-ratio bounds, from each defect's gap between services and its fate."""
    # Gaps within a hundredth of each other are pooled, so the fit costs the same for any log.
    _, pool = np.unique(np.round(np.log(gap_days) * 100), return_inverse=True)
    total = np.bincount(pool)
    gaps = np.bincount(pool, gap_days) / total
    prior = PRIOR_DEFECTS * total / total.sum()
    escaped = np.bincount(pool, surfaced) + prior
    caught = total + 2 * prior - escaped

    def deviance(log_delay: float) -> float:
        x = gaps / np.exp(log_delay)
        return float(-2 * (escaped @ np.log(surfacing_share(x, 1.0)) + caught @ np.log(-np.expm1(-x) / x)))

    best = minimize_scalar(deviance, bounds=_LOG_DELAY_RANGE, method="bounded", options={"xatol": 1e-8})
    level = best.fun + chdtri(1, 1 - confidence)
    lower, upper = (
        brentq(lambda log: deviance(log) - level, best.x, edge) if deviance(edge) > level else edge
        for edge in _LOG_DELAY_RANGE
    )
    return Estimate(float(np.exp(best.x)), float(np.exp(lower)), float(np.exp(upper)))
