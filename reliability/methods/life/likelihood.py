"""Maximum likelihood for the regular laws, under any mix of censoring and late entry.

With y the standardised age or its logarithm, and z = slope·y − offset, each law is one fixed curve in z.
"""

import math
from collections.abc import Callable

import numpy as np
from scipy.special import log_ndtr

from reliability.methods.arrays import Floats
from reliability.methods.life.data import Lives, NoEstimate
from reliability.methods.life.fit import LifeFit, regular_fit
from reliability.methods.life.laws import LOG_ROOT_TWO_PI, BellLaw, Exponential, Normal, Rayleigh, RegularLaw
from reliability.methods.life.newton import maximise

FIXED_SHAPES = {Exponential.name: 1.0, Rayleigh.name: 2.0}
# A normal law with its peak this many deviations below zero is the exponential law in all but name.
LEAST_NORMAL_PEAK = -6.0
_LEAST_SLOPE, _MOST_SLOPE = 1e-4, 1e7

# At each z: the cumulative hazard, the hazard, the hazard's logarithm, and that one's two derivatives.
Curve = Callable[[Floats], tuple[Floats, Floats, Floats, Floats, Floats]]


def _extreme_value(z: Floats) -> tuple[Floats, Floats, Floats, Floats, Floats]:
    hazard = np.exp(z)
    return hazard, hazard, z, np.ones(len(z)), np.zeros(len(z))


def _bell(z: Floats) -> tuple[Floats, Floats, Floats, Floats, Floats]:
    cumulative = -log_ndtr(-z)
    log_hazard = cumulative - z * z / 2 - LOG_ROOT_TWO_PI
    hazard = np.exp(log_hazard)
    return cumulative, hazard, log_hazard, hazard - z, hazard * (hazard - z) - 1


class _Likelihood:
    """The curve is worked out once a step, at all ages: exact ends, spans' two edges, censorings, entries."""

    def __init__(self, lives: Lives, law: type[RegularLaw]) -> None:
        exact, between, running, late = lives.exact, lives.between, ~lives.ended, lives.entry > 0
        lower, count = lives.lower, lives.count
        ages = [
            lower[exact],
            lower[between],
            lives.upper[between],
            lower[running],
            lives.entry[late],
            np.zeros(1),
        ]
        self.exact_count, self.span_count = count[exact], count[between]
        edges = np.cumsum([len(part) for part in ages])
        self.exact, self.opens, self.closes = slice(edges[0]), slice(*edges[:2]), slice(*edges[1:3])
        age = np.concatenate(ages)
        self.sign = np.concatenate(
            [
                -count[exact],
                -count[between],
                0 * count[between],
                -count[running],
                count[late],
                [count @ ~late],
            ]
        )
        self.curve: Curve = _bell if issubclass(law, BellLaw) else _extreme_value
        on_logs = law is not Normal
        # On the log axis, age 0 lies at −∞, where every hazard vanishes.
        self.counted = (age > 0) | (not on_logs)
        y, typical = age, lives.middle
        if on_logs:
            y, typical = (np.log(np.where(x > 0, x, typical.max())) for x in (y, typical))
        self.centre = float(np.average(typical, weights=count))
        reach = float(np.abs(typical - self.centre).max()) or 1.0
        self.unit = (
            reach * math.sqrt(np.average(((typical - self.centre) / reach) ** 2, weights=count)) or 1.0
        )
        self.y = (y - self.centre) / self.unit
        self.constant = -float(self.exact_count @ (math.log(self.unit) + on_logs * y[self.exact]))

    def __call__(self, point: Floats) -> tuple[float, Floats, Floats]:
        offset, slope = point
        y, exact, opens, closes = self.y, self.exact, self.opens, self.closes
        cumulative, hazard, log_hazard, growth, bend = self.curve(slope * y - offset)
        cumulative, hazard = cumulative * self.counted, hazard * self.counted
        span, ends = cumulative[closes] - cumulative[opens], self.exact_count.sum()
        value = self.sign @ cumulative + self.span_count @ np.log(-np.expm1(-span))
        value += self.exact_count @ log_hazard[exact] + ends * np.log(slope) + self.constant

        odds = 1 / np.expm1(span)
        weight, pull = self.sign.copy(), self.span_count * odds
        weight[closes] += pull
        weight[opens] -= pull
        first = weight * hazard
        second = first * growth
        first[exact] += self.exact_count * growth[exact]
        second[exact] += self.exact_count * bend[exact]
        moment, second_y = hazard * y, second * y
        span_slopes = np.array([hazard[opens] - hazard[closes], moment[closes] - moment[opens]])
        mixed = -second_y.sum()
        curvature = np.array([[second.sum(), mixed], [mixed, second_y @ y - ends / slope**2]])
        curvature -= (span_slopes * (pull * (1 + odds))) @ span_slopes.T
        return float(value), np.array([-first.sum(), first @ y + ends / slope]), curvature

    def start(self, slope: float, ended: float) -> Floats:
        """The offset at which a power law expects as many ends as there were."""
        if self.curve is _bell:
            return np.array([0.0, slope])
        weight = -self.sign * self.counted
        weight[self.closes] = self.span_count / 2
        weight[self.opens] /= 2
        z = slope * self.y
        return np.array([z.max() + math.log(max(weight @ np.exp(z - z.max()), 1e-300) / ended), slope])


def fit_regular(lives: Lives, law: type[RegularLaw], confidence: float) -> LifeFit:
    if law is Normal and not _hazard_rises(lives):
        raise NoEstimate("unbounded")
    likelihood = _Likelihood(lives, law)
    unit, shape = likelihood.unit, FIXED_SHAPES.get(law.name)
    slopes = (shape * unit, shape * unit) if shape else (_LEAST_SLOPE, _MOST_SLOPE)
    least_offset = LEAST_NORMAL_PEAK * 2 if law is Normal else -np.inf
    peak = maximise(
        likelihood,
        likelihood.start(slopes[0] if shape else 1.0, lives.ended_count),
        np.array([least_offset, slopes[0]]),
        np.array([np.inf, slopes[1]]),
    )
    offset, slope = map(float, peak.point)
    location, spread = likelihood.centre + unit * offset / slope, unit / slope
    flat = peak.covariance[0, 0] > 1e6 * (1 + offset**2) or peak.covariance[1, 1] > 1e3 * slope**2
    if flat or not (shape or peak.free.all()) or (law is Normal and location < LEAST_NORMAL_PEAK * spread):
        raise NoEstimate("unbounded")
    change = np.array([[1, -offset / slope], [0, -1 / slope]])
    (first, both), (_, second) = (change @ peak.covariance @ change.T).tolist()
    covariance = (first * spread * spread, both * spread, second)
    return regular_fit(law, location, spread, covariance, peak.value, confidence)


def _hazard_rises(lives: Lives) -> bool:
    """The normal law's hazard only rises. For other lives it slides off toward the exponential law."""
    age, entry = lives.middle / lives.middle.max(), lives.entry / lives.middle.max()
    mean_age_watched = lives.count @ (age**2 - entry**2) / 2 / (lives.count @ (age - entry))
    return bool(lives.count @ (age * lives.ended) / lives.ended_count > mean_age_watched)
