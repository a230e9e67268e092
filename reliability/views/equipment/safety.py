"""The question that no record can answer: which equipment is safety-related."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _

from fleet.access import DepotRequest, Role, requires
from fleet.models import Change, EquipmentType
from fleet.records import EQUIPMENT, changing, save_all
from fleet.views.shortcuts import go_back


@requires(Role.PLANNER)
def safety(request: DepotRequest) -> HttpResponse:
    unanswered = EquipmentType.objects.filter(depot=request.depot, group=None, safety_related=None)
    if request.method != "POST":
        return render(request, "equipment/safety.html", {"types": sorted(unanswered, key=str)})
    # Only the types that the page showed: one added since then has not been asked about.
    asked, ticked = set(request.POST.getlist("asked")), set(request.POST.getlist("safety"))
    with changing(request.depot, request.who, Change.Source.FORM) as batch:
        answers = [
            {"code": kind.code, "safety_related": str(kind.pk) in ticked}
            for kind in unanswered
            if str(kind.pk) in asked
        ]
        save_all(batch, EQUIPMENT, answers)
    messages.success(request, _("Saved."))
    return go_back(request, reverse("equipment"))
