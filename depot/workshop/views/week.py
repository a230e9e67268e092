"""The week by shift, with each one's load; and a shift's sheet for the foreman."""

from collections import defaultdict
from datetime import date, timedelta
from typing import Any, NamedTuple

from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.utils.dateparse import parse_date

from depot.planning.shifts import Shift
from depot.planning.stored import LimitLoad, PlanSummary
from depot.workshop.draft import is_draft
from depot.workshop.limit_words import limit_name, place_text
from depot.workshop.models import WorkOrder
from depot.workshop.models.orders import OPEN
from depot.workshop.orders.limits import last_day, overbooked_days
from depot.workshop.reasons import plan_warning_text
from depot.workshop.setup import opening_of, shift_on, shifts_on, workshop_of
from depot.workshop.timetable import PROPOSED, Slot, fleet_summary, load_slots, proposed_visits
from depot.workshop.views.job_lines import JobLine, order_lines, proposed_lines
from fleet import models
from fleet.access import DepotRequest, Role, requires
from fleet.figures import as_entered, percent
from fleet.names import fold
from fleet.records.lookup import Lookup
from reliability.models import Run
from reliability.results import published_run

WEEK_DAYS = 7
MOST_CHIPS = 60
# The plan's warnings that are mended on this page.
ABOUT_SHIFTS = (
    "shifts_overlap",
    "shift_above_fleet",
    "no_spare_vehicle",
    "trade_without_crew",
    "fits_no_shift",
)


class Gauge(NamedTuple):
    name: str
    used: str
    capacity: str  # empty: unlimited
    in_hours: bool
    share: float

    @property
    def width(self) -> str:
        return f"{min(self.share, 1):.0%}"

    @property
    def is_over(self) -> bool:
        return self.share > 1.001


def _gauge(load: LimitLoad) -> Gauge:
    in_hours, most = load["limit"] not in ("intake", "line"), load["capacity"]
    used, capacity = (
        as_entered(round((amount or 0) / (60 if in_hours else 1), 1)) for amount in (load["used"], most)
    )
    share = 0 if most is None or not load["used"] else load["used"] / max(most, 1e-6)
    return Gauge(
        limit_name(load["limit"], load["trade"]), used, "" if most is None else capacity, in_hours, share
    )


def _gauges(summary: PlanSummary | None) -> dict[tuple[date, str | None], list[Gauge]]:
    return {
        (date.fromisoformat(row["date"]), row["shift"]): [
            _gauge(load)
            for load in row["loads"]
            if load["capacity"] or load["limit"] in ("labour", "trade", "bays")
        ]
        for row in (summary["shifts"] if summary else [])
    }


def bottleneck_context(summary: PlanSummary | None) -> dict[str, Any] | None:
    if not summary or not (fullest := summary["bottleneck"]):
        return None
    name = limit_name(fullest["limit"], fullest["trade"])
    return {"name": name, "shift": fullest["shift"], "share": percent(fullest["share"])}


@requires(Role.VIEWER)
def week(request: DepotRequest) -> HttpResponse:
    depot, run, workshop = request.depot, published_run(request), workshop_of(request.depot)
    first = min(max(_asked_day(request) or depot.today, depot.today), last_day(depot))
    last = min(first + timedelta(WEEK_DAYS - 1), last_day(depot))
    summary = run.result("plan") if run else None
    slots, numbers = load_slots(depot, run, fleet_summary(run), first, last), _numbers(depot)
    if search := fold(request.GET.get("vehicle", "")):
        numbers = {pk: number for pk, number in numbers.items() if fold(number) == search}
    slots = _by_number(slots, numbers)
    lines = _lines(depot, run, slots) if search else {}
    chips, gauges = defaultdict(list), _gauges(summary)
    for slot in slots:
        chips[slot.day, slot.shift].append((numbers[slot.vehicle_id], slot, lines.get(slot)))

    def cell(day: date, shift: Shift | None) -> dict[str, Any]:
        place = day, shift.code if shift else None
        return {
            "shift": shift,
            "name": place_text(*place),
            "open": opening_of(workshop, *place) is not None,
            "gauges": gauges.get(place, []),
            "fullest": max(gauges.get(place, []), key=lambda gauge: gauge.share, default=None),
            "chips": chips[place][:MOST_CHIPS],
            "more": len(chips[place][MOST_CHIPS:]),
        }

    days = [first + timedelta(offset) for offset in range((last - first).days + 1)]
    columns = [
        (day, [cell(day, each) for each in shifts_on(workshop, day)] or [cell(day, None)]) for day in days
    ]
    warnings = summary["warnings"] if summary else []
    context = {
        "columns": columns,
        "rows": 1 + max(len(cells) for _day, cells in columns),
        "first": first,
        "last": last,
        "before": max(first - timedelta(WEEK_DAYS), depot.today) if first > depot.today else None,
        "after": last + timedelta(1) if last < last_day(depot) else None,
        "plan": summary,
        "bottleneck": bottleneck_context(summary),
        "warnings": [plan_warning_text(each) for each in warnings if each["code"] in ABOUT_SHIFTS],
        "overbooked": overbooked_days(depot),
        "unknown_vehicle": search and not numbers,
        "shifts": models.Shift.objects.filter(depot=depot).order_by("starts").prefetch_related("crews"),
    }
    return render(request, "workshop/shifts/week.html", context)


def _asked_day(request: DepotRequest) -> date | None:
    try:
        return parse_date(request.GET.get("from", ""))
    except ValueError:
        return None


@requires(Role.VIEWER)
def shift_sheet(request: DepotRequest, day: date) -> HttpResponse:
    """A past date's sheet is of its work orders, since last night's shift runs into today."""
    depot, run, workshop = request.depot, published_run(request), workshop_of(request.depot)
    code = shift_on(workshop, day, request.GET.get("shift"))
    if request.GET.get("shift", "") not in ("", code):
        raise Http404
    if day >= depot.today:
        slots = load_slots(depot, run, fleet_summary(run), day, day)
    else:
        past = WorkOrder.objects.filter(depot=depot, day=day).exclude(status=WorkOrder.Status.CANCELLED)
        slots = [
            Slot(
                o.vehicle_id,
                day,
                o.minutes,
                0,
                0,
                0,
                o.pk,
                o.status,
                o.is_repair,
                shift_on(workshop, day, o.shift),
            )
            for o in past
        ]
    numbers = _numbers(depot)
    slots = _by_number([slot for slot in slots if slot.shift == code], numbers)
    lines = _lines(depot, run, slots)
    context = {
        "day": day,
        "shift": next((shift for shift in workshop.shifts if shift.code == code), None),
        "open": opening_of(workshop, day, code) is not None,
        "gauges": _gauges(run.result("plan") if run else None).get((day, code), []),
        "visits": [(numbers[slot.vehicle_id], slot, _by_trade(lines[slot])) for slot in slots],
        "to_release": sum(slot.status in (PROPOSED, WorkOrder.Status.PINNED) for slot in slots),
        "issued": any(slot.status in OPEN for slot in slots),
        "draft": is_draft(depot),
    }
    return render(request, "workshop/shifts/sheet.html", context)


def _numbers(depot: models.Depot) -> dict[int, str]:
    return dict(models.Vehicle.objects.filter(depot=depot).values_list("pk", "number"))


def _by_number(slots: list[Slot], numbers: dict[int, str]) -> list[Slot]:
    known = (slot for slot in slots if slot.vehicle_id in numbers)
    return sorted(known, key=lambda slot: (len(numbers[slot.vehicle_id]), numbers[slot.vehicle_id]))


def _by_trade(lines: list[JobLine]) -> list[tuple[str, float, list[JobLine]]]:
    """With each trade's minutes."""
    trades = {line.trade: [each for each in lines if each.trade == line.trade] for line in lines}
    return [(trade, sum(line.minutes for line in own), own) for trade, own in sorted(trades.items())]


def _lines(depot: models.Depot, run: Run | None, slots: list[Slot]) -> dict[Slot, list[JobLine]]:
    if not slots:
        return {}
    lookup, vehicles = Lookup(depot), {slot.vehicle_id for slot in slots}
    orders = WorkOrder.objects.prefetch_related("jobs__equipment", "jobs__package", "jobs__report").in_bulk(
        [slot.order_id for slot in slots if slot.order_id]
    )
    days = [slot.day for slot in slots]
    proposed = {
        (pk, visit["date"], visit["shift"]): visit["jobs"]
        for pk, visits in (proposed_visits(run, min(days), max(days), vehicles) if run else {}).items()
        for visit in visits
    }
    return {
        slot: order_lines(orders[slot.order_id], lookup)
        if slot.order_id
        else proposed_lines(
            proposed.get((slot.vehicle_id, str(slot.day), slot.shift), []), slot.vehicle_id, lookup
        )
        for slot in slots
    }
