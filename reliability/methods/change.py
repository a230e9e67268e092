"""Whether a rate has changed by more than its periods differ anyway."""

import numpy as np
from scipy.special import ndtri, stdtrit

from reliability.methods.arrays import Floats
from reliability.methods.economics import Ratio, rate_ratio

FEWEST_EARLIER_PERIODS = 3


def rate_change(counts: Floats, exposure: Floats, later: int, confidence: float = 0.9) -> Ratio | None:
    """The rate in the last `later` periods over that in the ones before. None where it cannot be told.

    Weather makes months differ more than chance counts do. So the counts are divided by Pearson's
    dispersion within the two groups, widened as Student's t is, before the exact bounds are taken.
    """
    group = (np.arange(len(counts)) >= len(counts) - later).astype(int)
    run = exposure > 0
    counts, exposure, group = counts[run], exposure[run], group[run]
    if (group == 0).sum() < FEWEST_EARLIER_PERIODS or not group.any():
        return None
    total, span = np.bincount(group, counts), np.bincount(group, exposure)
    expected, freedom = (total / span)[group] * exposure, len(counts) - 2
    pearson = ((counts - expected) ** 2 / np.where(expected > 0, expected, 1)).sum() / freedom
    level = (1 + confidence) / 2
    before, after = total / max(pearson * (stdtrit(freedom, level) / ndtri(level)) ** 2, 1)
    return rate_ratio(float(before), float(span[0]), float(after), float(span[1]), confidence)
