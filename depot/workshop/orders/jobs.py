"""The jobs of a work order, made from a proposal of the plan, a defect or a planner's word."""

from dataclasses import dataclass
from datetime import date

from django.db.models import Sum
from django.utils.translation import gettext as _

from depot.planning.demand.defects import deferred_reason
from depot.planning.intervals.replacement import DEFAULT_REPLACEMENT_MINUTES
from depot.planning.stored import Job, job_reason
from depot.workshop.defects import RepairMinutes, holds_vehicle, unordered_defects
from depot.workshop.models import OrderJob, WorkOrder
from depot.workshop.models.orders import HELD, PACKAGE
from fleet.errors import Refused
from fleet.models import Depot, EquipmentType, Incident, Service
from fleet.records import SERVICES, Batch, Row
from fleet.records.checks import check_service
from fleet.records.cleaning import Cleaner
from reliability.history.tables import DEFAULT_INSPECTION_MINUTES

Action = Service.Action


@dataclass(frozen=True)
class NewJob:
    """Work on `equipment`, which is a code or a name; or else a whole `package`."""

    equipment: str = ""
    position: int | None = None
    action: str = ""  # default: an inspection
    minutes: float | None = None  # default: what such work usually takes
    note: str = ""
    package: str = ""


def work_key(
    equipment: int | None, package: int | None, position: int, action: str, incident: int | None
) -> str:
    """Names a job within its visit, whether that is proposed or ordered."""
    return f"{equipment or package}:{position}:{action}:{incident or ''}"


def job_key(job: OrderJob) -> str:
    return work_key(job.equipment_id, job.package_id, job.position, job.action, job.incident_id)


def planned_job(job: Job, order: WorkOrder) -> OrderJob:
    return OrderJob(
        order=order,
        equipment_id=job["equipment_id"],
        package_id=job.get("package_id"),
        position=job["position"],
        group=job["group"],
        action=job["action"],
        minutes=job["minutes"],
        due_on=date.fromisoformat(job["due_on"]),
        reason=job_reason(job),
    )


def defect_job(defect: Incident, minutes: float, order: WorkOrder | None = None) -> OrderJob:
    held = {"code": HELD, "note": defect.note}
    return OrderJob(
        **({"order_id": order.pk} if order else {}),
        incident_id=defect.pk,
        equipment=defect.equipment,
        position=defect.position or 1,
        group=_group(defect.equipment),
        action=Action.REPAIR,
        minutes=minutes,
        reason=held if holds_vehicle(defect) else deferred_reason(defect.pk, defect.note),
    )


def added_job(batch: Batch, job: NewJob, order: WorkOrder) -> OrderJob:
    """It is checked as the service that it will become."""
    row = {"vehicle": order.vehicle.number, "date": batch.lookup.now, "equipment": job.equipment}
    row |= {"position": job.position, "note": job.note, "package": job.package}
    row["action"] = "" if job.action == PACKAGE else job.action
    service = SERVICES.defaults | Cleaner(batch, SERVICES, ()).clean(row)
    if bool(job.equipment) == bool(job.package):
        raise Refused(_("Give either the equipment or a package."), "equipment")
    check_service(service, batch.lookup)
    reason = {"code": "added", "who": batch.change.who, "note": service["note"]}
    if job.package:
        return _package_job(batch, service["package_id"], job.minutes, order, reason)
    if not job.position and batch.lookup.quantity(order.vehicle_id, service["equipment_id"]) > 1:
        raise Refused(_("The vehicle carries several of these. Say which one."), "position")
    equipment = EquipmentType.objects.get(pk=service["equipment_id"])
    return OrderJob(
        order=order,
        equipment=equipment,
        position=service["position"] or 1,
        group=_group(equipment),
        action=service["action"],
        minutes=job.minutes or _usual_minutes(equipment, service["action"]),
        reason=reason,
    )


def _package_job(batch: Batch, pk: int, minutes: float | None, order: WorkOrder, reason: Row) -> OrderJob:
    package, _included, equipment = batch.lookup.packages[pk]
    return OrderJob(
        order=order,
        package=package,
        position=0,
        group=EquipmentType.Group.SAFETY if package.safety_related else EquipmentType.Group.MAINTENANCE,
        action=PACKAGE,
        minutes=minutes
        or package.minutes
        or sum(_usual_minutes(kind, Action.INSPECTION) for kind in equipment),
        reason=reason,
    )


def deferred_jobs(depot: Depot, order: WorkOrder) -> list[OrderJob]:
    """One for each deferred defect of the vehicle that is on no order."""
    minutes = RepairMinutes()
    return [defect_job(each, minutes.of(each), order) for each in unordered_defects(depot, order.vehicle_id)]


def reload_minutes(depot: Depot, order: WorkOrder) -> float:
    """With the overhead, after a change of its jobs."""
    return depot.visit_minutes + (order.jobs.aggregate(total=Sum("minutes"))["total"] or 0)


def _group(equipment: EquipmentType) -> int:
    groups = EquipmentType.Group
    return groups.SAFETY if equipment.is_safety else equipment.group or groups.MAINTENANCE


def _usual_minutes(equipment: EquipmentType, action: str) -> float:
    if action == Action.REPAIR:
        return RepairMinutes().of_type(equipment.pk)
    if action in (Action.REPLACEMENT, Action.REMOVAL):
        return equipment.replacement_minutes or DEFAULT_REPLACEMENT_MINUTES
    return equipment.inspection_minutes or DEFAULT_INSPECTION_MINUTES
