"""Carries due dates and intervals from one run to the next."""

from dataclasses import asdict, fields, replace

import numpy as np

from depot.planning.due import DueDates
from depot.planning.intervals.needs import Settled, planned_nodes
from depot.planning.plan import Kept
from depot.workshop.models import KeptDates
from fleet.models import Depot
from reliability.history import History, to_date
from reliability.methods.arrays import Floats, Ints
from reliability.results import plain

# The days written last. The newest are kept too, so that a look at the past with `as_of` loses nothing.
DAYS_KEPT = 3
# A change of more than both of these, within one day, means that the depot is still being loaded.
LOADING_RECORDS, LOADING_SHARE = 20, 0.1

Keys = dict[str, Ints]


def load_kept(depot: Depot, history: History) -> Kept:
    """Intervals come from an earlier day only, so that a second run of a day repeats the first."""
    today, keys = to_date(history.end), _keys(depot, history)
    days = KeptDates.objects.filter(depot=depot)
    older = _aligned(days.filter(as_of__lt=today).order_by("-as_of").first(), keys)
    if (latest := days.filter(as_of=today).first()) is None:
        return older
    due, nodes = _aligned(latest, keys).due, (len(latest.nodes["position"]), len(keys["position"]))
    if _far_apart(latest.incidents, len(history.incidents)) or _far_apart(*nodes):
        # Dates assumed today from part of the records would make the plan depend on the order of imports.
        before = np.where(np.isnan(older.due.last_service), older.due.inspection, np.nan)
        due = replace(due, inspection=np.where(np.isnan(due.last_service), before, due.inspection))
    return Kept(due, older.settled)


def keep(depot: Depot, history: History, kept: Kept) -> None:
    columns = _keys(depot, history) | asdict(kept.due) | kept.settled._asdict()
    nodes = plain({name: column.round(4) for name, column in columns.items()})
    values = {"incidents": len(history.incidents), "nodes": nodes}
    stored = KeptDates.objects.filter(depot=depot)
    if not stored.filter(as_of=to_date(history.end)).update(**values):
        KeptDates.objects.create(depot=depot, as_of=to_date(history.end), **values)
        ids = stored.values_list("pk", flat=True)
        stored.exclude(pk__in=[*ids.order_by("-as_of")[:2], *ids.order_by("-pk")[:DAYS_KEPT]]).delete()


def _far_apart(before: int, now: int) -> bool:
    return abs(now - before) > max(LOADING_RECORDS, LOADING_SHARE * before)


def _keys(depot: Depot, history: History) -> Keys:
    nodes = history.nodes.take(planned_nodes(history, depot.horizon_days))
    type_ids = np.array([facts.id for facts in history.types], np.int64)
    return {
        "vehicle_id": history.vehicles.id[nodes.vehicle],
        "equipment_id": type_ids[nodes.type],
        "position": nodes.position,
    }


def _aligned(stored: KeptDates | None, keys: Keys) -> Kept:
    """A node or a column that was not stored is NaN."""
    columns = stored.nodes if stored else {}
    known = {key: row for row, key in enumerate(zip(*(columns.get(name, []) for name in keys), strict=True))}
    rows = [known.get(key, -1) for key in zip(*(column.tolist() for column in keys.values()), strict=True)]

    def read(name: str) -> Floats:
        return np.array([*columns.get(name, [None] * len(known)), None], float)[rows]

    return Kept(
        DueDates(*(read(field.name) for field in fields(DueDates))), Settled(*map(read, Settled._fields))
    )
