"""How the API names a record: by the `id` that its sender gave, or else by `~` and its primary key."""

import re
from collections.abc import Iterator
from typing import Any

from django.db.models import QuerySet

from fleet.models import Depot
from fleet.names import fold
from fleet.records import Kind, Row, read_rows
from fleet.records.reading import read_row

_OWN_ID = re.compile(r"~([0-9]{1,18})")


def public_id(pk: int, external_id: str | None) -> str:
    return external_id or f"~{pk}"


def own_pk(record_id: object) -> int | None:
    """The primary key in an id that the server made."""
    match = isinstance(record_id, str) and _OWN_ID.fullmatch(record_id)
    return int(match[1]) if match else None


def find_pk(depot: Depot, kind: Kind, record_id: str) -> int | None:
    """Vehicles, models, equipment types and parameters also answer to their number, name or code."""
    if "\0" in record_id or not record_id.strip():
        return None
    keys = kind.records(depot).values_list("pk", flat=True)
    found = None
    if kind.is_log:
        # The exclusion lets the database use its partial index.
        found = keys.exclude(external_id="").filter(external_id=record_id.strip()).first()
    elif kind.named_by:
        found = keys.filter(key=fold(record_id)).first()
    if found is None and (pk := own_pk(record_id)):
        found = keys.filter(pk=pk).first()
    return found


def public_rows(depot: Depot, kind: Kind, records: QuerySet[Any]) -> Iterator[Row]:
    return map(_public, read_rows(depot, kind, records))


def public_row(depot: Depot, kind: Kind, pk: int) -> Row | None:
    row = read_row(depot, kind, pk)
    return row and _public(row)


def _public(row: Row) -> Row:
    record_id = public_id(row["pk"], row.pop("id", None))
    return {"id": record_id} | {name: None if value == "" else value for name, value in row.items()}
