from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext_lazy as _

from fleet.tables import Column
from reliability.models import Run
from reliability.reports import Report


def rate_rows(run: Run) -> Iterator[dict[str, Any]]:
    for result in run.section("type").values():
        rates = result["rates"]
        per_year, failures, per_km, failures_per_km = (
            rates[key] or {}
            for key in ("per_year", "failures_per_year", "per_1000_km", "failures_per_1000_km")
        )
        yield {
            "equipment": result["code"],
            **{key: rates[key] for key in ("faults", "failures", "exposure_years", "exposure_km")},
            "rate_per_year": per_year.get("value"),
            "rate_lower": per_year.get("lower"),
            "rate_upper": per_year.get("upper"),
            "failure_rate_per_year": failures.get("value"),
            "failure_rate_lower": failures.get("lower"),
            "failure_rate_upper": failures.get("upper"),
            "return_share": (rates["return_share"] or {}).get("value"),
            "rate_per_1000_km": per_km.get("value"),
            "failure_rate_per_1000_km": failures_per_km.get("value"),
            "mean_days_between_failures": 365.25 / failures["value"] if failures.get("value") else None,
            "km_between_failures": 1000 / failures_per_km["value"] if failures_per_km.get("value") else None,
            "safe_mean_days": 365.25 / per_year["upper"] if per_year else None,
            "mean_repair_minutes": rates["mean_downtime_minutes"],
        }


REPORTS = [
    Report(
        "rates",
        _("Rates"),
        _("Incidents, exposure and the rate λ with its bounds, for each equipment type."),
        [
            Column("equipment", _("Equipment")),
            Column("faults", _("Faults")),
            Column("failures", _("Failures")),
            Column("exposure_years", _("Exposure, node-years")),
            Column("exposure_km", _("Exposure, km")),
            Column("rate_per_year", _("Incidents a year")),
            Column("rate_lower", _("Lower bound")),
            Column("rate_upper", _("Upper bound")),
            Column("failure_rate_per_year", _("Failures a year")),
            Column("return_share", _("Return share")),
            Column("failure_rate_lower", _("Failures a year, lower bound")),
            Column("failure_rate_upper", _("Failures a year, upper bound")),
            Column("rate_per_1000_km", _("Incidents per 1,000 km")),
            Column("failure_rate_per_1000_km", _("Failures per 1,000 km")),
            Column("mean_days_between_failures", _("Days between failures")),
            Column("km_between_failures", _("Km between failures")),
            Column("safe_mean_days", _("Safe mean time, days")),
            Column("mean_repair_minutes", _("Mean repair, minutes")),
        ],
        rate_rows,
    )
]
