"""One visit, proposed or ordered, and what a planner can do with it."""

from datetime import date, timedelta
from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from depot.workshop import orders
from depot.workshop.draft import is_draft, refuse_draft
from depot.workshop.limit_words import place_text
from depot.workshop.models import WorkOrder
from depot.workshop.orders.closing import usual_day
from depot.workshop.orders.limits import Place, last_day
from depot.workshop.repeats import defects_of
from depot.workshop.setup import opening_of, shift_on, workshop_of
from depot.workshop.timetable import duration_text, proposed_visits
from depot.workshop.views.composing import JobForm
from depot.workshop.views.job_lines import JobLine, lines_with_logged, order_line, proposed_lines
from fleet.access import DepotRequest, Role, requires
from fleet.errors import Refused
from fleet.figures import as_entered
from fleet.models import Change, Incident, Reading, Vehicle
from fleet.records import Batch, changing
from fleet.records.lookup import Lookup
from fleet.views.shortcuts import go_back
from reliability.results import published_run


class ActionForm(forms.Form):
    do = forms.ChoiceField(choices=[(name, name) for name in ("release", "pin", "move", "force", "cancel")])
    revision = forms.IntegerField(required=False)
    date = forms.DateField(
        label=gettext_lazy("Move to"), required=False, widget=forms.DateInput({"type": "date"}, "%Y-%m-%d")
    )
    shift = forms.CharField(required=False)
    job = forms.CharField(required=False)
    note = forms.CharField(required=False)


@requires(Role.VIEWER, to_change=Role.PLANNER)
def visit(request: DepotRequest, vehicle_pk: int, day: date) -> HttpResponse:
    """A proposed visit. One that has become a work order leads to that."""
    vehicle = get_object_or_404(Vehicle, depot=request.depot, pk=vehicle_pk)
    outcome = _act(request, vehicle, day, None)
    if isinstance(outcome, WorkOrder):
        return go_back(request, reverse("work-order", args=[outcome.pk]))
    run = published_run(request)
    proposals = proposed_visits(run, day, day, [vehicle.pk]).get(vehicle.pk, []) if run else []
    proposals = [each for each in proposals if request.GET.get("shift") in (None, each["shift"])]
    found = _order_of(request, vehicle, day)
    if found and not (proposals and _stands_apart(found, day, proposals[0]["shift"])):
        if outcome:
            messages.warning(request, outcome["problem"].reason)
        return redirect("work-order", found.pk)
    if not proposals:
        return render(request, "workshop/orders/no_visit.html", {"vehicle": vehicle, "day": day}, status=404)
    lines = proposed_lines(proposals[0]["jobs"], vehicle.pk, Lookup(request.depot))
    return _page(
        request, vehicle, day, proposals[0]["minutes"], lines, outcome | {"shift": proposals[0]["shift"]}
    )


@requires(Role.VIEWER, to_change=Role.PLANNER)
def work_order(request: DepotRequest, pk: int) -> HttpResponse:
    order = find_order(request, pk)
    outcome = _act(request, order.vehicle, order.day, order)
    if isinstance(outcome, WorkOrder):
        return go_back(request, reverse("work-order", args=[outcome.pk]))
    context: dict[str, Any] = outcome | {"order": order}
    lines = lines_with_logged(order, Lookup(request.depot))
    workshop = workshop_of(request.depot)
    shift = context["shift"] = shift_on(workshop, order.day, order.shift)
    context["workshop_closed"] = order.day >= request.depot.today and not opening_of(
        workshop, order.day, shift
    )
    if order.status == WorkOrder.Status.CLOSED:
        context |= _what_closing_wrote(request, order, lines)
    if order.is_open:
        context |= _open_order(request, order)
    return _page(request, order.vehicle, order.day, order.minutes, lines, context)


def _open_order(request: DepotRequest, order: WorkOrder) -> dict[str, Any]:
    context: dict[str, Any] = {"defects": defects_of(order)}
    context["work_day"] = min(usual_day(request.depot, order), request.depot.today)
    context["holds_vehicle"] = any(job.ends_hold and not job.done for job in order.jobs.all())
    if request.role.includes(Role.PLANNER):
        lookup, offered = Lookup(request.depot), orders.offered_jobs(request.depot, order)
        context["offered"] = [
            (key, order_line(job, order.day, order.vehicle_id, lookup)) for key, job in offered.items()
        ]
        context["job_form"] = JobForm(request.depot)
    return context


def find_order(request: DepotRequest, pk: int) -> WorkOrder:
    found = WorkOrder.objects.select_related("vehicle__model").prefetch_related(
        "jobs__equipment", "jobs__package", "jobs__report"
    )
    return get_object_or_404(found, depot=request.depot, pk=pk)


def _stands_apart(order: WorkOrder, day: date, shift: str | None) -> bool:
    return not order.is_open or order.is_repair or (order.day, order.shift) != (day, shift or "")


def _order_of(request: DepotRequest, vehicle: Vehicle, day: date) -> WorkOrder | None:
    """The order that a link to this day most likely means."""
    shift, there = request.GET.get("shift"), Q(day=day) | Q(proposed_on=day) | Q(done_on=day)
    if day == request.depot.today:
        there |= Q(day__lt=day, done_on=None)
    found = WorkOrder.objects.filter(there, vehicle=vehicle).exclude(status=WorkOrder.Status.CANCELLED)
    return max(
        found, key=lambda o: (not o.is_repair, o.is_open, o.day == day, o.shift == shift, o.pk), default=None
    )


def _act(
    request: DepotRequest, vehicle: Vehicle, day: date, order: WorkOrder | None
) -> WorkOrder | dict[str, Any]:
    """The order as the posted action leaves it; else what the page must say."""
    if request.method != "POST":
        return {}
    form = ActionForm(request.POST)
    try:
        if not form.is_valid():
            raise Refused(_("Choose the day to move it to."))
        with changing(request.depot, request.who, Change.Source.FORM) as batch:
            order, notice = _apply(batch, form.cleaned_data, vehicle, (day, request.GET.get("shift")), order)
    except Refused as problem:
        return {"problem": problem, "wanted": form.cleaned_data.get("date"), "asked": form.cleaned_data}
    messages.success(request, notice)
    if form.cleaned_data["do"] in ("move", "force") and (late := len(order.late_jobs(order.day))):
        text = ngettext(
            "%(count)d job now comes after its due date.",
            "%(count)d jobs now come after their due dates.",
            late,
        )
        messages.warning(request, text % {"count": late})
    return order


def _apply(
    batch: Batch, given: dict[str, Any], vehicle: Vehicle, place: Place, order: WorkOrder | None
) -> tuple[WorkOrder, str]:
    action, revision = given["do"], given["revision"] or 0
    if action == "release":
        refuse_draft(batch.depot)
    if order is None:
        if action == "release":
            return orders.release_visit(batch, vehicle.pk, *place), _("Issued to the workshop.")
        order = orders.pin_visit(batch, vehicle.pk, *place)
        revision = order.revision
    if action == "pin":
        return order, _("Pinned. The plan will keep this visit where it is.")
    if action == "release":
        return orders.release(batch, order.pk, revision), _("Issued to the workshop.")
    if action == "cancel":
        notice = _("Cancelled. The jobs stay due, and the plan will propose them again.")
        return orders.cancel(batch, order.pk, revision, given["note"]), notice
    if given["date"] is None:
        raise Refused(_("Choose the day to move it to."))
    to = orders.Move(given["date"], given["shift"], despite_limits=action == "force", mind_safety=True)
    if given["job"]:
        order = orders.move_job(batch, order.pk, revision, given["job"], to)
    else:
        order = orders.move_order(batch, order.pk, revision, to)
    place_now = place_text(order.day, order.shift)
    return order, _("Moved to %(day)s. Proposed visits will make way for it.") % {"day": place_now}


def _page(
    request: DepotRequest,
    vehicle: Vehicle,
    day: date,
    minutes: float,
    lines: list[JobLine],
    context: dict[str, Any],
) -> HttpResponse:
    depot, problem = request.depot, context.get("problem")
    if isinstance(problem, orders.OverLimit):
        context["over_limit"] = problem.reasons
        context["with_room"] = [place for place in problem.with_room if place != (day, context["shift"])]
    context |= {
        "vehicle": vehicle,
        "day": day,
        "lines": lines,
        "shifts": workshop_of(depot).shifts,
        "draft": is_draft(depot),
        "duration": duration_text(minutes),
        "overhead": minutes - sum(line.minutes for line in lines),
        "late": sum(line.late for line in lines),
        "last_day": last_day(depot),
        "move_to": context.get("wanted") or min(max(day + timedelta(1), depot.today), last_day(depot)),
    }
    status = 409 if isinstance(problem, orders.Conflict) else 200
    return render(request, "workshop/orders/visit.html", context, status=status)


def _what_closing_wrote(request: DepotRequest, order: WorkOrder, lines: list[JobLine]) -> dict[str, Any]:
    reports = [line.report for line in lines if line.report]
    written = Q(vehicle=order.vehicle, added_revision=order.closed_revision or -1)
    found = Q(pk__in=[report.finding_id for report in reports if report.finding_id])
    measured = Q(pk__in=[pk for report in reports for pk in report.reading_ids.values()])
    run = published_run(request)
    counted = run and run.revision >= order.revision and not _after_pin(request, order)
    nodes = (run.result("nodes", order.vehicle_id) if run and counted else None) or []
    readings = Reading.objects.filter(written | measured).select_related("parameter").order_by("pk")
    due = {(node["equipment_id"], node["position"]): node["due_on"] for node in nodes}
    packages = (run.result("packages", order.vehicle_id) if run and counted else None) or []
    due |= {(None, row["package_id"]): row["due_on"] for row in packages}
    return {
        "findings": Incident.objects.filter(written | found).select_related("equipment").order_by("pk"),
        "readings": [(reading, as_entered(reading.value)) for reading in readings],
        "counted": bool(due),
        "results": [(line, due.get((line.equipment_id, line.package_id or line.position))) for line in lines],
    }


def _after_pin(request: DepotRequest, order: WorkOrder) -> bool:
    return bool(request.depot.as_of and order.done_on and order.done_on >= request.depot.as_of)
