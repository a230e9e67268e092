from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext_lazy as _

from fleet.tables import Column
from reliability.methods.arrays import YEAR_DAYS
from reliability.methods.rates import Estimate, spelt_out
from reliability.models import Run
from reliability.reports import Report
from reliability.results import type_results


def rate_rows(run: Run) -> Iterator[dict[str, Any]]:
    for result in type_results(run).values():
        rates = result.rates
        yield {
            "equipment": result.code,
            **{key: getattr(rates, key) for key in ("faults", "failures", "exposure_years", "exposure_km")},
            **spelt_out(rates.per_year, "rate_per_year", "rate_lower", "rate_upper"),
            **spelt_out(
                rates.failures_per_year, "failure_rate_per_year", "failure_rate_lower", "failure_rate_upper"
            ),
            **spelt_out(rates.return_share, "return_share"),
            **spelt_out(rates.per_1000_km, "rate_per_1000_km"),
            **spelt_out(rates.failures_per_1000_km, "failure_rate_per_1000_km"),
            "mean_days_between_failures": _between(YEAR_DAYS, rates.failures_per_year),
            "km_between_failures": _between(1000, rates.failures_per_1000_km),
            "safe_mean_days": YEAR_DAYS / rates.per_year.upper if rates.per_year else None,
            "mean_repair_minutes": rates.mean_downtime_minutes,
        }


def _between(span: float, rate: Estimate | None) -> float | None:
    return span / rate.value if rate and rate.value else None


REPORTS = [
    Report(
        "rates",
        _("Rates"),
        _("How often each equipment type has incidents and failures, with bounds."),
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
        kept_by_quick_runs=True,
    )
]
