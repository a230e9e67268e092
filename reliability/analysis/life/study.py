"""All that is shown about a set of lives, whether from the logs or from a sheet."""

from typing import Any

import numpy as np

from reliability.methods.life.data import Lives
from reliability.methods.life.empirical import Curve, empirical_curve, histogram, steps_of
from reliability.methods.life.fit import LifeFit
from reliability.methods.life.laws import LAWS
from reliability.methods.life.regression import median_ranks, rank_regression

PLOTTED_RANKS = 150


def study_of(
    lives: Lives, fits: dict[str, LifeFit], refusals: dict[str, str], confidence: float
) -> dict[str, Any]:
    """Each law by both methods, and the lives as they are. Only the laws where no life has ended."""
    laws: dict[str, dict[str, Any]] = {
        name: {
            "fit": vars(fits[name]) if name in fits else None,
            "aicc": fits[name].aicc(lives.count.sum()) if name in fits else None,
            "refusal": refusals.get(name),
        }
        for name in LAWS
    }
    if not lives.ended_count:
        return {"laws": laws, "empirical": None}
    steps = steps_of(lives)
    ranks = median_ranks(lives, steps)
    for name, law in laws.items():
        law["regression"] = rank_regression(name, ranks)
    # Evenly spread on the plot, whose scale opens out the earliest ends.
    count = len(ranks.age)
    shown = np.r_[
        np.geomspace(1, max(count, 1), PLOTTED_RANKS // 2), np.linspace(1, count, PLOTTED_RANKS // 2)
    ]
    plotted = np.unique(shown.astype(int)) - 1 if count > PLOTTED_RANKS else slice(None)
    return {
        "laws": laws,
        "empirical": empirical_curve(steps, lives.lower.max(), confidence),
        "turnbull": bool(lives.between.any()),
        "ranks": {"age": ranks.age[plotted], "q": ranks.q[plotted]},
        "histogram": histogram(lives),
    }


def curve_of(lives: Lives, confidence: float) -> Curve | None:
    return empirical_curve(steps_of(lives), lives.lower.max(), confidence, 100) if lives.ended_count else None
