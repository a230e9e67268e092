"""The "Ageing" tab of an equipment type: its life law."""

from typing import Any

import numpy as np
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from fleet.access import DepotRequest, Role, requires
from fleet.charts import INK, SERIES, line
from fleet.errors import Refused
from fleet.models import Change, EquipmentType
from fleet.records import EQUIPMENT, changing, save
from fleet.records.overtaking import opened_at, refuse_if_overtaken
from reliability.lifedata.words import REFUSALS, law_label
from reliability.methods.life.fit import LifeFit
from reliability.models import Run
from reliability.results import published_run, type_results
from reliability.views.equipment.frame import type_frame
from reliability.views.life import curves
from reliability.views.life.axis import Axis
from reliability.views.life.curves import Study
from reliability.views.life.study import DEFAULT_GAMMA, LifeQuestion, study_context


@requires(Role.VIEWER, to_change=Role.PLANNER)
def life(request: DepotRequest, pk: int) -> HttpResponse:
    context, run = type_frame(request, pk), published_run(request)
    equipment = context["equipment"]
    if request.method == "POST":
        _set_law(request, equipment, request.POST.get("law", ""))
        return redirect(request.get_full_path())
    own = run.result("life", pk) if run else None
    if run and own:
        whole = "whole" in own and "own" not in request.GET
        study = own["whole"] if whole else own
        axis = Axis.of(study["unit"], request.depot)
        question = LifeQuestion({"gamma": f"{DEFAULT_GAMMA:g}", **request.GET.dict()})
        question.fields["age"].label = axis.titled(_("Age now"))
        context |= {"own": own, "whole": whole, "question": question, "choices": EquipmentType.Law.choices}
        if study["fit"]:
            context |= study_context(study, axis, question)
            context |= _series(run, equipment, study, axis) if whole else _override(equipment, study)
    return render(request, "life/law.html", context)


def _set_law(request: DepotRequest, equipment: EquipmentType, law: str) -> None:
    try:
        with changing(request.depot, request.who, Change.Source.FORM) as batch:
            if law != equipment.life_law:
                refuse_if_overtaken(batch.depot, EQUIPMENT.name, equipment.pk, opened_at(request), "life_law")
            save(batch, EQUIPMENT, {"life_law": law or None}, equipment.pk)
    except Refused as problem:
        messages.error(request, problem.reason)
    else:
        messages.success(request, _("Saved."))


def _override(equipment: EquipmentType, study: Study) -> dict[str, Any]:
    refusal = equipment.life_law not in ("", "exponential") and study["laws"][equipment.life_law]["refusal"]
    return {"suggested": law_label(study["suggested"]["law"]), "unusable": refusal and REFUSALS[refusal]}


def _series(run: Run, assembly: EquipmentType, study: Study, axis: Axis) -> dict[str, Any]:
    """An assembly lasts while all its parts do: P = ∏ Pᵢ, with each part as often as it is carried."""
    fit, results = LifeFit(**study["fit"]), type_results(run)
    x = curves.ages_for(fit, study)
    holders = results[assembly.pk].rates.nodes
    rows: list[dict[str, Any]] = []
    traces: list[dict[str, Any]] = []
    product = np.ones(len(x))
    for kind in (assembly, *_parts(assembly)):
        result = results.get(kind.pk)
        if not result or not result.lives.law:
            rows += [{"equipment": kind}] if kind != assembly else []
            continue
        per_unit, law = _size(result.lives.unit, study), result.lives.fitted
        each = result.rates.nodes / holders if holders else 1
        p = law.p(x / per_unit) ** each
        product *= p
        traces.append(line(axis.shown(x), p, str(kind), SERIES[len(traces) % len(SERIES)], width=1.5))
        rows.append(
            {
                "equipment": kind,
                "law": law_label(result.lives.law),
                "each": each,
                "mean": axis.amount(law.mean_life() * per_unit),
                "incidents": result.rates.incidents,
            }
        )
    traces.append(line(axis.shown(x), product, _("Product of the parts"), INK, width=3))
    traces.append(line(axis.shown(x), fit.distribution.p(x), _("Fitted as a whole"), INK, dash="dash"))
    return {"parts": rows, "series_chart": curves.p_chart(traces, axis, x[-1])}


def _size(unit: str, study: Study) -> float:
    """In the study's unit, at the fleet's usual daily run."""
    if unit == study["unit"]:
        return 1.0
    return (study["km_per_day"] or np.nan) ** (1 if unit == "days" else -1)


def _parts(assembly: EquipmentType) -> list[EquipmentType]:
    """At any depth."""
    kinds, found = list(EquipmentType.objects.filter(depot=assembly.depot_id).order_by("key")), [assembly]
    for holder in found:
        found += [kind for kind in kinds if kind.parent_id == holder.pk]
    return found[1:]
