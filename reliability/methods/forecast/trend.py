"""Each type's present rate, which a season or a remedy may have moved from that of the long run."""

import math
from typing import NamedTuple

import numpy as np

from reliability.methods.arrays import Floats
from reliability.methods.forecast.trials import (
    HALF_LIVES_DAYS,
    VARIANCES,
    climb,
    memory_weights,
    shrunk,
    trial_origins,
)

# So many incidents were due since the fleet's last one that the log must be behind.
STALE_INCIDENTS = 10
_TINY = 1e-12


class Trend(NamedTuple):
    """What counts as recent, and the variance of the recent level: in the whole fleet, and in one type."""

    half_life_days: float
    fleet: float
    type: float


def present_levels(counts: Floats, exposure_days: Floats, edges: Floats) -> tuple[Floats, Trend]:
    """Each type's present rate: that of the long run, moved toward the recent one as far as that pays."""
    trials, ahead = trial_origins(edges, len(counts))
    origins = np.r_[trials, len(edges) - 1]
    whole = memory_weights(edges, origins, math.inf)
    seen, days = counts @ whole, exposure_days @ whole
    # Types that have had no incident yet share half a one, so that none is called faultless.
    unseen = 0.5 * seen.any(axis=0) / np.maximum((seen == 0).sum(axis=0), 1)
    long_run = np.where(days > 0, np.maximum(seen, unseen) / (days + _TINY), 0)
    silent = np.cumsum(counts.sum(axis=0)[::-1])[::-1] == 0
    if (long_run[:, -1] @ exposure_days)[silent].sum() > STALE_INCIDENTS:
        return long_run[:, -1], Trend(math.inf, 0.0, 0.0)
    usual = long_run[:, :-1] * (exposure_days @ ahead)
    outcome = np.where(seen[:, :-1] > 0, counts @ ahead, usual)

    def ratio(half_life_days: float, fleet: float, type: float) -> Floats:
        memory = memory_weights(edges, origins, half_life_days)
        recent, expected = counts @ memory, long_run * (exposure_days @ memory)
        weight = 1 / (1 + type * expected)
        common = shrunk((weight * recent).sum(axis=0), (weight * expected).sum(axis=0), fleet)
        return common * shrunk(recent, expected * common, type)

    def gain(*values: float) -> float:
        moved = ratio(*values)[:, :-1]
        return float((outcome * np.log(moved) - usual * (moved - 1)).sum())

    ladders = [HALF_LIVES_DAYS, VARIANCES, VARIANCES if len(counts) > 1 else VARIANCES[:1]]
    trend = Trend(*climb(gain, ladders, [5, 4, 4 * (len(counts) > 1)]))
    return long_run[:, -1] * ratio(*trend)[:, -1], trend
