"""Values that can be stored, but are more likely slips of the hand. A form asks first; the API warns."""

from collections.abc import Callable, Iterator
from datetime import datetime, time, timedelta
from itertools import product
from typing import Any, NamedTuple

from django.db.models import Max, Q
from django.db.models.functions import Abs
from django.utils.translation import gettext as _

from fleet.compiled import by_pk
from fleet.figures import as_entered, day, distance, figure, moment
from fleet.models import EquipmentType, Incident, OdometerReading, Package, Parameter, Reading, Service
from fleet.records.batch import Batch
from fleet.records.kinds import KINDS

MOST_KM_A_DAY, MOST_KM = 1500, 3_000_000
# A meter reading must agree with one of this many on each side, since some of those may be wrong too.
NEIGHBOURS = 3
# How many times larger a reading, or shorter an interval, suggests a slipped digit.
SLIPPED_DIGIT = 5
LONGEST_STAY = timedelta(days=30)
STRAY_GAP = timedelta(days=366)

Before = dict[str, Any]  # a changed record's columns; empty for a new one


class Doubt(NamedTuple):
    record: Any
    field: str
    text: str


def doubts_about(batch: Batch) -> list[Doubt]:
    """Of what the batch has just written. An edit is asked only about the columns that it changed.

    Entries added in bulk are left to Data quality.
    """
    doubts = []
    for name, checks in CHECKS.items():
        for pk, (before, after) in sorted(batch.written(name).items()):
            for record, (check, field, columns) in product(by_pk(pk, model=KINDS[name].model), checks):
                if not before or any(before.get(column) != after.get(column) for column in columns):
                    doubts += [Doubt(record, field, text) for text in check(record, before, batch)]
    return doubts


def _reading(reading: Reading, before: Before, batch: Batch) -> Iterator[str]:
    if reading.confirmed and not before.get("confirmed"):
        return
    (parameter,), value = by_pk(reading.parameter_id, model=Parameter), reading.value
    lower, upper = parameter.lower_limit, parameter.upper_limit

    def say(text: str, other: float) -> str:
        amounts = (f"{as_entered(number)} {parameter.unit}".strip() for number in (value, other))
        name = f"{parameter} #{reading.position}" if (reading.position or 1) > 1 else parameter
        return text % {"name": name, **dict(zip(("value", "other"), amounts, strict=True))}

    if lower is not None and value < lower:
        yield say(_("%(name)s: %(value)s is below the limit of %(other)s."), lower)
    elif upper is not None and value > upper:
        yield say(_("%(name)s: %(value)s is above the limit of %(other)s."), upper)
    elif 0 < SLIPPED_DIGIT * max(abs(parameter.nominal), abs(lower or 0), abs(upper or 0)) < abs(value):
        others = Reading.objects.filter(parameter=parameter).exclude(revision=batch.revision)
        if SLIPPED_DIGIT * (others.aggregate(most=Max(Abs("value")))["most"] or 0) < abs(value):
            yield say(_("%(name)s: %(value)s is far from the nominal %(other)s."), parameter.nominal)


def _odometer(entry: Any, before: Before, batch: Batch) -> Iterator[str]:
    km, depot = entry.odometer_km, batch.depot
    if km is None or getattr(entry, "new_meter", False):
        return
    if getattr(entry, "confirmed", False) and not before.get("confirmed"):
        return
    earlier, later = _meter_readings_around(entry, batch)
    for side, direction in ((earlier, 1), (later, -1)):
        if side and not any(_can_run(direction * (km - o.odometer_km), abs(entry.at - o.at)) for o in side):
            text = _("Odometer: %(value)s does not fit %(other)s, which it showed on %(day)s.")
            other = distance(side[0].odometer_km, depot)
            yield text % {"value": distance(km, depot), "other": other, "day": day(side[0].at)}
            return
    if km > MOST_KM and not earlier and not later:
        yield _("Odometer: %(value)s is more than a vehicle runs in its life.") % {
            "value": distance(km, depot)
        }


def _meter_readings_around(entry: Any, batch: Batch) -> tuple[list[Any], list[Any]]:
    """Of the same meter, the nearest first. A vehicle with no readings goes by its other logs."""
    for model in (OdometerReading, Service, Incident):
        others = model.objects.filter(vehicle=entry.vehicle_id, odometer_km__isnull=False)
        others = others.exclude(pk=entry.pk) if isinstance(entry, model) else others
        earlier: list[Any] = list(others.filter(at__lte=entry.at).order_by("-at")[:NEIGHBOURS])
        later: list[Any] = list(others.filter(at__gt=entry.at).order_by("at")[:NEIGHBOURS])
        if earlier or later:
            return earlier[: _first_new_meter(earlier) + 1], later[: _first_new_meter(later)]
    return [], []


def _first_new_meter(entries: list[Any]) -> int:
    return next(
        (index for index, entry in enumerate(entries) if getattr(entry, "new_meter", False)), NEIGHBOURS
    )


def _can_run(km: float, within: timedelta) -> bool:
    """Entries with no time of day may stand in the wrong order within it."""
    days = within / timedelta(days=1)
    return (-MOST_KM_A_DAY if days < 1 else -1) <= km <= MOST_KM_A_DAY * (days + 1)


def _stray_date(entry: Any, before: Before, batch: Batch) -> Iterator[str]:
    if batch.lookup.now - entry.at < STRAY_GAP:
        return
    others = type(entry).objects.filter(depot=batch.depot).exclude(pk=entry.pk)
    if others.exists() and not others.filter(at__range=(entry.at - STRAY_GAP, entry.at + STRAY_GAP)).exists():
        yield _("%(day)s is over a year away from every other entry of this log.") % {"day": day(entry.at)}


def _long_repair(incident: Incident, before: Before, batch: Batch) -> Iterator[str]:
    if incident.under_repair and not batch.depot.as_of and batch.lookup.now - incident.at > LONGEST_STAY:
        yield _("This holds the vehicle, as under repair ever since %(day)s.") % {"day": day(incident.at)}


def _long_stay(entry: Any, before: Before, batch: Batch) -> Iterator[str]:
    minutes = max(entry.downtime_minutes or 0, getattr(entry, "repair_minutes", None) or 0)
    if (days := minutes / 1440) > LONGEST_STAY.days:
        values = {"minutes": figure(round(minutes)), "days": figure(round(days))}
        yield _("%(minutes)s minutes out of service make %(days)s days.") % values


def _second_service(service: Service, before: Before, batch: Batch) -> Iterator[str]:
    midnight = datetime.combine(batch.lookup.local_day(service.at), time(), batch.depot.zone)
    same = Service.objects.filter(
        Q(position=None) | Q(position=service.position) if service.position else Q(),
        vehicle=service.vehicle_id,
        equipment=service.equipment_id,
        action=service.action,
        package=service.package_id,
        at__gte=midnight,
        at__lt=midnight + timedelta(days=1),
    )
    if other := same.exclude(revision=batch.revision).first():
        values = {
            "equipment": service.equipment or service.package or service.vehicle,
            "moment": moment(other.at),
        }
        yield _("%(equipment)s: the same work is on record already, for %(moment)s.") % values


def _shortened_interval(record: EquipmentType | Package, before: Before, batch: Batch) -> Iterator[str]:
    for column in ("regulation_days", "max_days", "every_days"):
        was, now = before.get(column), getattr(record, column, None)
        if was and now and SLIPPED_DIGIT * now <= was:
            text = _("The interval falls from %(was)s days to %(now)s. Work may be overdue at once.")
            yield text % {"was": as_entered(was), "now": as_entered(now)}


# Each check, with the field that it asks about and the columns whose change calls for it.
Check = tuple[Callable[[Any, Before, Batch], Iterator[str]], str, tuple[str, ...]]
_DATE: Check = (_stray_date, "date", ("at",))
_ODOMETER: Check = (_odometer, "odometer", ("odometer_km", "at", "vehicle_id"))
_STAY: Check = (_long_stay, "downtime_minutes", ("downtime_minutes", "repair_minutes"))
CHECKS: dict[str, tuple[Check, ...]] = {
    "readings": (_DATE, (_reading, "value", ("value", "parameter_id"))),
    "odometer": (_DATE, _ODOMETER),
    "incidents": (_DATE, _ODOMETER, _STAY, (_long_repair, "date", ("at", "under_repair"))),
    "services": (_DATE, _ODOMETER, _STAY, (_second_service, "date", ("at", "vehicle_id", "equipment_id"))),
    "equipment": ((_shortened_interval, "regulation_days", ("regulation_days", "max_days")),),
    "packages": ((_shortened_interval, "every_days", ("every_days",)),),
}
