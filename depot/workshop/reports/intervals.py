from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext_lazy as _

from depot.workshop.reasons import limit_text
from fleet.tables import Column
from reliability.evidence import verdict_text
from reliability.methods.rates import spelt_out
from reliability.models import Run
from reliability.reports import Report
from reliability.results import type_results

COLUMNS = [
    Column("equipment", _("Equipment")),
    Column("group", _("Group")),
    Column("suggested_group", _("Suggested group")),
    Column("required_p", _("Required P")),
    Column("td_opt_days", _("Optimal interval, days")),
    Column("td_norm_days", _("Norm, days")),
    Column("td_floor_days", _("Floor, days")),
    Column("interval_days", _("Interval in force, days")),
    Column("limited_by", _("Set by")),
    Column("failures_per_year", _("Failures a node-year")),
    Column("regulation_failures_per_year", _("Under the regulation")),
    Column("regulation_days", _("Regulation, days")),
    Column("provisional", _("Group is provisional")),
    Column("norm_held", _("Norm is held")),
    Column("replacement_age_km", _("Replace at, km")),
    Column("replacement_age_days", _("Replace at, days")),
    Column("evidence", _("Does inspection help?")),
    Column("preventable_share", _("Preventable share")),
    Column("preventable_lower", _("Preventable share, lower bound")),
    Column("preventable_upper", _("Preventable share, upper bound")),
    Column("prevented_per_hour", _("Failures prevented for each hour")),
]


def interval_rows(run: Run) -> Iterator[dict[str, Any]]:
    intervals = run.section("intervals")
    for pk, result in type_results(run).items():
        inspection, replacement = result.inspection, intervals[pk]["replacement"]
        values = inspection._asdict() | intervals[pk]
        values |= {
            "equipment": result.code,
            "evidence": inspection.effect.evidence,
            **spelt_out(inspection.td_opt_days, "td_opt_days"),
            **spelt_out(
                inspection.effect.preventable_share,
                "preventable_share",
                "preventable_lower",
                "preventable_upper",
            ),
            "prevented_per_hour": (values["prevented_per_hour"] or {}).get("value"),
            f"replacement_age_{replacement['unit']}": replacement["age"],
        }
        yield {column.key: values.get(column.key) for column in COLUMNS}


REPORTS = [
    Report(
        "intervals",
        _("Intervals"),
        _("Each equipment type's inspection interval, what set it, and the failures to expect."),
        COLUMNS,
        interval_rows,
        words={"limited_by": limit_text, "evidence": verdict_text},
    )
]
