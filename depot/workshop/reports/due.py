from collections.abc import Iterator
from datetime import date
from typing import Any

from django.utils.translation import gettext_lazy as _

from depot.planning.packages.stored import PackageDue
from fleet.tables import Column
from reliability.models import Run
from reliability.reports import Report

LIMITS = {"days": _("Days"), "km": _("Distance"), "hours": _("Running hours")}


def due_rows(run: Run) -> Iterator[dict[str, Any]]:
    """The soonest first."""
    rows: list[PackageDue] = [row for own in run.section("packages").values() for row in own]
    for row in sorted(rows, key=lambda row: row["due_on"]):
        due_on = date.fromisoformat(row["due_on"])
        yield {
            **row,
            "last_done": row["last_done"] and date.fromisoformat(row["last_done"]),
            "due_on": due_on,
            "days_left": (due_on - run.as_of).days,
        }


COLUMNS = [
    Column("vehicle", _("Vehicle")),
    Column("package", _("Package")),
    Column("last_done", _("Last done")),
    Column("due_on", _("Due on")),
    Column("due_km", _("Due at, km")),
    Column("due_by", _("First limit")),
    Column("overdue", _("Overdue")),
    Column("days_left", _("Days left")),
    Column("km_left", _("Left, km")),
    Column("hours_left", _("Left, running hours")),
    Column("assumed", _("Date assumed")),
    Column("replaced", _("Replaced by the plan")),
]

REPORTS = [
    Report(
        "due",
        _("Packages due"),
        _("When each service package is next due on each vehicle, and which of its limits comes first."),
        COLUMNS,
        lambda run: ({column.key: row[column.key] for column in COLUMNS} for row in due_rows(run)),
        words={"due_by": lambda limit: str(LIMITS[limit])},
        kept_by_quick_runs=True,
    )
]
