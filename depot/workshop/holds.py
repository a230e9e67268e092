"""What a dispatcher does: logs, defers and closes defects, holds a vehicle, clears one to go out."""

from collections.abc import Collection
from datetime import timedelta
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from depot.workshop.defects import defect_jobs
from depot.workshop.dispatch import availability_by_day
from depot.workshop.models import Clearance
from depot.workshop.orders import Conflict
from depot.workshop.orders.repairing import Repair, downtime_until, put_right
from depot.workshop.sign_off import sign_off
from fleet.errors import Refused
from fleet.models import Hold, Incident
from fleet.records import HOLDS, INCIDENTS, Batch, Row, Status, save
from fleet.records.fields import Text
from reliability.results import latest_run

KIND = "clearances"
# The same entry within this time is a second click, or a second person taking the same call.
REPEAT = timedelta(minutes=2)


class Repeat(Refused):
    """The incident is on record already."""


def log_incident(batch: Batch, row: Row) -> Incident:
    """Store a row of `INCIDENTS`. With no date, it happened just now."""
    now = timezone.now().replace(second=0, microsecond=0)
    with batch.attempt():
        outcome = save(batch, INCIDENTS, {"date": now} | row)
        incident = Incident.objects.select_related("vehicle", "equipment").get(pk=outcome.pk)
        same = {
            name: getattr(incident, name) for name in ("vehicle", "equipment", "position", "kind", "note")
        }
        recent = Incident.objects.filter(at__range=(incident.at - REPEAT, incident.at), **same)
        if outcome.status is not Status.ADDED or recent.exclude(pk=incident.pk).exists():
            raise Repeat(_("This was already on record."))
    return incident


def mark_repaired(batch: Batch, incident_id: int, remedy: str = "", reason: str = "") -> Incident:
    """Close an open defect. A held vehicle's downtime runs until now. Safety equipment needs the `reason`."""
    defect = _open_defect(batch, incident_id)
    if defect.equipment.is_safety:
        sign_off(batch, reason.strip())
    job = defect_jobs(batch.depot).filter(incident_id=defect.pk).first()
    report = job.reported if job and job.reported and job.reported.is_done else None
    repair = Repair(timezone.now(), remedy, job.order_id if job else None, batch.change.who)
    if report:
        repair = repair._replace(done_by=report.who, minutes=report.minutes, serial=report.serial)
    put_right(batch, defect, repair)
    return defect


def defer(batch: Batch, incident_id: int) -> Incident:
    """Let the vehicle run with a minor defect until its next visit."""
    defect = _open_defect(batch, incident_id)
    if defect.under_repair:
        downtime = downtime_until(batch, defect, timezone.now())
        lost = {} if downtime is None else {"downtime_minutes": max(downtime, defect.repair_minutes or 0)}
        save(batch, INCIDENTS, {"deferred": True} | lost, defect.pk)
    return defect


def _open_defect(batch: Batch, incident_id: int) -> Incident:
    incidents = Incident.objects.filter(depot=batch.depot).select_related("vehicle", "equipment")
    incident = incidents.filter(pk=incident_id).first()
    if incident is None:
        raise Refused(_("This record no longer exists."))
    if not (incident.under_repair or incident.deferred):
        raise Conflict(_("This repair is marked as finished already."))
    return incident


def place_hold(batch: Batch, row: Row) -> Hold:
    """Store a row of `HOLDS`. With no date, it begins now."""
    with batch.attempt():
        outcome = save(batch, HOLDS, {"date": timezone.now().replace(microsecond=0)} | row)
        hold = Hold.objects.select_related("vehicle").get(pk=outcome.pk)
        same = Hold.objects.filter(vehicle=hold.vehicle, reason=hold.reason, ended=None).exclude(pk=hold.pk)
        if outcome.status is not Status.ADDED or same.exists():
            raise Repeat(_("This was already on record."))
    return hold


def end_hold(batch: Batch, hold_id: int) -> None:
    if hold := Hold.objects.filter(depot=batch.depot, pk=hold_id, ended=None).first():
        save(batch, HOLDS, {"ended": max(timezone.now().replace(microsecond=0), hold.at)}, hold.pk)


def release_vehicle(batch: Batch, vehicle_id: int, reason: str, seen: Collection[str]) -> Clearance:
    """Let a vehicle go out today. `seen` holds the keys of the obstacles that the dispatcher was shown."""
    depot = batch.depot
    reason = Text("reason", "", max_length=300).clean(reason)
    if not reason:
        raise Refused(_("Say why the vehicle may go out."), "reason")
    today = availability_by_day(depot, latest_run(depot))[0]
    standing = next((standing for standing in today.kept_in if standing.vehicle_id == vehicle_id), None)
    if standing is None:
        raise Conflict(_("Nothing keeps this vehicle in any more."))
    if unseen := [hold.text for hold in standing.holds if hold.key not in seen]:
        raise Conflict(
            _("Not cleared: there is a new reason to hold it. %(why)s") % {"why": " ".join(unseen)}
        )
    if standing.is_unsafe:
        sign_off(batch, reason)
    withdraw_release(batch, vehicle_id)
    clearance = Clearance.objects.create(
        depot=depot,
        vehicle_id=vehicle_id,
        day=today.day,
        covers=[hold.key for hold in standing.holds],
        safety=standing.is_unsafe,
        reason=reason,
        who=batch.change.who,
    )
    despite = " ".join(obstacle.text for obstacle in standing.obstacles)
    batch.record(KIND, clearance.pk, None, _state(clearance) | {"despite": despite})
    return clearance


def withdraw_release(batch: Batch, vehicle_id: int) -> None:
    for clearance in Clearance.objects.filter(depot=batch.depot, day=batch.depot.today, vehicle=vehicle_id):
        batch.record(KIND, clearance.pk, _state(clearance), None)
        clearance.delete()


def _state(clearance: Clearance) -> dict[str, Any]:
    return {"vehicle": clearance.vehicle.number, "day": clearance.day, "reason": clearance.reason}
