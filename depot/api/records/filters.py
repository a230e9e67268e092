"""The filters of a kind's list, derived from its fields."""

from dataclasses import replace
from datetime import date
from functools import cache
from typing import Any

from django.db.models import Q, QuerySet

from depot.api.records.identity import find_pk
from fleet.models import Depot
from fleet.names import fold
from fleet.records import Kind
from fleet.records.days import from_day, up_to_day
from fleet.records.fields import Choice, Day, Field, Flag, Integer, Reference, Text
from fleet.records.lookup import Lookup

DAYS = (
    Day("date", "Only this day, in the depot's time zone"),
    Day("date_from", "From this day"),
    Day("date_to", "Up to and including this day"),
)
ORDER = Choice("order", "Oldest or newest first", default="date", choices=(("date", ""), ("-date", "")))
ID = Text("id", "Only the record with this id")
CHANGED_SINCE = Integer("changed_since", "Only records added or edited after this revision", maximum=1e15)


@cache
def _by_value(kind: Kind) -> tuple[Field, ...]:
    texts = (kind.named_by, "serial", "code")
    return tuple(
        replace(field, required=False, default=None, help="")
        for field in kind.fields
        if isinstance(field, Reference | Choice | Flag | Integer) or field.name in texts
    )


def filters_of(kind: Kind) -> tuple[Field, ...]:
    return (ID, *_by_value(kind), *((*DAYS, ORDER) if kind.is_log else ()), CHANGED_SINCE)


def day_range(query: dict[str, Any]) -> tuple[date | None, date | None]:
    """The first and last day that the `DAYS` filters leave."""
    first = max(filter(None, (query["date"], query["date_from"])), default=None)
    return first, min(filter(None, (query["date"], query["date_to"])), default=None)


def filtered(depot: Depot, kind: Kind, query: dict[str, Any]) -> QuerySet[Any]:
    records, lookup = kind.records(depot), Lookup(depot)
    for field in _by_value(kind):
        if (value := query[field.name]) is not None:
            records = records.filter(_matching(kind, field, value, lookup))
    if query["id"]:
        records = records.filter(pk=find_pk(depot, kind, query["id"]))
    if query["changed_since"] is not None:
        records = records.filter(revision__gt=query["changed_since"])
    if not kind.is_log:
        return records.order_by("key")
    first, last = day_range(query)
    if first:
        records = records.filter(from_day(first, depot.zone))
    if last:
        records = records.filter(up_to_day(last, depot.zone))
    return records.order_by("at", "pk") if query["order"] == "date" else records.order_by("-at", "-pk")


def _matching(kind: Kind, field: Field, value: Any, lookup: Lookup) -> Q:
    if isinstance(field, Reference):
        pk = lookup.ids(field.to).get(fold(value))
        return Q(**{field.column: pk}) if pk else Q(pk__in=[])
    return Q(key=fold(value)) if field.name == kind.named_by else Q(**{field.column: value})
