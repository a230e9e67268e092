"""Work that the plan puts after its due date, or has no room for."""

from collections.abc import Iterable
from typing import Any

from django.http import HttpResponse
from django.shortcuts import render

from depot.planning.stored import VehicleSummary, Visit
from depot.workshop.timetable import fleet_summary
from fleet.access import DepotRequest, Role, requires
from fleet.views.shortcuts import paged
from reliability.models import Run
from reliability.results import published_run

NAMES_SHOWN = 4


@requires(Role.VIEWER)
def late_work(request: DepotRequest) -> HttpResponse:
    run = published_run(request)
    fleet = fleet_summary(run)
    page = paged(request, late_vehicles(fleet))
    context = {"page": page, "late_rows": late_rows(run, page), "plan": run.result("plan")} if run else {}
    return render(request, "workshop/plan/late.html", context)


def late_vehicles(fleet: list[VehicleSummary]) -> list[VehicleSummary]:
    """The most pressing first: work with no room, by its group; then by the count of late jobs."""

    def urgency(vehicle: VehicleSummary) -> tuple[int, int]:
        unplaced = [visit["group"] for visit in vehicle["visits"] if not visit["date"]]
        return min(unplaced, default=5), -sum(visit["late_jobs"] for visit in vehicle["visits"])

    return sorted((v for v in fleet if any(visit["late_jobs"] for visit in v["visits"])), key=urgency)


def late_rows(run: Run, vehicles: Iterable[VehicleSummary]) -> list[dict[str, Any]]:
    by_id = {vehicle["id"]: vehicle for vehicle in vehicles}
    visits = dict(
        run.results.filter(section="visits", subject_id__in=by_id).values_list("subject_id", "data")
    )
    return [_row(vehicle, visits[pk]) for pk, vehicle in by_id.items()]


def _row(vehicle: VehicleSummary, visits: list[Visit]) -> dict[str, Any]:
    jobs = sorted(
        (job for visit in visits for job in visit["jobs"] if job["late"]), key=lambda job: job["group"]
    )
    names = list(dict.fromkeys(job["name"] or job["equipment"] for job in jobs))
    return {
        "vehicle": vehicle,
        "group": jobs[0]["group"],
        "names": names[:NAMES_SHOWN],
        "more": max(len(names) - NAMES_SHOWN, 0),
        "due_on": min(job["due_on"] for job in jobs),
        "planned_on": next((v["date"] for v in visits if any(job["late"] for job in v["jobs"])), None),
        "unplaced": any(not visit["date"] for visit in visits),
        "hours": sum(job["minutes"] for job in jobs) / 60,
    }
