"""When a run inferred that vehicles were out of use: in words, and as records once it is confirmed."""

from collections.abc import Iterable
from datetime import date, timedelta
from typing import Any

from django.utils.translation import gettext_lazy as _

from fleet.records import ABSENCES, VEHICLES, Batch, Writer, save
from reliability.models import Run

Inference = dict[str, Any]  # a row of `reliability.analysis.exposure.inferred_rows`

SIGNS = {
    "arrived": _("No record before this"),
    "left": _("No record since"),
    "unseen": _("No record at all"),
    "silent": _("No record meanwhile"),
    "stood": _("The odometer stood still"),
}


def inferences(run: Run | None) -> list[Inference]:
    return [
        row | {key: row[key] and date.fromisoformat(row[key]) for key in ("from", "until")}
        for row in (run and run.result("presence")) or []
    ]


def proposed_day(row: Inference) -> date:
    return row["until"] + timedelta(1) if row["record"] == "in_service_from" else row["from"]


def confirm(batch: Batch, rows: Iterable[Inference]) -> int:
    """Stores each as a date in service or an absence, and counts them. What was entered meanwhile stands."""
    vehicles, writer, count = batch.lookup.vehicles.whole(), Writer(batch, VEHICLES), 0
    for row in rows:
        vehicle = vehicles.get(row["id"])
        if vehicle is None:
            continue
        if row["record"] == "absence":
            if ABSENCES.records(batch.depot).filter(vehicle=row["id"], first_day=row["from"]).exists():
                continue
            days = {key: row[key] for key in ("from", "until")}
            save(batch, ABSENCES, {"vehicle": vehicle.number, "reason": str(SIGNS[row["sign"]]), **days})
        elif getattr(vehicle, row["record"]) is None:
            writer.edit(row["id"], {row["record"]: proposed_day(row)})
        else:
            continue
        count += 1
    return count
