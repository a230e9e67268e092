"""What a dispatcher does: logs an incident, marks it repaired, lets a held vehicle go out."""

from collections.abc import Collection
from datetime import timedelta
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from depot.workshop.dispatch import availability_by_day
from depot.workshop.models import Clearance
from depot.workshop.orders import Conflict
from fleet.errors import Refused
from fleet.models import Incident
from fleet.records import INCIDENTS, Batch, Row, Status, save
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


def mark_repaired(batch: Batch, incident_id: int, remedy: str = "") -> Incident:
    """End an open repair. Its downtime runs until now."""
    incident = Incident.objects.filter(depot=batch.depot, pk=incident_id).select_related("vehicle").first()
    if incident is None:
        raise Refused(_("This record no longer exists."))
    if not incident.under_repair:
        raise Conflict(_("This repair is marked as finished already."))
    row: Row = {"under_repair": False}
    elapsed = timezone.now() - incident.at
    # In a depot that is pinned to the past, today's clock says nothing about a repair begun back then.
    if not (batch.depot.as_of and elapsed > timedelta(days=1)):
        row["downtime_minutes"] = max(round(elapsed / timedelta(minutes=1)), incident.repair_minutes or 0)
    save(batch, INCIDENTS, row | ({"remedy": remedy} if remedy else {}), incident.pk)
    return incident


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
    withdraw_release(batch, vehicle_id)
    clearance = Clearance.objects.create(
        depot=depot,
        vehicle_id=vehicle_id,
        day=today.day,
        covers=[hold.key for hold in standing.holds],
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
