"""Takes a closing back, with exactly the records that it wrote."""

from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from depot.workshop.models import OrderJob, WorkOrder
from depot.workshop.models.orders import OPEN
from depot.workshop.orders.repair_orders import closed_by_the_log
from depot.workshop.orders.versions import KIND, REOPENED, Conflict, find, refuse_if_changed, store
from fleet.figures import day as day_text
from fleet.figures import moment
from fleet.models import ChangeItem, Service
from fleet.records import INCIDENTS, KINDS, SERVICES, Batch, Kind, delete
from fleet.records.kind import Columns
from fleet.records.moving import move, stored_columns


@dataclass
class Written:
    """A record that the closing added or changed. A new one had no columns before."""

    kind: Kind
    pk: int
    before: Columns
    after: Columns

    @property
    def columns(self) -> list[str]:
        known = (name for name in self.kind.defaults if name in self.after)
        return [name for name in known if not self.before or self.before[name] != self.after[name]]


def reopen(batch: Batch, order_id: int, revision: int) -> WorkOrder:
    """Raises `Conflict`, with the cause, where later records rest on the closing."""
    order = find(batch, order_id)
    if order.status != WorkOrder.Status.CLOSED:
        raise Conflict(_("Only a closed work order can be reopened, and this one is not closed."))
    refuse_if_changed(order, revision)
    written = _written(order)
    _refuse_if_followed(order, written)
    for record in reversed(written):
        _take_back(batch, record)
    order.jobs.update(done="", logged_service_id=None)
    return store(batch, order, **REOPENED | {"note": _note_before(order)})


def _written(order: WorkOrder) -> list[Written]:
    logs = [name for name, kind in KINDS.items() if kind.is_log]
    items = ChangeItem.objects.filter(
        change__depot=order.depot_id, change__revision=order.closed_revision or -1
    )
    found: dict[tuple[str, int], Written] = {}
    for item in items.filter(kind__in=logs, after__isnull=False).order_by("pk"):
        kind = KINDS[item.kind]
        before, after = _typed(kind, item.before), _typed(kind, item.after)
        found.setdefault(
            (item.kind, item.record_id), Written(kind, item.record_id, before, after)
        ).after = after
    if not closed_by_the_log(order):
        return list(found.values())
    # That change may have been a whole import.
    repaired = {(INCIDENTS.name, pk) for pk in order.jobs.values_list("incident_id", flat=True)}
    return [
        record
        for key, record in found.items()
        if key in repaired or (record.kind is SERVICES and record.after.get("order") == str(order.pk))
    ]


def _note_before(order: WorkOrder) -> str:
    closing = {"change__depot": order.depot_id, "change__revision": order.closed_revision or -1}
    item = ChangeItem.objects.filter(kind=KIND, record_id=order.pk, **closing).first()
    return (item.before.get("note") if item and item.before else "") or ""


def _typed(kind: Kind, state: dict[str, Any] | None) -> Columns:
    fields = {field.attname: field for field in kind.model._meta.fields}
    return {name: fields[name].to_python(value) for name, value in (state or {}).items()}


def _take_back(batch: Batch, record: Written) -> None:
    kind = record.kind
    for stored in stored_columns(kind, kind.records(batch.depot).filter(pk=record.pk)):
        if any(stored[name] != record.after[name] for name in record.columns):
            last = ChangeItem.objects.filter(kind=kind.name, record_id=record.pk).latest("pk").change
            message = _("Not reopened: %(who)s changed one of its records (%(kind)s) on %(when)s.")
            raise Conflict(message % {"who": last.who, "kind": kind.label, "when": moment(last.at)})
        if record.before:
            move(batch, kind, [(stored, {name: record.before[name] for name in record.columns})])
        else:
            delete(batch, kind, record.pk)


def _refuse_if_followed(order: WorkOrder, written: list[Written]) -> None:
    others = WorkOrder.objects.filter(vehicle=order.vehicle_id).exclude(pk=order.pk)
    if not order.is_repair and others.filter(day=order.day, status__in=OPEN, is_repair=False).exists():
        message = _("Not reopened: the vehicle has another open order on %(day)s. Move or cancel it first.")
        raise Conflict(message % {"day": day_text(order.day)})
    if later := _later_work(order, written):
        message = _("Not reopened: work order %(number)d has since been worked on “%(equipment)s”.")
        raise Conflict(message % {"number": later.order_id, "equipment": later.subject})
    for record in (each for each in written if each.kind is SERVICES and each.after["serial"]):
        unit = {name: record.after[name] for name in ("equipment_id", "serial")}
        if moved := Service.objects.filter(at__gt=record.after["at"], **unit).first():
            message = _("Not reopened: the unit %(serial)s that it fitted has a later record, of %(when)s.")
            raise Conflict(message % {"serial": moved.serial, "when": moment(moved.at)})


def _later_work(order: WorkOrder, written: list[Written]) -> OrderJob | None:
    """The next turn of one of its jobs, or work on a defect that it found or left."""
    own = list(order.jobs.all())
    nodes = {(job.equipment_id, job.package_id, job.position) for job in own if job.done}
    defects = {each.pk for each in written if each.kind is INCIDENTS} | {job.incident_id for job in own}
    jobs = OrderJob.objects.filter(
        order__vehicle=order.vehicle_id, order__revision__gt=order.closed_revision or 0
    )
    for job in jobs.exclude(order=order).select_related("order", "report", "equipment"):
        closed = bool(job.done) and (job.order.closed_revision or 0) > (order.closed_revision or 0)
        if job.incident_id:
            if job.incident_id in defects and (closed or (job.reported and job.order.is_open)):
                return job
        elif closed and (job.equipment_id, job.package_id, job.position) in nodes:
            return job
    return None
