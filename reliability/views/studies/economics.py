"""What the economic studies' pages show besides their rows."""

import math
from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from fleet import charts
from reliability.history import to_date
from reliability.history.calendar import month_starts
from reliability.studies.before_after import BeforeAfterStudy, verdict
from reliability.studies.downtime_ratio import DowntimeRatioStudy
from reliability.studies.improvement import ImprovementStudy
from reliability.studies.reliability_cost import ReliabilityCostStudy
from reliability.studies.study import Study
from reliability.studies.testability import ACCESS_CLASSES, TestabilityStudy
from reliability.views.studies.marks import point, ranking

MOST_BARS = 12


def _around(*values: float) -> Any:
    return np.geomspace(min(values) / 6, max(values) * 1.8, 80)


def _in_money(study: Study, *keys: str) -> list[tuple[Any, dict[str, Any], list[str]]]:
    rows = study.rows()
    return [
        (study.words["level"][row["level"]], row, [study.money(row[key]) for key in keys]) for row in rows
    ]


def reliability_cost(study: ReliabilityCostStudy) -> dict[str, Any]:
    cost, units, failures = study.cost, study.units, _around(study.failures, study.best_failures)
    level = cost.level(failures)
    data = [
        charts.line(level, cost.total(failures) * units, _("Total, C")),
        charts.line(
            level,
            cost.annuity * cost.capital(failures) * units,
            _("Capital, a·CI"),
            charts.SERIES[1],
            dash="dash",
        ),
        charts.line(level, cost.failure_cost * failures * units, _("Failures, AC"), charts.MUTED, dash="dot"),
        point(study.present["p_no_failure"], study.present["cost_per_year"], _("As it is")),
        point(study.best["p_no_failure"], study.best["cost_per_year"], _("Best"), "diamond", charts.GOOD),
    ]
    titles = _("P, the chance of a period without a failure"), study.priced(_("Cost a year"))
    return {
        "curve": charts.chart(data, *titles, xaxis={"tickformat": ".3~%"}, yaxis={"rangemode": "tozero"}),
        "levels": _in_money(study, "capital_per_year", "failure_cost_per_year", "cost_per_year"),
        "saving": study.money(study.saving),
    }


def downtime_ratio(study: DowntimeRatioStudy) -> dict[str, Any]:
    cost, ratios = study.cost, np.minimum(_around(study.ratio, study.best_ratio), 1)
    data = [
        charts.line(ratios, cost.total(ratios), _("Whole-life cost")),
        charts.line(ratios, cost.capital(ratios), _("Price"), charts.SERIES[1], dash="dash"),
        charts.line(ratios, cost.running(ratios), _("Upkeep and repair"), charts.MUTED, dash="dot"),
        point(study.ratio, cost.total(study.ratio), _("As it is")),
        point(study.best_ratio, cost.total(study.best_ratio), _("Best"), "diamond", charts.GOOD),
    ]
    titles = _("K, the share of time down"), study.priced(_("Cost of one vehicle"))
    return {
        "curve": charts.chart(data, *titles, xaxis={"tickformat": ".3~%"}, yaxis={"rangemode": "tozero"}),
        "levels": _in_money(study, "price", "running_cost", "total_cost"),
        "saving": study.money(study.saving),
    }


def improvement(study: ImprovementStudy) -> dict[str, Any]:
    years = np.array([0, min(max(math.ceil(1.5 * (study.payback_years or 0)), 5), 50)])
    data = [
        charts.line(years, years * study.saving, _("Saved so far")),
        charts.line(years, [study.outlay] * 2, _("Investment"), charts.SERIES[1], dash="dash"),
    ]
    if study.payback_years is not None and study.payback_years <= years[-1]:
        data.append(point(study.payback_years, study.outlay, _("Paid back"), "diamond", charts.GOOD))
    sources = (
        _("From fewer failures"),
        _("From longer life"),
        _("From less time in repair"),
        _("Saving a year"),
    )
    amounts = *study.each, sum(study.each)
    return {
        "curve": charts.chart(data, _("Years"), study.priced(_("For the whole fleet"))),
        "sources": [
            (source, study.money(amount), study.money(amount * study.units))
            for source, amount in zip(sources, amounts, strict=True)
        ],
        "saving": study.money(study.saving),
        "outlay": study.money(study.outlay),
    }


def before_after(study: BeforeAfterStudy) -> dict[str, Any]:
    edges = np.clip(month_starts(study.start, study.end), study.start, study.end)
    rates = [period.rate and period.rate.value for period in study.periods(study.subject, edges)]
    months = [to_date(day) for day in (edges[:-1] + edges[1:]) / 2]
    data = [{"type": "bar", "x": months, "y": rates, "name": _("By month"), "marker": {"color": "#b9c6d2"}}]
    sides = (
        (_("Before"), study.before, study.edges[:2], "solid"),
        (_("After"), study.after, study.edges[1:], "dash"),
    )
    for name, period, days, dash in sides:
        assert period.rate
        span, (value, lower, upper) = [to_date(day) for day in days], period.rate
        low, high = charts.band(span, [lower] * 2, [upper] * 2, _("Bounds"))
        data += [low, high | {"showlegend": dash == "dash"}, charts.line(span, [value] * 2, name, dash=dash)]
    names = {kind["code"]: kind["name"] for kind in study.facts.types}
    title = _("Yearly rate for each unit") if study.subject["id"] else _("Yearly rate for each vehicle")
    return {
        "curve": charts.chart(data, _("Month"), title),
        "change": abs(study.ratio.value - 1) if study.ratio and study.ratio.value is not None else None,
        "subjects": [
            (names.get(row["equipment"]), row, verdict(row["ratio_lower"] or 0, row["ratio_upper"]))
            for row in study.rows()
        ],
    }


def testability(study: TestabilityStudy) -> dict[str, Any]:
    top = [row for row in study.types[:MOST_BARS] if row["hours_saved_per_year"]]
    saved = [row["hours_saved_per_year"] for row in top]
    return {
        "bars": top
        and ranking([row["name"] for row in top], saved, _("Hours a year saved by easier access")),
        "types": [(row, ACCESS_CLASSES.get(row["access_class"])) for row in study.types],
        "unknown": len(study.checks) - len(study.usable) - len(study.contradictory),
        "assumed_minutes": any(check["minutes_assumed"] for check in study.checks),
    }
