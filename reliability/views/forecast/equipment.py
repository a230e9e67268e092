"""An equipment type's Diagnostics tab: its nodes by remaining life, and the self-test."""

import math
from typing import Any

import numpy as np
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _

from fleet.access import DepotRequest, Role, requires
from fleet.charts import ACCENT, MUTED, SERIES, Figure, band, chart, line
from fleet.figures import unit_label
from fleet.models import Depot
from fleet.views.shortcuts import paged
from reliability.methods.forecast.trials import AHEAD_DAYS
from reliability.results import published_run
from reliability.risk import condition_text, limits_text
from reliability.views.equipment.frame import type_frame

NODES_A_PAGE = 20
VERDICTS = {
    "warns": ("good", _("Yes: it warns of failures")),
    "in_time": ("good", _("Yes: it calls for work in time")),
    "silent": ("warn", _("No sign that it does")),
    "few": ("", _("Too few failures to tell")),
}


@requires(Role.VIEWER)
def diagnostics(request: DepotRequest, pk: int) -> HttpResponse:
    context, run = type_frame(request, pk), published_run(request)
    parameters = context["equipment"].parameters.order_by("key")
    context["parameters"] = [(parameter, limits_text(parameter)) for parameter in parameters]
    if section := (run.result("diagnostics", pk) if run else None):
        nodes = sorted(section["nodes"], key=_days_left)
        page = paged(request, nodes, NODES_A_PAGE)
        context |= {
            "page": page,
            "nodes": [node | {"text": condition_text(node)} for node in page],
            "past": sum(node["state"] == "past_limit" for node in nodes),
            "near": sum(node["state"] != "past_limit" and _days_left(node) <= AHEAD_DAYS for node in nodes),
            "test": _self_test(section["self_test"], request.depot),
        }
    return render(request, "forecast/equipment.html", context)


def _days_left(node: dict[str, Any]) -> float:
    return -1 if node["state"] == "past_limit" else (node["remaining_days"] or [math.inf])[0]


def _self_test(test: dict[str, Any] | None, depot: Depot) -> dict[str, Any] | None:
    if not test:
        return None
    parameters = [
        parameter | dict(zip(("tone", "words"), VERDICTS[parameter["verdict"]], strict=True))
        for parameter in test["parameters"]
    ]
    return test | {"parameters": parameters, "chart": test["curves"] and _curves(test["curves"], depot)}


def _curves(curves: dict[str, Any], depot: Depot) -> Figure:
    by_distance = curves["unit"] == "km"
    scale = depot.km_per_unit if by_distance else 1
    age, points = np.array(curves["age"]) / scale, curves["points"]
    data = [
        {
            "x": np.array(points["age"]) / scale,
            "y": points["index"],
            "name": _("Diagnoses"),
            "mode": "markers",
            "marker": {"color": MUTED, "size": 4, "opacity": 0.5},
        },
        line(age, curves["diagnostic"], _("Diagnostic curve"), ACCENT, width=3),
    ]
    if statistical := curves["statistical"]:
        data.append(line(age, statistical, _("Statistical curve, P(L)"), SERIES[1], dash="dash"))
        data += band(age, statistical, curves["diagnostic"], _("Gap Δs"))
    title = _("Age since renewal, %(unit)s") % {"unit": unit_label(depot) if by_distance else _("days")}
    return chart(data, title, _("Condition index, and P(L)"), yaxis={"range": [-0.03, 1.05]})
