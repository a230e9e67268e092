"""Each node's own forecast: the input of the plan."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from reliability.analysis.types import TypeResult
from reliability.history import History
from reliability.methods.arrays import YEAR_DAYS, Flags, Floats
from reliability.results import Sections


@dataclass
class Outlook:
    """One value for each of `History.nodes`."""

    # Defects a day over the coming weeks, and the upper bound that a norm is held to. 0 with no exposure.
    defects_per_day: Floats
    defects_per_day_upper: Floats
    # The node's rate as a multiple of its type's.
    factor: Floats
    # The day on which diagnostics call for work; inf where they do not.
    condition_due: Floats
    # The median time to the nearest diagnostic limit; NaN where unknown.
    remaining_days: Floats
    past_limit: Flags
    # Plain JSON by node index, stored with the node under "outlook".
    details: dict[int, dict[str, Any]] = field(default_factory=dict)
    # Further results to publish with the run.
    sections: Sections = field(default_factory=dict)


def node_outlook(history: History, types: list[TypeResult], horizon_days: int = 28) -> Outlook:
    rates = [result["rates"]["per_year"] or {"value": 0, "upper": 0} for result in types]
    value, upper = (np.array([rate[key] for rate in rates], float) / YEAR_DAYS for key in ("value", "upper"))
    kind, count = history.nodes.type, len(history.nodes)
    return Outlook(
        defects_per_day=value[kind],
        defects_per_day_upper=upper[kind],
        factor=np.ones(count),
        condition_due=np.full(count, np.inf),
        remaining_days=np.full(count, np.nan),
        past_limit=np.zeros(count, bool),
    )
