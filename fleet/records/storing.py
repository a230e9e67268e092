"""Puts new records into their table."""

from collections.abc import Sequence
from operator import itemgetter

from fleet.names import fold
from fleet.records import bulk
from fleet.records.batch import Batch
from fleet.records.kind import Columns, Kind, Row


def insert_records(batch: Batch, kind: Kind, records: list[Columns], itemise: bool) -> None:
    """With `itemise`, each record is told its key and put on the change record; else they are counted."""
    streams = batch.streams(kind)
    # A stream belongs to no change, so that undoing none removes it.
    added_revision = 0 if streams else batch.revision
    fixed = {"depot_id": batch.depot.pk, "added_revision": added_revision, "revision": batch.revision}
    if itemise:
        created = kind.model._default_manager.bulk_create(kind.model(**fixed, **record) for record in records)
        for record, instance in zip(records, created, strict=True):
            record["id"] = instance.pk
    elif records:
        columns = [*kind.defaults, "key"]
        values, tail = itemgetter(*columns), tuple(fixed.values())
        bulk.insert(kind.model, [*columns, *fixed], [values(record) + tail for record in records])
    if streams:
        batch.streamed += records
    elif itemise:
        for record in records:
            batch.record(kind.name, record["id"], None, record)
    else:
        batch.count_added(kind.name, len(records))


def parents_first(rows: Sequence[Row]) -> list[int]:
    """The rows' indexes, with each assembly before its parts."""
    parents = {
        fold(str(row.get(field) or "")): fold(str(row.get("parent") or ""))
        for row in rows
        for field in ("name", "code")
    }

    def depth(index: int) -> int:
        above: set[str] = set()
        parent = fold(str(rows[index].get("parent") or ""))
        while parent and parent in parents and parent not in above:
            above.add(parent)
            parent = parents[parent]
        return len(above)

    return sorted(range(len(rows)), key=depth)
