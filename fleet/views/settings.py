from copy import copy
from zoneinfo import available_timezones

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST

from fleet.access import DepotRequest, Role, requires
from fleet.configuration import SettingsForm, configure, current_settings, replaced_since
from fleet.errors import Refused
from fleet.figures import readable
from fleet.models import Change, Depot
from fleet.records.overtaking import Overtaken, opened_at
from fleet.starter import MADE_UP_NOTICE, add_starter_catalogue
from fleet.views.shortcuts import go_back

SECTIONS = {
    "name": gettext_lazy("The depot"),
    "records_from": gettext_lazy("Analysis"),
    "policy": gettext_lazy("Policy"),
    "labour_hours_per_day": gettext_lazy("Workshop"),
    "group_2_share": gettext_lazy("Suggested service groups"),
}
ZONES = sorted(zone for zone in available_timezones() if "/" in zone and not zone.startswith("Etc/"))


@requires(Role.PLANNER)
def depot_settings(request: DepotRequest) -> HttpResponse:
    # Validation writes into its instance, and the page's frame must not show refused values.
    form = SettingsForm(request.POST or None, instance=Depot.objects.get(pk=request.depot.pk))
    carried = True
    if form.is_valid():
        try:
            changed = {name: form.cleaned_data[name] for name in form.changed_data}
            configure(request.depot, changed, request.who, Change.Source.FORM, opened_at(request))
        except Overtaken as overtaken:
            form, carried = _merged(request, overtaken), False
        except Refused as problem:
            form.add_error(problem.field if problem.field in form.fields else None, problem.reason)
        else:
            messages.success(request, _("Saved."))
            return go_back(request, reverse("settings"))
    form.fields["time_zone"].widget.attrs["list"] = "zones"
    sections: list[tuple[object, list[object]]] = []
    for field in form:
        if field.name in SECTIONS:
            sections.append((SECTIONS[field.name], []))
        sections[-1][1].append(field)
    context = {"form": form, "sections": sections, "zones": ZONES, "carried": carried}
    return render(request, "records/settings.html", context)


def _merged(request: DepotRequest, overtaken: Overtaken) -> SettingsForm:
    """The settings as the other person left them, with this user's own changes typed in again."""
    depot = request.depot
    depot.refresh_from_db()
    then, now = replaced_since(depot, opened_at(request)), current_settings(depot)
    own = SettingsForm(request.POST, instance=copy(depot), initial=then).changed_data
    form = SettingsForm(now | {name: request.POST.get(name) for name in own}, instance=copy(depot))
    form.add_error(None, overtaken.reason)
    for name in then:
        theirs = {"value": readable(now[name] if now[name] != "" else None)}
        form.add_error(name, _("Meanwhile set to: %(value)s.") % theirs)
    return form


@requires(Role.PLANNER)
@require_POST
def take_starter(request: DepotRequest) -> HttpResponse:
    add_starter_catalogue(request.depot, request.who, Change.Source.FORM)
    messages.success(
        request, _("The starter catalogue is in. Check its groups, intervals and limits against your own.")
    )
    messages.warning(request, MADE_UP_NOTICE)
    return go_back(request, reverse("records", args=["equipment"]))
