"""Each node's own forecast: the input of the plan."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from reliability.analysis import signs
from reliability.analysis.record import node_record
from reliability.analysis.types import TypeResult
from reliability.history import History
from reliability.methods.arrays import YEAR_DAYS, Flags, Floats
from reliability.methods.credibility import NodeRates, Peers, node_rates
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
    nodes, count = history.nodes, len(history.nodes)
    if not count:
        none = np.zeros(0)
        return Outlook(none, none, none, none, none, none > 0)
    rates = own_rates(history, types)
    per_day = rates.per_day
    working = history.in_service[nodes.vehicle]
    totals, sizes = (np.bincount(nodes.type, part * working, len(types)) for part in (per_day, 1))
    average = (totals / np.maximum(sizes, 1))[nodes.type]
    factor = np.divide(per_day, average, out=np.ones(count), where=average > 0)
    bounds = [result["rates"]["per_year"] or {"value": 0, "upper": 0} for result in types]
    value, upper = (np.array([b[key] for b in bounds], float)[nodes.type] for key in ("value", "upper"))
    return Outlook(
        defects_per_day=per_day,
        defects_per_day_upper=np.divide(per_day * upper, value, out=upper / YEAR_DAYS, where=value > 0),
        factor=factor,
        condition_due=np.full(count, np.inf),
        remaining_days=np.full(count, np.nan),
        past_limit=np.zeros(count, bool),
        details=_details(history, rates),
    )


def own_rates(history: History, types: list[TypeResult]) -> NodeRates:
    nodes, record = history.nodes, node_record(history, types)
    model = np.unique(history.vehicles.model[nodes.vehicle], return_inverse=True)[1]
    return node_rates(
        record.counts, record.exposure_days, record.edges, Peers(nodes.type, nodes.vehicle, model)
    )


def _details(history: History, rates: NodeRates) -> dict[int, dict[str, Any]]:
    """`reliability.risk` puts these into words."""
    counts, days = signs.counts_since(history, history.end - signs.RECORD_DAYS)
    columns = {
        "incidents": counts.astype(int),
        "usual": (signs.type_rate(history, counts, days) * days).round(3),
        "days": np.ceil(days).astype(int),
        "vehicle_factor": rates.vehicle_factor.round(2),
        "model_factor": rates.model_factor.round(2),
    }
    rows = zip(*(column.tolist() for column in columns.values()), strict=True)
    details = {node: dict(zip(columns, row, strict=True)) for node, row in enumerate(rows)}
    for name, found in (("repeat", signs.repeat_failures(history)), ("jump", signs.jumped_rates(history))):
        for node, sign in found.items():
            details[node][name] = sign
    return details
