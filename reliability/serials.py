"""Fitting and removing serial units. Each is one service record, checked against where the unit then was."""

from datetime import datetime, time

from django.utils.translation import gettext as _

from fleet.errors import Refused
from fleet.models import Depot, Incident, Service
from fleet.names import fold
from fleet.records import SERVICES, Batch, Row, save

_CHANGES = (Service.Action.REPLACEMENT, Service.Action.REMOVAL)


def services_of_unit(depot: Depot, equipment_id: int, serial: str) -> list[Service]:
    """Oldest first. Serial numbers match in any case, which SQLite could not do for every alphabet."""
    named = Service.objects.filter(depot=depot, equipment_id=equipment_id).exclude(serial="")
    ids = [pk for pk, text in named.values_list("pk", "serial") if fold(text) == fold(serial)]
    services = Service.objects.filter(pk__in=ids).select_related("vehicle")
    return sorted(services, key=lambda service: (service.at, service.action != Service.Action.REMOVAL))


def place_of(services: list[Service], at: datetime) -> Service | None:
    """The unit's last service by that time, unless it has since left that vehicle."""
    last = next((service for service in reversed(services) if service.at <= at), None)
    if last is None or last.action == Service.Action.REMOVAL:
        return None
    if last.vehicle.retired_on and last.vehicle.retired_on < at.date():
        return None
    node = {"vehicle": last.vehicle, "equipment": last.equipment_id, "at__gt": last.at, "at__lte": at}
    changes = Service.objects.filter(action__in=_CHANGES, **node).values_list("position", flat=True)
    if any(position in (None, last.position or 1) for position in changes):
        return None
    # A fitting with no time of day is the remedy of that day's incident, and so came after it.
    incidents = Incident.objects.filter(remedy=Incident.Remedy.REPLACEMENT, **node)
    if last.at.astimezone(at.tzinfo).time() == time():
        incidents = incidents.exclude(at__date=last.at.astimezone(at.tzinfo).date())
    positions = incidents.values_list("position", flat=True)
    return None if any((position or 1) == (last.position or 1) for position in positions) else last


def fit_unit(batch: Batch, row: Row) -> Service:
    """`row` is a service with a serial. A unit that is still on another vehicle is more likely a typo."""
    fitting = Service.objects.get(pk=save(batch, SERVICES, row | {"action": "replacement"}).pk)
    assert fitting.equipment_id
    others = [s for s in services_of_unit(batch.depot, fitting.equipment_id, fitting.serial) if s != fitting]
    if place := place_of(others, fitting.at.astimezone(batch.depot.zone)):
        message = _("At that time this unit was on vehicle %(vehicle)s. Record its removal first.")
        raise Refused(message % {"vehicle": place.vehicle}, "serial")
    return fitting


def remove_unit(batch: Batch, place: Service, row: Row) -> None:
    """`place` is the service that shows where the unit is; `row` gives the date, and may add to it."""
    assert place.equipment
    where = {"vehicle": place.vehicle.number, "equipment": place.equipment.code, "position": place.position}
    outcome = save(batch, SERVICES, row | where | {"serial": place.serial, "action": "removal"})
    if Service.objects.get(pk=outcome.pk).at <= place.at:
        message = _("The removal must come after the unit's last record. On the same day, give the time.")
        raise Refused(message, "date")
