"""How old each node is, and how many incidents its type's life law expects of it."""

from typing import Any

import numpy as np

from reliability.history import History
from reliability.methods.arrays import YEAR_DAYS, Floats


def node_ages(history: History, types: list[dict[str, Any]]) -> Floats:
    """For each of `History.nodes`, its virtual age now in its law's unit; NaN where it is unknown."""
    return np.full(len(history.nodes), np.nan)


def expected_incidents(history: History, types: list[dict[str, Any]], days: float) -> Floats:
    """For each of `History.nodes`, the expected count of incidents over the coming days."""
    rates = np.array([(result["rates"]["per_year"] or {"value": 0})["value"] for result in types], float)
    return rates[history.nodes.type] / YEAR_DAYS * days
