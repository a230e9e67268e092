"""The Accuracy page. It has the past dates scored in the background when it first needs them."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django_htmx.http import HttpResponseClientRefresh

from fleet.access import DepotRequest, Role, requires
from fleet.background import ask_for
from fleet.charts import ACCENT, INK, MUTED, SERIES, Figure, chart, line
from reliability.accuracy import METHOD_NAMES, TOO_SHORT, method_rows, verdict_text
from reliability.analysis.forecast.backtest import summary
from reliability.backtests import kept_scores, run_backtest, stamps_of
from reliability.results import published_run

_STYLES = {
    "forecast": (ACCENT, "solid", "circle"),
    "baseline": (SERIES[1], "dash", "diamond-open"),
    "one_rate": (MUTED, "dot", "square-open"),
}


@requires(Role.VIEWER)
def accuracy(request: DepotRequest) -> HttpResponse:
    run = published_run(request)
    stamps = stamps_of(run)
    scored = kept_scores(request.depot, stamps)
    context: dict[str, Any] = {"done": len(scored), "total": len(stamps)}
    if request.method == "POST":
        return _go_on(request, context)
    context |= {"too_short": TOO_SHORT, "learnt": run.result("forecast") if run else None}
    if len(scored) == len(stamps) and (result := summary(list(scored.values()))):
        context |= _shown(result)
    return render(request, "forecast/accuracy.html", context)


def _go_on(request: DepotRequest, progress: dict[str, Any]) -> HttpResponse:
    finished = progress["done"] == progress["total"]
    if not finished:
        ask_for(run_backtest, request.depot.pk)
    if not request.htmx:
        return redirect("accuracy")
    return HttpResponseClientRefresh() if finished else render(request, "forecast/progress.html", progress)


def _shown(result: dict[str, Any]) -> dict[str, Any]:
    tables = [(_("By vehicle"), list(method_rows(result)))]
    if result["by_node"]["forecast"]["deviance"] != result["forecast"]["deviance"]:
        tables.append((_("By equipment on each vehicle"), list(method_rows(result["by_node"]))))
    return {
        "result": result,
        "verdict": verdict_text(result),
        "tables": tables,
        "months": _months(result["origins"]),
        "calibration": _calibration(result),
    }


def _months(origins: list[dict[str, Any]]) -> Figure:
    days = [origin["date"] for origin in origins]
    observed = [origin["observed"] for origin in origins]
    data = [{"type": "bar", "x": days, "y": observed, "name": _("Observed"), "marker": {"color": "#c9d6e0"}}]
    for method, (colour, dash, symbol) in _STYLES.items():
        trace = line(days, [origin[method] for origin in origins], METHOD_NAMES[method], colour, dash=dash)
        data.append(trace | {"mode": "lines+markers", "marker": {"symbol": symbol}})
    return chart(
        data,
        _("Date of the forecast"),
        _("Failures in the next 28 days"),
        xaxis={"tickformat": "%b %Y", "tickvals": days[:: -(-len(days) // 6)]},
    )


def _calibration(result: dict[str, Any]) -> Figure:
    data, highest = [], 0.0
    for method in ("forecast", "baseline"):
        colour, _dash, symbol = _STYLES[method]
        x, y = ([tenth[key] for tenth in result[method]["calibration"]] for key in ("predicted", "observed"))
        marker = {"color": colour, "symbol": symbol, "size": 9}
        data.append({"x": x, "y": y, "name": METHOD_NAMES[method], "mode": "markers", "marker": marker})
        highest = max(highest, *x, *y)
    data.append(line([0, highest], [0, highest], _("Exactly right"), INK, dash="dot", width=1))
    return chart(data, _("Failures predicted"), _("Failures observed"))
