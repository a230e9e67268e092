"""Job sheets for the printer, one to a page."""

from collections.abc import Sequence
from datetime import date
from typing import Any

import segno
from django.http import HttpResponse
from django.http.request import split_domain_port
from django.shortcuts import render
from django.urls import reverse

from depot.workshop.models import WorkOrder
from depot.workshop.timetable import order_slots, standing_orders
from depot.workshop.views.floor.cards import cards_of
from depot.workshop.views.visits import find_order
from fleet.access import DepotRequest, Role, requires
from fleet.figures import unit_label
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
    cards = cards_of(orders, Lookup(request.depot))
    context["sheets"] = [(card, _code_of(request, card.order)) for card in cards]
    context["unit"] = unit_label(request.depot)
    context["local_only"] = split_domain_port(request.get_host())[0] in ("localhost", "127.0.0.1", "[::1]")
    return render(request, "workshop/orders/sheets.html", context)


def _code_of(request: DepotRequest, order: WorkOrder) -> str:
    """A QR code of the order's card, at the address by which this browser reached the site."""
    address = request.build_absolute_uri(reverse("job-card", args=[order.pk]))
    # Any mask is valid, and trying all eight would take most of the page's time.
    return segno.make_qr(address, error="m", mask=2).png_data_uri(scale=6)
