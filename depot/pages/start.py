"""The guide from an empty depot to a first plan."""

from django.http import HttpResponse
from django.shortcuts import render

from depot.pages.missing import missing_data
from depot.workshop.draft import is_draft
from fleet.access import DepotRequest, Role, requires
from fleet.models import ChangeItem, EquipmentType, Incident, Vehicle
from reliability.results import published_run


@requires(Role.VIEWER)
def start(request: DepotRequest) -> HttpResponse:
    depot, run = request.depot, published_run(request)
    done = {
        "settings": ChangeItem.objects.filter(kind="settings", record_id=depot.pk).exists(),
        "vehicles": Vehicle.objects.filter(depot=depot).count(),
        "equipment": EquipmentType.objects.filter(depot=depot).count(),
        "incidents": Incident.objects.filter(depot=depot).count(),
    }
    ready = bool(done["vehicles"] and done["equipment"] and done["incidents"])
    # The default settings may do, so a depot that has gone on is not sent back to them.
    current = "plan" if ready else "records" if any(done.values()) else "settings"
    context = {
        "done": done,
        "ready": ready,
        "current": current,
        "draft": is_draft(depot),
        "gaps": missing_data(run) if run and ready else None,
    }
    return render(request, "pages/start.html", context)
