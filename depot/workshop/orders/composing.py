"""A planner's own work orders, and changes to the jobs of any."""

from collections.abc import Collection, Sequence
from datetime import date, timedelta

from django.utils import timezone
from django.utils.translation import gettext as _

from depot.planning.stored import Job
from depot.workshop.efforts import order_efforts
from depot.workshop.limit_words import place_text
from depot.workshop.models import OrderJob, WorkOrder
from depot.workshop.models.orders import OPEN
from depot.workshop.orders.booking import clean_note
from depot.workshop.orders.findings import naming
from depot.workshop.orders.jobs import NewJob, added_job, deferred_jobs, planned_job, reload_minutes
from depot.workshop.orders.limits import Bookings, OverLimit, check_day, chosen_shift
from depot.workshop.orders.versions import KIND, Conflict, state, store, take
from depot.workshop.timetable import proposed_visits
from fleet.errors import Refused
from fleet.models import Depot, EquipmentType, Incident, Package, Vehicle
from fleet.records import Batch
from reliability.results import latest_run

# Work is nearly due within so many days, and within this share of its interval.
NEARLY_DUE_DAYS, NEARLY_DUE_SHARE = 7, 1 / 3


def create(
    batch: Batch,
    vehicle_id: int,
    day: date,
    jobs: Sequence[NewJob],
    despite_limits: bool = False,
    note: str = "",
    shift: str | None = None,
) -> WorkOrder:
    """It is issued at once, and the vehicle's deferred defects join it."""
    depot, vehicle = batch.depot, Vehicle.objects.get(depot=batch.depot, pk=vehicle_id)
    check_day(depot, vehicle, day)
    bookings = Bookings(depot, day, day)
    shift = chosen_shift(bookings.workshop, day, shift)
    if bookings.open_order(vehicle_id, day, shift):
        raise Conflict(
            _("The vehicle already has a work order on %(day)s.") % {"day": place_text(day, shift)}, "date"
        )
    order = WorkOrder.objects.create(
        depot=depot,
        added_revision=batch.revision,
        revision=batch.revision,
        vehicle=vehicle,
        day=day,
        shift=shift or "",
        minutes=0,
        note=clean_note(note),
        status=WorkOrder.Status.RELEASED,
        released_by=batch.change.who,
        released_at=timezone.now(),
    )
    _add(batch, order, jobs)
    OrderJob.objects.bulk_create(deferred_jobs(depot, order))
    order.minutes = reload_minutes(depot, order)
    order.save(update_fields=["minutes"])
    reasons = bookings.broken_by(vehicle_id, order_efforts([order.pk])[order.pk], day, shift)
    if reasons and not despite_limits:
        raise OverLimit(reasons)
    batch.record(KIND, order.pk, None, state(order))
    return order


def add_jobs(batch: Batch, order_id: int, revision: int, jobs: Sequence[NewJob]) -> WorkOrder:
    order = take(batch, order_id, revision)
    _add(batch, order, jobs)
    return store(batch, order, minutes=reload_minutes(batch.depot, order))


def add_offered(batch: Batch, order_id: int, revision: int, keys: Collection[str]) -> WorkOrder:
    """`keys` are those of `offered_jobs`."""
    order = take(batch, order_id, revision)
    offered = offered_jobs(batch.depot, order)
    if not keys:
        raise Refused(_("Tick the work to add."))
    if set(keys) - offered.keys():
        raise Conflict(_("Some of this work is no longer on offer. Check the list and try again."))
    OrderJob.objects.bulk_create(job for key, job in offered.items() if key in keys)
    return store(batch, order, minutes=reload_minutes(batch.depot, order))


def remove_job(batch: Batch, order_id: int, revision: int, job_id: int) -> WorkOrder:
    """The work stays due."""
    order = take(batch, order_id, revision)
    job = order.jobs.filter(pk=job_id).first()
    if job is None:
        raise Refused(_("This job is no longer on the work order."), "job", job_id)
    if job.done or (job.reported and job.reported.is_done):
        raise Conflict(_("This job has been done, so it stays on the order."), "job", job_id)
    if job.ends_hold:
        raise Conflict(_("The vehicle is held for this repair. Close it, or defer or correct the incident."))
    if not order.jobs.exclude(pk=job_id).exists():
        raise Refused(_("This is the order's only job. Cancel the order instead."), "job", job_id)
    job.delete()
    return store(batch, order, minutes=reload_minutes(batch.depot, order))


def offered_jobs(depot: Depot, order: WorkOrder) -> dict[str, OrderJob]:
    """Unsaved, by a key: the vehicle's deferred defects, and its planned work that is nearly due."""
    offered = {f"defect:{job.incident_id}": job for job in deferred_jobs(depot, order)}
    day, run = max(order.day, depot.today), latest_run(depot)
    ordered = OrderJob.objects.filter(
        order__vehicle=order.vehicle_id, order__status__in=OPEN, incident_id=None
    )
    taken, types = set(map(_subject, ordered)), EquipmentType.objects.filter(depot=depot).in_bulk()
    packages = Package.objects.filter(depot=depot).in_bulk()
    visits = proposed_visits(run, depot.today, date.max, [order.vehicle_id]) if run else {}
    for proposed in (job for visit in visits.get(order.vehicle_id, []) for job in visit["jobs"]):
        job = planned_job(proposed, order)
        exists = job.equipment_id in types or job.package_id in packages
        if exists and _subject(job) not in taken and _is_nearly_due(proposed, day):
            taken.add(_subject(job))
            offered[_subject(job)] = job
    return offered


def _subject(job: OrderJob) -> str:
    return f"{job.equipment_id or job.package_id}:{job.position}:{job.action}"


def _is_nearly_due(job: Job, day: date) -> bool:
    ahead = min(NEARLY_DUE_DAYS, job["reason"].get("days", float("inf")) * NEARLY_DUE_SHARE)
    return "incident" not in job["reason"] and date.fromisoformat(job["due_on"]) <= day + timedelta(ahead)


def _add(batch: Batch, order: WorkOrder, jobs: Sequence[NewJob]) -> None:
    """A repair of a node with a deferred defect is that defect's repair."""
    if not jobs:
        raise Refused(_("Give at least one job."), "jobs")
    taken = set(map(_subject, order.jobs.all()))
    defects = {(job.equipment_id, job.position): job.incident_id for job in deferred_jobs(batch.depot, order)}
    for index, new in enumerate(jobs):
        with naming(f"jobs.{index}"):
            job = added_job(batch, new, order)
            if _subject(job) in taken:
                raise Refused(_("This job is on the order already."), "equipment", new.equipment)
        if job.action in Incident.Remedy.values:
            job.incident_id = defects.pop((job.equipment_id, job.position), None)
        taken.add(_subject(job))
        job.save()
