"""The uniform law's fit. Its likelihood has corners, so its bounds come from the likelihood ratio."""

import math
from collections.abc import Callable

import numpy as np
from scipy.optimize import brentq, minimize_scalar

from reliability.methods.life.data import Lives, NoEstimate
from reliability.methods.life.fit import LifeFit, normal_reach

# The maximum is sought as the longest life times 1 + eˢ, with s in this range.
_REACH = (-25.0, 25.0)


def fit_uniform(lives: Lives, confidence: float) -> LifeFit:
    longest, first_end = float(lives.lower.max()), float(lives.upper.min())
    spans, running = lives.take(lives.between), lives.take(~lives.ended)
    late = lives.take(lives.entry > 0)
    from_new = lives.count.sum() - late.count.sum()

    def log_likelihood(minimum: float, reach: float) -> float:
        maximum = longest * (1 + math.exp(reach))
        widths = np.minimum(spans.upper, maximum) - np.maximum(spans.lower, minimum)
        return float(
            spans.count @ np.log(np.maximum(widths, 1e-300))
            + running.count @ np.log(maximum - np.maximum(running.lower, minimum))
            - late.count @ np.log(maximum - np.maximum(late.entry, minimum))
            - from_new * math.log(maximum - minimum)
        )

    minimum = first_end
    if len(spans):
        minimum, reach = 0.0, _best(lambda reach: log_likelihood(0.0, reach), *_REACH)
        minimum = _best(lambda minimum: log_likelihood(minimum, reach), 0.0, first_end)
    reach = _best(lambda reach: log_likelihood(minimum, reach), *_REACH)
    if reach == _REACH[1]:
        raise NoEstimate("unbounded")
    low, high = _bounds(lambda reach: log_likelihood(minimum, reach), reach, *_REACH, confidence)
    maxima = [longest * (1 + math.exp(s) * (s > _REACH[0])) for s in (reach, low, high)]
    minima = _bounds(lambda minimum: log_likelihood(minimum, reach), minimum, 0.0, first_end, confidence)
    return LifeFit(
        "uniform",
        {"minimum": minimum, "maximum": maxima[0]},
        {"minimum": minima, "maximum": (maxima[1], maxima[2])},
        log_likelihood(minimum, reach),
        confidence,
    )


def _best(function: Callable[[float], float], low: float, high: float) -> float:
    options = {"xatol": 1e-6 * (high - low)}
    inside = minimize_scalar(lambda x: -function(x), bounds=(low, high), method="bounded", options=options)
    return max((low, high, float(inside.x)), key=function)


def _bounds(
    function: Callable[[float], float], best: float, low: float, high: float, confidence: float
) -> tuple[float, float]:
    # At a corner, the likelihood's fall to the true value is a unit exponential variable, not half a χ².
    fall = -math.log(1 - confidence) if best in (low, high) else normal_reach(confidence) ** 2 / 2
    level = function(best) - fall
    lower, upper = (
        brentq(lambda x: function(x) - level, best, edge, xtol=1e-6 * (high - low))
        if function(edge) < level
        else edge
        for edge in (low, high)
    )
    return float(lower), float(upper)
