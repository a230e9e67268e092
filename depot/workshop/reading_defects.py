"""A reading past its limit raises a defect, which holds the vehicle for safety equipment and else waits."""

from datetime import timedelta

from django.db.models import F, Q, QuerySet
from django.utils.translation import gettext as _

from depot.workshop.defects import open_defects
from depot.workshop.sign_off import may_end_safety_hold
from fleet.compiled import Compiled
from fleet.figures import as_entered
from fleet.models import Change, Incident, Reading, Service
from fleet.records import INCIDENTS, Batch, delete, save
from fleet.records.days import from_day, up_to_day

# Such a defect's `id` is this and the reading's key.
ID_PREFIX = "reading:"
# An older reading is history. The analysis still weighs it.
FRESH = timedelta(days=7)
PAST_LIMIT = Q(value__lt=F("parameter__lower_limit")) | Q(value__gt=F("parameter__upper_limit"))

# Nearly every write finds none of either.
_any_open = Compiled(
    lambda depot: QuerySet.union(
        *(
            Incident.objects.filter(state, depot=depot, external_id__startswith=ID_PREFIX).values_list("pk")
            for state in (Q(under_repair=True), Q(deferred=True))
        )
    )
)
# By a subquery, or SQLite may scan a table that one large import has filled.
_any_past_limit = Compiled(
    lambda depot, revision: Reading.objects.filter(
        PAST_LIMIT, pk__in=Reading.objects.filter(depot=depot, revision=revision).values("pk")
    ).values_list("pk")[:1]
)


def is_from_reading(defect: Incident) -> bool:
    return defect.external_id.startswith(ID_PREFIX)


def follow_readings(batch: Batch) -> None:
    if batch.change.source in (Change.Source.UNDO, Change.Source.SIMULATION):
        return
    if batch.counts.keys() & {"readings", "parameters", "services"} and _any_open(batch.depot.pk):
        for defect in filter(is_from_reading, open_defects(batch.depot)):
            _review(batch, defect)
    if "readings" in batch.counts and _any_past_limit(batch.depot.pk, batch.revision):
        for reading in _fresh_past_limit(batch).select_related("vehicle", "parameter__equipment"):
            _raise_defect(batch, reading)


def _review(batch: Batch, defect: Incident) -> None:
    """It goes with a correction of its reading, and is put right by a repair in the service log."""
    readings = Reading.objects.filter(PAST_LIMIT, vehicle=defect.vehicle_id)
    at_hand = Q(at=defect.at, parameter__equipment=defect.equipment_id, position=defect.position)
    if not any(_id_of(reading) == defect.external_id for reading in readings) and not readings.filter(
        at_hand
    ):
        delete(batch, INCIDENTS, defect.pk)
    elif (remedy := _remedy(defect)) and (not defect.equipment.is_safety or may_end_safety_hold(batch)):
        save(batch, INCIDENTS, {"under_repair": False, "deferred": False, "remedy": remedy}, defect.pk)


def _fresh_past_limit(batch: Batch) -> QuerySet[Reading]:
    depot, zone = batch.depot, batch.depot.zone
    fresh = Q(at__gte=batch.lookup.now - FRESH)
    if depot.as_of and batch.change.source != Change.Source.IMPORT:
        last = depot.as_of + timedelta(depot.horizon_days)
        fresh |= from_day(depot.as_of - FRESH, zone) & up_to_day(last, zone)
    return Reading.objects.filter(fresh, PAST_LIMIT, depot=depot, revision=batch.revision).order_by("at")


def _raise_defect(batch: Batch, reading: Reading) -> None:
    vehicle, equipment = reading.vehicle, reading.parameter.equipment
    defect = Incident(vehicle=vehicle, equipment=equipment, position=reading.position, at=reading.at)
    later = Reading.objects.filter(_at_position(defect), vehicle=vehicle, at__gt=reading.at)
    known = Incident.objects.filter(_at_position(defect), vehicle=vehicle, equipment=equipment).filter(
        Q(at__gte=reading.at) | Q(under_repair=True) | Q(deferred=True)
    )
    day = batch.lookup.local_day(reading.at)
    serving = (vehicle.in_service_from or day) <= day <= (vehicle.retired_on or day)
    if not serving or later.filter(parameter=reading.parameter).exists() or known.exists():
        return
    remedy = _remedy(defect)
    row = {"vehicle": vehicle.number, "equipment": equipment.code, "date": reading.at}
    row |= {"position": reading.position, "id": _id_of(reading), "note": _note(reading), "remedy": remedy}
    row |= {"kind": Incident.Kind.FAULT, "found_by": Incident.FoundBy.INSPECTION}
    save(batch, INCIDENTS, row | {"under_repair" if equipment.is_safety else "deferred": not remedy})


def _remedy(defect: Incident) -> str:
    work = Service.objects.filter(
        _at_position(defect), vehicle=defect.vehicle_id, equipment=defect.equipment_id
    )
    work = work.filter(at__gte=defect.at, action__in=Incident.Remedy.values).order_by("at")
    return work.values_list("action", flat=True).first() or ""


def _at_position(defect: Incident) -> Q:
    return Q(position=None) | Q(position=defect.position or 1)


def _id_of(reading: Reading) -> str:
    return f"{ID_PREFIX}{reading.key % 2**64:x}"


def _note(reading: Reading) -> str:
    parameter, lower = reading.parameter, reading.parameter.lower_limit
    if lower is not None and reading.value < lower:
        text, limit = _("%(name)s: %(value)s is below the limit of %(other)s."), lower
    else:
        text, limit = _("%(name)s: %(value)s is above the limit of %(other)s."), parameter.upper_limit or 0
    value, other = (f"{as_entered(number)} {parameter.unit}".strip() for number in (reading.value, limit))
    return text % {"name": parameter, "value": value, "other": other}
