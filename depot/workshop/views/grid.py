"""Vehicles by days: a page of vehicles over a window of the plan."""

from collections import defaultdict
from typing import Any

from django.utils.translation import gettext as _

from depot.planning.stored import VehicleSummary
from depot.workshop.dispatch import availability_by_day
from depot.workshop.limit_words import place_text
from depot.workshop.timetable import Slot
from depot.workshop.views.load import DayWork
from fleet.access import DepotRequest
from fleet.names import fold
from fleet.views.shortcuts import paged
from reliability.results import published_run

WINDOW_DAYS = 28
VEHICLES_A_PAGE = 40
VEHICLES_A_LONG_PAGE = 400


def grid(request: DepotRequest, fleet: list[VehicleSummary], loads: list[DayWork]) -> dict[str, Any]:
    windows = [loads[start : start + WINDOW_DAYS] for start in range(0, len(loads), WINDOW_DAYS)]
    wanted = request.GET.get("from", "")
    window = next((w for w in reversed(windows) if w[0].day.isoformat() <= wanted), windows[0])
    days = (window[-1].day - loads[0].day).days + 1
    ready = availability_by_day(request.depot, published_run(request), days, fleet)[-len(window) :]
    search = fold(request.GET.get("vehicle", ""))
    if search:
        fleet = [v for v in fleet if search in fold(v["vehicle"]) or search in fold(v["model"] or "")]
    page = paged(request, fleet, VEHICLES_A_LONG_PAGE if "long" in request.GET else VEHICLES_A_PAGE)
    return {
        "windows": [(w[0].day, w[-1].day) for w in windows],
        "columns": [(load, _column_style(load)) for load in window],
        "ready": list(zip(ready, map(_column_style, window), strict=True)),
        "page": page,
        "rows": _rows(list(page), window),
    }


def _rows(vehicles: list[VehicleSummary], window: list[DayWork]) -> list[tuple[VehicleSummary, list[Any]]]:
    shown = {vehicle["id"] for vehicle in vehicles}
    cells: defaultdict[tuple[int, int], list[dict[str, str]]] = defaultdict(list)
    for column, load in enumerate(window):
        slots = [slot for slot in load.slots if slot.vehicle_id in shown]
        places = {shift: place_text(load.day, shift) for shift in {slot.shift for slot in slots}}
        for slot in slots:
            cells[slot.vehicle_id, column].append(_cell(slot, places[slot.shift]))
    styles = list(enumerate(_column_style(load) for load in window))
    return [(v, [(style, cells.get((v["id"], column))) for column, style in styles]) for v in vehicles]


def _column_style(load: DayWork) -> str:
    return " ".join(["monday"] * (load.day.weekday() == 0) + ["shut"] * (not load.working))


def _cell(slot: Slot, day: str) -> dict[str, str]:
    values = {"day": day, "status": slot.status_label, "duration": slot.duration, "jobs": slot.jobs}
    title = _("%(day)s: %(status)s, %(duration)s. Jobs: %(jobs)d.") % values
    late = slot.late_jobs and slot.status != "closed"
    if late:
        title += " " + _("Late: %(jobs)d.") % {"jobs": slot.late_jobs}
    return {
        "url": slot.url,
        "style": f"slot {slot.status}{' late' if late else ''}",
        "text": f"{'✓' if slot.status == 'closed' else '!' if late else ''}{round(slot.minutes)}",
        "title": title,
    }
