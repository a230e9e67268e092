"""One vehicle: its own schedule, the reason for each job, and its history."""

from datetime import date, datetime, time, timedelta
from typing import Any

from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render

from depot.pages.regime.due import due_lines
from depot.pages.timeline import node_name, past_days, timeline
from depot.planning.stored import Node, Visit
from depot.reports import all_reports
from depot.workshop.away import away_from_today
from depot.workshop.defects import holds_vehicle, open_defects
from depot.workshop.draft import is_draft
from depot.workshop.models.orders import JOB_ACTIONS
from depot.workshop.reasons import reason_text
from fleet.access import DepotRequest, Role, requires
from fleet.models import Depot, Hold, Incident, Vehicle
from fleet.records import ALERTS, INCIDENTS, ODOMETER, READINGS, SERVICES, read_rows
from fleet.tables import Table, download
from fleet.views.lists import record_cells
from reliability.alerts.stored import open_warnings
from reliability.alerts.words import warning_text
from reliability.methods.rates import failure_chance
from reliability.results import published_run
from reliability.risk import flag_texts, risk_text

HISTORY_ROWS = 8


@requires(Role.VIEWER)
def vehicle_page(request: DepotRequest, pk: int) -> HttpResponse:
    context = _schedule(request, pk)
    vehicle, nodes, run = context["vehicle"], context["nodes"], published_run(request)
    if run and nodes:
        since = datetime.combine(
            run.as_of - timedelta(past_days(request.depot.horizon_days)), time(), request.depot.zone
        )
        incidents = Incident.objects.filter(vehicle=vehicle, at__gte=since)
        context["timeline"] = timeline(
            nodes, context["visits"], incidents, run.as_of, request.depot.horizon_days
        )
        context |= _risk(run.result("fleet"), pk)
    defects = open_defects(request.depot, pk)
    context["open_repairs"] = [defect for defect in defects if holds_vehicle(defect)]
    context["deferred"] = [defect for defect in defects if not holds_vehicle(defect)]
    context["plain_holds"] = Hold.objects.filter(vehicle=vehicle, ended=None)
    context["absences"] = [away for away in away_from_today(request.depot, run) if away.vehicle_id == pk]
    context["warnings"] = [(w, warning_text(w)) for w in open_warnings(run) if w.vehicle_id == pk]
    context["logs"] = _logs(request, vehicle)
    return render(request, "pages/vehicle.html", context)


@requires(Role.VIEWER)
def vehicle_sheet(request: DepotRequest, pk: int) -> HttpResponseBase:
    """The schedule alone, to print or to download."""
    context = _schedule(request, pk)
    if format := request.GET.get("format"):
        run, report = published_run(request), all_reports()["schedule"]
        rows = (
            row for row in (report.rows(run) if run else ()) if row["vehicle"] == context["vehicle"].number
        )
        return download(Table("schedule", report.columns, rows), format)
    return render(request, "pages/vehicle_sheet.html", context | {"draft": is_draft(request.depot)})


def _schedule(request: DepotRequest, pk: int) -> dict[str, Any]:
    vehicle = get_object_or_404(Vehicle.objects.select_related("model"), depot=request.depot, pk=pk)
    run = published_run(request)
    own = (
        run.results.filter(subject_id=pk, section__in=["nodes", "visits", "mileage", "packages"])
        if run
        else None
    )
    results = dict(own.values_list("section", "data")) if own is not None else {}
    nodes: list[Any] = sorted(results.get("nodes", []), key=lambda node: (node["due_on"], node["group"]))
    today = (run.as_of if run else request.depot.today).isoformat()
    for node in nodes:
        node |= _node_words(node, today, request.depot)
    names = {(node["equipment_id"], node["position"]): node["label"] for node in nodes}
    visits = [visit | _visit_words(visit, names) for visit in results.get("visits", [])]
    packages = sorted(results.get("packages", []), key=lambda row: row["due_on"])
    packages = due_lines(request, [(pk, row) for row in packages if not row["replaced"]]) if packages else []
    return {
        "packages": packages,
        "vehicle": vehicle,
        "retired": bool(vehicle.retired_on and vehicle.retired_on <= request.depot.today),
        "mileage": results.get("mileage"),
        "nodes": nodes,
        "overdue": [line["about"]["name"] for line in packages if line["overdue"]]
        + [node["label"] for node in nodes if node["overdue"] and node["limited_by"] != "package"],
        "visits": visits,
        "planned_visits": sum(bool(visit["date"]) for visit in visits),
        "next_visit": next((visit for visit in visits if visit["date"]), None),
    }


def _node_words(node: Node, today: str, depot: Depot) -> dict[str, Any]:
    return {
        "label": node_name(node),
        "why": reason_text(node["reason"], depot),
        "flags": flag_texts(node),
        "overdue": node["due_on"] < today and not node["assumed"],
    }


def _visit_words(visit: Visit, names: dict[tuple[int | None, int], str]) -> dict[str, Any]:
    jobs = [
        job
        | {
            "label": names.get((job["equipment_id"], job["position"]), job["name"]),
            "action_label": JOB_ACTIONS[job["action"]],
        }
        for job in visit["jobs"]
    ]
    return {"jobs": jobs, "day": visit["date"] and date.fromisoformat(visit["date"])}


def _risk(fleet: list[Any] | None, pk: int) -> dict[str, Any]:
    expected = {v["id"]: v["failures_28_days"] for v in fleet or () if v["failures_28_days"] is not None}
    if pk not in expected:
        return {}
    riskiest = next(vehicle["riskiest"] for vehicle in fleet or () if vehicle["id"] == pk)
    return {
        "risk": failure_chance(expected[pk]),
        "fleet_risk": sum(failure_chance(count) or 0 for count in expected.values()) / len(expected),
        "riskiest": riskiest and {"label": node_name(riskiest), "why": risk_text(riskiest)},
    }


def _logs(request: DepotRequest, vehicle: Vehicle) -> list[dict[str, Any]]:
    logs = []
    for kind in (INCIDENTS, SERVICES, READINGS, ODOMETER, ALERTS):
        newest = kind.records(request.depot).filter(vehicle=vehicle).order_by("-at")[:HISTORY_ROWS]
        rows = list(read_rows(request.depot, kind, newest))
        if rows or kind is not ALERTS:
            logs.append({"kind": kind, **record_cells(request.depot, kind, rows, without="vehicle")})
    return logs
