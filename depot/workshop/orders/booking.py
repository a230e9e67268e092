"""Turns proposed visits into work orders, and cancels those."""

from datetime import date, timedelta

from django.utils import timezone
from django.utils.translation import gettext as _

from depot.planning.stored import Visit
from depot.workshop.defects import unordered_defects
from depot.workshop.models import OrderJob, WorkOrder
from depot.workshop.models.orders import OPEN
from depot.workshop.orders.jobs import deferred_jobs, planned_job, reload_minutes
from depot.workshop.orders.limits import serves_on
from depot.workshop.orders.versions import KIND, MOST_NOTE_CHARACTERS, Conflict, state, store, take
from depot.workshop.setup import shift_on, workshop_of
from depot.workshop.timetable import order_slots, proposed_visits
from fleet.errors import Refused
from fleet.models import EquipmentType, Vehicle
from fleet.records import Batch
from fleet.records.fields import Text
from reliability.results import latest_run

Status = WorkOrder.Status


def pin_visit(batch: Batch, vehicle_id: int, day: date, shift: str | None = None) -> WorkOrder:
    """Keep a proposed visit on its day, with its jobs, whatever later runs would prefer."""
    return _book_one(batch, vehicle_id, day, shift, Status.PINNED)


def release_visit(batch: Batch, vehicle_id: int, day: date, shift: str | None = None) -> WorkOrder:
    """Hand a proposed visit to the workshop."""
    return _book_one(batch, vehicle_id, day, shift, Status.RELEASED)


def release_days(batch: Batch, first: date, last: date, shift: str | None = None) -> list[WorkOrder]:
    """Issue every proposed and pinned visit of these days. A repeat finds nothing left to issue."""
    if last < first:
        raise Refused(_("The last day comes before the first."), "last")
    pinned = WorkOrder.objects.filter(depot=batch.depot, status=Status.PINNED, day__lte=last)
    if first > batch.depot.today:
        pinned = pinned.filter(day__gte=first)
    if shift:
        pinned = pinned.filter(
            pk__in=[s.order_id for s in order_slots(batch.depot, first, last) if s.shift == shift]
        )
    released = [_release(batch, order) for order in pinned.select_related("vehicle")]
    return released + _book(batch, _proposals(batch, first, last, shift), Status.RELEASED)


def release(batch: Batch, order_id: int, revision: int) -> WorkOrder:
    """Hand a pinned order to the workshop."""
    order = take(batch, order_id, revision)
    return order if order.status == Status.RELEASED else _release(batch, order)


def cancel(batch: Batch, order_id: int, revision: int, note: str = "") -> WorkOrder:
    """Give the jobs back to the plan. They stay due, and the next run proposes them again."""
    order = take(batch, order_id, revision)
    if any(job.ends_hold and not job.done for job in order.jobs.all()):
        raise Conflict(_("The vehicle is held for this repair. Close it, or defer or correct the incident."))
    ending = {"ended_by": batch.change.who, "ended_at": timezone.now(), "note": clean_note(note)}
    return store(batch, order, status=Status.CANCELLED, **ending)


def clean_note(note: str) -> str:
    try:
        return Text("note", "", max_length=MOST_NOTE_CHARACTERS).clean(note)
    except Refused as problem:
        raise Refused(problem, "note") from None


def _release(batch: Batch, order: WorkOrder) -> WorkOrder:
    return store(
        batch, order, status=Status.RELEASED, released_by=batch.change.who, released_at=timezone.now()
    )


def _book_one(batch: Batch, vehicle_id: int, day: date, shift: str | None, status: str) -> WorkOrder:
    """With no shift named, the vehicle's first visit of that day."""
    orders = _book(batch, _proposals(batch, day, day, shift, vehicle_id)[:1], status)
    if orders:
        return orders[0]
    if WorkOrder.objects.filter(vehicle=vehicle_id, day=day, status__in=OPEN, is_repair=False).exists():
        raise Conflict(_("This visit is a work order already."))
    raise Conflict(_("The plan no longer proposes a visit of this vehicle on that day."))


def _book(batch: Batch, proposals: list[tuple[WorkOrder, Visit]], status: str) -> list[WorkOrder]:
    who, now = (batch.change.who, timezone.now()) if status == Status.RELEASED else ("", None)
    for order, _visit in proposals:
        order.status, order.released_by, order.released_at = status, who, now
    orders = WorkOrder.objects.bulk_create(order for order, _visit in proposals)
    # The run may be older than the deletion of a type.
    types = set(EquipmentType.objects.filter(depot=batch.depot).values_list("pk", flat=True))
    OrderJob.objects.bulk_create(
        planned_job(job, order)
        for order, visit in proposals
        for job in visit["jobs"]
        if job["equipment_id"] in types or job.get("package_id") in batch.lookup.package_codes
        if "incident" not in job["reason"]
    )
    _add_deferred(batch, proposals)
    for order in orders:
        batch.record(KIND, order.pk, None, state(order))
    return orders


def _add_deferred(batch: Batch, booked: list[tuple[WorkOrder, Visit]]) -> None:
    """As they are now, and not as the run saw them. Each joins its vehicle's next visit."""
    depot, run = batch.depot, latest_run(batch.depot)
    waiting = {defect.vehicle_id for defect in unordered_defects(depot)}
    for order, visit in booked:
        pk = order.vehicle_id
        if run and (pk in waiting or any("incident" in job["reason"] for job in visit["jobs"])):
            if not proposed_visits(run, depot.today, order.day - timedelta(1), [pk]).get(pk):
                OrderJob.objects.bulk_create(deferred_jobs(depot, order))
            order.minutes = reload_minutes(depot, order)
            order.save(update_fields=["minutes"])


def _proposals(
    batch: Batch, first: date, last: date, shift: str | None, vehicle_id: int | None = None
) -> list[tuple[WorkOrder, Visit]]:
    depot = batch.depot
    run = latest_run(depot)
    if run is None:
        raise Refused(_("There is no plan yet."))
    vehicles = Vehicle.objects.filter(depot=depot).prefetch_related("absences").in_bulk()
    ordered = WorkOrder.objects.filter(
        depot=depot, status__in=OPEN, day__range=(first, last), is_repair=False
    )
    workshop = workshop_of(depot)
    taken = {
        (pk, day, shift_on(workshop, day, own))
        for pk, day, own in ordered.values_list("vehicle", "day", "shift")
    }
    common = {"depot": depot, "added_revision": batch.revision, "revision": batch.revision}
    proposals = []
    only = None if vehicle_id is None else [vehicle_id]
    for pk, visits in proposed_visits(run, max(first, depot.today), last, only).items():
        for visit in visits:
            day = date.fromisoformat(visit["date"] or "")
            # The run may be older than a change of the shifts.
            place = pk, day, shift_on(workshop, day, visit["shift"])
            asked = shift in (None, "", visit["shift"])
            if asked and pk in vehicles and serves_on(vehicles[pk], day) and place not in taken:
                taken.add(place)
                order = WorkOrder(
                    vehicle=vehicles[pk], day=day, proposed_on=day, minutes=visit["minutes"], **common
                )
                order.shift, order.proposed_shift = place[2] or "", visit["shift"] or ""
                proposals.append((order, visit))
    return sorted(proposals, key=lambda pair: pair[0].day)
