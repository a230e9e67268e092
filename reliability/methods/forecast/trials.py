"""Choosing a forecast's settings by trial: each is scored on how it would have forecast the past."""

import math
from collections.abc import Callable, Sequence
from functools import cache

import numpy as np

from reliability.methods.arrays import Floats, Ints

# The first step of each ladder switches the effect off.
HALF_LIVES_DAYS = (math.inf, 1460.0, 730.0, 365.0, 180.0, 90.0, 45.0, 21.0, 10.0)
VARIANCES = (0.0, 0.004, 0.015, 0.03, 0.06, 0.12, 0.25, 0.5, 1.0, 2.0, 4.0, 8.0)
# The log-likelihood that an effect must gain to be kept: about a likelihood-ratio test at 5%.
EFFECT_PENALTY = 2.0
AHEAD_DAYS = 28
_MOST_PERIODS, _TRIAL_CELLS, _FEWEST_TRIALS = 60, 80_000, 4


def period_edges(start: float, end: float) -> Floats:
    """Whole weeks counted back from the end, longer in a long log. The first period takes what is left."""
    days = next((days for days in (7, 14) if end - start <= days * _MOST_PERIODS), 28)
    count = min(max(math.ceil((end - start) / days), 1), _MOST_PERIODS)
    return np.r_[start, end - days * np.arange(count)[::-1]]


def shrunk(counts: Floats, expected: Floats, variance: float) -> Floats:
    """Seen over expected, drawn toward 1: the mean of a gamma factor with that variance, given the counts."""
    return (1 + variance * counts) / (1 + variance * expected)


def memory_weights(edges: Floats, origins: Ints, half_life_days: float) -> Floats:
    """The weight of each period (row) at each origin (column), which is the index of an edge."""
    age_days = edges[origins] - ((edges[:-1] + edges[1:]) / 2)[:, None]
    return np.where(age_days >= 0, 0.5 ** (np.abs(age_days) / half_life_days), 0)


def periods_ahead(edges: Floats) -> int:
    """How many periods a forecast looks ahead."""
    return max(round(AHEAD_DAYS / (edges[-1] - edges[-2])), 1) if len(edges) > 2 else 1


def trial_origins(edges: Floats, rows: int) -> tuple[Ints, Floats]:
    """Past origins to forecast from, and the weight of each period in the outcome of each."""
    periods, span = len(edges) - 1, periods_ahead(edges)
    most = max(_TRIAL_CELLS // rows, _FEWEST_TRIALS)
    step = 1 if periods - 1 <= most else span
    origins = np.arange(periods - step, 0, -step)[:most]
    ahead = np.arange(periods)[:, None] - origins
    # Outcomes that overlap share their weight, so that no incident counts twice.
    return origins, ((ahead >= 0) & (ahead < span)) * step / span


def climb(gain: Callable[..., float], ladders: Sequence[Sequence[float]], start: list[int]) -> list[float]:
    """Climb one ladder at a time, for as long as the gain less the penalties grows."""

    @cache
    def merit(steps: tuple[int, ...]) -> float:
        values = (ladder[step] for ladder, step in zip(ladders, steps, strict=True))
        return gain(*values) - EFFECT_PENALTY * int(np.count_nonzero(steps))

    best, before = tuple(start), None
    while best != before:
        before = best
        for index, ladder in enumerate(ladders):
            here = best[index]
            near = [0, here - 1, min(here + 1, len(ladder) - 1)] if here else range(1, len(ladder), 2)
            best = max([best, *((*best[:index], step, *best[index + 1 :]) for step in near)], key=merit)
    best = max((0,) * len(best), best, key=merit)
    return [ladder[step] for ladder, step in zip(ladders, best, strict=True)]
