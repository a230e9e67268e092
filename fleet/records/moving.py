"""Gives stored records another vehicle or equipment type, and with it another key."""

from collections.abc import Iterable, Sequence
from typing import Any

from django.db.models import QuerySet

from fleet.records import bulk
from fleet.records.batch import Batch
from fleet.records.kind import Columns, Kind
from fleet.records.twins import differences, free_key
from fleet.records.writer import CHUNK_ROWS


def stored_columns(kind: Kind, records: QuerySet[Any]) -> list[Columns]:
    return list(records.order_by("pk").values("id", "key", "added_revision", *kind.defaults))


def move(batch: Batch, kind: Kind, moves: Sequence[tuple[Columns, Columns]]) -> None:
    """Each stored record gets the columns beside it.

    Events that come to look the same are all kept. Any other record that repeats one is deleted.
    """
    for start in range(0, len(moves), CHUNK_ROWS):
        pairs = [(old, old | new) for old, new in moves[start : start + CHUNK_ROWS] if differences(old, new)]
        taken = _Identities(batch, kind, [kind.key(new) for _old, new in pairs])
        for old, new in pairs:
            new["key"] = kind.key(new)
            if new["key"] != old["key"] and taken.holds(new):
                if "occurrence" not in new:
                    kind.records(batch.depot).filter(pk=old["id"]).delete()
                    batch.record(kind.name, old["id"], old, None)
                    continue
                new |= free_key(kind, new, taken)
            taken.add(new)
            bulk.update(kind.model, old["id"], differences(old, new) | {"revision": batch.revision})
            batch.record(kind.name, old["id"], old, new)


class _Identities:
    """What the table's unique constraint forbids a second time, among the records with certain keys."""

    def __init__(self, batch: Batch, kind: Kind, keys: Iterable[Any]) -> None:
        self._records = kind.records(batch.depot)
        self._columns = ["key", *(name for name in ("external_id", kind.measure) if name in kind.defaults)]
        self._taken = set(self._records.filter(key__in=keys).values_list(*self._columns))

    def holds(self, record: Columns) -> bool:
        return tuple(record[name] for name in self._columns) in self._taken

    def add(self, record: Columns) -> None:
        self._taken.add(tuple(record[name] for name in self._columns))

    def __contains__(self, key: object) -> bool:
        return self._records.filter(key=key).exists()
