"""Hands the items of a request to the record services."""

from collections import Counter
from collections.abc import Collection
from functools import cache
from typing import Any

from django.utils.translation import gettext as _

from depot.api.parsing import flat_object
from depot.api.problems import error_entry
from depot.api.records.identity import own_pk, public_id
from depot.api.records.sorting import sort_items
from fleet.errors import Refused
from fleet.records import INCIDENTS, Batch, Kind, Outcome, Row, Status, Writer


@cache
def _names(kind: Kind) -> dict[str, None]:
    # What the server adds to a record is let through, so that one that was read can be sent back.
    return dict.fromkeys([*kind.by_name, "id", "pk", "revision"])


def write_items(batch: Batch, kind: Kind, items: list[Any], create_missing: Collection[str]) -> list[Outcome]:
    """One outcome for each item. The good ones are stored."""
    items = list(map(_without_warnings, items))
    writer, names = Writer(batch, kind, create_missing), _names(kind)
    named = _named_by_own_id(batch, kind, items)
    settled: dict[int, Outcome] = {}
    for index, item in enumerate(items):
        try:
            if pk := _stored_pk(flat_object(item, names), named):
                settled[index] = writer.edit(pk, _without_own_id(item))
        except Refused as problem:
            settled[index] = Outcome(Status.REJECTED, problem=problem.with_traceback(None))
    new = [item for index, item in enumerate(items) if index not in settled]
    if kind is INCIDENTS:
        sort_items(batch, new, "equipment" in create_missing)
    written = writer.write(new)
    writer.fill_ids(
        [outcome for outcome in written if outcome.record and not outcome.record.get("external_id")]
    )
    remaining = iter(written)
    return [settled.get(index) or next(remaining) for index in range(len(items))]


def _named_by_own_id(batch: Batch, kind: Kind, items: list[Any]) -> dict[str, int]:
    """Primary keys by those of the items' ids that have the form of the server's."""
    ids = [item["id"] for item in items if type(item) is dict and own_pk(item.get("id"))]
    if not ids:
        return {}
    records = kind.records(batch.depot)
    named = {
        public_id(pk, None): pk for pk in records.filter(pk__in=map(own_pk, ids)).values_list("pk", flat=True)
    }
    if kind.is_log:
        # A file may have brought such ids from another installation.
        named.update(
            records.exclude(external_id="").filter(external_id__in=ids).values_list("external_id", "pk")
        )
    return named


def _stored_pk(row: Row, named: dict[str, int]) -> int | None:
    record_id = row.get("id")
    if not own_pk(record_id):
        return None
    if record_id not in named:
        raise Refused(_("No record has this id. Ids like ~12 are given by the server."), "id", record_id)
    return named[record_id]


def _without_warnings(item: Any) -> Any:
    """The answer to a write can be sent back too."""
    return {name: value for name, value in item.items() if name != "warnings"} if type(item) is dict else item


def _without_own_id(row: Row) -> Row:
    return {name: value for name, value in row.items() if name != "id" or not own_pk(value)}


def edit_item(batch: Batch, kind: Kind, pk: int, item: Any, *, whole: bool) -> None:
    """With `whole`, the fields that the item leaves out are cleared, but for the id."""
    row = flat_object(_without_warnings(item), _names(kind))
    if _stored_pk(row, _named_by_own_id(batch, kind, [row])) not in (None, pk):
        raise Refused(_("This is the id of another record."), "id", row["id"])
    cleared = {name: None for name in kind.by_name if whole and name != "id"}
    Writer(batch, kind).edit(pk, cleared | _without_own_id(row))


def summary(outcomes: list[Outcome]) -> dict[str, Any]:
    counts = Counter(outcome.status for outcome in outcomes)
    return {
        "read": len(outcomes),
        "added": counts[Status.ADDED],
        "updated": counts[Status.UPDATED],
        "unchanged": counts[Status.UNCHANGED],
        "duplicates": counts[Status.DUPLICATE],
        "rejected": [error_entry(o.problem, index) for index, o in enumerate(outcomes) if o.problem],
        "results": [{"id": outcome_id(outcome), "status": outcome.status} for outcome in outcomes],
    }


def outcome_id(outcome: Outcome) -> str | None:
    record = outcome.record
    return public_id(record.get("id", 0), record.get("external_id")) if record else None
