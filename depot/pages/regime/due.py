"""What is due, with the days, distance or hours left."""

from collections.abc import Iterable
from datetime import date
from typing import Any

from django.http import HttpResponse
from django.shortcuts import render

from depot.pages.regime.frame import due_by_vehicle, regime_summary
from depot.planning.packages.stored import PackageDue
from depot.workshop.reasons import limit_amount
from fleet.access import DepotRequest, Role, requires
from fleet.views.shortcuts import paged

SOON_DAYS = 7


@requires(Role.VIEWER)
def due_page(request: DepotRequest) -> HttpResponse:
    chosen, today = request.GET.get("package", ""), request.depot.today
    rows = [(pk, row) for pk, own in due_by_vehicle(request).items() for row in own]
    # Every vehicle's daily check is due today, and would hide the rest.
    rows = [
        (pk, row)
        for pk, row in rows
        if row["package"] == chosen or (not chosen and (row["interval_days"] > 1 or row["overdue"]))
    ]
    rows.sort(key=lambda pair: (not pair[1]["overdue"], pair[1]["due_on"]))
    page = paged(request, rows, 100)
    days_left = [(date.fromisoformat(row["due_on"]) - today).days for _pk, row in rows if not row["overdue"]]
    context = {
        "packages": [package for package in regime_summary(request)["packages"] if not package["replaced"]],
        "page": page,
        "lines": due_lines(request, page),
        "overdue": sum(row["overdue"] for _pk, row in rows),
        "soon": sum(days < SOON_DAYS for days in days_left),
        "unknown": sum(row["last_done"] is None and row["assumed"] for _pk, row in rows),
    }
    return render(request, "regime/due.html", context)


def due_lines(request: DepotRequest, rows: Iterable[tuple[int, PackageDue]]) -> list[dict[str, Any]]:
    """For "regime/due_table.html". Each row comes with its vehicle's key."""
    depot, packages = request.depot, {each["id"]: each for each in regime_summary(request)["packages"]}

    def margins(row: PackageDue) -> list[dict[str, Any]]:
        days = (date.fromisoformat(row["due_on"]) - depot.today).days
        left = {"days": None if row["assumed"] else days, "km": row["km_left"], "hours": row["hours_left"]}
        return [
            {"amount": limit_amount(limit, abs(amount), depot), "over": amount < 0}
            for limit, amount in sorted(left.items(), key=lambda item: item[0] != row["due_by"])
            if amount is not None
        ]

    return [
        {**row, "vehicle_id": pk, "about": packages[row["package_id"]], "margins": margins(row)}
        for pk, row in rows
    ]
