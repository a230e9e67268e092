"""A Weibull law for nodes that are repaired again and again, and that may differ from each other.

Kijima's first model: a repair takes back the share k_r of the life just ended, so a life begins at the
virtual age (1 − k_r)·(age since new). Each node's hazard is multiplied by its own gamma-distributed factor,
of mean 1. Without that factor, a mix of good and bad nodes passes for running-in or for poor repair.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq, minimize_scalar

from reliability.methods.arrays import Floats, Ints
from reliability.methods.life.data import Lives, NoEstimate
from reliability.methods.life.fit import normal_reach
from reliability.methods.life.newton import maximise
from reliability.methods.rates import Estimate

# A gain in log-likelihood that chance gives one added parameter once in 200 times, and two as seldom.
CLEAR_GAIN, CLEAR_GAIN_OF_TWO = 4.0, 5.3
# The variance of the nodes' factors. ALIKE stands for 0, at which the formulas divide by zero.
ALIKE, DIFFERING = (1e-9, 1e-9), (1e-4, 50.0)
ANY_SHAPE = (0.05, 60.0)
# However many lives show it, a shape within 5% of 1 is no ageing worth a name.
LEAST_AGEING = math.log(1.05)
# Square roots of the share of age that a repair leaves: the likelihood changes fastest near 0.
_ROOTS = (0.0, 0.12, 0.3, 0.6, 1.0)


class Unaged(NamedTuple):
    """Service at an unknown age, by node. It says nothing of the law, but tells good nodes from bad."""

    incidents: Floats
    expected: Floats


@dataclass(frozen=True)
class Repeats:
    """Lives with the node of each, and its age since new at the repair that began it."""

    lives: Lives
    node: Ints
    worn: Floats
    unaged: Unaged | None = None


class NodeLaw(NamedTuple):
    shape: float
    scale: float
    variance: float
    log_likelihood: float
    # Standard errors of the logarithms.
    shape_error: float
    scale_error: float

    @property
    def ages(self) -> bool:
        return abs(math.log(self.shape)) > LEAST_AGEING

    def estimates(self, reach: float) -> tuple[Estimate, Estimate]:
        """The shape and the scale, with bounds so many standard errors away."""
        shape, scale = (math.exp(min(reach * error, 50)) for error in (self.shape_error, self.scale_error))
        return (
            Estimate(self.shape, self.shape / shape, self.shape * shape),
            Estimate(self.scale, self.scale / scale, self.scale * scale),
        )


class Restoration(NamedTuple):
    factor: Estimate
    shape: Estimate
    scale: Estimate
    log_likelihood: float
    # Whether repair is clearly worse than renewal.
    incomplete: bool


class NodeLikelihood:
    """In (log of the expected count, shape, variance), for a given share of age that repairs leave.

    A life that ended within a span counts ΔH·e^(−ΔH/2) for 1 − e^(−ΔH), so that the factors integrate out.
    """

    def __init__(self, repeats: Repeats) -> None:
        lives, worn, node = repeats.lives, repeats.worn, repeats.node
        if not lives.ended_count or not (lives.middle > lives.entry).any():
            raise NoEstimate("no_exposure" if lives.ended_count else "no_failures")
        parts = [lives.exact, lives.between, lives.between, ~lives.ended, (lives.entry > 0) | (worn > 0)]
        ages = [lives.lower, lives.lower, lives.upper, lives.lower, lives.entry]
        edges = np.cumsum([part.sum() for part in parts])
        self.exact, self.opens, self.closes = slice(edges[0]), slice(*edges[:2]), slice(*edges[1:3])
        self.age = np.concatenate([age[part] for age, part in zip(ages, parts, strict=True)])
        self.worn, self.node = (np.concatenate([values[part] for part in parts]) for values in (worn, node))
        self.sign = np.repeat([1, 0.5, 0.5, 1, -1], np.diff(edges, prepend=0))
        unaged = repeats.unaged or Unaged(*np.zeros((2, node.max() + 1)))
        self.ends = np.bincount(node, lives.ended, len(unaged.incidents)) + unaged.incidents
        self.total, self.unaged = lives.ended_count, unaged.expected
        # How many nodes had more than 0, 1, 2… incidents.
        self.beyond = len(self.ends) - np.bincount(self.ends.astype(int)).cumsum()
        self.steps = np.arange(len(self.beyond))
        self.start = np.array([math.log(self.total), 1.0, 0.1])

    def fit(
        self, left: float, variance: tuple[float, float], shape: tuple[float, float] = ANY_SHAPE
    ) -> NodeLaw:
        """Within those limits, starting from the last fit."""
        age = self.age + left * self.worn
        top, self.counted = age.max(), age > 0
        self.y = np.log(np.where(self.counted, age / top, 1))
        self.exact_sum, self.differing = self.y[self.exact].sum(), variance != ALIKE
        lower, upper = np.array([(-np.inf, np.inf), shape, variance]).T
        peak = maximise(self._objective, self.start, lower, upper, gain=1e-5)
        log_count, power, spread = map(float, peak.point)
        self.start = np.array([log_count, min(max(power, 0.3), 10), spread])
        weighted = np.exp(power * self.y) * self.counted * self.sign
        location = (math.log(weighted.sum()) - log_count) / power
        slopes = np.array([-1, weighted @ self.y / weighted.sum() - location, 0]) / power
        return NodeLaw(
            shape=power,
            scale=float(top * math.exp(min(location, 300))),
            variance=spread if peak.free[2] else 0.0,
            log_likelihood=peak.value - self.exact.stop * math.log(top),
            shape_error=math.sqrt(peak.covariance[1, 1]) / power,
            scale_error=math.sqrt(max(slopes @ peak.covariance @ slopes, 0)),
        )

    def _objective(self, point: Floats) -> tuple[float, Floats, Floats]:
        log_count, shape, variance = point
        power = np.exp(shape * self.y) * self.counted
        once = power * self.y
        twice = once * self.y
        value, slope, bend = self._ends(shape, power, once, twice)
        if self.differing:
            sums = [np.bincount(self.node, self.sign * x, len(self.ends)) for x in (power, once, twice)]
            whole, first, second = (x.sum() for x in sums)
        else:
            whole, first, second = (self.sign @ x for x in (power, once, twice))
        first, second, count = first / whole, second / whole, np.exp(log_count)
        value += self.total * (log_count - np.log(whole))
        gradient = np.array([self.total, slope - self.total * first, 0])
        curvature = np.zeros((3, 3))
        curvature[1, 1] = bend - self.total * (second - first**2)
        if not self.differing:
            gradient[0], curvature[0, 0] = self.total - count, -count
            return float(value - count - self.unaged.sum()), gradient, curvature
        expected, by_shape, by_shape_twice = (x * (count / whole) for x in sums)
        by_shape_twice += expected * (2 * first**2 - second) - 2 * first * by_shape
        mixed = self._factors(variance, expected, by_shape - first * expected, by_shape_twice)
        return float(value + mixed[0]), gradient + mixed[1], curvature + mixed[2]

    def _ends(self, shape: float, power: Floats, once: Floats, twice: Floats) -> tuple[float, float, float]:
        """The log of the hazard at each end, summed, and its two derivatives in the shape."""
        exact = self.exact.stop
        value = exact * np.log(shape) + (shape - 1) * self.exact_sum
        slope, bend = exact / shape + self.exact_sum, -exact / shape**2
        if self.closes.stop > exact:
            span, first, second = (x[self.closes] - x[self.opens] for x in (power, once, twice))
            first /= span
            return (
                value + np.log(span).sum(),
                slope + first.sum(),
                bend + (second / span).sum() - first @ first,
            )
        return value, slope, bend

    def _factors(
        self, variance: float, expected: Floats, by_shape: Floats, by_shape_twice: Floats
    ) -> tuple[float, Floats, Floats]:
        """The negative binomial part: each node's count against what is expected of it."""
        slopes, expected = np.array([expected, by_shape]), expected + self.unaged
        damping = 1 / (1 + variance * expected)
        logs, weight = np.log1p(variance * expected), self.ends + 1 / variance
        factor, share = weight * variance * damping, expected * damping
        steps = self.steps / (1 + variance * self.steps)
        value = self.beyond @ np.log1p(variance * self.steps) - weight @ logs
        gradient, curvature = np.empty(3), np.empty((3, 3))
        gradient[:2] = -slopes @ factor
        gradient[2] = self.beyond @ steps + logs.sum() / variance**2 - weight @ share
        curvature[:2, :2] = (slopes * (factor * variance * damping)) @ slopes.T
        curvature[:2, :2] += np.array([gradient[:2], [gradient[1], -factor @ by_shape_twice]])
        curvature[2, :2] = curvature[:2, 2] = slopes @ ((expected - self.ends) * damping**2)
        curvature[2, 2] = weight @ share**2 - self.beyond @ steps**2
        curvature[2, 2] += 2 * (share.sum() - logs.sum() / variance) / variance**2
        return value, gradient, curvature


class Mixing(NamedTuple):
    """Whether nodes clearly differ, and whether age still clearly matters once that is allowed for."""

    differ: bool
    age_matters: bool
    law: NodeLaw


def mixing_of(repeats: Repeats, left: float = 0.0) -> Mixing:
    likelihood = NodeLikelihood(repeats)
    ageless = likelihood.fit(left, DIFFERING, shape=(1.0, 1.0))
    law = likelihood.fit(left, DIFFERING)
    alike = likelihood.fit(left, ALIKE)
    differ = law.log_likelihood - alike.log_likelihood > CLEAR_GAIN / 2
    return Mixing(differ, law.ages and law.log_likelihood - ageless.log_likelihood > CLEAR_GAIN, law)


def fit_restoration(repeats: Repeats, confidence: float = 0.9, differing: bool = True) -> Restoration | None:
    """k_r with likelihood-ratio bounds. None where the lives cannot tell, as when age does not matter."""
    likelihood, variance = NodeLikelihood(repeats), DIFFERING if differing else ALIKE
    ageless = likelihood.fit(0, variance, shape=(1.0, 1.0)).log_likelihood
    fits: dict[float, NodeLaw] = {}

    def profile(root: float) -> float:
        if root not in fits:
            fits[root] = likelihood.fit(root**2, variance)
        return fits[root].log_likelihood

    index = int(np.argmax([profile(root) for root in _ROOTS]))
    if profile(_ROOTS[index]) - ageless < CLEAR_GAIN_OF_TWO:
        return None
    around = _ROOTS[max(index - 1, 0)], _ROOTS[min(index + 1, len(_ROOTS) - 1)]
    # The search would creep toward a peak at the edge for twenty steps; one step inward settles it.
    edge = _ROOTS[index] in around
    if not edge or profile(abs(_ROOTS[index] - 1e-3)) > profile(_ROOTS[index]):
        minimize_scalar(lambda root: -profile(root), bounds=around, method="bounded", options={"xatol": 1e-5})
    best = max(fits, key=profile)
    level = profile(best) - normal_reach(confidence) ** 2 / 2

    def bound(side: int) -> float:
        """Between the farthest point tried that is above the level, and the next beyond it."""
        inside = side * max(side * root for root in fits if profile(root) >= level)
        beyond = [side * root for root in fits if side * root > side * inside]
        return (
            brentq(lambda root: profile(root) - level, inside, side * min(beyond), xtol=3e-4)
            if beyond
            else inside
        )

    low, high = bound(-1), bound(1)
    if (low, high) == (0, 1) or not fits[best].ages or not ANY_SHAPE[0] < fits[best].shape < ANY_SHAPE[1]:
        return None
    return Restoration(
        Estimate(float(1 - best**2), float(1 - high**2), float(1 - low**2)),
        *_envelope(fits[best], [fit for fit in fits.values() if fit.log_likelihood >= level], level),
        log_likelihood=profile(best),
        incomplete=profile(best) - profile(0.0) > CLEAR_GAIN,
    )


def _envelope(best: NodeLaw, plausible: list[NodeLaw], level: float) -> tuple[Estimate, Estimate]:
    """Bounds of the shape and the scale over all plausible restoration factors."""
    bounds = np.array([fit.estimates(math.sqrt(2 * (fit.log_likelihood - level))) for fit in plausible])
    lower, upper = bounds[:, :, 1].min(axis=0).tolist(), bounds[:, :, 2].max(axis=0).tolist()
    return Estimate(best.shape, lower[0], upper[0]), Estimate(best.scale, lower[1], upper[1])
