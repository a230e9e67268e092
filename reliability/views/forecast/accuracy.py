"""The Accuracy page. Each past date is scored once, when the page first needs it, and then kept."""

import time
from datetime import date
from typing import Any

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django_htmx.http import HttpResponseClientRefresh

from fleet.access import DepotRequest, Role, requires
from fleet.charts import ACCENT, INK, MUTED, SERIES, Figure, chart, line
from fleet.models import Depot
from reliability.accuracy import METHOD_NAMES, TOO_SHORT, method_rows, verdict_text
from reliability.analysis.forecast.backtest import Scored, score_origin, summary
from reliability.analysis.forecast.origins import origin_stamps
from reliability.history import to_day
from reliability.history.loading import load_history
from reliability.models import ScoredOrigin
from reliability.results import published_run

# One request scores dates for this long, and the page then asks for more.
STEP_SECONDS = 3
_STYLES = {
    "forecast": (ACCENT, "solid", "circle"),
    "baseline": (SERIES[1], "dash", "diamond-open"),
    "one_rate": (MUTED, "dot", "square-open"),
}


@requires(Role.VIEWER)
def accuracy(request: DepotRequest) -> HttpResponse:
    run = published_run(request)
    learnt = run.result("forecast") if run else None
    stamps = learnt["origins"] if learnt else {}
    if request.method == "POST":
        return _step(request, stamps)
    scored = _current(request.depot, stamps)
    context = {"done": len(scored), "total": len(stamps), "too_short": TOO_SHORT, "learnt": learnt}
    if len(scored) == len(stamps) and (result := summary(list(scored.values()))):
        context |= _shown(result)
    return render(request, "forecast/accuracy.html", context)


def _step(request: DepotRequest, published: dict[str, str]) -> HttpResponse:
    stamps = _score_some(request.depot)
    if not request.htmx:
        return redirect("accuracy")
    done = len(_current(request.depot, stamps))
    if done == len(stamps) and stamps == published:
        return HttpResponseClientRefresh()
    return render(request, "forecast/progress.html", {"done": done, "total": len(stamps)})


def _current(depot: Depot, stamps: dict[str, str]) -> dict[str, Scored]:
    kept = ScoredOrigin.objects.filter(depot=depot).order_by("day")
    return {str(origin.day): origin.data for origin in kept if stamps.get(str(origin.day)) == origin.stamp}


def _score_some(depot: Depot) -> dict[str, str]:
    history = load_history(depot)
    stamps = origin_stamps(history)
    ScoredOrigin.objects.filter(depot=depot).exclude(day__in=stamps).delete()
    deadline = time.monotonic() + STEP_SECONDS
    for day in sorted(stamps.keys() - _current(depot, stamps).keys()):
        found = {"stamp": stamps[day], "data": score_origin(history, to_day(date.fromisoformat(day)))}
        ScoredOrigin.objects.update_or_create(found, depot=depot, day=day)
        if time.monotonic() > deadline:
            break
    return stamps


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
