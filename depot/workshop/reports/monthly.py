from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext_lazy as _

from depot.monthly.results import between_failures, month_change, months_of
from fleet.tables import Column
from reliability.models import Run
from reliability.reports import Report

CHANGES = {"fell": _("Fewer failures"), "rose": _("More failures"), "unclear": _("Within chance")}
COLUMNS = [
    Column("month", _("Month")),
    Column("km", _("Distance, km")),
    Column("failures", _("Failures")),
    Column("km_between_failures", _("Between failures, km")),
    Column("repeat_failures", _("Repeat failures")),
    Column("packages_done", _("Packages done")),
    Column("on_time_share", _("Share on time")),
    Column("labour_hours", _("Labour hours")),
    Column("vehicle_days_lost", _("Vehicle-days lost")),
    Column("days_short", _("Days short of the peak")),
    Column("km_between_failures_lower", _("Between failures, km: lower bound")),
    Column("km_between_failures_upper", _("Between failures, km: upper bound")),
    Column("vehicle_days", _("Vehicle-days in service")),
    Column("days_between_failures", _("Between failures, vehicle-days")),
    Column("change", _("Against the year before")),
    Column("failures_after_fault", _("Failures after a fault")),
    Column("planned_hours", _("Planned work, hours")),
    Column("corrective_hours", _("Repairs, hours")),
    Column("overdue_packages", _("Packages overdue")),
    Column("open_defects", _("Open defects")),
    Column("whole", _("Whole month")),
]


def monthly_rows(run: Run) -> Iterator[dict[str, Any]]:
    months, confidence = months_of(run), run.summary["confidence"]
    for index, month in enumerate(months):
        km, days = (between_failures(month, by_distance, confidence) for by_distance in (True, False))
        change = month_change(months[: index + 1], confidence)
        derived = {
            "km_between_failures": km and km.value,
            "km_between_failures_lower": km and km.lower,
            "km_between_failures_upper": km and km.upper,
            "days_between_failures": days and days.value,
            "change": change and change.verdict,
        }
        yield {c.key: derived[c.key] if c.key in derived else getattr(month, c.key) for c in COLUMNS}


MONTHLY = Report(
    "monthly",
    _("Month by month"),
    _("Distance between failures, packages on time, hours, vehicle-days lost and backlog, for each month."),
    COLUMNS,
    monthly_rows,
    words={"change": lambda verdict: str(CHANGES[verdict])},
)
REPORTS = [MONTHLY]
