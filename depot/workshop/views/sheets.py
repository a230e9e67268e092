"""Job sheets for the printer, one to a page."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse

from depot.workshop.models import WorkOrder
from depot.workshop.timetable import duration_text, order_slots, standing_orders
from depot.workshop.views.job_lines import order_lines
from depot.workshop.views.measuring import gauges
from depot.workshop.views.visits import find_order
from fleet.access import DepotRequest, Role, requires
from fleet.figures import unit_label
from fleet.models import Incident, Parameter
from fleet.records.lookup import Lookup
from fleet.views.shortcuts import paged

SHEETS_AT_ONCE = 100


@requires(Role.VIEWER)
def order_sheet(request: DepotRequest, pk: int) -> HttpResponse:
    return _sheets(request, [find_order(request, pk)], back=reverse("work-order", args=[pk]))


@requires(Role.VIEWER)
def day_sheets(request: DepotRequest, day: date) -> HttpResponse:
    released = standing_orders(request.depot, day, day).filter(status=WorkOrder.Status.RELEASED)
    if shift := request.GET.get("shift"):
        slots = order_slots(request.depot, day, day)
        released = released.filter(pk__in=[slot.order_id for slot in slots if slot.shift == shift])
    orders = released.select_related("vehicle__model").prefetch_related(
        "jobs__equipment", "jobs__package", "jobs__report"
    )
    page = paged(request, orders.order_by("vehicle__key", "pk"), SHEETS_AT_ONCE)
    return _sheets(request, list(page), back=reverse("plan-day", args=[day]), page=page)


def _sheets(request: DepotRequest, orders: Sequence[WorkOrder], **context: Any) -> HttpResponse:
    depot, lookup = request.depot, Lookup(request.depot)
    parameters = list(Parameter.objects.filter(depot=depot).order_by("key"))
    repairs = list(Incident.objects.filter(depot=depot, under_repair=True).select_related("equipment"))
    sheets = [
        {
            "order": order,
            "duration": duration_text(order.minutes),
            "lines": (lines := order_lines(order, lookup)),
            "gauges": gauges(lines, parameters),
            "repairs": [incident for incident in repairs if incident.vehicle_id == order.vehicle_id],
        }
        for order in orders
    ]
    return render(
        request, "workshop/orders/sheets.html", {"sheets": sheets, "unit": unit_label(depot), **context}
    )
