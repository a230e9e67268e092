"""An equipment type's first tab: how often to inspect it, and what another interval would do."""

from typing import Any

import numpy as np
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from depot.planning.stored import Interval, IntervalCurve
from depot.workshop.reasons import limit_text, replacement_text
from fleet.access import DepotRequest, Role, requires
from fleet.charts import BAD, GOOD, INK, MUTED, Figure, band, chart, line
from fleet.figures import figure, percent
from reliability.analysis.inspection import Inspection
from reliability.analysis.types import TypeResult
from reliability.evidence import verdict_sentence
from reliability.methods.arrays import YEAR_DAYS
from reliability.methods.intervals import running_in_factor
from reliability.methods.rates import Estimate
from reliability.results import published_run
from reliability.views.equipment.frame import type_frame
from reliability.views.equipment.timing import timing_chart


@requires(Role.VIEWER)
def interval_tab(request: DepotRequest, pk: int) -> HttpResponse:
    context = type_frame(request, pk)
    equipment, result, run = context["equipment"], context["result"], published_run(request)
    if run and result:
        interval: Any = run.result("intervals", pk) or {}
        days, per_km = interval.get("interval_days"), result.rates.per_1000_km
        effect = result.inspection.effect
        context |= {
            "interval": interval,
            "suggestion": _suggestion(result),
            "assumptions": _assumptions(result.inspection, interval),
            "verdict": verdict_sentence(effect),
            "timing_chart": effect.picture and timing_chart(effect.picture),
            "per_distance": per_km and Estimate(*(v * request.depot.km_per_unit for v in per_km)),
        }
        if days and equipment.running_in_days:
            context["running_in"] = running_in_factor(equipment.running_in_days, days)
        if days:
            context["whole_days"] = max(round(days), 1)
            context["limit"] = limit_text(interval["limited_by"])
            context["replacement"] = replacement_text(interval["replacement"], request.depot)
        if interval.get("curve"):
            context |= _charts(interval, interval["curve"], result.inspection.required_p)
    return render(request, "equipment/interval.html", context)


def _charts(interval: Interval, curve: IntervalCurve, required_p: float) -> dict[str, Figure]:
    days, longest = np.array(curve["days"]), curve["days"][-1]
    lower, upper = np.array(curve["failures_lower"], float), np.array(curve["failures_upper"], float)
    p_lower, p_upper = (np.exp(-rate * days / YEAR_DAYS) for rate in (upper, lower))
    title, axis = _("Interval between inspections, days"), {"range": [0, longest]}
    second_axis = {
        "overlaying": "y",
        "side": "right",
        "rangemode": "tozero",
        "showgrid": False,
        "tickmode": "auto",
    }
    return {
        "failures_chart": chart(
            [
                *band(days, lower, upper, _("Bounds")),
                line(days, curve["failures_per_year"], _("Failures"), BAD),
                line(days, curve["hours_per_year"], _("Labour"), MUTED, dash="dash") | {"yaxis": "y2"},
            ],
            title,
            _("Failures per node and year"),
            xaxis=axis,
            yaxis={"rangemode": "tozero"},
            yaxis2=second_axis | {"title": {"text": _("Hours per node and year")}, "automargin": True},
            shapes=_marks(interval),
        ),
        "norm_chart": chart(
            [
                *band(days, p_lower, p_upper, _("Bounds")),
                line(days, curve["p_interval"], "P"),
                line([0, longest], [required_p] * 2, _("Required by the group"), BAD, dash="dash"),
            ],
            title,
            _("P: chance of no failure"),
            xaxis=axis,
            shapes=_marks(interval),
        ),
    }


def _marks(interval: Interval) -> list[dict[str, Any]]:
    marks = (
        (_("Plan"), interval["interval_days"], GOOD, "solid"),
        (_("Regulation"), interval["regulation_days"], INK, "dot"),
    )
    return [
        {
            **{"type": "line", "x0": days, "x1": days, "yref": "paper", "y0": 0, "y1": 1},
            "line": {"color": colour, "width": 1.5, "dash": dash},
            "name": name,
            "showlegend": True,
        }
        for name, days, colour, dash in marks
        if days
    ]


def _suggestion(result: TypeResult) -> str:
    texts = {
        "safety": _("It is safety-related, so it stays in group 1."),
        "no_incidents": _("With no incident on record, group 3 is suggested."),
        "many_failures": _("The records suggest group 2: %(share)s of its incidents are failures."),
        "long_repairs": _("The records suggest group 2: its failures take longer to repair than most."),
        "few_failures": _("The records suggest group 4: only %(share)s of its incidents are failures."),
        "some_failures": _("The records suggest group 3: %(share)s of its incidents are failures."),
    }
    share = result.rates.return_share.value if result.rates.return_share else None
    return texts[result.inspection.suggestion] % {"share": percent(share)}


def _assumptions(inspection: Inspection, interval: Interval) -> list[str]:
    effect, texts = inspection.effect, []
    if effect.source == "timing":
        texts.append(_("What inspection achieves is estimated from when failures come after a service."))
        if effect.evidence == "shown":
            texts.append(
                _("Days in the workshop can look like prevention, so log the downtime of long services.")
            )
    elif effect.source == "nothing":
        texts.append(
            _("Nothing shows what inspection achieves, so no gain or loss is claimed for any interval.")
        )
    else:
        message = _(
            "With little or no service log, it is taken to have been inspected every %(days)s days, and each "
            "fault to be a failure prevented."
        )
        texts.append(message % {"days": figure(interval.get("regulation_days"))})
        if effect.evidence != "assumed":
            texts.append(_("That prices a longer interval; no gain is claimed for a shorter one."))
    if inspection.split_assumed:
        texts.append(_("td assumes the typical 30 faults for every 70 failures."))
    return texts
