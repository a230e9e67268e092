"""An equipment type's life law."""

from typing import Any

import numpy as np

from reliability.analysis.rates import Rates
from reliability.methods.arrays import YEAR_DAYS


def lives_of(rates: Rates) -> dict[str, Any]:
    """The exponential law by days, or no law without an incident."""
    ended, rate = rates.faults + rates.failures, rates.per_year
    lives = dict.fromkeys(("law", "parameters", "bounds", "restoration_factor", "weibull", "curve"))
    lives |= {"unit": "days", "ended": ended, "censored": rates.nodes, "wearing": False}
    if not ended or not rate:
        return lives
    mean, lower, upper = (YEAR_DAYS / value for value in (rate.value, rate.upper, rate.lower))
    x = np.linspace(0, 3 * mean, 60)
    return lives | {
        "law": "exponential",
        "parameters": {"scale": mean},
        "bounds": {"scale": [lower, upper]},
        "curve": {"x": x, "p": np.exp(-x / mean), "lower": np.exp(-x / lower), "upper": np.exp(-x / upper)},
    }
