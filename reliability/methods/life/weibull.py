"""The Weibull fit for exact and right-censored lives, built for speed.

For a given shape the best scale is known, which leaves one equation in the shape. One pass over the
lives gives Σ yᵏ·e^(shape·y) for k up to 3, with y = ln(life/longest): enough for a step of Halley's
method, which triples the correct digits, and for the likelihood and the bounds at the step's end.
"""

import math

import numpy as np

from reliability.methods.arrays import Floats
from reliability.methods.life.data import NoEstimate, Sample
from reliability.methods.life.fit import LifeFit, regular_fit
from reliability.methods.life.laws import Weibull

# Lives are taken in blocks that stay in the processor's cache.
BLOCK = 16_384
# From this many lives on, every so many of them give the first guess.
PILOT_FROM, PILOT_STRIDE = 20_000, 13
# A step this small, as a share of the shape, leaves an error of about its cube.
LAST_STEP, PILOT_LAST_STEP = 1e-3, 0.1
LEAST_SHAPE, MOST_SHAPE = 1e-3, 1e9

Sums = tuple[float, float, float, float]
# Logs of ages, and what each counts for; None stands for 1.
Terms = list[tuple[Floats, Floats | None]]


def fit_weibull(sample: Sample, confidence: float) -> LifeFit:
    """Every life and every count must be above zero."""
    top = math.log(sample.longest)
    y = np.log(sample.life)
    y -= top
    ended, ended_sum = _ended(y, sample.failed if sample.count is None else sample.failed * sample.count)
    if not ended:
        raise NoEstimate("no_failures")
    if ended_sum > -1e-12 * ended:
        raise NoEstimate("no_spread")
    terms: Terms = [(y, sample.count)]
    if sample.entry is not None and (late := sample.entry > 0).any():
        if (sample.entry == sample.life).all():
            raise NoEstimate("no_exposure")
        count = np.ones(np.count_nonzero(late)) if sample.count is None else sample.count[late]
        terms.append((np.log(sample.entry[late]) - top, -count))
    mean = ended_sum / ended
    shape, (total, first, second, _) = _solve(terms, mean, _first_guess(y, sample, mean), LAST_STEP)

    location = math.log(total / ended) / shape
    centre, scatter = shape * (first / total - location), shape**2 * (second / total - (first / total) ** 2)
    variance = 1 / (ended * (1 + scatter))
    covariance = (variance * (1 + scatter + centre**2) / shape**2, -variance * centre / shape, variance)
    log_likelihood = ended * (math.log(shape) + (shape - 1) * mean - shape * location - top - 1)
    return regular_fit(Weibull, location + top, 1 / shape, covariance, log_likelihood, confidence)


def _ended(y: Floats, weight: np.ndarray) -> tuple[float, float]:
    """How many lives ended, and the sum of their logs."""
    count = np.count_nonzero(weight) if weight.dtype == bool else weight.sum()
    blocks = range(0, len(y), BLOCK)
    return float(count), sum(float(y[at : at + BLOCK].dot(weight[at : at + BLOCK])) for at in blocks)


def _first_guess(y: Floats, sample: Sample, mean: float) -> float:
    # The longest of a sample's lives tends to lie about this far, in spreads, above the mean end.
    guess = -1.8 / mean
    if len(y) < PILOT_FROM or sample.entry is not None or sample.count is not None:
        return guess
    pilot = y[::PILOT_STRIDE].copy()
    ended, ended_sum = _ended(pilot, sample.failed[::PILOT_STRIDE])
    try:
        return _solve([(pilot, None)], ended_sum / ended, guess, PILOT_LAST_STEP)[0] if ended > 20 else guess
    except NoEstimate:
        return guess


def _solve(terms: Terms, mean: float, shape: float, last_step: float) -> tuple[float, Sums]:
    """The root of 1/shape + mean − Σy·e^(shape·y)/Σe^(shape·y), which only falls; and the sums there."""
    low, high = 0.0, math.inf
    while LEAST_SHAPE < shape < MOST_SHAPE or (high == math.inf and shape <= LEAST_SHAPE):
        total, first, second, third = _sums(terms, shape)
        if not total > 0:
            break
        centre = first / total
        scatter = second / total - centre**2
        skew = third / total - centre * (3 * scatter + centre**2)
        miss, fall = 1 / shape + mean - centre, 1 / shape**2 + scatter
        low, high = (shape, high) if miss > 0 else (low, shape)
        if not fall > 0:
            break
        step = miss / fall
        step /= min(max(1 - step * (2 / shape**3 - skew) / (2 * fall), 0.25), 4)
        if abs(step) < last_step * shape:
            total += step * (first + step / 2 * (second + step / 3 * third))
            return shape + step, (
                total,
                first + step * (second + step / 2 * third),
                second + step * third,
                third,
            )
        shape += step
        if not low < shape < high:
            shape = (low + high) / 2
    raise NoEstimate("unbounded")


def _sums(terms: Terms, shape: float) -> Sums:
    total = first = second = third = 0.0
    for logs, count in terms:
        for at in range(0, len(logs), BLOCK):
            y = logs[at : at + BLOCK]
            power = y * shape
            np.exp(power, out=power)
            if count is not None:
                power *= count[at : at + BLOCK]
            total += float(np.add.reduce(power))
            first += float(power.dot(y))
            power *= y
            second += float(power.dot(y))
            power *= y
            third += float(power.dot(y))
    return total, first, second, third
