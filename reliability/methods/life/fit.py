"""A fitted law with its uncertainty."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import ndtri

from reliability.methods.arrays import Floats
from reliability.methods.life.data import NoEstimate
from reliability.methods.life.laws import Law, RegularLaw, law_of
from reliability.methods.rates import Estimate

# The variance of the location, its covariance with the log of the spread, and the variance of that.
Covariance = tuple[float, float, float]
_NUDGE = 1e-4


@dataclass(frozen=True)
class LifeFit:
    """Plain data, so `LifeFit(**vars(fit))` rebuilds it from JSON. Bounds are two-sided."""

    law: str
    parameters: dict[str, float]
    bounds: dict[str, tuple[float, float]]
    log_likelihood: float
    confidence: float
    # Without it, the bounds of a derived figure are its values at the bounds of the parameters.
    covariance: Covariance | None = None

    @property
    def distribution(self) -> Law:
        return law_of(self.law, self.parameters)

    def aicc(self, lives: float) -> float:
        """Akaike's criterion, corrected for few lives: the lower, the better."""
        free = len(self.parameters)
        if lives <= free + 1:
            return math.inf
        return -2 * self.log_likelihood + 2 * free * lives / (lives - free - 1)

    def p(self, age: Any) -> tuple[Floats, Floats, Floats]:
        """P(L), with its lower and upper bounds."""
        value, lower, upper = self._bounded(lambda law: law.cumulative_hazard(age))
        return np.exp(-value), np.exp(-upper), np.exp(-lower)

    def mean_life(self, age: float = 0) -> Estimate:
        return Estimate(*map(float, self._bounded(lambda law: law.mean_life(age))))

    def gamma_life(self, gamma: float, age: float = 0) -> Estimate:
        return Estimate(*map(float, self._bounded(lambda law: law.gamma_life(gamma, age))))

    def _bounded(self, figure: Callable[[Law], Any]) -> tuple[Floats, Floats, Floats]:
        """Bounds of a positive figure, by the delta method on its logarithm."""
        law = self.distribution
        value = figure(law)
        if self.covariance is None or not isinstance(law, RegularLaw):
            ends = [
                figure(law_of(self.law, {name: pair[side] for name, pair in self.bounds.items()}))
                for side in (0, 1)
            ]
            return value, np.minimum(*ends), np.maximum(*ends)

        def log_figure(shift: float, stretch: float) -> Floats:
            moved = law.at(law.location + shift * law.spread, law.spread * math.exp(stretch))
            return np.log(np.maximum(figure(moved), 1e-300))

        by_location = (log_figure(_NUDGE, 0) - log_figure(-_NUDGE, 0)) / (2 * _NUDGE * law.spread)
        by_spread = (log_figure(0, _NUDGE) - log_figure(0, -_NUDGE)) / (2 * _NUDGE)
        location, both, spread = self.covariance
        variance = by_location**2 * location + 2 * by_location * by_spread * both + by_spread**2 * spread
        reach = normal_reach(self.confidence) * np.sqrt(np.maximum(variance, 0))
        return value, value * np.exp(-reach), np.exp(np.minimum(log_figure(0, 0) + reach, 700)) * (value > 0)


def normal_reach(confidence: float) -> float:
    """How many standard errors two-sided bounds span on each side."""
    return float(ndtri((1 + confidence) / 2))


def regular_fit(
    law: type[RegularLaw],
    location: float,
    spread: float,
    covariance: Covariance,
    log_likelihood: float,
    confidence: float,
) -> LifeFit:
    """Bounds are normal in the location and in the log of the spread."""
    reach = normal_reach(confidence)
    try:
        shift, stretch = reach * math.sqrt(covariance[0]), math.exp(reach * math.sqrt(covariance[2]))
        parameters = vars(law.at(location, spread))
        low = vars(law.at(location - shift, spread / stretch))
        high = vars(law.at(location + shift, spread * stretch))
    except (OverflowError, ValueError):
        raise NoEstimate("unbounded") from None
    bounds = {name: (min(low[name], high[name]), max(low[name], high[name])) for name in parameters}
    return LifeFit(law.name, parameters, bounds, log_likelihood, confidence, covariance)
