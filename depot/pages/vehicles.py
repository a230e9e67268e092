"""The fleet as a list, and the search by number."""

from collections.abc import Callable
from datetime import date
from typing import Any

from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext_lazy as _

from depot.workshop.timetable import fleet_summary
from fleet.access import DepotRequest, Role, requires
from fleet.models import Vehicle
from fleet.names import fold
from fleet.tables import Column, Table, download
from fleet.views.shortcuts import paged
from reliability.methods.rates import failure_chance
from reliability.models import Run
from reliability.results import published_run

Row = dict[str, Any]

ORDERS: dict[str, tuple[Any, Callable[[Row], Any]]] = {
    "number": (_("Number"), lambda row: 0),
    "risk": (_("Highest risk"), lambda row: -(row["risk_28_days"] or 0)),
    "visit": (_("Next visit"), lambda row: row["next_visit"] or date.max),
    "mileage": (_("Highest mileage"), lambda row: -(row["km"] or 0)),
}
EXPORTED = ("vehicle", "model", "retired_on", "km", "km_per_day", "next_visit", "jobs", "risk_28_days")


@requires(Role.VIEWER)
def vehicle_list(request: DepotRequest) -> HttpResponseBase:
    query = request.GET.get("q", "").strip()
    rows = _rows(_matching(request, query), published_run(request), request.depot.today)
    order = request.GET.get("order", "")
    rows.sort(key=ORDERS.get(order, ORDERS["number"])[1])
    if format := request.GET.get("format"):
        cells = ({key: row[key] for key in EXPORTED} for row in rows)
        return download(Table("fleet", [Column(key, key) for key in EXPORTED], cells), format)
    context = {
        "page": paged(request, rows),
        "query": query,
        "order": order,
        "orders": [(name, label) for name, (label, _key) in ORDERS.items()],
        "has_models": any(row["model"] for row in rows),
        "has_mileage": any(row["km"] is not None for row in rows),
    }
    return render(request, "pages/vehicles.html", context)


@requires(Role.VIEWER)
def search(request: DepotRequest) -> HttpResponse:
    query = request.GET.get("q", "").strip()
    found = dict(_matching(request, query).values_list("key", "pk")) if query else {}
    if pk := found.get(fold(query)) or (len(found) == 1 and next(iter(found.values()))):
        return redirect("vehicle", pk)
    return redirect(f"{reverse('vehicles')}?{urlencode({'q': query})}")


def _matching(request: DepotRequest, query: str) -> Any:
    # PostgreSQL refuses a NUL even in a comparison.
    return Vehicle.objects.filter(depot=request.depot, key__contains=fold(query.replace("\0", "")))


def _rows(vehicles: Any, run: Run | None, today: date) -> list[Row]:
    """In the order of their numbers, the retired last."""
    summaries: dict[int, Any] = {summary["id"]: summary for summary in fleet_summary(run)}
    mileage = run.section("mileage") if run else {}
    rows = []
    for pk, number, model, retired_on in vehicles.values_list("pk", "number", "model__name", "retired_on"):
        summary, distances = summaries.get(pk, {}), mileage.get(pk, {})
        visit = next((visit for visit in summary.get("visits", ()) if visit["date"]), None)
        rows.append(
            {
                "pk": pk,
                "vehicle": number,
                "model": model,
                "retired_on": retired_on,
                "retired": bool(retired_on and retired_on <= today),
                "km": distances.get("km"),
                "km_per_day": distances.get("km_per_day"),
                "next_visit": date.fromisoformat(visit["date"]) if visit else None,
                "jobs": visit["jobs"] if visit else None,
                "risk_28_days": failure_chance(summary.get("failures_28_days")),
                "riskiest": (summary.get("riskiest") or {}).get("name"),
                "overdue": bool(summary.get("overdue") or summary.get("overdue_safety")),
                "past_limit": bool(summary.get("past_limit") or summary.get("past_safety_limit")),
            }
        )
    return sorted(rows, key=lambda row: (row["retired"], len(row["vehicle"]), row["vehicle"]))
