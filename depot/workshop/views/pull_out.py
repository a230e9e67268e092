"""The vehicles that are ready for the next pull-out, least risky first."""

from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone

from depot.planning.shifts import Shift
from depot.planning.stored import VehicleSummary
from depot.workshop.dispatch import DayAvailability, availability_by_day
from depot.workshop.models import WorkOrder
from depot.workshop.setup import next_pull_out, workshop_of
from depot.workshop.timetable import fleet_summary
from fleet.access import DepotRequest, Role, requires
from fleet.models import Depot
from reliability.methods.rates import failure_chance
from reliability.results import published_run


class Ready(NamedTuple):
    vehicle_id: int
    vehicle: str
    chance: float | None  # of a failure on the line within 28 days
    in_reserve: bool
    after_work: bool  # it is in the workshop in a shift before the pull-out


@dataclass(frozen=True)
class PullOut:
    day: date
    shift: Shift | None
    needed: int | None
    ready: list[Ready]
    # Held today, though the plan would have them back by then.
    waiting: list[str]

    @property
    def short(self) -> int:
        return max((self.needed or 0) - len(self.ready), 0)


def pull_out_of(depot: Depot, days: list[DayAvailability], fleet: list[VehicleSummary]) -> PullOut:
    """`days` are today and tomorrow at least. A hold counts until it has really ended."""
    day, shift = next_pull_out(depot, workshop_of(depot))
    today, then = days[0], days[(day - depot.today).days]
    own = next((each for each in then.shifts if each.shift == shift), None)
    ready = own.ready_vehicles if own else then.ready_vehicles
    held = {standing.vehicle_id for standing in today.standings if standing.holds and then is not today}
    every = [each for one in days[:2] for each in one.shifts]
    before = every[: every.index(own)][-1:] if own else []
    # Last night's open orders stand in tonight's shift, yet their vehicles may still be over the pits.
    left = WorkOrder.objects.filter(depot=depot, status=WorkOrder.Status.RELEASED, day__lt=depot.today)
    worked_on = set(left.values_list("vehicle", flat=True)).union(*(each.in_workshop for each in before))
    needed = (shift.vehicles_needed if shift else 0) or then.peak
    failures = {vehicle["id"]: vehicle["failures_28_days"] for vehicle in fleet}
    # A vehicle with no forecast is not known to be safe.
    order = sorted(
        (pk for pk in ready if pk not in held),
        key=lambda pk: (failures.get(pk) is None, failures.get(pk) or 0),
    )
    rows = [
        Ready(
            pk,
            ready[pk],
            None if failures.get(pk) is None else failure_chance(failures[pk]),
            in_reserve=bool(needed and place >= needed),
            after_work=bool(own) and pk in worked_on,
        )
        for place, pk in enumerate(order)
    ]
    return PullOut(day, shift, needed, rows, [number for pk, number in ready.items() if pk in held])


@requires(Role.VIEWER)
def pull_out(request: DepotRequest) -> HttpResponse:
    depot, run = request.depot, published_run(request)
    fleet = fleet_summary(run)
    found = pull_out_of(depot, availability_by_day(depot, run, 2, fleet), fleet)
    return render(
        request, "workshop/today/pull_out_sheet.html", {"pull_out": found, "made_at": timezone.now()}
    )
