"""Carries due dates and intervals from one run to the next."""

from dataclasses import replace

import numpy as np

from depot.planning.due import DueDates
from depot.planning.models import KeptDates
from depot.planning.plan import Kept
from depot.planning.policy.needs import Settled, nodes_in_service
from fleet.models import Depot
from reliability.history import History, to_date

# The days written last. The newest are kept too, so that a look at the past with `as_of` loses nothing.
DAYS_KEPT = 3
# A change of more than both of these, within one day, means that the depot is still being loaded.
LOADING_RECORDS, LOADING_SHARE = 20, 0.1

Keys = list[tuple[int, int, int]]


def load_kept(depot: Depot, history: History) -> Kept:
    """Intervals come from an earlier day only, so that a second run of a day repeats the first."""
    today, keys = to_date(history.end), _keys(history)
    days = KeptDates.objects.filter(depot=depot)
    older = _aligned(days.filter(as_of__lt=today).order_by("-as_of").first(), keys)
    if (latest := days.filter(as_of=today).first()) is None:
        return older
    due = _aligned(latest, keys).due
    if _far_apart(latest.incidents, len(history.incidents)) or _far_apart(len(latest.nodes), len(keys)):
        # Dates assumed today from part of the records would make the plan depend on the order of imports.
        before = np.where(np.isnan(older.due.last_service), older.due.inspection, np.nan)
        due = replace(due, inspection=np.where(np.isnan(due.last_service), before, due.inspection))
    return Kept(due, older.settled)


def keep(depot: Depot, history: History, kept: Kept) -> None:
    days = np.column_stack([kept.due.last_service, kept.due.inspection, kept.due.renewal]).tolist()
    nodes = [
        [*key, *(int(day) if abs(day) < np.inf else None for day in own), *settled]
        for key, own, settled in zip(
            _keys(history), days, np.column_stack(kept.settled).round(4).tolist(), strict=True
        )
    ]
    values = {"incidents": len(history.incidents), "nodes": nodes}
    stored = KeptDates.objects.filter(depot=depot)
    if not stored.filter(as_of=to_date(history.end)).update(**values):
        KeptDates.objects.create(depot=depot, as_of=to_date(history.end), **values)
        ids = stored.values_list("pk", flat=True)
        stored.exclude(pk__in=[*ids.order_by("-as_of")[:2], *ids.order_by("-pk")[:DAYS_KEPT]]).delete()


def _far_apart(before: int, now: int) -> bool:
    return abs(now - before) > max(LOADING_RECORDS, LOADING_SHARE * before)


def _keys(history: History) -> Keys:
    nodes = history.nodes.take(nodes_in_service(history))
    type_ids = np.array([facts.id for facts in history.types], np.int64)
    columns = (history.vehicles.id[nodes.vehicle], type_ids[nodes.type], nodes.position)
    return list(zip(*(column.tolist() for column in columns), strict=True))


def _aligned(stored: KeptDates | None, keys: Keys) -> Kept:
    rows = {tuple(row[:3]): row[3:] for row in (stored.nodes if stored else [])}
    *days, cycle, spacing = np.array([rows.get(key, [None] * 5) for key in keys], float).reshape(-1, 5).T
    return Kept(DueDates(*days), Settled(cycle, spacing))
