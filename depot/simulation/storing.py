"""Puts a simulated history into a depot, through the same services as any other record."""

import math
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import datetime, timedelta

import numpy as np
from django.db import transaction

from depot.simulation.demo_alerts import demo_alerts
from depot.simulation.fleets import PUBLISHED, Fleet
from depot.simulation.past import simulate_history
from depot.simulation.regime import with_regime
from depot.simulation.shifts import NIGHT_STARTS, add_shifts
from depot.simulation.switching import switched_to_plan
from depot.simulation.world import demo_workshop, make_world
from fleet.configuration import configure
from fleet.models import Change, Depot
from fleet.records import ALERTS, KINDS, PACKAGES, Row, changing, save_all
from fleet.starter import add_starter_catalogue
from reliability.history import Action, History, to_date, to_day

WHO = "simulator"
# Assumed: the types that are hard to get at, with their class and the minutes that access takes.
ACCESS = {
    "TM": ("better_removed", 6),
    "AM": ("better_removed", 5),
    "MC": ("better_removed", 5),
    "GEN": ("better_removed", 4),
    "RR": ("only_removed", 7),
    "VR": ("only_removed", 7),
    "CR": ("only_removed", 7),
}


def fill_depot(
    depot: Depot,
    vehicles: int = 100,
    years: float = 4,
    seed: int = 1,
    reading_days: float = 14,
    progress: Callable[[str], None] = lambda kind: None,
    planned_days: int = 0,
    fleet: Fleet = PUBLISHED,
    with_alerts: bool = False,
    regime: bool = False,
    shifts: bool = False,
) -> None:
    """Fill an empty depot with records that end yesterday. The same seed gives the same fleet.

    The last `planned_days` follow the plan instead of the weekly round. The fleet's types are those of the
    starter catalogue, with the published ones first.
    """
    rng = np.random.default_rng(seed)
    world = make_world(vehicles, years, to_day(depot.today), rng, fleet=fleet)
    if shifts:
        world = replace(world, round_hour=NIGHT_STARTS)
    history = simulate_history(world, rng, reading_days)
    if planned_days:
        history = switched_to_plan(history, world, planned_days, rng)
    if regime:
        history = with_regime(history, world)
    with transaction.atomic():
        configure(depot, _settings(history, fleet), WHO, Change.Source.SIMULATION)
        add_starter_catalogue(depot, WHO, Change.Source.SIMULATION, [kind.code for kind in fleet.types])
        with changing(depot, WHO, Change.Source.SIMULATION) as batch:
            for name, rows in _ROWS.items():
                progress(str(KINDS[name].label))
                save_all(batch, KINDS[name], rows(history))
            if shifts:
                add_shifts(batch, vehicles, fleet)
            if with_alerts:
                progress(str(ALERTS.label))
                save_all(batch, ALERTS, demo_alerts(history, world, rng))


def _settings(history: History, fleet: Fleet) -> dict[str, object]:
    return {
        "records_from": to_date(history.start),
        "currency": "EUR",
        "labour_cost_per_hour": 25,
        "on_time_target": 0.9,
        **demo_workshop(len(history.vehicles), fleet),
    }


def _moment(day: float) -> datetime:
    return datetime(1970, 1, 1) + timedelta(minutes=math.floor(day * 1440 + 1e-4))


def _known(value: float) -> float | None:
    return None if math.isnan(value) else float(value)


def _models(history: History) -> Iterator[Row]:
    for model in history.models:
        yield {"name": model.name, "type": model.type, "load_tonnes": 7, "design_mileage": 800_000}


def _vehicles(history: History) -> Iterator[Row]:
    fleet = history.vehicles
    for number, model, entered in zip(fleet.number, fleet.model, fleet.entered, strict=True):
        yield {"number": number, "model": history.models[model].name, "in_service_from": to_date(entered)}


def _equipment(history: History) -> Iterator[Row]:
    for kind in history.types:
        access, minutes = ACCESS.get(kind.code, ("in_place", 2))
        yield {
            "code": kind.code,
            "safety_related": kind.safety_related,
            "inspection_minutes": kind.inspection_minutes,
            "access_class": access,
            "access_minutes": minutes,
            "failure_cost": 400,
        }


def _packages(history: History) -> Iterator[Row]:
    for package in history.packages:
        yield {name: value for name, value in vars(package).items() if name in PACKAGES.by_name} | {
            "includes": ";".join(history.packages[index].code for index in package.includes),
            "equipment": "*" if package.types else None,
        }


def _incidents(history: History) -> Iterator[Row]:
    log = history.incidents
    seen: Counter[tuple[object, ...]] = Counter()
    for index in np.argsort(log.at, kind="stable").tolist():
        row = {
            "vehicle": history.vehicles.number[log.vehicle[index]],
            "equipment": history.types[log.type[index]].code,
            "date": _moment(log.at[index]),
            "kind": "failure" if log.failure[index] else "fault",
        }
        # Two defects found by one inspection would otherwise be one record.
        seen[key := tuple(row.values())] += 1
        yield row | {
            "found_by": "inspection" if log.at_inspection[index] else None,
            "downtime_minutes": _known(log.downtime_minutes[index]),
            "repair_minutes": _known(log.repair_minutes[index]),
            "under_repair": bool(log.under_repair[index]),
            "cause": log.cause[index],
            "remedy": "replacement" if log.replaced[index] else "repair",
            "note": f"#{seen[key]}" if seen[key] > 1 else None,
        }


def _services(history: History) -> Iterator[Row]:
    log = history.services
    for index in np.argsort(log.at, kind="stable").tolist():
        number, moment = history.vehicles.number[log.vehicle[index]], _moment(log.at[index])
        yield {
            "vehicle": number,
            "date": moment,
            "order": f"{number}-{moment:%m%d}" if log.shares_stay[index] else None,
            "equipment": history.types[log.type[index]].code if log.type[index] >= 0 else None,
            "action": Action(log.action[index]).name,
            "package": history.packages[log.package[index]].code if log.package[index] >= 0 else None,
            "serial": log.serial[index],
            "downtime_minutes": _known(log.downtime_minutes[index]),
        }


def _odometer(history: History) -> Iterator[Row]:
    log, numbers = history.odometer, history.vehicles.number
    for vehicle, at, km in zip(log.vehicle, log.at, log.odometer_km, strict=True):
        yield {"vehicle": numbers[vehicle], "date": _moment(at), "odometer": float(km)}


def _readings(history: History) -> Iterator[Row]:
    log, numbers = history.readings, history.vehicles.number
    for vehicle, parameter, at, value in zip(log.vehicle, log.parameter, log.at, log.value, strict=True):
        code = history.parameters[parameter].code
        yield {"vehicle": numbers[vehicle], "parameter": code, "date": _moment(at), "value": float(value)}


_ROWS = {
    "models": _models,
    "vehicles": _vehicles,
    "equipment": _equipment,
    "packages": _packages,
    "incidents": _incidents,
    "services": _services,
    "odometer": _odometer,
    "readings": _readings,
}
