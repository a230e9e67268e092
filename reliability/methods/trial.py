"""A randomised trial among a depot's vehicles: who is compared with whom, the result, and how long it takes.

Vehicles are compared within matched sets: pairs, unless the count is odd or the arms are unequal.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import ndtr, ndtri, stdtrit

from reliability.methods.arrays import YEAR_DAYS, Flags, Floats, Ints

MONTH_DAYS, MOST_MONTHS = YEAR_DAYS / 12, 120
# The bounds are tightest for a log ratio of about this size. It must not depend on the trial's own failures.
LIKELY_EFFECT = 0.25
POWER = 0.8
# Vehicles are taken to differ by at least a tenth, whatever a short log says.
LEAST_SPREAD = 0.1
# Student's law is not computed well beyond this.
_FARTHEST_ERRORS = 8


class OwnRates(NamedTuple):
    """Each vehicle's failures a day, drawn toward its model's, and the variance of that estimate."""

    rate: Floats
    variance: Floats
    clumping: float  # a count's variance over its mean: 1 where failures come one by one


class Ratios(NamedTuple):
    """The plan's failure rate over the regulation's, at each look; not finite where there is none."""

    value: Floats
    lower: Floats
    upper: Floats


def own_rates(failures: Floats, days: Floats, model: Ints) -> OwnRates:
    """From the failures and exposure of each vehicle (row) in some periods (columns)."""
    count, exposure, clumping = failures.sum(axis=1), days.sum(axis=1), _clumping(failures, days)
    if not (count.any() and exposure.any()):
        return OwnRates(np.zeros(len(model)), np.zeros(len(model)), clumping)
    # One failure's worth of the fleet's rate keeps a model with no failures from a rate of 0.
    model_days = np.bincount(model, exposure)[model] + exposure.sum() / count.sum()
    usual = (np.bincount(model, count)[model] + 1) / model_days
    expected, free = usual * exposure, 1 - exposure / model_days
    excess = ((count - expected) ** 2 - clumping * expected * free).sum()
    spread = max(excess / (expected**2 @ free), LEAST_SPREAD**2)
    # With a margin of one standard error: too low a spread would promise too short a trial.
    spread += np.sqrt(2 * ((clumping * expected + spread * expected**2) ** 2).sum()) / (expected**2).sum()
    weight = clumping / spread
    rate = usual * (count + weight) / (expected + weight)
    return OwnRates(rate, rate * usual * clumping / (expected + weight), clumping)


def _clumping(failures: Floats, days: Floats) -> float:
    """Pearson's statistic for each degree of freedom, once vehicles and seasons are allowed for."""
    season = failures.sum(axis=0) / np.maximum(days.sum(axis=0), 1e-9)
    exposure = days * season
    expected = exposure * (failures.sum(axis=1) / np.maximum(exposure.sum(axis=1), 1e-9))[:, None]
    used = expected > 0
    freedom = used.sum() - used.any(axis=1).sum() - used.any(axis=0).sum() + 1
    pearson = ((failures - expected)[used] ** 2 / expected[used]).sum()
    return max(float(pearson / freedom), 1) if freedom > 0 else 1


def matched_sets(model: Ints, rate: Floats, share: float) -> Ints:
    """Each vehicle's set, from 0: neighbours in rate within a model. One of each will be in the smaller arm.

    Models with too few vehicles for a set are taken together.
    """
    smaller, sets = min(share, 1 - share) + 1e-9, np.full(len(model), -1)
    rare = np.bincount(model)[model] * smaller < 1
    joins_largest = rare.sum() * smaller < 1 and not rare.all()
    group = np.where(rare, np.bincount(model).argmax() if joins_largest else -1, model)
    for each in np.unique(group):
        own = np.flatnonzero(group == each)
        count = max(min(round(len(own) * smaller), len(own) // 2), 1)
        for members in np.array_split(own[np.argsort(rate[own], kind="stable")], count):
            sets[members] = sets.max() + 1
    return sets


def draw_arms(sets: Ints, share: float, rng: np.random.Generator) -> Flags:
    """Whether each vehicle gets the plan. Between equal arms, the odd vehicles go to each in turn."""
    size = np.bincount(sets)
    drawn = np.argsort(sets, kind="stable")[np.cumsum(size) - size + rng.integers(size)]
    in_turn = (np.cumsum(size > 2) + rng.integers(2)) % 2 == 0
    drawn_gets_plan = in_turn if share == 0.5 else np.full(len(size), share < 0.5)
    return np.asarray(np.isin(np.arange(len(sets)), drawn) == drawn_gets_plan[sets])


def rate_ratios(sets: Ints, on_plan: Flags, failures: Floats, running: Flags, confidence: float) -> Ratios:
    """At the end of each day (column), from each vehicle's (row's) failures and whether it was running.

    Mantel and Haenszel's ratio, with a stratum for each set and day. So a failure counts only while the set
    has vehicles running in both arms, and neither the season nor a vehicle's leaving can favour one.
    """

    def by_set(values: Floats | Flags, arm: Flags) -> Floats:
        sums = np.zeros((sets.max(initial=0) + 1, values.shape[1]))
        np.add.at(sums, sets[arm], (values * running)[arm])
        return sums

    planned, others = by_set(running, on_plan), by_set(running, ~on_plan)
    plan_share = planned / np.maximum(planned + others, 1)
    other_share = others / np.maximum(planned + others, 1)
    on_plans, on_others = by_set(failures, on_plan), by_set(failures, ~on_plan)
    above, below = (on_plans * other_share).cumsum(axis=1), (on_others * plan_share).cumsum(axis=1)
    chance = ((on_plans + on_others) * plan_share * other_share).sum(axis=0).cumsum()
    top, bottom, freedom = above.sum(axis=0), below.sum(axis=0), (above + below > 0).sum(axis=0) - 1
    with np.errstate(divide="ignore", invalid="ignore"):
        # Sets differ by more than chance, since the two of a pair are never quite alike.
        between = ((above * bottom - below * top) ** 2).sum(axis=0) * (1 + 1 / freedom)
        excess = np.fmax(between / (top * bottom * chance), 1)
        # The bounds are the roots of (top - ratio · bottom)² = ratio · margin.
        margin = critical_value(excess / chance, freedom, confidence) ** 2 * excess * chance
        root = 2 * top * bottom + margin + np.sqrt(margin * (margin + 4 * top * bottom))
        return Ratios(top / bottom, 2 * top**2 / root, root / (2 * bottom**2))


def critical_value(variance: Floats, freedom: Ints | int, confidence: float) -> Floats:
    """The standard errors that a log ratio must reach, if chance is to reach them so seldom at any look.

    Robbins's normal mixture, with 1 / variance as its clock, and Student's law in place of the normal one.
    """
    information = LIKELY_EFFECT**2 / variance
    normal = np.sqrt((1 + 1 / information) * (np.log1p(information) - 2 * np.log(1 - confidence)))
    return np.abs(stdtrit(freedom, ndtr(-np.minimum(normal, _FARTHEST_ERRORS))))


def months_to_show(gain: float, own: OwnRates, sets: Ints, share: float, confidence: float) -> int | None:
    """Until the bounds exclude 1 with the chance `POWER`. None where ten years would not do.

    Chance fades with time, but the differences within sets do not: a small fleet can never show a small gain.
    """
    size = np.bincount(sets)
    planned = np.where(share == 0.5, size / 2, np.where(share < 0.5, 1, size - 1))
    weight, mean = planned * (size - planned) / size, np.bincount(sets, own.rate) / size
    if not 0 < gain < 1 or not (total := weight @ mean):
        return None
    within = np.bincount(sets, (own.rate - mean[sets]) ** 2) / np.maximum(size - 1, 1)
    lasting = weight @ (within + np.bincount(sets, own.variance) / size) / total**2
    fading = own.clumping * (weight * mean / size) @ ((size - planned) / (1 - gain) + planned) / total**2
    months = np.arange(1, MOST_MONTHS + 1)
    variance = lasting + fading / (months * MONTH_DAYS)
    needed = (critical_value(variance, len(size) - 1, confidence) + ndtri(POWER)) * np.sqrt(variance)
    shown = months[needed <= -np.log(1 - gain)]
    return int(shown[0]) if len(shown) else None
