"""The orders that the workshop has in hand, with the jobs of one trade."""

from datetime import date, time
from typing import NamedTuple

from django.http import HttpResponse
from django.shortcuts import render

from depot.planning.shifts import Shift
from depot.planning.workshop import Workshop
from depot.workshop.models import OrderJob, WorkOrder
from depot.workshop.setup import shift_in_hand, shift_on, workshop_of
from depot.workshop.timetable import duration_text
from fleet.access import DepotRequest, Role, requires
from fleet.models import Depot, EquipmentType, Package
from fleet.names import fold


class Row(NamedTuple):
    order: WorkOrder
    jobs: list[OrderJob]
    later: bool  # in a shift that has not begun

    @property
    def left(self) -> list[OrderJob]:
        return [job for job in self.jobs if not job.is_answered]

    @property
    def duration(self) -> str:
        return duration_text(sum(job.minutes for job in self.left))


@requires(Role.VIEWER)
def job_list(request: DepotRequest) -> HttpResponse:
    depot = request.depot
    if "trade" in request.GET:
        request.session["trade"] = request.GET["trade"][:200]
    trade, workshop = chosen_trade(request), workshop_of(depot)
    in_hand = shift_in_hand(depot, workshop)
    issued = WorkOrder.objects.filter(depot=depot, status=WorkOrder.Status.RELEASED, day__lte=depot.today)
    issued = issued.select_related("vehicle").prefetch_related(
        "jobs__equipment", "jobs__package", "jobs__report"
    )
    rows = [
        Row(order, jobs, _is_later(order, workshop, in_hand))
        for order in issued.order_by("-is_repair", "day", "vehicle__key", "pk")
        if (jobs := [job for job in order.jobs.all() if is_for(job, trade)])
    ]
    context = {
        "trade": trade,
        "trades": _trades(depot),
        "shift": in_hand and in_hand[1],
        "to_do": [row for row in rows if row.left and not row.later],
        "later": [row for row in rows if row.left and row.later],
        "reported": [row for row in rows if not row.left],
    }
    return render(request, "workshop/floor/list.html", context)


def _is_later(order: WorkOrder, workshop: Workshop, in_hand: tuple[date, Shift] | None) -> bool:
    """What earlier shifts have left is in hand, and so is a repair that nobody has given to a shift."""
    if in_hand is None or (order.is_repair and not order.shift):
        return False
    code = shift_on(workshop, order.day, order.shift)
    starts = next((shift.starts for shift in workshop.shifts if shift.code == code), time())
    return (order.day, starts) > (in_hand[0], in_hand[1].starts)


def chosen_trade(request: DepotRequest) -> str:
    """Empty for all trades. The phone remembers it until its user logs out."""
    chosen = fold(request.session.get("trade", ""))
    return next((trade for trade in _trades(request.depot) if fold(trade) == chosen), "")


def is_for(job: OrderJob, trade: str) -> bool:
    return not trade or fold(job.subject.trade) in ("", fold(trade))


def _trades(depot: Depot) -> list[str]:
    tables = (EquipmentType.objects, Package.objects)
    named = (trade for table in tables for trade in table.filter(depot=depot).values_list("trade", flat=True))
    return sorted({fold(trade): trade for trade in named if trade}.values(), key=fold)
