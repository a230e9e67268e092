"""Moves a work order, or one of its jobs, to another day or shift."""

from dataclasses import dataclass
from datetime import date

from django.utils.translation import gettext as _

from depot.workshop.efforts import order_efforts
from depot.workshop.limit_words import place_text
from depot.workshop.models import OrderJob, WorkOrder
from depot.workshop.orders.booking import pin_visit
from depot.workshop.orders.jobs import job_key, reload_minutes
from depot.workshop.orders.limits import Bookings, OverLimit, check_day, chosen_shift, places_with_room
from depot.workshop.orders.versions import KIND, Conflict, state, store, take
from depot.workshop.setup import shift_on, workshop_of
from depot.workshop.timetable import proposed_visits
from fleet.errors import Refused
from fleet.figures import day as day_text
from fleet.models import EquipmentType
from fleet.records import Batch
from reliability.results import latest_run


@dataclass(frozen=True)
class Move:
    day: date
    shift: str | None = None  # default: the order's own
    despite_limits: bool = False
    # Refuse to put safety work past its date, as if that were a limit.
    mind_safety: bool = False


def move(
    batch: Batch,
    order_id: int,
    revision: int,
    day: date,
    despite_limits: bool = False,
    shift: str | None = None,
) -> WorkOrder:
    return move_order(batch, order_id, revision, Move(day, shift, despite_limits))


def move_order(batch: Batch, order_id: int, revision: int, to: Move) -> WorkOrder:
    """Only other orders count against the limits: the next run plans the proposed visits around them."""
    order = take(batch, order_id, revision)
    if (found := _destination(batch, order, to)) is None:
        return order
    shift, there = found
    if there and not order.is_repair:
        message = _("The vehicle already has a work order on %(day)s.")
        raise Refused(message % {"day": place_text(to.day, shift)}, "date")
    _refuse_unless_overruled(batch, order, order.pk, list(order.jobs.all()), to, shift)
    return store(batch, order, day=to.day, shift=shift or "")


def move_job(batch: Batch, order_id: int, revision: int, key: str, to: Move) -> WorkOrder:
    """It joins the vehicle's visit there, or gets one of its own. Returns the order that holds it then."""
    order = take(batch, order_id, revision)
    job = next((job for job in order.jobs.all() if job_key(job) == key), None)
    if job is None:
        raise Refused(_("This job is no longer on the work order."), "job")
    if order.jobs.count() == 1:
        return move_order(batch, order_id, revision, to)
    if job.done or (job.reported and job.reported.is_done):
        raise Conflict(_("This job has been done, so it stays on the order."), "job")
    if job.ends_hold:
        raise Conflict(_("The vehicle is held for this repair. Close it, or defer or correct the incident."))
    if (found := _destination(batch, order, to)) is None:
        return order
    shift, there = found
    target = WorkOrder.objects.get(pk=there) if there else _new_order(batch, order, to.day, shift)
    if any(job_key(other) == key for other in target.jobs.all()):
        raise Refused(_("The vehicle's visit there has this job already."), "date")
    OrderJob.objects.filter(pk=job.pk).update(order=target)
    store(batch, order, minutes=reload_minutes(batch.depot, order))
    _refuse_unless_overruled(batch, order, target.pk, [job], to, shift)
    return store(batch, target, minutes=reload_minutes(batch.depot, target))


def _destination(batch: Batch, order: WorkOrder, to: Move) -> tuple[str | None, int | None] | None:
    """The shift, and the vehicle's open order in it. None where the order stands there already."""
    workshop = workshop_of(batch.depot)
    shift = chosen_shift(workshop, to.day, to.shift, order.shift)
    if (to.day, shift) == (order.day, shift_on(workshop, order.day, order.shift)):
        return None
    check_day(batch.depot, order.vehicle, to.day)
    there = Bookings(batch.depot, to.day, to.day).open_order(order.vehicle_id, to.day, shift)
    return shift, None if there == order.pk else there


def _new_order(batch: Batch, source: WorkOrder, day: date, shift: str | None) -> WorkOrder:
    """A visit that the plan proposes there keeps its jobs."""
    run, vehicle = latest_run(batch.depot), source.vehicle_id
    proposed = proposed_visits(run, day, day, [vehicle]).get(vehicle, []) if run else []
    if any(visit["shift"] == shift for visit in proposed):
        return pin_visit(batch, vehicle, day, shift)
    order = WorkOrder.objects.create(
        **{
            name: getattr(source, name)
            for name in ("depot", "vehicle", "status", "released_by", "released_at")
        },
        added_revision=batch.revision,
        revision=batch.revision,
        day=day,
        shift=shift or "",
        minutes=batch.depot.visit_minutes,
    )
    batch.record(KIND, order.pk, None, state(order))
    return order


def _refuse_unless_overruled(
    batch: Batch, source: WorkOrder, target: int, moved: list[OrderJob], to: Move, shift: str | None
) -> None:
    if to.despite_limits:
        return
    bookings, jobs = Bookings(batch.depot, to.day, to.day), order_efforts([target])[target]
    reasons = bookings.broken_by(source.vehicle_id, jobs, to.day, shift, without=target)
    safety = [job for job in moved if job.group == EquipmentType.Group.SAFETY and job.due_on and not job.done]
    latest = max(min((job.due_on or date.max for job in safety), default=date.max), source.day)
    if to.mind_safety and to.day > latest:
        reasons += [_late_text(job) for job in safety if job.due_on and job.due_on < to.day]
    if reasons:
        raise OverLimit(reasons, places_with_room(batch.depot, source.vehicle, jobs, to.day, latest))


def _late_text(job: OrderJob) -> str:
    message = _(
        "%(work)s is safety work, due on %(day)s. After that day the vehicle is held until it is done."
    )
    return message % {"work": job.subject, "day": day_text(job.due_on)}
