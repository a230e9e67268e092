"""Newton's method for a log-likelihood of a few parameters, each kept within limits."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from reliability.methods.arrays import Flags, Floats
from reliability.methods.life.data import NoEstimate

# The value, the gradient and the matrix of second derivatives.
Objective = Callable[[Floats], tuple[float, Floats, Floats]]
MOST_STEPS, MOST_HALVINGS = 100, 40


class Peak(NamedTuple):
    point: Floats
    value: float
    # Zero for a parameter that is held at a limit.
    covariance: Floats
    free: Flags


def maximise(objective: Objective, start: Floats, lower: Floats, upper: Floats, gain: float = 1e-8) -> Peak:
    """Stops when a step promises less than `gain`. Equal limits hold a parameter fixed."""
    point = np.clip(start, lower, upper)
    # A trial step may overflow. Its value is then not finite, and the step is halved.
    with np.errstate(all="ignore"):
        value, slope, curvature = objective(point)
        for _ in range(MOST_STEPS):
            if not np.isfinite(value + curvature.sum()):
                break
            step, covariance, free = _step(slope, curvature, point <= lower, point >= upper)
            promised = float(slope @ step) / 2
            # A sum of many terms cannot show a gain below its own rounding.
            if promised < max(gain, 1e-13 * abs(value)):
                return Peak(np.clip(point + step, lower, upper), value + promised, covariance, free)
            for _ in range(MOST_HALVINGS):
                trial = np.minimum(np.maximum(point + step, lower), upper)
                reached = objective(trial)
                if value < reached[0] < np.inf:
                    break
                step /= 2
            else:
                break
            point, (value, slope, curvature) = trial, reached
    raise NoEstimate("unbounded")


def _step(slope: Floats, curvature: Floats, at_lower: Flags, at_upper: Flags) -> tuple[Floats, Floats, Flags]:
    free = ~(at_lower & (slope <= 0) | at_upper & (slope >= 0))
    while True:
        both = free[:, None] & free
        sizes, axes = np.linalg.eigh(np.where(both, -curvature, np.eye(len(free))))
        # Where the surface curves the wrong way, the size of the curvature still gives a step uphill.
        covariance = (axes / np.maximum(np.abs(sizes), 1e-12)) @ axes.T * both
        step = covariance @ (slope * free)
        outward = at_lower & (step < 0) | at_upper & (step > 0)
        if not outward.any():
            return step, covariance, free
        free = free & ~outward
