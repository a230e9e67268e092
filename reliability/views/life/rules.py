"""The "Other rules" tab: the published interval rules side by side, and the mean-reliability calculator."""

import math
from typing import Any

import numpy as np
from django import forms
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.access import DepotRequest, Role, requires
from fleet.charts import INK, SERIES, Figure, chart, line
from fleet.figures import figure
from reliability.analysis.types import TypeResult
from reliability.methods import rules as published
from reliability.methods.arrays import YEAR_DAYS
from reliability.methods.intervals import ASSUMED_FAULTS_PER_FAILURE
from reliability.views.equipment.frame import type_frame
from reliability.views.life.curves import DASHES

FAMILY_DAYS = (3.5, 7, 14, 28, 56, 112, 224)
_QUANTITIES = {
    "reliability": gettext_lazy("Mean reliability P̄"),
    "interval": gettext_lazy("Interval td, days"),
    "life": gettext_lazy("Mean life T, days"),
}


class Calculator(forms.Form):
    find = forms.ChoiceField(
        label=gettext_lazy("Find"), choices=list(zip(_QUANTITIES, ("P̄", "td", "T"), strict=True))
    )
    reliability = forms.FloatField(
        label=_QUANTITIES["reliability"], min_value=0.001, max_value=0.9999, required=False
    )
    interval = forms.FloatField(label=_QUANTITIES["interval"], min_value=0.01, max_value=1e6, required=False)
    life = forms.FloatField(label=_QUANTITIES["life"], min_value=0.01, max_value=1e9, required=False)

    def clean(self) -> dict[str, Any]:
        given = self.cleaned_data
        for name in _QUANTITIES:
            if name == given.get("find"):
                self.errors.pop(name, None)
            elif name not in self.errors and given.get(name) is None:
                self.add_error(name, _("Needed to find the third value."))
        return given

    def solve(self, formula: published.MeanReliability) -> dict[str, float]:
        values = {name: self.cleaned_data.get(name) or 0.0 for name in _QUANTITIES}
        find = self.cleaned_data["find"]
        if find == "reliability":
            return values | {find: float(formula(values["interval"] / values["life"]))}
        ratio = published.ratio_for(values["reliability"], formula)
        return values | {find: values["life"] * ratio if find == "interval" else values["interval"] / ratio}


@requires(Role.VIEWER)
def rules(request: DepotRequest, pk: int) -> HttpResponse:
    context = type_frame(request, pk)
    if result := context["result"]:
        per_year = result.rates.incidents_per_year
        usual = {
            "find": "reliability",
            "reliability": 0.9,
            "interval": context["equipment"].regulation_days or 7,
            "life": max(round(YEAR_DAYS / per_year, 2), 0.01) if per_year else 100,
        }
        context |= _calculation(Calculator(request.GET if "find" in request.GET else usual))
        if result.inspection.td_opt_days:
            rows = [row | _outcome(result, row["days"]) for row in _intervals(result)]
            days = [row["days"] for row in rows if row["days"]]
            context |= {"rules": rows, "shortest": min(days), "longest": max(days)}
    return render(request, "life/rules.html", context)


def _intervals(result: TypeResult) -> list[dict[str, Any]]:
    rates = result.rates
    failures = rates.failures
    faults = rates.faults or failures * ASSUMED_FAULTS_PER_FAILURE
    first = (faults + failures) / (rates.exposure_years * YEAR_DAYS)
    second, fault_share = first * failures / faults, faults / (faults + failures)
    rows = [
        (
            _("The optimal interval"),
            "ln(λ₁/λ₂) / (λ₁ − λ₂)",
            result.inspection.td_opt_days and result.inspection.td_opt_days.value,
        ),
        (
            _("The optimal interval by z = λ₁/(λ₁ + λ₂), corrected"),
            "ln(z/(1 − z)) / ((2z − 1)·(λ₁ + λ₂))",
            published.share_factor(fault_share) / (first + second),
        ),
        (
            _("The same as published, which is upside down"),
            "(2z − 1) / (ln(z/(1 − z))·(λ₁ + λ₂))",
            published.published_share_factor(fault_share) / (first + second),
        ),
        (
            _("Its short form for z = 1/3, as published"),
            f"{figure(published.published_share_factor(1 / 3))} / λ₁",
            published.published_share_factor(1 / 3) / first,
        ),
        (
            _("Linked times, for ρ = λ₁/λ₂ below 2"),
            "(ρ + 1)·ln(ρ + 1) / (ρ²·λ₂)",
            published.linked_interval(first, second),
        ),
        (
            _("By the share of faults z"),
            "z·(1 − z)^((1 − z)/z) / λ₁",
            published.peak_fault_chance(fault_share) / first,
        ),
    ]
    return [{"name": name, "formula": formula, "days": days} for name, formula, days in rows]


def _outcome(result: TypeResult, days: float | None) -> dict[str, float]:
    """What the type's curve expects at that interval."""
    effect = result.inspection.effect
    if not days or effect.source == "nothing":
        return {}
    per_year = result.rates.incidents_per_year * effect.return_share
    failures = per_year * float(effect.curve.at(days))
    return {"failures": failures, "p": math.exp(-failures * days / YEAR_DAYS)}


def _calculation(form: Calculator) -> dict[str, Any]:
    if not form.is_valid():
        return {"calculator": form, "family_chart": _family_chart(None)}
    find, correct = form.cleaned_data["find"], form.solve(published.mean_reliability)
    return {
        "calculator": form,
        "found": _QUANTITIES[find],
        "correct": correct[find],
        "as_published": form.solve(published.published_mean_reliability)[find],
        "family_chart": _family_chart(correct),
    }


def _family_chart(point: dict[str, float] | None) -> Figure:
    life = point["life"] if point else 100
    x = np.geomspace(min(1, life / 2), max(1000, 2 * life), 80)
    traces = [
        line(x, published.mean_reliability(days / x), f"td = {figure(days, 2)}", colour, dash=dash)
        for days, colour, dash in zip(FAMILY_DAYS, SERIES, DASHES * 2, strict=False)
    ]
    if point:
        marker = {"color": INK, "size": 11, "symbol": "diamond"}
        traces.append(
            {
                "x": [life],
                "y": [point["reliability"]],
                "mode": "markers",
                "marker": marker,
                "name": _("This case"),
            }
        )
    return chart(
        traces,
        _QUANTITIES["life"],
        _QUANTITIES["reliability"],
        xaxis={"type": "log", "dtick": 1},
        yaxis={"range": [0, 1.03]},
    )
