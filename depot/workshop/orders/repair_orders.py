"""Keeps work orders in step with the incident log.

Each incident that holds its vehicle has one open repair order, and a deferred defect is on one open order at
most. The log is the truth: these changes follow from it, so undoing a change of the log brings them back.
"""

from django.db.models import Exists, OuterRef
from django.utils import timezone

from depot.workshop.defects import RepairMinutes, defect_jobs, holds_vehicle, open_defects
from depot.workshop.models import JobReport, OrderJob, WorkOrder
from depot.workshop.models.orders import OPEN
from depot.workshop.orders.closing import usual_day
from depot.workshop.orders.jobs import defect_job, reload_minutes
from depot.workshop.orders.versions import REOPENED, state, store
from depot.workshop.setup import repair_shift
from fleet.models import ChangeItem, Incident
from fleet.records import Batch
from fleet.records.batch import REPAIR_ORDERS

Status = WorkOrder.Status


def follow_defects(batch: Batch) -> None:
    today = batch.depot.today
    defects = {
        defect.pk: defect
        for defect in open_defects(batch.depot)
        if not (defect.vehicle.retired_on and defect.vehicle.retired_on <= today)
    }
    jobs = list(defect_jobs(batch.depot).order_by("pk"))
    ended = Incident.objects.filter(under_repair=False, deferred=False).in_bulk(
        {job.incident_id for job in jobs} - defects.keys()
    )
    minutes, orders = RepairMinutes(), {job.order_id: job.order for job in jobs}
    for job in jobs:
        job.order, pk = orders[job.order_id], job.incident_id or 0
        if pk in ended:
            _finish(batch, job, ended[pk])
        elif pk in defects and _is_for(job, defects[pk]):
            _refresh(batch, job, defects.pop(pk))
        else:
            _drop(batch, job)
    closed_now = OrderJob.objects.filter(order__depot=batch.depot, order__revision=batch.revision)
    left_undone = set(closed_now.filter(order__status=Status.CLOSED).values_list("incident_id", flat=True))
    for defect in defects.values():
        if holds_vehicle(defect):
            _open(batch, defect, minutes)
        elif defect.revision == batch.revision or defect.pk in left_undone:
            _join_next_order(batch, defect, minutes)
    if "incidents" in batch.counts and batch.counts["incidents"]["deleted"]:
        _forget_deleted(batch)


def closed_by_the_log(order: WorkOrder) -> bool:
    """Its hold was ended in the log or on Today, so the closing wrote nothing of its own."""
    items = ChangeItem.objects.filter(record_id=order.pk, change__revision=order.closed_revision or -1)
    return items.filter(kind=REPAIR_ORDERS, after__status=Status.CLOSED.value).exists()


def _is_for(job: OrderJob, defect: Incident) -> bool:
    return job.order.vehicle_id == defect.vehicle_id and job.ends_hold == holds_vehicle(defect)


def _refresh(batch: Batch, job: OrderJob, defect: Incident) -> None:
    """After a correction of the defect, or the undoing of its repair."""
    now = defect_job(defect, job.minutes)
    columns = ("equipment_id", "position", "group", "reason", "done")
    if changes := {name: getattr(now, name) for name in columns if getattr(now, name) != getattr(job, name)}:
        OrderJob.objects.filter(pk=job.pk).update(**changes)
        store(batch, job.order, REPAIR_ORDERS)


def _finish(batch: Batch, job: OrderJob, defect: Incident) -> None:
    """An order that has other jobs stays open for those."""
    if job.done:
        return
    OrderJob.objects.filter(pk=job.pk).update(done=defect.remedy or job.action)
    store(batch, job.order, REPAIR_ORDERS)
    _close_if_done(batch, job.order)


def _close_if_done(batch: Batch, order: WorkOrder) -> None:
    if not order.jobs.filter(done="").exists():
        signed = order.note or batch.change.label
        ending = {"ended_by": batch.change.who, "ended_at": timezone.now(), "note": signed}
        day = usual_day(batch.depot, order)
        store(
            batch,
            order,
            REPAIR_ORDERS,
            status=Status.CLOSED,
            done_on=day,
            closed_revision=batch.revision,
            **ending,
        )


def _drop(batch: Batch, job: OrderJob) -> None:
    """An order that is left empty goes too, unless a mechanic has worked on it."""
    order = job.order
    if order.jobs.exclude(pk=job.pk).exists():
        job.delete()
        store(batch, order, REPAIR_ORDERS, minutes=reload_minutes(batch.depot, order))
        _close_if_done(batch, order)
    elif job.reported:
        ending = {"ended_by": batch.change.who, "ended_at": timezone.now()}
        store(batch, order, REPAIR_ORDERS, status=Status.CANCELLED, **ending)
    else:
        _delete(batch, order)


def _delete(batch: Batch, order: WorkOrder) -> None:
    batch.record(REPAIR_ORDERS, order.pk, state(order), None)
    order.delete()


def _open(batch: Batch, defect: Incident, minutes: RepairMinutes) -> None:
    last = (
        WorkOrder.objects.filter(jobs__incident_id=defect.pk, vehicle=defect.vehicle_id).order_by("pk").last()
    )
    if last and last.is_repair and closed_by_the_log(last):
        store(batch, last, REPAIR_ORDERS, **REOPENED)
        _refresh(batch, last.jobs.get(incident_id=defect.pk), defect)
        return
    job = defect_job(defect, minutes.of(defect))
    job.order = WorkOrder.objects.create(
        depot=batch.depot,
        added_revision=batch.revision,
        revision=batch.revision,
        vehicle=defect.vehicle,
        day=batch.depot.today,
        shift=repair_shift(batch.depot, defect.equipment.trade),
        is_repair=True,
        minutes=batch.depot.visit_minutes + job.minutes,
        status=Status.RELEASED,
        released_by=batch.change.who,
        released_at=timezone.now(),
    )
    job.save()
    batch.record(REPAIR_ORDERS, job.order.pk, None, state(job.order))
    # A safety fault that was mended on the spot only waits for its sign-off.
    if defect.remedy and (finder := JobReport.objects.filter(finding_id=defect.pk).first()):
        done = {"outcome": JobReport.Outcome.DONE, "action": defect.remedy, "note": finder.note}
        JobReport.objects.create(job=job, who=finder.who, at=finder.at, **done)


def _join_next_order(batch: Batch, defect: Incident, minutes: RepairMinutes) -> None:
    """Not the order under which it was found and deferred. With no order, the plan takes it."""
    orders = WorkOrder.objects.filter(vehicle=defect.vehicle_id, status__in=OPEN, is_repair=False)
    if order := next((each for each in orders.order_by("day") if str(each.pk) != defect.order), None):
        defect_job(defect, minutes.of(defect), order).save()
        store(batch, order, REPAIR_ORDERS, minutes=reload_minutes(batch.depot, order))


def _forget_deleted(batch: Batch) -> None:
    """An order that only mirrored an incident must not outlive it, and keep its vehicle from deletion."""
    alive = Incident.objects.filter(pk=OuterRef("incident_id"))
    jobs = OrderJob.objects.filter(order__depot=batch.depot, incident_id__isnull=False, report=None)
    for job in jobs.filter(~Exists(alive), order__is_repair=True).select_related("order__vehicle"):
        if closed_by_the_log(job.order) and job.order.jobs.count() == 1:
            _delete(batch, job.order)
