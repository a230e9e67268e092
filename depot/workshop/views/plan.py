"""The plan as a whole and day by day, and issuing days of it."""

from datetime import date, timedelta
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from depot.workshop import orders
from depot.workshop.draft import is_draft, refuse_draft
from depot.workshop.orders.limits import Bookings, last_day, overbooked_days
from depot.workshop.setup import workshop_of
from depot.workshop.timetable import fleet_summary, load_slots
from depot.workshop.views.gain import gain_context
from depot.workshop.views.grid import grid
from depot.workshop.views.late import late_rows, late_vehicles
from depot.workshop.views.load import DayWork, daily_loads, load_chart
from depot.workshop.views.week import bottleneck_context
from fleet.access import DepotRequest, Role, requires
from fleet.errors import Refused
from fleet.models import Change, Vehicle
from fleet.records import changing
from fleet.views.shortcuts import go_back, paged
from reliability.results import published_run
from reliability.warnings import GRAVE_WARNINGS, warning_text

WEEK_DAYS = 7
LATE_ROWS = 8


class DaysForm(forms.Form):
    first = forms.DateField()
    last = forms.DateField()
    shift = forms.CharField(required=False)


@requires(Role.VIEWER)
def plan(request: DepotRequest) -> HttpResponse:
    depot, run = request.depot, published_run(request)
    fleet = fleet_summary(run)
    if run is None or not fleet:
        return render(request, "workshop/plan/plan.html")
    slots = load_slots(depot, run, fleet, depot.today, last_day(depot))
    loads = daily_loads(depot, slots, depot.today, depot.horizon_days)
    late, summary = late_vehicles(fleet), run.result("plan")
    context = grid(request, fleet, loads) | {
        "plan": summary,
        "draft": is_draft(depot),
        "record_warnings": [warning_text(w) for w in run.warnings if w["code"] in GRAVE_WARNINGS],
        "record_notes": [warning_text(w) for w in run.warnings if w["code"] not in GRAVE_WARNINGS],
        "overbooked": overbooked_days(depot),
        "visits": len(slots),
        "hours": sum(load.hours for load in loads),
        "busiest": max(loads, key=lambda load: load.hours),
        "intake": max(day["capacity_vehicles"] or 0 for day in summary["days"]),
        "chart": load_chart(loads),
        "in_shifts": bool(workshop_of(depot).shifts),
        "bottleneck": bottleneck_context(summary),
        "late_count": len(late),
        "late_rows": late_rows(run, late[:LATE_ROWS]),
        **_next_release(loads),
        **gain_context(summary),
    }
    return render(request, "workshop/plan/plan.html", context)


def _next_release(loads: list[DayWork]) -> dict[str, Any]:
    """The first day with anything left to issue, and the week that it begins."""
    start = next((index for index, load in enumerate(loads) if load.to_release), None)
    if start is None:
        return {}
    week = loads[start : start + WEEK_DAYS]
    return {
        "next_day": week[0],
        "week_end": week[-1].day,
        "week_visits": sum(load.to_release for load in week),
    }


@requires(Role.VIEWER)
def plan_day(request: DepotRequest, day: date) -> HttpResponse:
    depot, run = request.depot, published_run(request)
    planned = depot.today <= day <= last_day(depot)
    slots = load_slots(depot, run, fleet_summary(run), day, day) if planned else []
    numbers = dict(Vehicle.objects.filter(depot=depot).values_list("pk", "number"))
    rows = [(numbers[slot.vehicle_id], slot) for slot in slots if slot.vehicle_id in numbers]
    bookings = Bookings(depot, day, day)
    openings = bookings.workshop.openings(day)
    context = {
        "load": DayWork(openings, day, slots),
        "planned": planned,
        "draft": is_draft(depot),
        "page": paged(request, sorted(rows, key=lambda row: (len(row[0]), row[0])), 100),
        "broken": dict(bookings.overbooked()).get(day, []),
        "before": day - timedelta(1) if planned and day > depot.today else None,
        "after": day + timedelta(1) if planned and day < last_day(depot) else None,
    }
    return render(request, "workshop/plan/day.html", context)


@requires(Role.PLANNER)
@require_POST
def release_days(request: DepotRequest) -> HttpResponse:
    form = DaysForm(request.POST)
    try:
        if not form.is_valid():
            raise Refused(_("Choose the days to issue."))
        with changing(request.depot, request.who, Change.Source.FORM) as batch:
            refuse_draft(batch.depot)
            count = len(orders.release_days(batch, **form.cleaned_data))
    except Refused as problem:
        messages.error(request, problem.reason)
    else:
        if count:
            text = ngettext("%(count)d work order issued.", "%(count)d work orders issued.", count)
            messages.success(request, text % {"count": count})
        else:
            messages.info(request, _("Every visit of those days is issued already."))
    return go_back(request, reverse("plan"))
