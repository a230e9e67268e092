"""Reads a depot's records into a `History`: as tuples, since model instances take ten times as long."""

from collections.abc import Collection
from dataclasses import fields, replace
from datetime import datetime, time, timedelta
from functools import partial
from typing import Any, TypeVar

import numpy as np
from django.db import connection
from django.db.models import Case, Exists, F, FloatField, Func, OuterRef, Q, QuerySet, When

from fleet import models
from fleet.models import Depot
from fleet.snapshot import snapshot
from reliability.history import tables
from reliability.history.calendar import local_days, to_day
from reliability.history.coverage import opening
from reliability.history.history import History
from reliability.history.memory import read_again
from reliability.history.packages import package_facts, packages_apart
from reliability.history.periods import Periods
from reliability.methods.arrays import Ints

Log = TypeVar("Log", tables.Incidents, tables.Services, tables.Odometer, tables.Readings)
CHUNK_ROWS = 50_000


class EpochSeconds(Func):
    output_field = FloatField()
    template = "date_part('epoch', %(expressions)s)"

    def as_sqlite(self, compiler: Any, connection: Any, **extra: Any) -> Any:
        return self.as_sql(
            compiler, connection, template="round((julianday(%(expressions)s) - 2440587.5) * 86400)"
        )


def load_history(depot: Depot, remember: bool = False) -> History:
    """Also refreshes `depot`, whose revision and settings are then those that were read.

    `remember` is for a process that reads the depot again and again: it trades memory for time.
    """
    with snapshot():
        depot.refresh_from_db()
        catalogue = _catalogue(depot)
        logs = _logs(depot, catalogue, remember)
    if depot.records_from:
        start: float = to_day(depot.records_from)
    else:
        start = opening(logs["incidents"].at, logs["services"].at, catalogue.end)
    return replace(catalogue, start=float(min(start, catalogue.end)), **logs)


def load_vehicles_history(depot: Depot, vehicle_ids: Collection[int]) -> History:
    """Some vehicles' records, to be set against what a run has learnt of the fleet."""
    with snapshot():
        catalogue = _catalogue(depot, pk__in=vehicle_ids)
        return replace(catalogue, **_logs(depot, catalogue, False, vehicle_id__in=vehicle_ids))


def _facts(kind: Any, record: Any, **given: Any) -> Any:
    return kind(**{f.name: getattr(record, f.name) for f in fields(kind) if f.name not in given}, **given)


def _catalogue(depot: Depot, **only: Collection[int]) -> History:
    types = list(models.EquipmentType.objects.filter(depot=depot).order_by("key"))
    type_index: dict[int | None, int] = {record.pk: index for index, record in enumerate(types)}
    vehicle_models = list(models.VehicleModel.objects.filter(depot=depot).order_by("key"))
    model_index: dict[int | None, int] = {record.pk: index for index, record in enumerate(vehicle_models)}
    fitments: dict[int, dict[int, int]] = {record.pk: {} for record in vehicle_models}
    for fitment in models.Fitment.objects.filter(depot=depot):
        fitments[fitment.model_id][type_index[fitment.equipment_id]] = fitment.quantity
    fleet = models.Vehicle.objects.filter(depot=depot, **only)
    vehicles = sorted(fleet, key=lambda v: (len(v.key), v.key))
    parameters = models.Parameter.objects.filter(depot=depot).order_by("key")
    index = {vehicle.pk: index for index, vehicle in enumerate(vehicles)}
    absences = list(models.Absence.objects.filter(depot=depot, vehicle__in=fleet))
    today = float(to_day(depot.today))
    return History(
        start=today,
        end=today,
        vehicles=tables.Vehicles.of(
            id=[v.pk for v in vehicles],
            number=[v.number for v in vehicles],
            model=[model_index.get(v.model_id, -1) for v in vehicles],
            entered=[to_day(v.in_service_from) if v.in_service_from else np.nan for v in vehicles],
            retired=[to_day(v.retired_on) if v.retired_on else np.inf for v in vehicles],
            from_log=[v.from_log for v in vehicles],
            listed=_listing_days(depot, vehicles),
        ),
        types=[_facts(tables.TypeFacts, t, parent=type_index.get(t.parent_id)) for t in types],
        models=[_facts(tables.ModelFacts, m, fitments=fitments[m.pk]) for m in vehicle_models],
        parameters=[_facts(tables.ParameterFacts, p, type=type_index[p.equipment_id]) for p in parameters],
        packages=package_facts(depot, type_index, model_index),
        absences=Periods.of(
            vehicle=[index[absence.vehicle_id] for absence in absences],
            start=[to_day(absence.first_day) for absence in absences],
            end=[to_day(absence.last_day) + 1 if absence.last_day else np.inf for absence in absences],
        ),
        start_stated=depot.records_from is not None,
        end_stated=depot.as_of is not None,
        confidence=depot.confidence,
        group_2_share=depot.group_2_share,
        group_4_share=depot.group_4_share,
        assume_inspection_works=depot.assume_inspection_works,
    )


def _listing_days(depot: Depot, vehicles: list[models.Vehicle]) -> list[float]:
    routine = depot.changes.filter(counts__has_any_keys=["services", "odometer"], undone_at=None)
    first = routine.exclude(source=models.Change.Source.UNDO).order_by("revision").only("revision").first()
    later = {v.added_revision for v in vehicles if first and v.added_revision > first.revision}
    moments = depot.changes.filter(revision__in=later).values_list("revision", "at")
    days = {revision: to_day(at.astimezone(depot.zone).date()) for revision, at in moments}
    return [days.get(vehicle.added_revision, np.nan) for vehicle in vehicles]


def _logs(depot: Depot, catalogue: History, remember: bool, **only: Collection[int]) -> dict[str, Any]:
    cutoff = datetime.combine(depot.today + timedelta(days=0 if depot.as_of else 1), time(), depot.zone)
    ids = {
        "vehicle": catalogue.vehicles.id,
        "type": np.array([facts.id for facts in catalogue.types], np.int64),
        "parameter": np.array([facts.id for facts in catalogue.parameters], np.int64),
        "package": np.array([facts.id for facts in catalogue.packages], np.int64),
    }

    def read(table: type[Log], model: Any, *stored: str, **derived: Any) -> Log:
        columns = (
            {name: F(name) for name in ("id", "vehicle", *stored)} | {"at": EpochSeconds("at")} | derived
        )
        records, fetch = model.objects.filter(depot=depot, **only), partial(_read, table, columns=columns)
        log = read_again(depot, records, cutoff, fetch) if remember else fetch(records.filter(at__lt=cutoff))
        indices: dict[str, Any] = {
            name: _indices(ids[name], getattr(log, name)) for name in ids if name in columns
        }
        return replace(log, at=local_days(log.at, depot.zone), **indices)

    position = Func("position", 0, function="COALESCE", output_field=FloatField())
    equipment = Func("equipment", 0, function="COALESCE", output_field=FloatField())
    actions = Case(*(When(action=action.name.lower(), then=int(action)) for action in tables.Action))
    package = Func("package", 0, function="COALESCE", output_field=FloatField())
    meters = read(tables.Odometer, models.OdometerReading, "odometer_km", "hours", "new_meter", "confirmed")
    # Another system's file may repeat an order's whole downtime on each of its rows.
    imported = depot.changes.filter(revision=OuterRef("added_revision"), source=models.Change.Source.IMPORT)
    services = read(
        tables.Services,
        models.Service,
        *("serial", "by_condition", "odometer_km", "downtime_minutes"),
        type=equipment,
        position=position,
        action=actions,
        package=package,
        shares_stay=Case(When(order="", then=False), default=~Exists(imported)),
    )
    return {
        "incidents": read(
            tables.Incidents,
            models.Incident,
            *("odometer_km", "downtime_minutes", "repair_minutes", "under_repair", "cause"),
            type=equipment,
            position=position,
            failure=Q(kind="failure"),
            at_release=Q(kind="fault", found_by="release"),
            at_inspection=Q(kind="fault", found_by="inspection"),
            replaced=Q(remedy="replacement"),
        ),
        "services": packages_apart(services),
        "odometer": meters.take(~np.isnan(meters.odometer_km)),
        "hour_readings": meters.take(~np.isnan(meters.hours)),
        "readings": read(
            tables.Readings, models.Reading, "parameter", "value", "confirmed", position=position
        ),
    }


def _read(table: type[Log], records: QuerySet[Any], columns: dict[str, Any]) -> Log:
    aliases = {f"column_{name}": expression for name, expression in columns.items()}
    parts = [table.of()]
    with connection.cursor() as cursor:
        cursor.execute(*records.annotate(**aliases).values_list(*aliases).query.sql_with_params())
        while rows := cursor.fetchmany(CHUNK_ROWS):
            parts.append(table.of(**dict(zip(columns, zip(*rows, strict=True), strict=True))))
    log = table.joined(*parts)
    # The same records must give the same sums, whatever order the database keeps them in.
    return log.take(np.argsort(log.id))


def _indices(ids: Ints, wanted: Ints) -> Ints:
    """Where each wanted key stands among the ids; -1 for the key 0, which stands for none."""
    order = np.argsort(ids)
    return np.where(wanted > 0, np.append(order, -1)[np.searchsorted(ids[order], wanted)], -1)
