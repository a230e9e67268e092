"""A summary in the words and tables of the preview and result pages."""

from collections import Counter
from datetime import datetime
from typing import Any

from fleet.figures import readable
from fleet.importing.history.telling import credit_lines, totals
from fleet.importing.loading import Summary
from fleet.models import Depot
from fleet.records import KINDS, Kind, Outcome, Row, Status, fields
from fleet.records.reading import local_day_and_time
from fleet.views.cells import cell_text

SHOWN_REJECTIONS = 20
SHOWN_CAUSES = 10


def describe(depot: Depot, summary: Summary) -> dict[str, Any]:
    causes = Counter((rejection.column, rejection.reason) for rejection in summary.rejected)
    counts = summary.counts()
    return counts | {
        "to_store": counts["added"] + counts["updated"],
        "refused": len(summary.rejected),
        "rejections": [rejection._asdict() for rejection in summary.rejected[:SHOWN_REJECTIONS]],
        "causes": [[*cause, count] for cause, count in causes.most_common(SHOWN_CAUSES)],
        "unsorted": summary.sorting["unsorted"],
        "notes": list(summary.notes),
        "meanings": totals(summary.tally),
        "credits": credit_lines(summary.tally),
        "created": [[name, str(KINDS[name].label), count] for name, count in summary.created.items()],
        "new_rows": _tables(depot, summary, Status.ADDED),
        "changed_rows": _tables(depot, summary, Status.UPDATED),
        "change_id": summary.change_id,
    }


def _tables(depot: Depot, summary: Summary, status: Status) -> list[dict[str, Any]]:
    found = summary.examples.items()
    return [_examples(depot, kind, examples) for (kind, of), examples in found if of is status and examples]


def _examples(depot: Depot, kind: Kind, examples: list[tuple[Row, Outcome]]) -> dict[str, Any]:
    lines = [[_cell(depot, field, *example) for field in kind.fields] for example in examples]
    filled = [index for index in range(len(kind.fields)) if any(any(line[index]) for line in lines)]
    labels = [str(kind.fields[index].label) for index in filled]
    return {"kind": str(kind.label), "labels": labels, "lines": [[line[i] for i in filled] for line in lines]}


def _cell(depot: Depot, field: fields.Field, row: Row, outcome: Outcome) -> tuple[str, str]:
    """What the field will hold, and what it held if that differs."""
    record, replaced = outcome.record or {}, outcome.replaced or {}
    column = "at" if field.name == "time" else field.column
    if isinstance(field, fields.Reference):
        now = row.get(field.name) or ""
        earlier = KINDS[field.to].records(depot).filter(pk=replaced[column]) if replaced.get(column) else None
        was = str(earlier.first() or "") if earlier is not None else ""
    else:
        now, was = (_text(depot, field, state.get(column)) for state in (record, replaced))
    return now, (was or readable(None)) if column in replaced and was != now else ""


def _text(depot: Depot, field: fields.Field, value: Any) -> str:
    if isinstance(value, datetime):
        value = local_day_and_time(value, depot.zone)[field.name == "time"]
    return cell_text(field, value, depot)[:200]
