"""The "Repair quality" tab of an equipment type."""

from typing import Any

import numpy as np
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from fleet.access import DepotRequest, Role, requires
from fleet.charts import SERIES, Figure, band, chart, line
from fleet.figures import figure, percent
from reliability.methods.rates import Estimate
from reliability.results import published_run
from reliability.views.equipment.frame import type_frame
from reliability.views.life import curves
from reliability.views.life.axis import Axis


@requires(Role.VIEWER)
def repairs(request: DepotRequest, pk: int) -> HttpResponse:
    context, run = type_frame(request, pk), published_run(request)
    if run and (stored := run.result("repairs", pk)):
        axis = Axis.of(context["result"].lives.unit, request.depot)
        restoration, trend = stored["restoration"], stored["trend"]
        context |= {
            "repairs": stored,
            "axis": axis,
            "answer": _restoration_text(stored),
            "trend_text": _trend_text(trend),
            "mixing_text": _mixing_text(stored["mixing"]),
            "new_scale": restoration and axis.estimate(Estimate(**restoration["scale"])),
            "numbered_chart": stored["numbered"] and _numbered_chart(stored["numbered"], axis),
            "cumulative_chart": trend and _cumulative_chart(trend, axis),
        }
    return render(request, "life/repairs.html", context)


def _restoration_text(stored: dict[str, Any]) -> str:
    if restoration := stored["restoration"]:
        shares = {key: percent(value) for key, value in restoration["factor"].items()}
        if restoration["incomplete"]:
            return (
                _(
                    "A repair does not make it as new: it takes back %(value)s of the age gained since the "
                    "last one, probably %(lower)s to %(upper)s."
                )
                % shares
            )
        return (
            _("A repair is not clearly worse than a new part: it restores %(lower)s to %(upper)s.") % shares
        )
    return {
        "few": _("Too few lives have ended after a repair to tell how much a repair restores."),
        "all_replaced": _("Every incident ended in a replacement, so there are no repairs to judge."),
        "unknown_age": _(
            "How much a repair restores cannot be told without the parts' ages. Give each vehicle's date of "
            "entry into service, and log replacements."
        ),
        "cannot_tell": _(
            "The records cannot tell how much a repair restores: age has too little effect on this "
            "equipment for a good repair to differ from a poor one."
        ),
        "no_positions": _("Repairs cannot be judged until the log says which position each incident was at."),
    }[stored["reason"]]


def _trend_text(trend: dict[str, Any] | None) -> str:
    if not trend or not trend["fit"]:
        return ""
    if trend["by_age"]:
        texts = {
            "running_in": _("The equipment is running in: incidents grow rarer as vehicles age."),
            "steady": _("The equipment is steady: the rate shows no clear trend as vehicles age."),
            "wearing_out": _("The equipment is wearing out: incidents grow more frequent as vehicles age."),
        }
    else:
        texts = {
            "running_in": _("Incidents have grown rarer since the records began."),
            "steady": _("The rate shows no clear trend since the records began."),
            "wearing_out": _("Incidents have grown more frequent since the records began."),
        }
    return texts[trend["fit"]["verdict"]]


def _mixing_text(mixing: dict[str, Any] | None) -> str:
    if not mixing:
        return ""
    if not mixing["differ"]:
        return _("Vehicles do not clearly differ in how often this equipment has incidents.")
    return _(
        "Vehicles differ: a node's own rate typically lies %(spread)s from the fleet's. The worse ones "
        "supply most of the later lives, which then look shorter even after perfect repairs. The figures "
        "here allow for that; the curves by life do not. Within one node, the Weibull shape is %(shape)s."
    ) % {"spread": percent(mixing["law"]["variance"] ** 0.5), "shape": figure(mixing["law"]["shape"])}


def _numbered_chart(numbered: list[dict[str, Any]], axis: Axis) -> Figure:
    names = {
        1: _("First life (%(count)s)"),
        2: _("Second (%(count)s)"),
        3: _("Third (%(count)s)"),
        4: _("Later (%(count)s)"),
    }
    traces, last = [], 0.0
    for life in numbered:
        number, curve = life["number"], life["curve"]
        name = names[number] % {"count": figure(life["ended"])}
        traces.append(curves.steps(curve, axis, name, SERIES[number - 1], dash=curves.DASHES[number - 1]))
        last = max(
            last, next((x for x, p in zip(curve["x"], curve["p"], strict=True) if p < 0.03), curve["x"][-1])
        )
    return curves.p_chart(traces, axis, 1.05 * last or 1)


def _cumulative_chart(trend: dict[str, Any], axis: Axis) -> Figure:
    seen = trend["cumulative"]
    x = axis.shown(seen["x"])
    traces = [*band(x, seen["lower"], seen["upper"], _("Its bounds")), line(x, seen["value"], _("Observed"))]
    traces[2]["legendrank"] = 1
    if fit := trend["fit"]:
        expected = (np.array(seen["x"]) / fit["scale"]["value"]) ** fit["shape"]["value"]
        traces.append(line(x, expected - expected[0], _("Power law"), SERIES[1], dash="dash"))
    title = axis.titled(_("Vehicle's age") if trend["by_age"] else _("Since the records began"))
    return chart(traces, title, _("Incidents per node so far"), hovermode="x unified")
