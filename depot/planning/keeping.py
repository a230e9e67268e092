"""Carries due dates from one run to the next."""

from dataclasses import replace

import numpy as np

from depot.planning.due import DueDates
from depot.planning.models import KeptDates
from depot.planning.policy.needs import nodes_in_service
from fleet.models import Depot
from reliability.history import History, to_date

# Besides the newest day, so that a look at the past with `as_of` loses nothing.
DAYS_KEPT = 3
# A change of more than both of these, within one day, means that the depot is still being loaded.
LOADING_RECORDS, LOADING_SHARE = 20, 0.1


def earlier_dates(depot: Depot, history: History) -> DueDates | None:
    today, keys = to_date(history.end), _keys(history)
    days = KeptDates.objects.filter(depot=depot, as_of__lte=today).order_by("-as_of")
    if (kept := days.first()) is None:
        return None
    dates = _dates(kept, keys)
    if kept.as_of == today and (
        _grew(kept.incidents, len(history.incidents)) or _grew(len(kept.nodes), len(keys))
    ):
        # Dates assumed today from part of the records would make the plan depend on the order of imports.
        older = _dates(days.exclude(pk=kept.pk).first(), keys)
        before = np.where(np.isnan(older.last_service), older.inspection, np.nan)
        return replace(dates, inspection=np.where(np.isnan(dates.last_service), before, dates.inspection))
    return dates


def keep_dates(depot: Depot, history: History, due: DueDates) -> None:
    days = np.column_stack([due.last_service, due.inspection, due.renewal]).tolist()
    nodes = [
        [*key, *(int(day) if abs(day) < np.inf else None for day in own)]
        for key, own in zip(_keys(history), days, strict=True)
    ]
    values = {"incidents": len(history.incidents), "nodes": nodes}
    kept, _ = KeptDates.objects.update_or_create(depot=depot, as_of=to_date(history.end), defaults=values)
    others = KeptDates.objects.filter(depot=depot).exclude(pk=kept.pk).values_list("pk", flat=True)
    spared = [kept.pk, *others.order_by("-as_of")[:1], *others.order_by("-pk")[:DAYS_KEPT]]
    KeptDates.objects.filter(depot=depot).exclude(pk__in=spared).delete()


def _grew(before: int, now: int) -> bool:
    return abs(now - before) > max(LOADING_RECORDS, LOADING_SHARE * before)


def _keys(history: History) -> list[tuple[int, int, int]]:
    nodes = history.nodes.take(nodes_in_service(history))
    type_ids = np.array([facts.id for facts in history.types], np.int64)
    columns = (history.vehicles.id[nodes.vehicle], type_ids[nodes.type], nodes.position)
    return list(zip(*(column.tolist() for column in columns), strict=True))


def _dates(kept: KeptDates | None, keys: list[tuple[int, int, int]]) -> DueDates:
    days = {tuple(row[:3]): row[3:] for row in (kept.nodes if kept else [])}
    return DueDates(*np.array([days.get(key, [None] * 3) for key in keys], float).reshape(-1, 3).T)
