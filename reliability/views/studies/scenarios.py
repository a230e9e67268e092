"""Saved scenarios side by side, and deleting one."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from fleet.access import DepotRequest, Role, requires
from fleet.figures import UNKNOWN
from fleet.models import Change
from fleet.records import changing
from fleet.records.overtaking import Overtaken, opened_at
from reliability.models import Scenario
from reliability.studies import STUDIES
from reliability.studies.saving import delete_scenario
from reliability.studies.study import Study
from reliability.views.studies.frame import facts_of, route_of, scenario_of, study_frame

MOST_COMPARED = 6


@requires(Role.VIEWER)
def compare(request: DepotRequest, kind: type[Study]) -> HttpResponse:
    """The records alone, then the chosen scenarios; with none chosen, the newest."""
    facts, wanted = facts_of(request), list(dict.fromkeys(request.GET.getlist("with")))
    chosen = [scenario for pk in wanted[:MOST_COMPARED] if (scenario := scenario_of(request, kind, pk))]
    chosen = (
        chosen or list(request.depot.scenarios.filter(study=kind.name).order_by("-pk")[:MOST_COMPARED])[::-1]
    )
    studies = [kind(facts, {}), *(kind(facts, scenario.inputs) for scenario in chosen)]
    answers = [
        {} if s.problem else {line.label: (line.value, line.note) for line in s.headlines()} for s in studies
    ]
    inputs = [{e.label: (e.text, "" if e.typed is None else _("typed")) for e in s.inputs} for s in studies]
    context = study_frame(request, kind) | {
        "chosen": chosen,
        "left_out": max(len(wanted) - MOST_COMPARED, 0),
        "most": MOST_COMPARED,
        "problems": [study.problem for study in studies] if any(study.problem for study in studies) else [],
        "answers": _side_by_side(answers),
        "inputs": _side_by_side(inputs),
    }
    return render(request, "studies/compare.html", context)


def _side_by_side(columns: list[dict[str, tuple[str, str]]]) -> list[tuple[str, list[Any]]]:
    labels = dict.fromkeys(label for column in columns for label in column)
    return [(label, [column.get(label, (UNKNOWN, "")) for column in columns]) for label in labels]


@requires(Role.PLANNER)
@require_POST
def delete(request: DepotRequest, pk: int) -> HttpResponse:
    scenario = get_object_or_404(Scenario, depot=request.depot, pk=pk)
    try:
        with changing(request.depot, request.who, Change.Source.FORM) as batch:
            delete_scenario(batch, scenario, opened_at(request))
        messages.success(request, _("“%(name)s” was deleted.") % {"name": scenario.name})
    except Overtaken as problem:
        messages.error(request, problem.reason)
    return redirect(route_of(STUDIES[scenario.study]))
