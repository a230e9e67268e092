"""What the rows of nodes and of jobs both say of a node."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any

import numpy as np

from depot.planning.plan import Plan
from reliability.history import to_date

# A node whose rate is this many times its type's, or that many times less, has it said in its reason.
NOTABLE_FACTOR = 1.5


@lru_cache(maxsize=4096)
def iso(day: float) -> str:
    return to_date(day).isoformat()


def records(**columns: Any) -> Iterator[dict[str, Any]]:
    """A dict for each row of some columns. Numbers keep six digits, and NaN becomes None."""
    lists = [_listed(column) for column in columns.values()]
    return (dict(zip(columns, row, strict=True)) for row in zip(*lists, strict=True))


def _listed(column: Any) -> list[Any]:
    if not isinstance(column, np.ndarray):
        return list(column)
    if column.dtype.kind != "f":
        return column.tolist()
    return [float(f"{value:.6g}") if abs(value) < np.inf else None for value in column.tolist()]


def identities(plan: Plan) -> list[dict[str, Any]]:
    rules = [
        {"equipment_id": result.id, "equipment": result.code, "name": result.name} for result in plan.types
    ]
    risks = plan.risks
    columns = (risks.type, plan.history.nodes.position[risks.node], risks.group)
    return [
        {**rules[type], "position": position, "group": group}
        for type, position, group in zip(*(column.tolist() for column in columns), strict=True)
    ]


def inspection_reasons(plan: Plan) -> list[dict[str, Any]]:
    risks, choice = plan.risks, plan.choice
    factors, interval = plan.outlook.factor[risks.node], choice.cycles.interval
    notable = np.maximum(factors, 1 / np.maximum(factors, 1e-9)) >= NOTABLE_FACTOR
    reasons = list(
        records(code=["interval"] * len(risks), days=interval.astype(int), limit=choice.limited_by)
    )
    for risk in np.flatnonzero(notable):
        reasons[risk]["factor"] = round(float(factors[risk]), 2)
    for risk in np.flatnonzero(interval < risks.floor):
        reasons[risk]["without_adjusting"] = True
    return reasons


def renewal_reason(plan: Plan, risk: int, first: bool = True) -> dict[str, Any]:
    node = plan.risks.node[risk]
    if first and plan.renewals.for_condition[risk]:
        code = "past_limit" if plan.outlook.past_limit[node] else "condition"
        return {
            "code": code,
            "parameter": plan.outlook.details.get(node, {}).get("condition", {}).get("parameter", ""),
        }
    replacement = plan.replacements[plan.risks.type[risk]]
    return {"code": "age", "age": replacement["age"], "unit": replacement["unit"]}
