"""Checks that span a record's fields or need the catalogue."""

from datetime import timedelta

from django.utils.translation import gettext as _

from fleet.errors import Refused
from fleet.models import EquipmentType, Incident, Vehicle
from fleet.names import fold
from fleet.records.kind import Columns
from fleet.records.lookup import Lookup
from fleet.records.names import names_no_vehicle, names_nothing
from fleet.records.service_life import refuse_stranding
from fleet.records.shifts import spell_trade

FRESH_FAILURE = timedelta(days=1)
CLOCK_ERROR = timedelta(minutes=5)


def refuse_blank_number(number: str, field: str) -> None:
    if names_no_vehicle(number):
        raise Refused(_("Names no vehicle."), field, number)


def check_vehicle(record: Columns, lookup: Lookup) -> None:
    if fold(record["number"]) not in lookup.ids("vehicles"):
        refuse_blank_number(record["number"], "number")
    entered, retired = record["in_service_from"], record["retired_on"]
    if entered and retired and retired < entered:
        raise Refused(_("Retirement comes before entry into service."), "retired_on")
    if "id" in record and (entered or retired):
        stored = Vehicle.objects.values_list("in_service_from", "retired_on").get(pk=record["id"])
        refuse_stranding(lookup.depot, record["id"], stored, (entered, retired))


def check_absence(record: Columns, lookup: Lookup) -> None:
    if record["last_day"] and record["last_day"] < record["first_day"]:
        raise Refused(_("The absence ends before it begins."), "until")


def check_alert(record: Columns, lookup: Lookup) -> None:
    if record["ended"] and record["ended"] < record["at"]:
        raise Refused(_("Comes before the start."), "ended")
    if record["ended"] and lookup.local_day(record["ended"]) > lookup.last_day:
        raise Refused(_("Lies in the future."), "ended")


def check_alert_rule(record: Columns, lookup: Lookup) -> None:
    if record["equipment_id"] is None and record["verdict"] != "noise":
        raise Refused(_("Say which equipment is to be checked."), "equipment")


def check_equipment(record: Columns, lookup: Lookup) -> None:
    spell_trade(record, lookup, EquipmentType)
    own = record.get("id")
    # With a name beside it, NA is a code like any other.
    if own is None and names_nothing(record["code"]) and names_nothing(record["name"]):
        raise Refused(_("Names no equipment type."), "code")
    ancestor = record["parent_id"]
    while ancestor is not None:
        if ancestor == own:
            raise Refused(_("A type cannot be a part of itself or of its own parts."), "parent")
        ancestor = lookup.parents.get(ancestor)


def check_parameter(record: Columns, lookup: Lookup) -> None:
    if record["lower_limit"] is not None and record["lower_limit"] >= record["nominal"]:
        raise Refused(_("The lower limit must be below the nominal value."), "lower_limit")
    if record["upper_limit"] is not None and record["upper_limit"] <= record["nominal"]:
        raise Refused(_("The upper limit must be above the nominal value."), "upper_limit")


def check_incident(record: Columns, lookup: Lookup) -> None:
    _check_node(record, record["equipment_id"], lookup, "equipment")
    vehicle = lookup.vehicles[record["vehicle_id"]]
    if vehicle.in_service_from or vehicle.retired_on:
        day = lookup.local_day(record["at"])
        if vehicle.in_service_from and day < vehicle.in_service_from:
            message = _("The vehicle entered service only on %(day)s.")
            raise Refused(message % {"day": vehicle.in_service_from}, "date")
        if vehicle.retired_on and day > vehicle.retired_on:
            raise Refused(_("The vehicle was retired on %(day)s.") % {"day": vehicle.retired_on}, "date")
    downtime = record["downtime_minutes"]
    if downtime is not None and (record["repair_minutes"] or 0) > downtime:
        raise Refused(_("The repair cannot take longer than the whole downtime."), "repair_minutes")
    if record["deferred"]:
        _check_deferral(record, lookup)
    elif downtime is not None:
        record["under_repair"] = False
    elif record["under_repair"] is None:
        # Old logs often lack downtimes; only a fresh failure can be taken to hold its vehicle.
        record["under_repair"] = record["kind"] == "failure" and lookup.now - record["at"] < FRESH_FAILURE


def _check_deferral(record: Columns, lookup: Lookup) -> None:
    """A defect holds its vehicle, is deferred or is put right. An edit means the state that is new."""
    stored = Incident.objects.filter(pk=record["id"]).first() if "id" in record else None
    was_deferred, was_held = (stored.deferred, stored.under_repair) if stored else (False, False)
    unsafe = record["equipment_id"] in lookup.safety_types
    if record["remedy"] and not was_held:
        record.update(deferred=False, under_repair=False)
    elif was_deferred and (unsafe or record["under_repair"]):
        record.update(deferred=False, under_repair=True, downtime_minutes=None)
    elif unsafe:
        raise Refused(_("A defect of safety equipment cannot be deferred."), "deferred")
    elif record["under_repair"] and not was_held:
        raise Refused(_("A defect either holds its vehicle or is deferred. Choose one."), "deferred")
    else:
        record.update(under_repair=False, remedy="")


def check_hold(record: Columns, lookup: Lookup) -> None:
    if record["ended"] and record["ended"] < record["at"]:
        raise Refused(_("Comes before the start."), "ended")
    if record["ended"] and record["ended"] > max(lookup.now + CLOCK_ERROR, record["at"]):
        raise Refused(_("Lies in the future. Leave it empty until the hold has ended."), "ended")


def check_service(record: Columns, lookup: Lookup) -> None:
    equipment = record["equipment_id"]
    if equipment is None:
        if record["position"] or record["serial"] or record["action"] in ("replacement", "removal"):
            message = _("A replacement, a removal, a position or a serial number needs the equipment.")
            raise Refused(message, "equipment")
        return
    _check_node(record, equipment, lookup, "equipment")
    if record["serial"] and not record["position"] and lookup.quantity(record["vehicle_id"], equipment) > 1:
        raise Refused(_("The vehicle carries several of these. Say where this unit sits."), "position")


def check_odometer(record: Columns, lookup: Lookup) -> None:
    if record["odometer_km"] is None and record["hours"] is None:
        raise Refused(_("Is required, but empty."), "odometer")


def check_reading(record: Columns, lookup: Lookup) -> None:
    equipment = lookup.parameter_equipment[record["parameter_id"]]
    _check_node(record, equipment, lookup, "parameter")
    if not record["position"] and lookup.quantity(record["vehicle_id"], equipment) > 1:
        raise Refused(_("The vehicle carries several of these. Say which one was measured."), "position")


def _check_node(record: Columns, equipment_id: int, lookup: Lookup, field: str) -> None:
    if lookup.carries(record["vehicle_id"], equipment_id, record["position"]):
        return
    quantity = lookup.quantity(record["vehicle_id"], equipment_id)
    if not quantity:
        message = _("The vehicle's model does not carry this equipment. Add it under “Equipment by model”.")
        raise Refused(message, field)
    message = _(
        "The vehicle carries only %(quantity)d of these. Set the quantity under “Equipment by model”."
    )
    raise Refused(message % {"quantity": quantity}, "position")
