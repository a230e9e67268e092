"""Failures against inspection hours, from which a planner picks a point."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from depot.planning.stored import Gain, PlanSummary, WhatIfPoint
from depot.workshop.setup import hours_a_day, workshop_of
from depot.workshop.views.gain import gain_context
from fleet import charts
from fleet.access import DepotRequest, Role, requires
from fleet.configuration import RANGES, configure
from fleet.errors import Refused
from fleet.models import Change, Depot
from fleet.records.overtaking import opened_at
from reliability.results import published_run


class HoursForm(forms.Form):
    hours = forms.FloatField(
        label=gettext_lazy("Inspection hours a working day"),
        help_text=gettext_lazy("Empty: what the regulation takes."),
        required=False,
        min_value=RANGES["inspection_hours_per_day"][0],
        max_value=RANGES["inspection_hours_per_day"][1],
    )


@requires(Role.VIEWER, to_change=Role.PLANNER)
def what_if(request: DepotRequest) -> HttpResponse:
    depot = request.depot
    posted = request.POST if request.method == "POST" else None
    form = HoursForm(posted, initial={"hours": depot.inspection_hours_per_day})
    if form.is_valid():
        values = {"policy": Depot.Policy.LABOUR, "inspection_hours_per_day": form.cleaned_data["hours"]}
        try:
            configure(depot, values, request.who, Change.Source.FORM, opened_at(request))
        except Refused as problem:
            messages.error(request, problem.reason)
        else:
            messages.success(request, _("Saved. The plan now seeks the fewest failures for these hours."))
        return redirect("what-if")
    run = published_run(request)
    plan: PlanSummary | None = run.result("plan") if run else None
    context = {"form": form, "plan": plan, **gain_context(plan)}
    if plan and plan["gain"] and len(plan["what_if"]) > 1:
        limit = hours_a_day(workshop_of(depot))
        points = [_row(point, plan["gain"], depot, limit) for point in plan["what_if"]]
        context |= {"points": points, "curve": _curve(plan["what_if"], plan["gain"], limit)}
    return render(request, "workshop/plan/what_if.html", context)


def _row(point: WhatIfPoint, gain: Gain, depot: Depot, limit: float) -> dict[str, Any]:
    before = gain["regulation_failures"]
    change = point["failures"]["value"] / before["value"] - 1 if before and before["value"] else None
    return {
        **point,
        "change": change,
        "change_size": abs(change or 0),
        "chosen": point["hours"] == depot.inspection_hours_per_day,
        "beyond_workshop": point["hours"] > limit,
    }


def _curve(points: list[WhatIfPoint], gain: Gain, limit: float) -> charts.Figure:
    hours, failures = [point["hours"] for point in points], [point["failures"] for point in points]
    lower, upper = [each["lower"] for each in failures], [each["upper"] for each in failures]
    data = [
        *charts.band(hours, lower, upper, _("Bounds")),
        charts.line(hours, [each["value"] for each in failures], _("Fewest failures for the hours")),
        _mark(gain["hours"], gain["failures"]["value"], _("This plan"), "circle", charts.GOOD),
    ]
    if gain["regulation_failures"] and gain["regulation_hours"]:
        present = (gain["regulation_hours"], gain["regulation_failures"]["value"])
        data.append(_mark(*present, _("The regulation"), "diamond", charts.BAD))
    if limit <= hours[-1]:
        data.append(
            charts.line(
                [limit] * 2, [lower[-1], upper[0]], _("The workshop's hours"), charts.MUTED, dash="dot"
            )
        )
    axis = {"hoverformat": ",.3r"}
    return charts.chart(data, _("Inspection hours a working day"), _("Failures a year"), yaxis=axis)


def _mark(hours: float, failures: float, name: str, symbol: str, colour: str) -> dict[str, Any]:
    marker = {"size": 12, "symbol": symbol, "color": colour}
    return {"x": [hours], "y": [failures], "name": name, "mode": "markers", "marker": marker}
