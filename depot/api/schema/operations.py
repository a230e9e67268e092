"""Describes each route. Its query and its role are read from the view that enforces them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from drf_spectacular.openapi import AutoSchema

from depot.api import idempotency
from depot.api.availability import Availability
from depot.api.changes import ChangeFeed
from depot.api.endpoint import Endpoint
from depot.api.index import Index
from depot.api.parsing import LARGEST_BATCH
from depot.api.records.views import RecordDetail, RecordList
from depot.api.reports import ReportIndex, ReportRows
from depot.api.schema.components import RUN_FACTS, name_of, page_of
from depot.api.schema.shapes import Schema, accepting, explanation, holding, list_of, ref, type_of, typed
from depot.api.visits.actions import PlanChange, ReleaseDays
from depot.api.visits.creating import Visits
from depot.api.visits.views import VisitDetail, VisitList
from fleet.records import Kind
from fleet.records.fields import Field

JSON = "application/json"
FILES = ("text/csv", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet")
KEY_HEADER = {
    "name": idempotency.HEADER,
    "in": "header",
    "description": "A repeat with the same key gets the first answer, and changes nothing.",
    "schema": typed("string", maxLength=idempotency.LONGEST_KEY),
}


@dataclass
class Operation:
    name: str
    summary: str
    # By status: what it means, and the shape of its body.
    answers: dict[int, tuple[str, Schema | None]]
    body: Schema | None = None
    example: Any = None
    errors: Sequence[int] = ()
    files: Sequence[str] = ()


EXAMPLE_ENTRY = {"id": "cr-1042", "vehicle": "4512", "date": "2025-03-31T07:42"}
EXAMPLES = {
    "models": {"name": "T-12", "type": "trolleybus"},
    "vehicles": {"number": "4512", "model": "T-12", "in_service_from": "2019-05-01"},
    "equipment": {"code": "TM", "name": "Traction motor", "group": 2, "regulation_days": 7},
    "fitments": {"model": "T-12", "equipment": "TM", "quantity": 1},
    "parameters": {"code": "INS", "equipment": "TM", "unit": "MΩ", "nominal": 10, "lower_limit": 1.5},
    "packages": {"code": "TO-1", "every_days": 7, "every_km": 3000, "equipment": "*", "minutes": 120},
    "shifts": {"code": "night", "starts": "22:00", "ends": "06:00", "days": "mon;tue", "bays": 6},
    "crews": {"shift": "night", "trade": "electrician", "people": 2},
    "incidents": EXAMPLE_ENTRY | {"equipment": "TM", "kind": "failure"},
    "services": EXAMPLE_ENTRY | {"action": "inspection"},
    "odometer": EXAMPLE_ENTRY | {"odometer": 301464},
    "readings": EXAMPLE_ENTRY | {"parameter": "INS", "value": 8.4},
    "holds": EXAMPLE_ENTRY | {"reason": "Accident"},
    "absences": {"vehicle": "4512", "from": "2025-04-01", "until": "2025-05-15", "reason": "Overhaul"},
    "alerts": EXAMPLE_ENTRY | {"code": "1208:3"},
    "alert_rules": {"code": "1208:3", "equipment": "TM", "verdict": "check"},
}


EXAMPLE_VALUES = {"jobs": [{"equipment": "TM"}], "job": 17, "outcome": "done"}


def _reading(name: str, summary: str, shape: Schema, *errors: int) -> Operation:
    return Operation(name, summary, {200: ("Found", shape)}, errors=errors)


def _record_list(kind: Kind, method: str) -> Operation:
    record, given = ref(name_of(kind)), ref(f"{name_of(kind)}Input")
    if method == "GET":
        return _reading(f"list_{kind.name}", f"List {kind.label.lower()}", page_of(record), 404)
    answer = {"oneOf": [record, ref("BatchSummary")]}
    return Operation(
        f"write_{kind.name}",
        f"Add or update one record, or a list of up to {LARGEST_BATCH:,}",
        {200: ("Nothing was new", answer), 201: ("At least one record was added", answer)},
        body={"oneOf": [given, list_of(given) | {"maxItems": LARGEST_BATCH}]},
        example=EXAMPLES[kind.name],
    )


def _record(kind: Kind, method: str) -> Operation:
    name = name_of(kind)
    stored: dict[int, tuple[str, Schema | None]] = {200: ("The record as stored", ref(name))}
    operation = {
        "GET": Operation(f"read_{kind.name}", "Read one record", stored),
        "PATCH": Operation(f"edit_{kind.name}", "Change the fields given", stored, ref(f"{name}Edit")),
        "PUT": Operation(f"replace_{kind.name}", "Replace every field", stored, ref(f"{name}Input")),
        "DELETE": Operation(
            f"delete_{kind.name}", "Delete one record", {204: ("Deleted", None)}, errors=[409]
        ),
    }[method]
    operation.errors = [404, *operation.errors]
    return operation


def _report(view: ReportRows) -> Operation:
    report = view.report
    row = holding(
        **{column.key: {"description": str(column.label), "nullable": True} for column in report.columns}
    )
    shape = page_of(row, **RUN_FACTS, warnings=list_of(typed("string")))
    operation = _reading(f"report_{report.name}", str(report.description), shape, 404, 409, 410)
    operation.files = FILES
    return operation


def _plan_change(view: PlanChange) -> Operation:
    whole_days = isinstance(view, ReleaseDays)
    return Operation(
        "release_days" if whole_days else f"{type(view).__name__.lower()}_visit",
        str(view.__doc__),
        {200: ("Done", holding(results=list_of(ref("Visit"))) if whole_days else ref("Visit"))},
        body=accepting(view.fields),
        example={
            field.name: EXAMPLE_VALUES.get(field.name, "2025-03-31")
            for field in view.fields
            if field.required
        },
        errors=(404, 409),
    )


def _operation(view: Endpoint, method: str) -> Operation:
    text = typed("string")
    match view:
        case RecordList():
            return _record_list(view.kind, method)
        case RecordDetail():
            return _record(view.kind, method)
        case ReportRows():
            return _report(view)
        case Visits() if method == "POST":
            answers: dict[int, tuple[str, Schema | None]] = {201: ("Created", ref("Visit"))}
            example = {"vehicle": "4512", "date": "2025-03-31", "jobs": [{"equipment": "TM"}]}
            return Operation(
                "create_visit",
                str(view.__doc__),
                answers,
                body=accepting(view.fields),
                example=example,
                errors=(409,),
            )
        case PlanChange() if method == "POST":
            return _plan_change(view)
        case Index():
            return _reading("read_index", "The token's depot and role", ref("Index"))
        case ChangeFeed():
            shape = holding(cursor=text, next=typed("string", null=True), results=list_of(ref("Change")))
            return _reading(
                "list_changes", "Records added, edited or deleted since the last call", shape, 410
            )
        case ReportIndex():
            shape = holding(results=list_of(holding(name=text, title=text, description=text, url=text)))
            return _reading("list_reports", "List the reports", shape)
        case Availability():
            shape = page_of(ref("Day"), **RUN_FACTS)
            return _reading(
                "list_availability", "Which vehicles can go out, on each day of the plan", shape, 404
            )
        case VisitList():
            shape = page_of(ref("Visit"), **RUN_FACTS)
            return _reading("list_visits", "Work orders and proposed visits, by day", shape, 404)
        case VisitDetail():
            return _reading("read_visit", "Read one visit", ref("Visit"), 404)
    raise TypeError(f"{type(view).__name__} is not described")


def _query_parameter(field: Field) -> Schema:
    name, limits = type_of(field)
    if isinstance(field.default, int | str) and field.default:
        limits["default"] = field.default
    return {
        "name": field.name,
        "in": "query",
        "description": explanation(field),
        "schema": typed(name, **limits),
    }


def _id_parameter(view: Endpoint) -> Schema:
    named_by = view.kind.named_by if isinstance(view, RecordDetail) else ""
    description = f"Its `id`, or its `{named_by}`." if named_by else "Its `id`."
    return {
        "name": "id",
        "in": "path",
        "required": True,
        "description": description,
        "schema": typed("string"),
    }


def _responses(operation: Operation, writes: bool) -> Schema:
    responses: Schema = {}
    for status, (meaning, shape) in operation.answers.items():
        files = {name: {"schema": typed("string", format="binary")} for name in operation.files}
        responses[str(status)] = {"description": meaning} | (
            {"content": {JSON: {"schema": shape}} | files} if shape else {}
        )
    for status in sorted(
        {400, 401, 429, 503, *operation.errors, *((403, 411, 413, 415, 422) if writes else ())}
    ):
        responses[str(status)] = {"$ref": f"#/components/responses/Error{status}"}
    return responses


class Describer(AutoSchema):
    def get_operation(self, path: str, path_regex: str, path_prefix: str, method: str, registry: Any) -> Any:
        view = self.view
        assert isinstance(view, Endpoint)
        operation, writes = _operation(view, method), method != "GET"
        described: Schema = {
            "operationId": re.sub(r"[-_](.)", lambda match: match[1].upper(), operation.name),
            "summary": operation.summary,
            "description": f"Needs the role `{view.role_for(method)}`.",
            "tags": [path.split("/")[3] or "depot"],
            "parameters": [
                *([_id_parameter(view)] if "{id}" in path else []),
                *map(_query_parameter, view.parameters(method)),
                *([KEY_HEADER] if writes else []),
            ],
        }
        if operation.body:
            example = {} if operation.example is None else {"example": operation.example}
            described["requestBody"] = {
                "required": not isinstance(view, PlanChange) or "required" in operation.body,
                "content": {JSON: {"schema": operation.body} | example},
            }
        return described | {"responses": _responses(operation, writes)}
