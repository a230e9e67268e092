"""What the buttons of the dispatcher's board do."""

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
from depot.workshop.dispatch import availability_by_day
from depot.workshop.views.log_form import LogForm
from depot.workshop.views.today import board_page
from fleet.access import DepotRequest, Role, requires
from fleet.errors import Refused
from fleet.models import Change, Incident, Vehicle
from fleet.records import changing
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


@requires(Role.DISPATCHER)
def log_incident(request: DepotRequest) -> HttpResponse:
    if request.method != "POST":
        return redirect("today")
    form, incident, notice = LogForm(request.depot, request.POST), None, ""
    doubts = Doubts(request.POST)
    if form.is_valid():
        try:
            with changing(request.depot, request.who, Change.Source.FORM) as batch:
                incident = holds.log_incident(batch, form.row(batch))
                doubts.ask(batch)
            notice = _logged_text(incident)
        except Unanswered:
            pass
        except holds.Repeat as repeat:
            notice = repeat.reason
        except Refused as problem:
            form.refuse(problem)
    if request.htmx:
        logged = {"form": LogForm(request.depot), "notice": notice, "incident": incident}
        context = logged if notice else {"form": form, "doubts": doubts}
        return trigger_client_event(render(request, "workshop/today/log.html", context), "logged")
    if not notice:
        return board_page(request, form, doubts)
    messages.success(request, notice)
    return redirect("today")


def _logged_text(incident: Incident) -> str:
    values = {"vehicle": incident.vehicle, "equipment": incident.equipment}
    if incident.kind == Incident.Kind.FAILURE:
        text = _("Failure logged: %(equipment)s on %(vehicle)s.") % values
    else:
        text = _("Fault logged: %(equipment)s on %(vehicle)s.") % values
    if incident.equipment_guessed:
        text = f"{text} {_('The equipment is a guess from your words.')}"
    return f"{text} {_('The vehicle is held.')}" if incident.under_repair else text


@requires(Role.DISPATCHER)
@require_POST
def mark_repaired(request: DepotRequest, pk: int) -> HttpResponse:
    get_object_or_404(Incident, depot=request.depot, pk=pk)
    try:
        with changing(request.depot, request.who, Change.Source.FORM) as batch:
            incident = holds.mark_repaired(batch, pk, request.POST.get("remedy", ""))
    except Refused as problem:
        messages.warning(request, problem.reason)
    else:
        values = {"vehicle": incident.vehicle, "equipment": incident.equipment}
        messages.success(request, _("Back in order: %(equipment)s on %(vehicle)s.") % values)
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
            form.add_error(None, problem.reason)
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
