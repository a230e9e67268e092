from collections.abc import Sequence
from typing import Any
from urllib.parse import quote

from django.utils.translation import gettext as _
from rest_framework.request import Request
from rest_framework.response import Response

from depot.api.endpoint import Endpoint, idempotent
from depot.api.paging import PAGING, page_of
from depot.api.parsing import LARGEST_BATCH, batch_too_large
from depot.api.problems import Problem
from depot.api.records.filters import filtered, filters_of
from depot.api.records.identity import find_pk, public_row, public_rows
from depot.api.records.writing import edit_item, summary, write_items
from depot.api.warnings import warnings_of
from fleet.access import Role
from fleet.errors import Refused
from fleet.models import Change
from fleet.records import Kind, Status, changing, delete
from fleet.records.fields import Choice, Field, Flag
from fleet.records.writer import ITEMISED_ROWS
from fleet.snapshot import snapshot

WRITE_OPTIONS = (
    Flag("skip_bad", "Store a batch's good items even if others are refused"),
    Choice(
        "create_missing",
        "Create what the items name, instead of refusing them. Needs the role planner",
        choices=(("vehicles", ""), ("equipment", ""), ("vehicles,equipment", "")),
    ),
)


class KindEndpoint(Endpoint):
    kind: Kind = None  # type: ignore[assignment]


class RecordList(KindEndpoint):
    def parameters(self, method: str) -> Sequence[Field]:
        return (*filters_of(self.kind), *PAGING) if method == "GET" else WRITE_OPTIONS

    def get(self, request: Request) -> Response:
        with snapshot():
            records = filtered(self.depot, self.kind, self.query)
            page = page_of(
                self, records.count(), lambda part: public_rows(self.depot, self.kind, records[part])
            )
        return Response(page)

    @idempotent
    def post(self, request: Request) -> Response:
        creatable = self.query["create_missing"].split(",") if self.query["create_missing"] else []
        if creatable:
            self.require(Role.PLANNER)
        if isinstance(self.json, list):
            return self._post_batch(self.json, creatable)
        return self._post_one(self.json, creatable)

    def _post_one(self, item: Any, creatable: list[str]) -> Response:
        with changing(self.depot, self.who, Change.Source.API, role=self.token.role) as batch:
            (outcome,) = write_items(batch, self.kind, [item], creatable)
            if outcome.problem:
                raise outcome.problem
            row = public_row(batch.depot, self.kind, outcome.pk)
            row = row and row | warnings_of(batch)
        if row and outcome.status is Status.ADDED:
            return Response(row, 201, headers={"Location": f"{self.request.path}{quote(row['id'])}/"})
        return Response(row)

    def _post_batch(self, items: list[Any], creatable: list[str]) -> Response:
        if len(items) > LARGEST_BATCH:
            raise batch_too_large()
        with changing(self.depot, self.who, Change.Source.API, role=self.token.role) as batch:
            result = summary(write_items(batch, self.kind, items, creatable))
            if result["rejected"] and not self.query["skip_bad"]:
                message = _("Nothing was stored. Items refused: %(refused)d of %(all)d.")
                counts = {"refused": len(result["rejected"]), "all": len(items)}
                raise Problem(400, message % counts, result["rejected"])
            if len(items) <= ITEMISED_ROWS:
                result |= warnings_of(batch)
        return Response(result | {"revision": self.depot.revision}, 201 if result["added"] else 200)


class RecordDetail(KindEndpoint):
    def get(self, request: Request, id: str) -> Response:
        with snapshot():
            return Response(public_row(self.depot, self.kind, self._pk(id)))

    @idempotent
    def patch(self, request: Request, id: str) -> Response:
        return self._edit(id, whole=False)

    @idempotent
    def put(self, request: Request, id: str) -> Response:
        return self._edit(id, whole=True)

    @idempotent
    def delete(self, request: Request, id: str) -> Response:
        with changing(self.depot, self.who, Change.Source.API, role=self.token.role) as batch:
            try:
                delete(batch, self.kind, self._pk(id))
            except Refused as problem:
                raise Problem(409, problem.reason) from None
        return Response(status=204)

    def _edit(self, record_id: str, *, whole: bool) -> Response:
        with changing(self.depot, self.who, Change.Source.API, role=self.token.role) as batch:
            pk = self._pk(record_id)
            edit_item(batch, self.kind, pk, self.json, whole=whole)
            row = public_row(batch.depot, self.kind, pk)
            return Response(row and row | warnings_of(batch))

    def _pk(self, record_id: str) -> int:
        pk = find_pk(self.depot, self.kind, record_id)
        if pk is None:
            raise Problem(404, _("No record has this id."))
        return pk
