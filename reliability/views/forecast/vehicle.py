"""A vehicle's diagnostics: each measured node's condition, drift and remaining life."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render

from fleet.access import DepotRequest, Role, requires
from fleet.models import Vehicle
from fleet.views.shortcuts import paged
from reliability.analysis.diagnostics.remaining import Sudden
from reliability.analysis.types import curves_of
from reliability.models import Run
from reliability.results import published_run, type_result
from reliability.risk import condition_text, limits_text
from reliability.views.forecast import drift_charts
from reliability.views.forecast.live import Measured, measure

NODES_A_PAGE = 4


@requires(Role.VIEWER)
def diagnostics(request: DepotRequest, pk: int) -> HttpResponse:
    vehicle, run = get_object_or_404(Vehicle, depot=request.depot, pk=pk), published_run(request)
    measured = measure(request.depot, vehicle, run)
    soonest_first = sorted(
        measured.conditions, key=lambda node: (measured.conditions[node]["remaining_days"] or [1e9])[0]
    )
    page = paged(request, soonest_first, NODES_A_PAGE)
    context = {
        "vehicle": vehicle,
        "page": page,
        "nodes": [_node(measured, node, run) for node in page],
        "retakes": measured.retakes(),
        "renewed": bool(measured.tracks),
    }
    return render(request, "forecast/vehicle.html", context)


def _published(run: Run | None, measured: Measured, node: int) -> dict[str, Any]:
    """The run's entry for the node: it knows the sudden risk and the due date."""
    history = measured.history
    section = run.result("diagnostics", history.types[history.nodes.type[node]].id) if run else None
    place = history.vehicles.id[0], history.nodes.position[node]
    entries = section["nodes"] if section else []
    return next((entry for entry in entries if (entry["vehicle_id"], entry["position"] or 1) == place), {})


def _node(measured: Measured, node: int, run: Run | None) -> dict[str, Any]:
    history, condition = measured.history, measured.conditions[node]
    lives = [
        (track, life) for track in measured.tracks for life in track.running if track.lives.node[life] == node
    ]
    days = drift_charts.days_shown(history, lives, condition)
    parameters = [
        entry
        | {
            "text": condition_text(entry),
            "limits": limits_text(track.facts),
            "chart": drift_charts.drift(track, life, days),
        }
        for entry, (track, life) in zip(condition["parameters"], lives, strict=True)
    ]
    equipment_id = history.types[history.nodes.type[node]].id
    shown = condition | {
        "place": measured.place(node),
        "equipment_id": equipment_id,
        "text": condition_text(condition),
        "parameters": parameters,
        "index_chart": drift_charts.index(lives, days),
    }
    published = _published(run, measured, node)
    result = type_result(run, equipment_id) if run and "sudden" in published else None
    if result and condition["remaining_days"]:
        sudden = Sudden(**published["sudden"])._replace(type=0)
        shown |= {"due_on": published["due_on"], "level": sudden.level}
        shown["reliability_chart"] = drift_charts.reliability(measured, node, sudden, curves_of([result]))
    return shown
