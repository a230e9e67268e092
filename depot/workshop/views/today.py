"""The dispatcher's board. One view serves the page and the parts of it that refresh themselves."""

from datetime import date
from typing import Any

from django.http import HttpResponse
from django.shortcuts import redirect, render

from depot.planning.stored import VehicleSummary
from depot.workshop.defects import deferred_defects
from depot.workshop.dispatch import DayAvailability, availability_by_day, done_since, undone
from depot.workshop.models import WorkOrder
from depot.workshop.setup import next_pull_out, peak_shift, shift_now, workshop_of
from depot.workshop.timetable import Slot, fleet_summary, load_slots
from depot.workshop.views.log_form import LogForm
from depot.workshop.views.pull_out import pull_out_of
from fleet.access import DepotRequest, Role, requires
from fleet.models import EquipmentType, Incident, Vehicle
from fleet.views.doubts import Doubts
from fleet.views.shortcuts import paged
from reliability.alerts.stored import open_warnings
from reliability.alerts.words import warning_text
from reliability.methods.rates import failure_chance
from reliability.models import Run
from reliability.results import published_run
from reliability.risk import NOTABLE, flag_texts, risk_text

DAYS_AHEAD = 7
LATEST_INCIDENTS = 5
# How much of each list the board shows. `?all=NAME` shows one list alone, in pages.
ROWS = {
    "held": 10,
    "deferred": 10,
    "released": 10,
    "workshop": 120,
    "overdue": 6,
    "risk": 6,
    "ready": 300,
    "away": 6,
    "warnings": 8,
}
PAGE_ROWS = {"workshop": 1000, "ready": 1000}


@requires(Role.VIEWER)
def today(request: DepotRequest) -> HttpResponse:
    if request.htmx:
        if request.GET.get("seen") == _stamp(request):
            return HttpResponse(status=204)
        return render(request, "workshop/today/refresh.html", _board(request))
    depot = request.depot
    if not all(model.objects.filter(depot=depot).exists() for model in (Vehicle, EquipmentType)):
        return redirect("start")
    return board_page(request, LogForm(depot, initial={"vehicle": request.GET.get("vehicle")}))


def board_page(request: DepotRequest, form: LogForm, doubts: Doubts | None = None) -> HttpResponse:
    return render(request, "workshop/today/today.html", _board(request) | {"form": form, "doubts": doubts})


def _stamp(request: DepotRequest) -> str:
    """Changes whenever the board would."""
    depot, run = request.depot, published_run(request)
    workshop = workshop_of(depot)
    turns = (
        turn for turn in (next_pull_out(depot, workshop), shift_now(depot, workshop)) if turn and turn[1]
    )
    clock = "".join(f".{day}.{shift.starts:%H%M}" for day, shift in turns if shift)
    state = f"{run.pk if run else 0}.{_last_run_failed(request):d}"
    return f"{depot.pk}.{depot.revision}.{depot.today}{clock}.{state}"


def _last_run_failed(request: DepotRequest) -> bool:
    finished = request.depot.runs.exclude(status=Run.Status.RUNNING).order_by("-pk")
    return finished.values_list("status", flat=True).first() == Run.Status.FAILED


def _board(request: DepotRequest) -> dict[str, Any]:
    depot, run = request.depot, published_run(request)
    summary = fleet_summary(run)
    days = availability_by_day(depot, run, max(min(DAYS_AHEAD, depot.horizon_days), 2), summary)
    now, pull_out, workshop = days[0], pull_out_of(depot, days, summary), workshop_of(depot)
    fleet = [vehicle for vehicle in summary if vehicle["id"] in now.in_service]
    peak, slots = peak_shift(workshop, now.day), load_slots(depot, run, fleet, now.day, now.day)
    slots.sort(key=lambda slot: bool(peak and slot.shift == peak.code))
    lists: dict[str, list[Any]] = _standings(now, fleet, slots) | {
        "ready": pull_out.ready,
        "away": sorted(now.away, key=lambda row: (row[1].absence_id is None, -row[1].first_day.toordinal())),
        "deferred": [d for d in reversed(deferred_defects(depot)) if d.vehicle_id in now.in_service],
        "overdue": _overdue(fleet, done_since(depot, run)),
        "warnings": [(each, warning_text(each)) for each in open_warnings(run)],
        "risk": sorted(filter(_expected_failures, fleet), key=_expected_failures, reverse=True),
    }
    context = _cut(request, lists)
    context["counts"]["ready"] = now.ready
    states = {standing.vehicle_id: standing.state for standing in now.standings}
    context["rows"]["risk"] = [_risk(v, states.get(v["id"])) for v in context["rows"].get("risk", [])]
    mean = sum(map(_expected_failures, fleet)) / max(len(fleet), 1)
    # Picked apart from the join, for which SQLite would sort the whole log.
    newest = Incident.objects.filter(depot=depot).order_by("-at").values("pk")[:LATEST_INCIDENTS]
    latest = Incident.objects.filter(pk__in=newest).select_related("vehicle", "equipment").order_by("-at")
    return context | {
        "now": now,
        "days": days[: depot.horizon_days],
        "pull_out": pull_out,
        "running": shift_now(depot, workshop),
        "bar": _bar(now, context["counts"]),
        "held_with_visit": sum(bool(row["slot"]) and not row["slot"].is_repair for row in lists["held"]),
        "also_held": [] if "only" in context else lists["held"][ROWS["held"] : ROWS["ready"]],
        "mean_failures": mean,
        "alike": len(fleet) > ROWS["risk"] and max(map(_expected_failures, fleet)) < NOTABLE * mean,
        "latest": latest,
        "stamp": _stamp(request),
        "failed": _last_run_failed(request),
    }


def _standings(now: DayAvailability, fleet: list[VehicleSummary], slots: list[Slot]) -> dict[str, list[Any]]:
    """By state. The newest open repair comes first, so that what was just logged is in sight."""
    waiting = [slot for slot in slots if slot.status != WorkOrder.Status.CLOSED]
    today = {slot.vehicle_id: slot for slot in sorted(waiting, key=lambda slot: not slot.is_repair)}
    later = {vehicle["id"]: _next_visit(vehicle) for vehicle in fleet}
    rows: dict[str, list[Any]] = {"held": [], "released": [], "workshop": []}
    for standing in sorted(
        now.standings, key=lambda s: -max((r.incident_id or 0 for r in s.repairs), default=0)
    ):
        pk = standing.vehicle_id
        rows[standing.state].append({"standing": standing, "slot": today.get(pk), "visit": later.get(pk)})
    return rows


def _expected_failures(vehicle: VehicleSummary) -> float:
    return vehicle["failures_28_days"] or 0


def _cut(request: DepotRequest, lists: dict[str, list[Any]]) -> dict[str, Any]:
    context: dict[str, Any] = {"counts": {name: len(rows) for name, rows in lists.items()}}
    if (only := request.GET.get("all", "")) in lists:
        page = paged(request, lists[only], PAGE_ROWS.get(only, 100))
        return context | {"only": only, "page": page, "rows": {only: list(page)}}
    return context | {"rows": {name: rows[: ROWS[name]] for name, rows in lists.items()}}


def _overdue(fleet: list[VehicleSummary], done: set[tuple[int, int | str]]) -> list[dict[str, Any]]:
    rows: list[dict[str, Any]] = []
    for vehicle in fleet:
        overdue = undone(vehicle["id"], vehicle["overdue"], done)
        if overdue or vehicle["past_limit"]:
            unsafe = vehicle["past_safety_limit"] or undone(vehicle["id"], vehicle["overdue_safety"], done)
            rows.append(
                {
                    "vehicle": vehicle,
                    "names": [concern["name"] for concern in overdue],
                    "past_limit": [concern["name"] for concern in vehicle["past_limit"]],
                    "safety": bool(unsafe),
                    "visit": _next_visit(vehicle),
                }
            )
    return sorted(rows, key=lambda row: (not row["safety"], -len(row["names"])))


def _risk(vehicle: VehicleSummary, state: str | None) -> dict[str, Any]:
    node = vehicle["riskiest"]
    return {
        "vehicle": vehicle,
        "state": state,
        "chance": failure_chance(vehicle["failures_28_days"]),
        "node": node,
        "reason": risk_text(node) if node else "",
        "flags": flag_texts(node) if node else [],
        "visit": _next_visit(vehicle),
    }


def _next_visit(vehicle: VehicleSummary) -> date | None:
    return next((date.fromisoformat(day) for visit in vehicle["visits"] if (day := visit["date"])), None)


def _bar(now: DayAvailability, counts: dict[str, int]) -> dict[str, str]:
    """Widths in per cent, as CSS takes them."""
    whole = max(len(now.in_service), now.peak or 0, 1)
    parts = {name: counts[name] for name in ("ready", "workshop", "held")} | {"peak": now.peak or 0}
    return {name: f"{100 * count / whole:.2f}%" for name, count in parts.items()}
