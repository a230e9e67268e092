"""What the buttons of the dispatcher's board do."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST
from django_htmx.http import trigger_client_event

from depot.workshop import holds
from depot.workshop.defects import defect_jobs, holds_vehicle
from depot.workshop.dispatch import availability_by_day
from depot.workshop.repeats import recurrence_of
from depot.workshop.views.log_form import PLAIN_HOLD, LogForm
from depot.workshop.views.today import board_page
from fleet.access import DepotRequest, Role, requires
from fleet.errors import Refused
from fleet.models import Change, Hold, Incident, Vehicle
from fleet.records import Batch, changing
from fleet.views.doubts import Doubts, Unanswered
from fleet.views.shortcuts import go_back
from reliability.results import published_run


class ReleaseForm(forms.Form):
    reason = forms.CharField(
        label=gettext_lazy("Why may it go out?"),
        max_length=300,
        widget=forms.TextInput({"autofocus": True}),
        help_text=gettext_lazy("Recorded with your name and the time."),
    )


class SignOffForm(forms.Form):
    remedy = forms.ChoiceField(
        label=gettext_lazy("Remedy"), choices=Incident.Remedy.choices, widget=forms.RadioSelect
    )
    reason = forms.CharField(
        label=gettext_lazy("What makes it safe?"),
        max_length=300,
        help_text=gettext_lazy(
            "What was done, and how it was checked. Recorded with your name and the time."
        ),
    )


@requires(Role.DISPATCHER)
def log_incident(request: DepotRequest) -> HttpResponse:
    if request.method != "POST":
        return redirect("today")
    form, doubts = LogForm(request.depot, request.POST), Doubts(request.POST)
    logged: dict[str, Any] = {}
    if form.is_valid():
        try:
            with changing(request.depot, request.who, Change.Source.FORM) as batch:
                outcome = _log(batch, form)
                doubts.ask(batch)
            logged = outcome
        except Unanswered:
            pass
        except holds.Repeat as repeat:
            logged = {"notice": repeat.reason}
        except Refused as problem:
            form.refuse(problem)
    if request.htmx:
        context = logged | {"form": LogForm(request.depot)} if logged else {"form": form, "doubts": doubts}
        return trigger_client_event(render(request, "workshop/today/log.html", context), "logged")
    if not logged:
        return board_page(request, form, doubts)
    messages.success(request, logged["notice"])
    if recurrence := logged.get("recurrence"):
        messages.warning(request, recurrence.text)
    return redirect("today")


def _log(batch: Batch, form: LogForm) -> dict[str, Any]:
    """What the confirmation shows."""
    if form.cleaned_data["kind"] == PLAIN_HOLD:
        hold = holds.place_hold(batch, form.hold_row())
        return {
            "notice": _("%(vehicle)s is held.") % {"vehicle": hold.vehicle},
            "record": hold,
            "log": "holds",
        }
    incident = holds.log_incident(batch, form.row(batch))
    told = {"notice": _logged_text(incident), "recurrence": recurrence_of(incident)}
    return told | {"record": incident, "log": "incidents"}


def _logged_text(incident: Incident) -> str:
    values = {"vehicle": incident.vehicle, "equipment": incident.equipment}
    if incident.kind == Incident.Kind.FAILURE:
        sentences = [_("Failure logged: %(equipment)s on %(vehicle)s.") % values]
    else:
        sentences = [_("Fault logged: %(equipment)s on %(vehicle)s.") % values]
    if incident.equipment_guessed:
        sentences.append(_("The equipment is a guess from your words."))
    if incident.under_repair:
        sentences.append(_("The vehicle is held."))
    if incident.under_repair and incident.equipment.is_safety:
        sentences.append(_("A planner signs this off."))
    if incident.deferred:
        sentences.append(_("It is deferred to the next visit."))
    return " ".join(sentences)


@requires(Role.DISPATCHER)
def mark_repaired(request: DepotRequest, pk: int) -> HttpResponse:
    """One press on Today; but safety equipment has a page that asks for the reason."""
    defect = get_object_or_404(Incident, depot=request.depot, pk=pk)
    signing = defect.equipment.is_safety and holds_vehicle(defect)
    form = SignOffForm(request.POST if request.method == "POST" else None)
    if request.method == "POST" and (not signing or form.is_valid()):
        try:
            with changing(request.depot, request.who, Change.Source.FORM) as batch:
                holds.mark_repaired(batch, pk, request.POST.get("remedy", ""), request.POST.get("reason", ""))
        except Refused as problem:
            if signing:
                form.add_error("reason" if problem.field == "reason" else None, problem.reason)
                return _sign_off_page(request, defect, form)
            messages.warning(request, problem.reason)
        else:
            values = {"vehicle": defect.vehicle, "equipment": defect.equipment}
            messages.success(request, _("Back in order: %(equipment)s on %(vehicle)s.") % values)
    elif signing:
        return _sign_off_page(request, defect, form)
    return go_back(request, reverse("today"))


def _sign_off_page(request: DepotRequest, defect: Incident, form: SignOffForm) -> HttpResponse:
    job = defect_jobs(request.depot).filter(incident_id=defect.pk).first()
    report = job.reported if job else None
    if report and report.is_done:
        form.initial["remedy"] = report.action or Incident.Remedy.REPAIR
    context = {
        "defect": defect,
        "form": form,
        "line": {"report": report},
        "recurrence": recurrence_of(defect),
    }
    return render(request, "workshop/today/sign_off.html", context)


@requires(Role.DISPATCHER)
@require_POST
def defer_defect(request: DepotRequest, pk: int) -> HttpResponse:
    get_object_or_404(Incident, depot=request.depot, pk=pk)
    try:
        with changing(request.depot, request.who, Change.Source.FORM) as batch:
            holds.defer(batch, pk)
    except Refused as problem:
        messages.warning(request, problem.reason)
    else:
        messages.success(request, _("It is deferred to the next visit."))
    return go_back(request, reverse("today"))


@requires(Role.DISPATCHER)
@require_POST
def end_hold(request: DepotRequest, pk: int) -> HttpResponse:
    hold = get_object_or_404(Hold, depot=request.depot, pk=pk)
    with changing(request.depot, request.who, Change.Source.FORM) as batch:
        holds.end_hold(batch, pk)
    messages.success(request, _("The hold of %(vehicle)s has ended.") % {"vehicle": hold.vehicle})
    return go_back(request, reverse("today"))


@requires(Role.DISPATCHER)
def release_vehicle(request: DepotRequest, pk: int) -> HttpResponse:
    vehicle = get_object_or_404(Vehicle, depot=request.depot, pk=pk)
    form = ReleaseForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            with changing(request.depot, request.who, Change.Source.FORM) as batch:
                holds.release_vehicle(batch, pk, form.cleaned_data["reason"], request.POST.getlist("seen"))
        except Refused as problem:
            form.add_error("reason" if problem.field == "reason" else None, problem.reason)
        else:
            messages.success(request, _("%(vehicle)s may go out today.") % {"vehicle": vehicle})
            return redirect("today")
    today = availability_by_day(request.depot, published_run(request))[0]
    standing = next((standing for standing in today.kept_in if standing.vehicle_id == pk), None)
    if standing is None:
        messages.info(request, _("Nothing keeps %(vehicle)s in today.") % {"vehicle": vehicle})
        return redirect("today")
    return render(request, "workshop/today/release.html", {"standing": standing, "form": form})


@requires(Role.DISPATCHER)
@require_POST
def withdraw_release(request: DepotRequest, pk: int) -> HttpResponse:
    vehicle = get_object_or_404(Vehicle, depot=request.depot, pk=pk)
    with changing(request.depot, request.who, Change.Source.FORM) as batch:
        holds.withdraw_release(batch, pk)
    messages.success(request, _("The clearance of %(vehicle)s is withdrawn.") % {"vehicle": vehicle})
    return redirect("today")
