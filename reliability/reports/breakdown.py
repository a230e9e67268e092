"""Rates by month and by vehicle model, and shares by cause."""

from collections.abc import Callable, Iterator
from datetime import date
from typing import Any

from django.utils.translation import gettext_lazy as _

from fleet.causes import cause_text
from fleet.tables import Column
from reliability.methods.arrays import YEAR_DAYS
from reliability.methods.intervals import optimal_interval
from reliability.methods.rates import rate, share
from reliability.models import Run
from reliability.reports import Report
from reliability.results import type_results

Row = dict[str, Any]
_NONE = (None, None, None)


def cause_label(cause: str | None) -> str:
    return str(_("Other causes")) if cause is None else cause_text(cause)


def with_rates(row: Row, confidence: float) -> Row:
    """A stored month or model, with what follows from its counts."""
    faults, failures, years = row["faults"], row["failures"], row["exposure_years"]
    per_year = rate(faults + failures, years, confidence) or _NONE
    td_opt = optimal_interval(faults, failures, years * YEAR_DAYS, confidence) or _NONE
    return (
        row
        | ({"month": date.fromisoformat(row["month"])} if "month" in row else {})
        | dict(zip(("rate_per_year", "rate_lower", "rate_upper"), per_year, strict=True))
        | dict(zip(("td_opt_days", "td_opt_lower", "td_opt_upper"), td_opt, strict=True))
        | {"failure_rate_per_year": failures / years}
    )


def cause_rows(stored: Row, confidence: float) -> list[Row]:
    """Shares are of the incidents whose cause is stated."""
    total = sum(row["incidents"] for row in stored["causes"])
    keys = ("share", "share_lower", "share_upper")
    return [
        row | dict(zip(keys, share(row["incidents"], total, confidence) or _NONE, strict=True))
        for row in stored["causes"]
    ]


def _rows(of_type: Callable[[Row, float], list[Row]]) -> Callable[[Run], Iterator[Row]]:
    def rows(run: Run) -> Iterator[Row]:
        types = type_results(run)
        for id, stored in run.section("breakdown").items():
            for row in of_type(stored, run.summary["confidence"]):
                yield {"equipment": types[id].code, **row}

    return rows


def _rated(key: str) -> Callable[[Row, float], list[Row]]:
    return lambda stored, confidence: [with_rates(row, confidence) for row in stored[key]]


_EQUIPMENT = Column("equipment", _("Equipment"))
_RATES = [
    Column("faults", _("Faults")),
    Column("failures", _("Failures")),
    Column("exposure_years", _("Exposure, node-years")),
    Column("rate_per_year", _("Incidents a year")),
    Column("rate_lower", _("Lower bound")),
    Column("rate_upper", _("Upper bound")),
    Column("failure_rate_per_year", _("Failures a year")),
    Column("td_opt_days", _("td, days")),
    Column("td_opt_lower", _("td, lower bound")),
    Column("td_opt_upper", _("td, upper bound")),
]
REPORTS = [
    Report(
        "months",
        _("Rates by month"),
        _("Each equipment type's rate and optimal interval, month by month."),
        [_EQUIPMENT, Column("month", _("Month")), *_RATES],
        _rows(_rated("months")),
    ),
    Report(
        "models",
        _("Rates by vehicle model"),
        _("Each equipment type's rate on each model of vehicle."),
        [_EQUIPMENT, Column("model", _("Model")), *_RATES],
        _rows(_rated("models")),
    ),
    Report(
        "causes",
        _("Causes"),
        _("The share of each stated cause in an equipment type's incidents."),
        [
            _EQUIPMENT,
            Column("cause", _("Cause")),
            Column("incidents", _("Incidents")),
            Column("share", _("Share")),
            Column("share_lower", _("Lower bound")),
            Column("share_upper", _("Upper bound")),
        ],
        _rows(cause_rows),
        words={"cause": cause_label},
    ),
]
