from collections.abc import Iterator
from datetime import date
from typing import Any

from django.utils.translation import gettext_lazy as _

from depot.trial.stored import RESULTS, TrialResult
from depot.trial.words import ARMS
from fleet.tables import Column
from reliability.models import Run
from reliability.reports import Report

COLUMNS = [
    Column("arm", _("Group of the trial")),
    Column("vehicles", _("Vehicles")),
    Column("exposure_years", _("Vehicle-years in service")),
    Column("failures", _("Failures")),
    Column("labour_hours", _("Hours of planned work")),
    Column("ratio", _("Failure rate, plan over regulation")),
    Column("ratio_lower", _("Lower bound")),
    Column("ratio_upper", _("Upper bound")),
    Column("done_share", _("Inspections done, of those scheduled")),
    Column("in_time_share", _("Time with no inspection overdue")),
    Column("started_on", _("Started on")),
    Column("stopped_on", _("Stopped on")),
]


def trial_rows(run: Run) -> Iterator[dict[str, Any]]:
    """Of the newest trial. The ratio belongs to both arms, so each row has it."""
    if not (results := run.section(RESULTS)):
        return
    result: TrialResult = results[max(results)]
    days = {"started_on": result["started_on"], "stopped_on": result["stopped_on"]}
    shared = {**result["looks"][-1], **{key: day and date.fromisoformat(day) for key, day in days.items()}}
    for arm in result["arms"]:
        row = {**shared, **arm}
        yield {column.key: row[column.key] for column in COLUMNS}


REPORTS = [
    Report(
        "trial",
        _("Trial"),
        _("Failures of the vehicles on the plan against those on the regulation, in the newest trial."),
        COLUMNS,
        trial_rows,
        words={"arm": ARMS.__getitem__, "vehicles": ", ".join},
    )
]
