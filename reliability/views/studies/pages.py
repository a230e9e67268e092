"""The page of each study that is a form of figures."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.http import urlencode
from django.utils.translation import gettext as _

from fleet.access import DepotRequest, Role, requires
from fleet.errors import Refused
from fleet.records.overtaking import opened_at
from fleet.tables import Table, download
from reliability.studies.study import Study
from reliability.views.studies import availability, economics
from reliability.views.studies.frame import (
    edited_scenario,
    facts_of,
    save_as_posted,
    scenario_of,
    study_frame,
)

CHARTS: dict[str, Callable[[Any], dict[str, Any]]] = {
    "peak": availability.peak,
    "states": availability.states,
    "measures": availability.measures,
    "reliability-cost": economics.reliability_cost,
    "downtime-ratio": economics.downtime_ratio,
    "improvement": economics.improvement,
    "before-after": economics.before_after,
    "testability": economics.testability,
}


@requires(Role.VIEWER)
def study_page(request: DepotRequest, kind: type[Study]) -> HttpResponseBase:
    """?scenario= shows a saved one; ?from= names the one that the figures in the address began as."""
    if request.method == "POST":
        return _submit(request, kind)
    saved = scenario_of(request, kind, request.GET.get("scenario"))
    study = kind(facts_of(request), saved.inputs if saved else request.GET)
    if (format := request.GET.get("format")) and not study.problem:
        return download(Table(kind.name, kind.columns, study.rows()), format)
    context = study_frame(request, kind) | {
        "study": study,
        "opened": saved or edited_scenario(request, kind, request.GET.get("from")),
        "unsaved": not saved,
        "unused": sorted(saved.inputs.keys() - {entry.key for entry in study.inputs}) if saved else [],
    }
    if not study.problem:
        context |= {"headlines": study.headlines(), "rows": list(study.rows())} | CHARTS[kind.name](study)
    return render(request, f"studies/{kind.name}.html", context)


def _submit(request: DepotRequest, kind: type[Study]) -> HttpResponseBase:
    """Ends at an address that holds only what was typed, and so can be kept or passed on."""
    study = kind(facts_of(request), request.POST)
    opened = edited_scenario(request, kind, request.POST.get("from"))
    if "save" in request.POST:
        try:
            if study.problem:
                raise Refused(_("Not saved: these figures give no answer yet."))
            scenario = save_as_posted(request, kind, study.typed, opened)
        except Refused as problem:
            messages.error(request, problem.reason)
        else:
            messages.success(request, _("Saved as “%(name)s”.") % {"name": scenario.name})
            return redirect(f"{request.path}?scenario={scenario.pk}")
    query = {entry.key: entry.entry[:200] for entry in study.inputs if entry.error or entry.typed is not None}
    if opened:
        query["from"] = str(opened.pk)
        if (revision := opened_at(request)) is not None:
            query["opened_at"] = str(revision)
    return redirect(f"{request.path}?{urlencode(query)}" if query else request.path)
