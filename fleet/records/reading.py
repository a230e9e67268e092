"""Stored records as rows of public fields, which the writer takes back unchanged."""

from collections.abc import Iterable, Iterator
from datetime import date, datetime, time, timezone
from typing import Any
from zoneinfo import ZoneInfo

from django.db.models import QuerySet

from fleet.compiled import Compiled
from fleet.models import Depot
from fleet.records.fields import Ending, Reference
from fleet.records.kind import Kind, Row
from fleet.records.kinds import KINDS


def read_rows(depot: Depot, kind: Kind, records: QuerySet[Any] | None = None) -> Iterator[Row]:
    """Typed rows in the depot's time, each with its `pk` and `revision`. `records` narrows or orders them."""
    if records is None:
        records = kind.records(depot).order_by(*_order(kind))
    return _rows(depot, kind, records.values_list(*_paths(kind)).iterator(chunk_size=5000))


def read_row(depot: Depot, kind: Kind, pk: int) -> Row | None:
    return next(_rows(depot, kind, _one(depot.pk, pk, kind=kind)), None)


def _paths(kind: Kind) -> list[str]:
    fields = kind.stored_fields
    paths = [f"{f.name}__{KINDS[f.to].named_by}" if isinstance(f, Reference) else f.column for f in fields]
    return ["pk", "revision", *paths]


_one = Compiled(lambda depot, pk, kind: kind.records(depot).filter(pk=pk).values_list(*_paths(kind)))


def _rows(depot: Depot, kind: Kind, stored: Iterable[Any]) -> Iterator[Row]:
    fields = kind.stored_fields
    blank = dict.fromkeys(field.name for field in kind.fields if not field.is_stored)
    names = ["pk", "revision", *(field.name for field in fields)]
    zone, endings = depot.zone, [field.name for field in fields if isinstance(field, Ending)]
    for values in stored:
        row = dict(zip(names, values, strict=True), **blank)
        if kind.is_log:
            row["date"], row["time"] = local_day_and_time(row["date"], zone)
        for name in endings:
            row[name] = row[name] and row[name].astimezone(zone)
        yield row


def _order(kind: Kind) -> list[str]:
    if kind.is_log:
        return ["at", "pk"]
    named = [f"{field.name}__key" for field in kind.fields if isinstance(field, Reference)]
    return ["key"] if kind.named_by else [*named, "key"]


def local_day_and_time(moment: datetime, zone: ZoneInfo) -> tuple[date, time]:
    local = moment.astimezone(zone)
    if local.fold:
        # The hour that comes twice when clocks go back needs its offset to be told apart.
        return local.date(), local.time().replace(fold=0, tzinfo=timezone(local.utcoffset()))  # type: ignore[arg-type]
    return local.date(), local.time()
