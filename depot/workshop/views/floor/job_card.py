"""One order's card, on which a mechanic says what came of each job. "js/floor.js" sends the entries."""

from datetime import timedelta
from typing import Any

from django.contrib import messages
from django.http import HttpResponse, JsonResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from depot.workshop import orders
from depot.workshop.defects import holds_vehicle, open_defects
from depot.workshop.models import JobReport, OrderJob, WorkOrder
from depot.workshop.views.floor.cards import cards_of
from depot.workshop.views.floor.job_list import chosen_trade, is_for
from depot.workshop.views.measuring import node_choices
from depot.workshop.views.visits import find_order
from fleet.access import DepotRequest, Role, requires
from fleet.errors import Refused
from fleet.models import Change, Service
from fleet.records import changing
from fleet.records.doubts import doubts_about
from fleet.records.lookup import Lookup
from fleet.views.shortcuts import whole_number

READING = "reading:"
LONGEST_WAIT_SECONDS = 366 * 24 * 3600


@requires(Role.VIEWER)
def job_card(request: DepotRequest, pk: int) -> HttpResponse:
    order, lookup, trade = find_order(request, pk), Lookup(request.depot), chosen_trade(request)
    (card,) = cards_of([order], lookup)
    context = {
        "order": order,
        "card": card,
        "own": [each for each in card.jobs if is_for(each.job, trade)],
        "others": [each for each in card.jobs if not is_for(each.job, trade)],
        "reporting": order.status == WorkOrder.Status.RELEASED and request.role.includes(Role.MECHANIC),
        "needs_sign_off": any(each.job.needs_sign_off for each in card.jobs),
        "nodes": node_choices(lookup, order.vehicle_id),
        "actions": Service.Action.choices,
        "findings": JobReport.Found.choices,
    }
    return render(request, "workshop/floor/card.html", context)


@requires(Role.MECHANIC)
@require_POST
def report_job(request: DepotRequest, pk: int) -> HttpResponse:
    """Nothing is asked back: the entry may have waited in a pocket, and a bad reading must hold at once."""
    order = get_object_or_404(WorkOrder, depot=request.depot, pk=pk)
    jobs = OrderJob.objects.filter(order=order, pk=whole_number(request.POST.get("job", "")))
    problem, warnings = "", []
    try:
        with changing(request.depot, request.who, Change.Source.FORM) as batch:
            orders.record_job(batch, jobs.values_list("pk", flat=True).first() or 0, _entry(request.POST))
            warnings = [doubt.text for doubt in doubts_about(batch)]
    except Refused as refusal:
        problem = _worded(refusal)
    job = jobs.select_related("report").first()
    if not problem and job and job.reported and (job.reported.found or warnings):
        warnings += _held(request, order)
    closed = not problem and "finish" in request.POST and _close(request, order, warnings)
    card = reverse("job-card", args=[pk])
    if request.get_preferred_type(["text/html", "application/json"]) != "application/json":
        for warning in filter(None, (problem, *warnings)):
            messages.warning(request, warning)
        return redirect("jobs" if closed else card)
    report = job.reported if job else None
    verdict = {"report": report, "problem": problem, "warnings": warnings}
    return JsonResponse(
        {
            "problem": problem,
            "seen": report.version if report else "",
            "verdict": render_to_string("workshop/floor/verdict.html", verdict),
            "next": reverse("jobs") if closed else None,
        }
    )


@requires(Role.MECHANIC)
@require_POST
def finish_order(request: DepotRequest, pk: int) -> HttpResponse:
    order, problems = get_object_or_404(WorkOrder, depot=request.depot, pk=pk), list[str]()
    if _close(request, order, problems):
        return redirect("jobs")
    messages.warning(request, " ".join(problems))
    return redirect("job-card", pk)


def _close(request: DepotRequest, order: WorkOrder, warnings: list[str]) -> bool:
    """In a change of its own, so that reopening the order leaves the mechanics' entries."""
    try:
        with changing(request.depot, request.who, Change.Source.FORM) as batch:
            orders.close_as_reported(batch, order.pk)
    except Refused as refusal:
        warnings.append(refusal.reason)
        return False
    messages.success(request, _("The order for %(vehicle)s is closed.") % {"vehicle": order.vehicle})
    for warning in dict.fromkeys([*warnings, *_held(request, order)]):
        messages.warning(request, warning)
    warnings.clear()
    return True


def _held(request: DepotRequest, order: WorkOrder) -> list[str]:
    defects = filter(holds_vehicle, open_defects(request.depot, order.vehicle_id))
    names = "; ".join(dict.fromkeys(str(defect.equipment) for defect in defects))
    return [_("The vehicle is held for a repair: %(names)s.") % {"names": names}] if names else []


def _entry(posted: QueryDict) -> orders.JobEntry:
    given: dict[str, Any] = {name: str(posted[name]).strip() for name in posted}
    found, fault, note = (given.get(name, "") for name in ("found", "fault", "note"))
    if fault and not found:
        raise Refused(_("Choose what became of this fault, or clear its description."))
    position, _colon, equipment = given.get("node", "").partition(":")
    if found and not (fault and equipment):
        raise Refused(_("Say what was found, and on which equipment."))
    waited = min(whole_number(given.get("waited", "")), LONGEST_WAIT_SECONDS)
    return orders.JobEntry(
        JobReport.Outcome.FOUND if found else given.get("outcome") or given.get("finish", ""),
        note="\n".join(filter(None, (fault, note))),
        found=found,
        equipment=equipment,
        position=whole_number(position) or None,
        readings={n.removeprefix(READING): v for n, v in given.items() if n.startswith(READING) and v},
        at=timezone.now() - timedelta(seconds=waited),
        seen=given.get("seen", ""),
        **{name: given.get(name, "") for name in ("who", "minutes", "action", "serial")},
    )


def _worded(refusal: Refused) -> str:
    """The phone shows one message a job, so it names the field."""
    labels = {"minutes": _("Minutes"), "serial": _("Serial number fitted"), "who": _("Done by")}
    label = _("Reading") if refusal.field.startswith("readings.") else labels.get(refusal.field)
    return f"{label}: {refusal.reason}" if label else refusal.reason
