"""Scores for forecasts of counts, and the plain forecast that they are compared with."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from scipy.special import xlogy

from reliability.methods.arrays import Floats, Ints
from reliability.methods.forecast.trials import AHEAD_DAYS, shrunk

BASELINE_HALF_LIFE_DAYS = 90
BASELINE_VARIANCES = (0.0, 0.03, 0.06, 0.12, 0.25, 0.5, 1.0, 2.0, 4.0)
# No forecast is taken as a promise of no failure at all: one failure would then outweigh everything else.
LEAST_EXPECTED = 1e-4


class Tally(NamedTuple):
    """One forecast against what happened. Tallies of several forecasts add up."""

    deviance: float
    # By tenth of the forecast risk, lowest first.
    predicted: Floats
    observed: Floats


def poisson_deviance(observed: Floats, predicted: Floats) -> float:
    predicted = np.maximum(predicted, LEAST_EXPECTED)
    return float(2 * (xlogy(observed, observed / predicted) - observed + predicted).sum())


def tally(observed: Floats, predicted: Floats) -> Tally:
    """Equal forecasts share their outcomes evenly, so the order of the rows gives no lift."""
    _, tie, sizes = np.unique(predicted.round(12), return_inverse=True, return_counts=True)
    ranks, tenths = np.r_[0, np.cumsum(sizes)], np.linspace(0, len(predicted), 11)

    def by_tenth(values: Floats) -> Floats:
        return np.diff(np.interp(tenths, ranks, np.r_[0, np.cumsum(np.bincount(tie, values))]))

    return Tally(poisson_deviance(observed, predicted), by_tenth(predicted), by_tenth(observed))


def scores(tallies: Sequence[Tally], one_rate: Sequence[Tally]) -> dict[str, Any]:
    """The scores of a series of forecasts; None where there was no failure to score them on."""
    predicted = np.sum([part.predicted for part in tallies], axis=0)
    observed = np.sum([part.observed for part in tallies], axis=0)
    deviance, reference = (sum(part.deviance for part in parts) for parts in (tallies, one_rate))
    failures = round(float(observed.sum()))
    return {
        "predicted": float(predicted.sum()),
        "observed": failures,
        "predicted_over_observed": float(predicted.sum() / failures) if failures else None,
        "deviance": deviance,
        "deviance_removed": 1 - deviance / reference if failures and reference else None,
        "lift": float(10 * observed[-1] / failures) if failures else None,
        "calibration": [
            {"decile": index + 1, "predicted": float(predicted[index]), "observed": float(observed[index])}
            for index in range(10)
        ],
    }


def baseline(row: Ints, age_days: Floats, watched_days: Floats, group: Ints) -> Floats:
    """Failures a day for each row, by a plain gamma–Poisson model whose memory halves every 90 days.

    `row` and `age_days` list the failures. Each row is drawn toward the rate of its group, by the amount
    that would best have forecast the last four weeks.
    """
    earlier, last_days = age_days > AHEAD_DAYS, np.minimum(watched_days, AHEAD_DAYS)
    known = np.bincount(row[earlier], minlength=len(group)) > 0
    # Where every row is listed because it has failed, those that had not yet were unknown at the time.
    if not np.bincount(row, minlength=len(group)).all():
        known[:] = True
    before = _faded(row[earlier], age_days[earlier] - AHEAD_DAYS, (watched_days - last_days) * known, group)
    outcome = np.bincount(row[~earlier], minlength=len(group)).astype(float)

    def rates(counts: Floats, days: Floats, usual: Floats, variance: float) -> Floats:
        return usual * shrunk(counts, usual * days, variance)

    def deviance(variance: float) -> float:
        return poisson_deviance(outcome[known], (rates(*before, variance) * last_days)[known])

    return rates(*_faded(row, age_days, watched_days, group), min(BASELINE_VARIANCES, key=deviance))


def group_rate(counts: Floats, days: Floats, group: Ints) -> Floats:
    """For each row, its group's count a day. A group with none is given half of one."""
    return (np.maximum(np.bincount(group, counts), 0.5) / np.maximum(np.bincount(group, days), 1))[group]


def _faded(row: Ints, age_days: Floats, watched_days: Floats, group: Ints) -> tuple[Floats, Floats, Floats]:
    fading = math.log(2) / BASELINE_HALF_LIFE_DAYS
    counts = np.bincount(row, np.exp(-fading * age_days), len(group)).astype(float)
    days = -np.expm1(-fading * watched_days) / fading
    return counts, days, group_rate(counts, days, group)
