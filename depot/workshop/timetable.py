"""Which vehicle is in the workshop on which day: a run's proposals, with the work orders as they are now.

Orders are read live, so that a release, a move or a closing shows before the next run is published.
"""

from collections.abc import Collection
from datetime import date
from typing import Any, NamedTuple

from django.db.models import Count, DateField, F, Min, Q, QuerySet, Value
from django.db.models.functions import Coalesce, Greatest
from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext as _

from depot.planning.stored import VehicleSummary, Visit
from depot.workshop.models import WorkOrder
from depot.workshop.models.orders import OPEN
from depot.workshop.setup import shift_on, workshop_of
from fleet.figures import fixed
from fleet.models import Depot
from reliability.models import Run

PROPOSED = "proposed"


class Slot(NamedTuple):
    vehicle_id: int
    day: date
    minutes: float
    jobs: int
    late_jobs: int
    group: int
    order_id: int | None = None
    status: str = PROPOSED  # or that of the order
    is_repair: bool = False
    shift: str | None = None
    revision: int = 0  # of the order

    @property
    def url(self) -> str:
        if self.order_id:
            return reverse("work-order", args=[self.order_id])
        query = f"?{urlencode({'shift': self.shift})}" if self.shift else ""
        return reverse("visit", args=[self.vehicle_id, self.day]) + query

    @property
    def status_label(self) -> str:
        if self.is_repair and self.status in OPEN:
            return _("Repair")
        return _("Proposed") if self.status == PROPOSED else str(WorkOrder.Status(self.status).label)

    @property
    def duration(self) -> str:
        return duration_text(self.minutes)


def duration_text(minutes: float) -> str:
    hours, rest = divmod(round(minutes), 60)
    if not hours:
        return _("%(minutes)d min") % {"minutes": rest}
    template = _("%(hours)s h %(minutes)02d min") if rest else _("%(hours)s h")
    return template % {"hours": fixed(hours), "minutes": rest}


def fleet_summary(run: Run | None) -> list[VehicleSummary]:
    return (run.result("fleet") if run else None) or []


def load_slots(
    depot: Depot, run: Run | None, fleet: list[VehicleSummary], first: date, last: date
) -> list[Slot]:
    """Every visit from `first` to `last`, in no order."""
    slots = order_slots(depot, first, last)
    if run is None:
        return slots
    taken = _taken(run) | {
        (s.vehicle_id, s.day.isoformat(), s.shift) for s in slots if s.status in OPEN and not s.is_repair
    }
    start, end = first.isoformat(), last.isoformat()
    return slots + [
        Slot(
            vehicle["id"],
            date.fromisoformat(day),
            visit["minutes"],
            visit["jobs"],
            visit["late_jobs"],
            visit["group"],
            shift=visit["shift"],
        )
        for vehicle in fleet
        for visit in vehicle["visits"]
        if (day := visit["date"])
        and start <= day <= end
        and visit["order_id"] is None
        and (vehicle["id"], day, visit["shift"]) not in taken
    ]


def order_slots(depot: Depot, first: date, last: date) -> list[Slot]:
    orders = standing_orders(depot, first, last).annotate(
        job_count=Count("jobs"),
        late_count=Count("jobs", filter=Q(jobs__due_on__lt=F("stands_on"))),
        first_group=Min("jobs__group"),
    )
    columns = ("vehicle", "stands_on", "minutes", "job_count", "late_count", "first_group", "pk", "status")
    slots = [Slot(*row) for row in orders.values_list(*columns, "is_repair", "shift", "revision")]
    if not slots:
        return []
    workshop = workshop_of(depot)
    return [slot._replace(shift=shift_on(workshop, slot.day, slot.shift)) for slot in slots]


def standing_orders(depot: Depot, first: date, last: date) -> QuerySet[Any]:
    """Orders with the day on which each takes the workshop's time, as `stands_on`.

    An open order of a past day is still to be done, so it stands on today. A closed one stands on the
    day of the work, but keeps its place in a plan that is pinned to `as_of`.
    """
    planned = Greatest("day", Value(depot.today, DateField()))
    orders = WorkOrder.objects.filter(Q(status__in=OPEN) | Q(done_on__gte=depot.today), depot=depot)
    stands_on = planned if depot.as_of else Coalesce("done_on", planned)
    return orders.annotate(stands_on=stands_on).filter(stands_on__range=(first, last))


def proposed_visits(
    run: Run, first: date, last: date, vehicles: Collection[int] | None = None
) -> dict[int, list[Visit]]:
    """By vehicle, with their jobs, and without those that have become orders since the run."""
    results = run.results.filter(section="visits").order_by("pk")
    if vehicles is not None:
        results = results.filter(subject_id__in=vehicles)
    taken, start, end = _taken(run), first.isoformat(), last.isoformat()
    return {
        vehicle: [
            visit
            for visit in visits
            if start <= (visit["date"] or "") <= end
            and visit["order_id"] is None
            and (vehicle, visit["date"], visit["shift"]) not in taken
        ]
        for vehicle, visits in results.values_list("subject_id", "data").iterator(chunk_size=100)
    }


def _taken(run: Run) -> set[tuple[int, str, str | None]]:
    newer = WorkOrder.objects.filter(
        depot_id=run.depot_id, revision__gt=run.revision, added_revision__gt=run.revision
    ).exclude(status=WorkOrder.Status.CANCELLED)
    places = newer.values_list("vehicle", "proposed_on", "proposed_shift")
    return {(vehicle, str(day), shift or None) for vehicle, day, shift in places}
