"""An equipment type's incidents and exposure by month and by vehicle model, and its incidents by cause."""

from collections import Counter
from typing import Any

import numpy as np

from fleet.names import fold
from reliability.history import History, Incidents, to_date
from reliability.history.calendar import month_starts
from reliability.methods.arrays import YEAR_DAYS, Ints

LISTED_CAUSES = 12


def breakdown_of(history: History, type: int) -> dict[str, Any]:
    """Counts only: rates and their bounds are quickly had from them."""
    nodes, log = history.nodes.take(history.nodes_of(type)), history.incidents_of(type)
    edges = month_starts(history.start, history.end)
    month = np.minimum(np.searchsorted(edges, log.at, side="right") - 1, len(edges) - 2)
    month_days = np.diff(history.exposed_days(nodes.vehicle[:, None], until=edges).sum(axis=0))
    months = [{"month": to_date(day)} for day in edges[:-1]]

    models = [{"model": name} for name in (None, *(model.name for model in history.models))]
    days = history.exposed_days(nodes.vehicle)
    model_days = np.bincount(history.vehicles.model[nodes.vehicle] + 1, days, len(models))
    return {
        "months": _rows(months, month_days, month, log),
        "models": _rows(models, model_days, history.vehicles.model[log.vehicle] + 1, log),
        **_causes(log),
    }


def _rows(labels: list[Any], days: Any, group: Ints, log: Incidents) -> list[dict[str, Any]]:
    faults, failures = (np.bincount(group[kind], minlength=len(days)) for kind in (~log.failure, log.failure))
    return [
        label
        | {"faults": faults[index], "failures": failures[index], "exposure_years": days[index] / YEAR_DAYS}
        for index, label in enumerate(labels)
        if days[index] > 1e-6
    ]


def _causes(log: Incidents) -> dict[str, Any]:
    """Causes are free text. Spellings that differ in case are one, and the rarest are summed under None."""
    spellings: dict[str, str] = {}
    counts: Counter[str | None] = Counter()
    for cause, count in Counter(log.cause.tolist()).most_common():
        counts[spellings.setdefault(fold(cause), cause)] += count
    unstated = counts.pop("", 0)
    listed = counts.most_common(LISTED_CAUSES)
    if others := counts.total() - sum(count for _, count in listed):
        listed.append((None, others))
    return {"causes": [{"cause": cause, "incidents": count} for cause, count in listed], "no_cause": unstated}
