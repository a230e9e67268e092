from collections.abc import Iterator
from datetime import date
from typing import Any

from django.utils.translation import gettext_lazy as _

from depot.workshop.reasons import limit_text
from fleet.tables import Column
from reliability.models import Run
from reliability.reports import Report

# A page of the report then need not read the whole fleet.
VEHICLES_AT_A_TIME = 60
COLUMNS = [
    Column("vehicle", _("Vehicle")),
    Column("equipment", _("Equipment")),
    Column("position", _("Position")),
    Column("expected_failures", _("Expected failures")),
    Column("p_no_failure", _("Chance of no failure")),
    Column("interval_days", _("Interval, days")),
    Column("due_on", _("Due on")),
    Column("due_km", _("Due at, km")),
    Column("remaining_days", _("Days to a diagnostic limit")),
    Column("limited_by", _("Set by")),
    Column("assumed", _("Date is assumed")),
    Column("factor", _("Rate against the fleet's")),
]


def forecast_rows(run: Run) -> Iterator[dict[str, Any]]:
    fleet = run.result("fleet")
    for start in range(0, len(fleet), VEHICLES_AT_A_TIME):
        numbers = {own["id"]: own["vehicle"] for own in fleet[start : start + VEHICLES_AT_A_TIME]}
        for pk, nodes in run.section("nodes", only=numbers.keys()).items():
            for node in nodes:
                values = node | {"vehicle": numbers[pk], "due_on": date.fromisoformat(node["due_on"])}
                yield {column.key: values[column.key] for column in COLUMNS}


REPORTS = [
    Report(
        "forecast",
        _("Forecast"),
        _(
            "The interval and due date of each vehicle's equipment, and the failures to expect within the "
            "days planned."
        ),
        COLUMNS,
        forecast_rows,
        words={"limited_by": limit_text},
        kept_by_quick_runs=True,
    )
]
