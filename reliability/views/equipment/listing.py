"""All equipment types, ranked by the failures that their inspections prevent for each hour."""

from typing import Any

import numpy as np
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from fleet.access import DepotRequest, Role, requires
from fleet.charts import ACCENT, BAD, GROUP_COLOURS, SERIES, Figure, chart, line
from fleet.figures import unit_label
from fleet.models import Depot
from fleet.views.shortcuts import paged
from reliability.analysis.types import TypeResult
from reliability.evidence import verdict_text
from reliability.methods.arrays import YEAR_DAYS
from reliability.results import published_run, type_results
from reliability.warnings import warning_text

CHARTED_RATES, CHARTED_CURVES, NAMED_CURVES, NAMED_WORST = 20, 40, 5, 3
LONGEST_LABEL = 28
GROUP_BANDS = {1: (0.95, 0.98), 2: (0.9, 0.95), 3: (0.8, 0.9), 4: (0.3, 0.7)}


@requires(Role.VIEWER)
def equipment_list(request: DepotRequest) -> HttpResponse:
    run = published_run(request)
    results = sorted(type_results(run).values() if run else [], key=_rank)
    intervals = run.section("intervals") if run else {}
    page = paged(request, sorted(results, key=lambda result: _worth(intervals.get(result.id, {}))))
    context: dict[str, Any] = {"page": page}
    if run and results:
        failures = [result.rates.failures for result in results]
        worst = [result.name for result in results[:NAMED_WORST] if result.rates.failures]
        context |= {
            "rows": [
                (
                    result,
                    intervals.get(result.id),
                    verdict_text(result.inspection.effect.evidence),
                )
                for result in page
            ],
            "warnings": [warning_text(warning) for warning in run.warnings if warning["code"] != "suspect"],
            "worst": worst,
            "failures": sum(failures),
            "worst_share": sum(failures[:NAMED_WORST]) / max(sum(failures), 1),
            "provisional": sum(result.inspection.provisional for result in results),
            "rates_chart": _rates_chart([r for r in results if r.rates.per_year][:CHARTED_RATES]),
            "survival_chart": _survival_chart(results[:CHARTED_CURVES], request.depot),
        }
    return render(request, "equipment/list.html", context)


def _rank(result: TypeResult) -> tuple[int, int, str]:
    return -result.rates.failures, -result.rates.faults, result.code


def _worth(interval: dict[str, Any]) -> float:
    """The best first, and last those of which the records cannot tell."""
    return -(interval.get("prevented_per_hour") or {"value": -np.inf})["value"]


def _short(name: str) -> str:
    return name if len(name) <= LONGEST_LABEL else f"{name[: LONGEST_LABEL - 1]}…"


def _rates_chart(results: list[TypeResult]) -> Figure | None:
    def points(key: str, name: str, colour: str, symbol: str) -> dict[str, Any]:
        value, lower, upper = np.array([getattr(result.rates, key) for result in results]).T
        return {
            "x": value,
            "y": range(len(results)),
            "text": [result.name for result in results],
            "error_x": {"array": upper - value, "arrayminus": value - lower, "thickness": 1.2, "width": 3},
            "name": name,
            "mode": "markers",
            "marker": {"color": colour, "symbol": symbol, "size": 8},
            "hovertemplate": "%{text}: %{x:.3r}",
        }

    if not results:
        return None
    traces = [points("failures_per_year", _("Failures"), BAD, "diamond")]
    if any(result.rates.faults for result in results):
        traces.append(points("per_year", _("All incidents"), ACCENT, "circle"))
    ticks = {"tickvals": range(len(results)), "ticktext": [result.name for result in results]}
    return chart(
        traces,
        _("λ, per node and year"),
        "",
        showlegend=True,
        xaxis={"rangemode": "tozero"},
        yaxis=ticks | {"range": [len(results) - 0.5, -0.5]},
    )


def _survival_chart(results: list[TypeResult], depot: Depot) -> Figure | None:
    """By distance where every type has mileage, else by days."""
    curves = [(result, result.lives.curve) for result in results if result.lives.curve]
    if not curves:
        return None
    by_distance = all(result.rates.exposure_km for result, _curve in curves)
    traces, reaches = [], []
    for rank, (result, curve) in enumerate(curves):
        x = curve.x * _axis_scale(result, by_distance, depot)
        named = rank < NAMED_CURVES
        trace = line(x, curve.p, _short(result.name), SERIES[rank] if named else "#9aa7b4")
        trace["line"]["width"] = 2.5 if named else 1
        traces.append(trace | {"showlegend": named, "legendrank": rank, "hovertemplate": "%{y:.2f}"})
        fallen = np.interp(-0.25, -curve.p, x)
        reaches.append(min(fallen, _watched(result, by_distance, depot)))
    return chart(
        traces[::-1],
        _("Distance since the last repair, %(unit)s") % {"unit": unit_label(depot)}
        if by_distance
        else _("Days since the last repair"),
        _("P(L): chance of no incident"),
        showlegend=True,
        xaxis={"range": [0, np.median(reaches[: 2 * NAMED_CURVES])]},
        yaxis={"range": [0.2, 1.005]},
        shapes=[_band(group) for group in GROUP_BANDS],
    )


def _watched(result: TypeResult, by_distance: bool, depot: Depot) -> float:
    """How far the records follow a node. Beyond that a curve would be a guess."""
    rates = result.rates
    total = (rates.exposure_km or 0) / depot.km_per_unit if by_distance else rates.exposure_years * YEAR_DAYS
    return total / max(rates.nodes, 1)


def _axis_scale(result: TypeResult, by_distance: bool, depot: Depot) -> float:
    rates, in_km = result.rates, result.lives.unit == "km"
    if in_km == by_distance:
        return 1 / depot.km_per_unit if in_km else 1
    km_per_day = (rates.exposure_km or np.nan) / (rates.exposure_years * YEAR_DAYS)
    return 1 / km_per_day if in_km else km_per_day / depot.km_per_unit


def _band(group: int) -> dict[str, Any]:
    low, high = GROUP_BANDS[group]
    red, green, blue = bytes.fromhex(GROUP_COLOURS[group][1:])
    return {
        "type": "rect",
        "xref": "paper",
        "layer": "below",
        **{"x0": 0, "x1": 1, "y0": low, "y1": high},
        "fillcolor": f"rgba({red},{green},{blue},0.1)",
        "line": {"width": 0},
        "label": {
            "text": _("Group %(group)d") % {"group": group},
            "textposition": "middle right",
            "font": {"size": 11, "color": GROUP_COLOURS[group]},
        },
    }
