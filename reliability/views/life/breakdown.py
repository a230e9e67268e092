"""The "Months and causes" tab of an equipment type."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from fleet.access import DepotRequest, Role, requires
from fleet.charts import ACCENT, SERIES, Figure, band, chart, line
from fleet.figures import figure, percent
from fleet.views.shortcuts import paged
from reliability.reports.breakdown import cause_label, cause_rows, with_rates
from reliability.results import published_run
from reliability.views.equipment.frame import type_frame

Rows = list[dict[str, Any]]


@requires(Role.VIEWER)
def breakdown(request: DepotRequest, pk: int) -> HttpResponse:
    context, run = type_frame(request, pk), published_run(request)
    if run and (stored := run.result("breakdown", pk)):
        confidence = run.summary["confidence"]
        months, models = (
            [with_rates(row, confidence) for row in stored[key]] for key in ("months", "models")
        )
        causes = [row | {"label": cause_label(row["cause"])} for row in cause_rows(stored, confidence)]
        if any(row["faults"] or row["failures"] for row in months):
            context |= {
                "answer": _answer(months, causes, context["result"].rates.per_year.value),
                "page": paged(request, months[::-1], 12),
                "models": models,
                "causes": causes,
                "no_cause": stored["no_cause"],
                "rate_chart": _rate_chart(months),
                "interval_chart": any(row["td_opt_days"] for row in months) and _interval_chart(months),
            }
    return render(request, "life/breakdown.html", context)


def _answer(months: Rows, causes: Rows, usual: float) -> str:
    # By the lower bound, so that a month of a few days cannot win by chance.
    worst = max(months, key=lambda row: row["rate_lower"])
    text = _(
        "The worst month was %(month)s, with %(rate)s incidents per node and year against %(usual)s overall."
    ) % {
        "month": date_format(worst["month"], "YEAR_MONTH_FORMAT"),
        "rate": figure(worst["rate_per_year"], 2),
        "usual": figure(usual, 2),
    }
    if not causes:
        return text
    cause = _("The commonest stated cause is “%(cause)s”, at %(share)s.")
    return f"{text} {cause % {'cause': causes[0]['label'], 'share': percent(causes[0]['share'])}}"


def _column(rows: Rows, key: str) -> list[Any]:
    return [row[key] for row in rows]


def _monthly(traces: Rows, months: Rows, key: str, title: str) -> Figure:
    """The bounds of a month with few incidents may run off the chart, or they would flatten the rest."""
    top = 1.6 * max(value or 0 for value in _column(months, key))
    xaxis = {"tickformat": "%b %Y"} | ({"dtick": "M1"} if len(months) < 8 else {})
    return chart(traces, _("Month"), title, xaxis=xaxis, yaxis={"range": [0, top]}, hovermode="x unified")


def _rate_chart(months: Rows) -> Figure:
    x = _column(months, "month")
    traces = [
        line(x, _column(months, "rate_per_year"), _("Incidents")) | {"mode": "lines+markers"},
        *band(x, _column(months, "rate_lower"), _column(months, "rate_upper"), _("Its bounds")),
        line(x, _column(months, "failure_rate_per_year"), _("Failures"), SERIES[1], dash="dash"),
    ]
    return _monthly(traces, months, "rate_per_year", _("Per node and year"))


def _interval_chart(months: Rows) -> Figure:
    known = [row for row in months if row["td_opt_days"]]
    errors = {
        "array": [row["td_opt_upper"] - row["td_opt_days"] for row in known],
        "arrayminus": [row["td_opt_days"] - row["td_opt_lower"] for row in known],
        "thickness": 1,
        "width": 0,
    }
    points = {
        "x": _column(known, "month"),
        "y": _column(known, "td_opt_days"),
        "name": "td",
        "mode": "markers",
    }
    return _monthly(
        [points | {"marker": {"color": ACCENT}, "error_y": errors}], months, "td_opt_days", _("td, days")
    )
