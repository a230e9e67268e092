"""The test bench: a reading that does not fit is questioned while the vehicle is still there."""

from copy import copy
from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from fleet.access import DepotRequest, Role, requires
from fleet.errors import Refused
from fleet.models import Change, Parameter, Reading, Vehicle
from fleet.names import fold
from fleet.records import READINGS, changing, save
from fleet.records.overtaking import opened_at, refuse_if_overtaken
from fleet.views.doubts import Doubts, Unanswered
from fleet.views.shortcuts import go_back, paged
from reliability.results import published_run
from reliability.risk import condition_text, retake_text
from reliability.views.forecast.bench_form import BenchForm
from reliability.views.forecast.live import bench_results, measure


@requires(Role.DISPATCHER)
def bench(request: DepotRequest) -> HttpResponse:
    vehicles = Vehicle.objects.filter(depot=request.depot)
    number = request.GET.get("vehicle", "").replace("\0", "").strip()
    vehicle = vehicles.filter(key=fold(number)).first() if number else None
    context: dict[str, Any] = {
        "number": number,
        "vehicle": vehicle,
        "numbers": vehicles.exclude(retired_on__lte=request.depot.today).values_list("number", flat=True),
        "has_parameters": Parameter.objects.filter(depot=request.depot).exists(),
    }
    if vehicle is None:
        waiting = paged(request, bench_results(published_run(request))["retakes"])
        context |= {
            "page": waiting,
            "waiting": [retake | {"text": retake_text(retake)} for retake in waiting],
        }
        return render(request, "forecast/bench.html", context)
    form = BenchForm(vehicle, request.POST if request.method == "POST" else None)
    doubts = Doubts(request.POST)
    if form.is_valid() and _store(request, form, doubts):
        return redirect(request.get_full_path())
    # The bench works in the present, even while the analysis is pinned to a past day.
    today = copy(request.depot)
    today.as_of = None
    measured = measure(today, vehicle, published_run(request))
    states = [
        {"place": measured.place(node), "state": condition["state"], "text": condition_text(condition)}
        for node, condition in sorted(measured.conditions.items())
    ]
    context |= {"form": form, "doubts": doubts, "retakes": measured.retakes(), "states": states}
    return render(request, "forecast/bench.html", context)


def _store(request: DepotRequest, form: BenchForm, doubts: Doubts) -> bool:
    try:
        with changing(request.depot, request.who, Change.Source.FORM) as batch:
            form.store(batch)
            doubts.ask(batch)
    except Unanswered:
        return False
    except Refused as problem:
        form.add_error(None, problem.reason)
        return False
    count = len(form.cleaned_data)
    saved = ngettext("%(count)d reading saved.", "%(count)d readings saved.", count) % {"count": count}
    messages.success(request, saved)
    return True


@requires(Role.DISPATCHER)
@require_POST
def confirm(request: DepotRequest, pk: int) -> HttpResponse:
    get_object_or_404(Reading, depot=request.depot, pk=pk)
    try:
        with changing(request.depot, request.who, Change.Source.FORM) as batch:
            refuse_if_overtaken(batch.depot, READINGS.name, pk, opened_at(request), "value", "key")
            save(batch, READINGS, {"confirmed": True}, pk)
        messages.success(request, _("Confirmed. The reading now counts."))
    except Refused as problem:
        messages.error(request, problem.reason)
    return go_back(request, "test-bench")
