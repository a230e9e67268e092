"""The named shapes and errors that operations refer to."""

from typing import Any

from depot.api.changes import SOURCES
from depot.api.problems import MEDIA_TYPE
from depot.api.schema.shapes import Schema, accepting, explanation, holding, list_of, ref, type_of, typed
from depot.api.visits.views import STATUSES
from depot.workshop.dispatch import Cause
from depot.workshop.models.orders import JOB_ACTIONS
from fleet.access import Role
from fleet.records import INCIDENTS, KINDS, Kind, Status
from fleet.records.fields import Choice, Moment

INTRODUCTION = """\
Push incidents, mileage and readings; read availability, work orders and reports.

Get a token from an admin, or with `depot token NAME --role dispatcher`, and press Authorize.
A token belongs to one depot. Distances are km, dates are ISO, and unknown values are null.

Any request can be retried: a record with the same `id` is the same record, and an `Idempotency-Key`
makes a repeat return the first answer.
"""
ERRORS = {
    400: "The input is refused, and nothing was stored",
    401: "The token is missing, unknown, expired or revoked",
    403: "The token's role does not allow this",
    404: "No such record or page",
    409: "The present state does not allow this",
    410: "The cursor or run is no longer valid: start again",
    411: "The body came without a Content-Length",
    413: "The body or the batch is too large",
    415: "The body is not application/json",
    422: "The Idempotency-Key was used for a different request",
    429: "Too many requests: wait for Retry-After seconds",
    503: "The database is away or busy, or the disk is full: wait for Retry-After seconds",
}
RUN_FACTS = {
    "run": typed("integer", "The run that these results come from. Null before the first.", null=True),
    "computed_at": typed("date-time", null=True),
    "as_of": typed("date", "The day of the analysis.", null=True),
    "revision": typed("integer", "The depot's revision that the run read.", null=True),
    "behind": typed("boolean", "Records have changed since, and a new run is on its way."),
    "provisional": typed(
        "boolean", "The fleet's fits have yet to see the latest records. A new run follows."
    ),
}


def name_of(kind: Kind) -> str:
    return kind.model.__name__


def page_of(item: Schema, **more: Schema) -> Schema:
    link = typed("string", null=True, format="uri")
    return holding(**more, count=typed("integer"), next=link, previous=link, results=list_of(item))


def _warned(**properties: Schema) -> Schema:
    """An object that may answer a write."""
    shape = holding(**properties)
    text = "Only after a write of values that are past a limit or implausible. They are stored."
    return shape | {"properties": properties | {"warnings": list_of(ref("Warning"), text)}}


def _record_shapes(kind: Kind) -> dict[str, Schema]:
    own = {
        "id": typed("string", "The id that its sender gave, or else one like ~12 from the server."),
        "pk": typed("integer", "Never changes, even if the id does."),
        "revision": typed("integer", "The depot's revision at which it last changed."),
    }
    stored = {}
    for field in kind.fields:
        shape, limits = type_of(field)
        choices = {"enum": limits["enum"]} if isinstance(field, Choice) else {}
        if isinstance(field, Moment):
            stored[field.name] = typed("date", f"{field.label}.", null=not field.required)
        elif field.name != "id":
            stored[field.name] = typed(shape, explanation(field), null=not field.required, **choices)
    echoed = {
        name: typed("integer", "Ignored, so that a record can be sent back.") for name in ("pk", "revision")
    }
    echoed["warnings"] = list_of(ref("Warning"), "Ignored too.")
    if "id" not in kind.by_name:
        echoed["id"] = typed("string", "One that the server gave, to edit that record.", null=True)
    given = accepting(kind.fields, **echoed)
    required, name = given.pop("required"), name_of(kind)
    needed: Schema = {"type": "object", "required": required}
    if kind is INCIDENTS:
        # With no equipment, the note is sorted into a type.
        required.remove("equipment")
        needed["anyOf"] = [{"required": ["equipment"]}, {"required": ["note"]}]
    return {
        name: _warned(**own, **stored),
        f"{name}Edit": given,
        f"{name}Input": {"allOf": [ref(f"{name}Edit"), needed]},
    }


def _writing_shapes() -> dict[str, Schema]:
    count = typed("integer")
    outcome = holding(id=typed("string", null=True), status=typed("string", enum=[s.value for s in Status]))
    return {
        "Refusal": holding(
            index=typed("integer", "The item's place in the batch, counted from 0.", null=True),
            field=typed("string", null=True),
            value={"description": "What was sent.", "nullable": True},
            reason=typed("string"),
        ),
        "Warning": holding(
            id=typed("string", "Of the record stored."), field=typed("string"), reason=typed("string")
        ),
        "Problem": holding(
            type=typed("string"),
            title=typed("string"),
            status=typed("integer"),
            detail=typed("string"),
            errors=list_of(ref("Refusal")),
        ),
        "BatchSummary": _warned(
            **dict.fromkeys(("read", "added", "updated", "unchanged", "duplicates"), count),
            rejected=list_of(ref("Refusal")),
            results=list_of(outcome, "One for each item, in order."),
            revision=typed("integer", "A run of this revision or a later one has read the batch."),
        ),
        "Change": holding(
            revision=typed("integer"),
            kind=typed("string", enum=list(SOURCES)),
            id=typed("string"),
            pk=typed("integer"),
            deleted=typed("boolean"),
            record=typed("object", "As its own route now gives it. Null for a deletion.", null=True),
        ),
    }


def _planning_shapes() -> dict[str, Schema]:
    reason = holding(
        cause=typed("string", enum=[cause.value for cause in Cause]),
        since=typed("date-time", null=True),
        text=typed("string"),
    )
    safety = typed("boolean", "Some reason concerns safety equipment.")
    state = typed("string", "`released` goes out all the same.", enum=["held", "workshop", "released"])
    return {
        "Day": holding(
            date=typed("date"),
            in_service=typed("integer"),
            ready=typed("integer", "How many can go out."),
            peak=typed("integer", "How many the peak needs.", null=True),
            spare=typed("integer", "Below zero where the peak is not met.", null=True),
            ready_vehicles=list_of(typed("string")),
            away_vehicles=list_of(typed("string")),
            shifts=list_of(holding(shift=typed("string"), needed=typed("integer"), ready=typed("integer"))),
            exceptions=list_of(
                holding(vehicle=typed("string"), state=state, safety=safety, reasons=list_of(reason))
            ),
        ),
        "Job": holding(
            id=typed("integer", "Null in a proposal.", null=True),
            equipment=typed("string", "Null for a package.", null=True),
            package=typed("string", null=True),
            position=typed("integer", null=True),
            action=typed("string", enum=list(JOB_ACTIONS)),
            minutes=typed("number"),
            trade=typed("string", "Null where anyone may do it.", null=True),
            due_on=typed("date", null=True),
            late=typed("boolean"),
            reason=typed("string"),
            done=typed("string", "What was done, once it is closed.", null=True, enum=list(JOB_ACTIONS)),
            already_logged=typed("boolean", "Closing found it in the log, and wrote no second service."),
            incident=typed("integer", "The `pk` of the open defect that it puts right.", null=True),
            report=typed("object", "A mechanic's word: outcome, who, minutes, note and at.", null=True),
        ),
        "Visit": _warned(
            id=typed("string", "A proposal gets a new id when it becomes a work order; the old still works."),
            vehicle=typed("string"),
            date=typed("date"),
            shift=typed("string", "Null in a depot with no shifts.", null=True),
            status=typed("string", enum=list(STATUSES)),
            minutes=typed("number", "With the overhead of the visit."),
            revision=typed("integer", "Null in a proposal.", null=True),
            released_by=typed("string", null=True),
            released_at=typed("date-time", null=True),
            ended_by=typed("string", "Who closed or cancelled it.", null=True),
            ended_at=typed("date-time", null=True),
            done_on=typed("date", null=True),
            note=typed("string", null=True),
            jobs=list_of(ref("Job")),
        ),
    }


def _index_shape() -> Schema:
    text = typed("string")
    return holding(
        depot=holding(
            code=text,
            name=text,
            time_zone=text,
            today=typed("date", "The day of the analysis."),
            revision=typed("integer", "Raised by every write."),
            simulated=typed("boolean"),
        ),
        token=holding(
            name=text, role=typed("string", enum=Role.values), expires_at=typed("date-time", null=True)
        ),
        routes=typed("object", additionalProperties=text),
    )


def complete(result: Schema, **context: Any) -> Schema:
    """The hook by which drf-spectacular adds all this to its document."""
    shapes = {name: shape for kind in KINDS.values() for name, shape in _record_shapes(kind).items()}
    problem = {MEDIA_TYPE: {"schema": ref("Problem")}}
    result["info"]["description"] = INTRODUCTION
    result["security"] = [{"token": []}]
    result["components"] = {
        "schemas": shapes | _writing_shapes() | _planning_shapes() | {"Index": _index_shape()},
        "responses": {
            f"Error{status}": {"description": text, "content": problem} for status, text in ERRORS.items()
        },
        "securitySchemes": {"token": {"type": "http", "scheme": "bearer"}},
    }
    return result
