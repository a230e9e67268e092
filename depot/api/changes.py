"""What changed since a client's last call: each record as it now stands, and the deletions."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _
from rest_framework.request import Request
from rest_framework.response import Response

from depot.api.endpoint import Endpoint
from depot.api.paging import PAGE_SIZE, link
from depot.api.problems import Problem
from depot.api.records.identity import public_id, public_rows
from depot.api.visits.listing import ORDER_KINDS, describe_orders
from depot.workshop.models import WorkOrder
from fleet.errors import Refused
from fleet.models import ChangeItem, Depot
from fleet.records import KINDS
from fleet.records.fields import Choice, Field, Text
from fleet.snapshot import snapshot

# A stream has no revisions of its own to be followed by.
FED = [name for name, kind in KINDS.items() if not kind.streamed]
# Only for clients that ask, since older ones know no such kind.
VISITS = "visits"
# Within a revision deletions come first, since an id may be deleted and then used again.
# Clients store these numbers in their cursors, so work orders leave room for later kinds of record.
DELETIONS, END = 0, 99
SOURCES = {name: number for number, name in enumerate(FED, 1)} | {VISITS: END - 1}
CURSOR_PATTERN = r"^[0-9]{1,18}(-[0-9]{1,2}-[0-9]{1,18})?$"


class Position(NamedTuple):
    """A place in the feed. With only a revision, it lies after all of that revision's changes."""

    revision: int
    source: int = END
    pk: int = 0

    def __str__(self) -> str:
        return str(self.revision) if self.source >= END else "-".join(map(str, self))


@dataclass(frozen=True)
class Cursor(Text):
    def clean(self, value: Any) -> Any:
        if not re.fullmatch(CURSOR_PATTERN, value):
            raise Refused(_("Not a cursor from an earlier answer."))
        return Position(*map(int, value.split("-")))


class ChangeFeed(Endpoint):
    def parameters(self, method: str) -> Sequence[Field]:
        return (
            Cursor("since", "The `cursor` of the last answer, or a revision", default=Position(0)),
            Choice("kind", "Only this kind of record", choices=tuple((name, "") for name in SOURCES)),
            Choice("include", "Work orders too", choices=((VISITS, ""),)),
            PAGE_SIZE,
        )

    def get(self, request: Request) -> Response:
        since, size = self.query["since"], self.query["page_size"]
        kinds = [self.query["kind"]] if self.query["kind"] else FED
        if self.query["include"] and VISITS not in kinds:
            kinds = [*kinds, VISITS]
        with snapshot():
            self.depot.refresh_from_db()
            if since.revision > self.depot.revision:
                message = _("The cursor is ahead of the depot, as after a restore. Start again without it.")
                raise Problem(410, message)
            positions = sorted(_positions(self.depot, kinds, since, size + 1))
            results = _entries(self.depot, positions[:size])
        more = len(positions) > size
        cursor = str(positions[size - 1] if more else Position(self.depot.revision))
        return Response(
            {"cursor": cursor, "next": link(self, since=cursor) if more else None, "results": results}
        )


def _positions(depot: Depot, kinds: list[str], since: Position, limit: int) -> Iterator[Position]:
    """The first `limit` places after `since`, of each source."""
    recorded = [*kinds, *ORDER_KINDS] if VISITS in kinds else kinds
    deletions = ChangeItem.objects.filter(change__depot=depot, kind__in=recorded, after__isnull=True)
    yield from _following(deletions, "change__revision", DELETIONS, since, limit)
    for name in kinds:
        rows = WorkOrder.objects.filter(depot=depot) if name == VISITS else KINDS[name].records(depot)
        yield from _following(rows, "revision", SOURCES[name], since, limit)


def _following(
    rows: QuerySet[Any], revision: str, source: int, since: Position, limit: int
) -> list[Position]:
    rows = rows.filter(**{f"{revision}__gte": since.revision + (source < since.source)})
    if source == since.source:
        rows = rows.filter(Q(**{f"{revision}__gt": since.revision}) | Q(pk__gt=since.pk))
    keys = rows.order_by(revision, "pk").values_list(revision, "pk")[:limit]
    return [Position(number, source, pk) for number, pk in keys]


def _entries(depot: Depot, positions: list[Position]) -> list[dict[str, Any]]:
    keys = defaultdict(list)
    for position in positions:
        keys[position.source].append(position.pk)
    found = {
        source: _upserts(depot, name, keys[source]) for name, source in SOURCES.items() if source in keys
    }
    found[DELETIONS] = _deletions(keys[DELETIONS])
    return [{"revision": position.revision} | found[position.source][position.pk] for position in positions]


def _upserts(depot: Depot, name: str, pks: list[int]) -> dict[int, dict[str, Any]]:
    if name == VISITS:
        rows = describe_orders(depot, pks)
    else:
        records = KINDS[name].records(depot).filter(pk__in=pks)
        rows = {row["pk"]: row for row in public_rows(depot, KINDS[name], records)}
    return {
        pk: {"kind": name, "id": row["id"], "pk": pk, "deleted": False, "record": row}
        for pk, row in rows.items()
    }


def _deletions(pks: list[int]) -> dict[int, dict[str, Any]]:
    items = ChangeItem.objects.filter(pk__in=pks).values_list("pk", "kind", "record_id", "before")
    return {
        item: {
            "kind": VISITS if kind in ORDER_KINDS else kind,
            "id": str(pk) if kind in ORDER_KINDS else public_id(pk, (before or {}).get("external_id")),
            "pk": pk,
            "deleted": True,
            "record": None,
        }
        for item, kind, pk, before in items
    }
