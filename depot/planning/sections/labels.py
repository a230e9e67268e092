"""What the rows of nodes and of jobs both say of a node."""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import Any

import numpy as np

from depot.planning.plan import Plan
from depot.planning.stored import Visit, VisitBrief
from reliability.history import to_date
from reliability.methods.arrays import Ints

MOST_NAMES = 5


@lru_cache(maxsize=4096)
def iso(day: float) -> str:
    return to_date(day).isoformat()


def naming(code: str, names: Iterable[str], **values: Any) -> Iterator[dict[str, Any]]:
    """A warning about those things, if there are any."""
    if listed := list(names):
        yield {"code": code, "names": listed[:MOST_NAMES], "count": len(listed), **values}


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


def identities(plan: Plan, type: Ints, position: Ints, group: Ints) -> list[dict[str, Any]]:
    """A type of -1, for work on the whole vehicle, has no id, code or name."""
    names: list[dict[str, Any]] = [
        *(
            {"equipment_id": result.id, "equipment": result.code, "name": result.name}
            for result in plan.types
        ),
        {"equipment_id": None, "equipment": None, "name": ""},
    ]
    return [
        {**names[row[0]], "position": row[1], "group": row[2]}
        for row in zip(type.tolist(), position.tolist(), group.tolist(), strict=True)
    ]


def brief(visit: Visit) -> VisitBrief:
    jobs = visit["jobs"]
    return {
        "date": visit["date"],
        "shift": visit["shift"],
        "order_id": visit["order_id"],
        "minutes": visit["minutes"],
        "jobs": len(jobs),
        "late_jobs": sum(job["late"] for job in jobs),
        "group": min((job["group"] for job in jobs), default=4),
    }
