"""Pages to list, trace, fit and remove serial units."""

import re
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.access import DepotRequest, Role, requires
from fleet.errors import Refused
from fleet.models import Change, EquipmentType, Service
from fleet.names import fold
from fleet.records import SERVICES, changing
from fleet.views.record_form import RecordForm
from fleet.views.shortcuts import paged
from reliability.results import published_run
from reliability.serials import fit_unit, place_of, remove_unit, services_of_unit

ENDINGS = {
    "removed": gettext_lazy("Removed"),
    "replaced": gettext_lazy("Replaced as planned"),
    "failed": gettext_lazy("Replaced at an incident"),
    "moved": gettext_lazy("Fitted elsewhere"),
    "retired": gettext_lazy("Retired with the vehicle"),
}
_WHEN = ("date", "time", "odometer", "note")


class UnitForm(RecordForm):
    """The service form, cut down to the named fields."""

    def __init__(self, request: DepotRequest, names: tuple[str, ...]) -> None:
        initial = {"date": timezone.localdate()} | {n: request.GET[n] for n in names if n in request.GET}
        super().__init__(request.depot, SERVICES, request.POST if request.method == "POST" else None, initial)
        self.fields = {name: self.fields[name] for name in names}
        for name in {"equipment", "serial"} & set(names):
            field = self.fields[name]
            field.required, field.label, field.help_text = True, f"{field.label} *", ""


def _unit_url(equipment_id: int | None, serial: str) -> str:
    return reverse("unit", query={"equipment": equipment_id, "serial": serial})


@requires(Role.VIEWER)
def units(request: DepotRequest) -> HttpResponse:
    run = published_run(request)
    stored = run.section("units") if run else {}
    kinds = sorted(EquipmentType.objects.filter(depot=request.depot, pk__in=stored), key=str)
    everything = [
        unit | {"equipment": kind, "last": unit["stays"][-1]} for kind in kinds for unit in stored[kind.pk]
    ]
    search, kind, place = (request.GET.get(name, "") for name in ("q", "equipment", "place"))
    rows = [
        unit
        for unit in everything
        if (fold(search) in fold(unit["serial"]) or fold(search) == fold(unit["last"]["vehicle"]))
        and kind in ("", str(unit["equipment"].pk))
        and place in ("", "off" if unit["last"]["ending"] else "fitted")
    ]
    page = paged(request, sorted(rows, key=lambda unit: (bool(unit["last"]["ending"]), fold(unit["serial"]))))
    for unit in page:
        unit |= {
            "url": _unit_url(unit["equipment"].pk, unit["serial"]),
            "ending": ENDINGS.get(unit["last"]["ending"]),
        }
    fitted = sum(not unit["last"]["ending"] for unit in everything)
    context = {"page": page, "kinds": kinds, "chosen": kind, "fitted": fitted, "total": len(everything)}
    return render(request, "life/units.html", context)


@requires(Role.DISPATCHER)
def fit(request: DepotRequest) -> HttpResponse:
    form = UnitForm(request, ("equipment", "serial", "vehicle", "position", *_WHEN))
    if form.is_valid():
        try:
            with changing(request.depot, request.who, Change.Source.FORM) as batch:
                fitting = fit_unit(batch, form.row(only_changed=False))
                form.doubts.ask(batch)
        except Refused as problem:
            form.refuse(problem)
        else:
            messages.success(request, _("Saved."))
            return redirect(_unit_url(fitting.equipment_id, fitting.serial))
    return render(request, "life/fit_unit.html", {"form": form})


@requires(Role.VIEWER, to_change=Role.DISPATCHER)
def unit(request: DepotRequest) -> HttpResponse:
    """Where it is comes from the records, so that it is right at once; its age comes from the run."""
    if not re.fullmatch(r"[0-9]{1,18}", request.GET.get("equipment", "")):
        return redirect("units")
    pk = int(request.GET["equipment"])
    equipment = get_object_or_404(EquipmentType, depot=request.depot, pk=pk)
    services = services_of_unit(request.depot, pk, request.GET.get("serial", ""))
    if not services:
        raise Http404
    place = place_of(services, max(timezone.now(), services[-1].at).astimezone(request.depot.zone))
    form = UnitForm(request, _WHEN)
    if request.method == "POST" and _removed(request, place, form):
        return redirect(request.get_full_path())
    context = {"equipment": equipment, "serial": services[0].serial, "place": place, "form": form}
    context |= {"page": paged(request, services[::-1]), "unit": _stored(request, pk, services[0].serial)}
    return render(request, "life/unit.html", context)


def _removed(request: DepotRequest, place: Service | None, form: UnitForm) -> bool:
    if place is None:
        messages.info(request, _("This unit is already off its vehicle."))
        return True
    if request.POST.get("fitting", str(place.pk)) != str(place.pk):
        messages.error(request, _("Not saved: someone moved this unit after you opened the page."))
        return True
    if not form.is_valid():
        return False
    try:
        with changing(request.depot, request.who, Change.Source.FORM) as batch:
            remove_unit(batch, place, form.row(only_changed=False))
            form.doubts.ask(batch)
    except Refused as problem:
        form.refuse(problem)
        return False
    messages.success(request, _("Saved."))
    return True


def _stored(request: DepotRequest, equipment_id: int, serial: str) -> dict[str, Any] | None:
    run = published_run(request)
    for unit in (run.result("units", equipment_id) if run else None) or []:
        if fold(unit["serial"]) == fold(serial):
            return unit | {
                "stays": [stay | {"ending": ENDINGS.get(stay["ending"])} for stay in unit["stays"]]
            }
    return None
