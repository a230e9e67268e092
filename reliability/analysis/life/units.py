"""Serial units: where each has been, as the services with a serial number tell it."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from fleet.names import fold
from reliability.analysis.life.events import Events, Step
from reliability.history import History, to_date


@dataclass
class Stay:
    """A unit's time on one node. `fitted` is NaN for one that came with a vehicle of unknown age."""

    serial: str
    node: int
    fitted: float
    fitted_km: float
    removed: float = math.inf
    removed_km: float = math.nan
    # "removed", "replaced", "failed" (replaced at an incident) or "moved" (next fitted with no removal).
    ending: str = ""
    incidents: int = 0
    before: "Stay | None" = None


_ENDINGS: dict[int, str] = {Step.INCIDENT: "failed", Step.REMOVAL: "removed", Step.REPLACEMENT: "replaced"}


def stays_of(history: History, type: int, events: Events) -> list[Stay]:
    """Of the units with a serial number, in the order in which their numbers became known."""
    if not (events.serial[events.step != Step.INCIDENT] != "").any():
        return []
    vehicle = history.nodes.vehicle[history.nodes_of(type)]
    entered = history.vehicles.entered[vehicle].tolist()
    in_place = {node: Stay("", node, day, 0.0) for node, day in enumerate(entered)}
    latest: dict[str, Stay] = {}
    stays = []
    events = events.take(np.lexsort((events.step, events.at)))
    columns = (events.node, events.at, events.step, events.km, events.serial, events.replaced)
    for node, at, step, km, serial, replaced in zip(*(column.tolist() for column in columns), strict=True):
        stay = in_place[node]
        stay.incidents += step == Step.INCIDENT
        if replaced or step in (Step.REMOVAL, Step.REPLACEMENT):
            stay.removed, stay.removed_km, stay.ending = at, km, _ENDINGS[step]
            # After a removal, nothing says when the next unit came.
            since = (math.nan, math.nan) if step == Step.REMOVAL else (at, km)
            in_place[node] = Stay("", node, *since)
        named = in_place[node] if step == Step.REPLACEMENT else stay
        if not serial or named.serial:
            continue
        before = latest.get(fold(serial))
        if before and before.node == node and step != Step.REPLACEMENT:
            # The removal or repair of a unit that has just been replaced at an incident.
            continue
        if before and not before.ending:
            before.removed, before.ending = at, "moved"
            before.removed_km = float(history.mileage.km_at(vehicle[before.node], at))
            in_place[before.node] = Stay("", before.node, math.nan, math.nan)
        if before and not named.fitted >= before.removed:
            named.fitted, named.fitted_km = at, km
        named.serial, named.before, latest[fold(serial)] = serial, before, named
        stays.append(named)
    return stays


def unit_rows(history: History, type: int, stays: list[Stay]) -> list[dict[str, Any]]:
    """Each unit with its stays. Distances run to the last odometer reading; an unknown age is NaN."""
    nodes, vehicles, mileage = history.nodes.take(history.nodes_of(type)), history.vehicles, history.mileage
    read_km = np.fmin(mileage.km_at(nodes.vehicle, nodes.end), mileage.last_km[nodes.vehicle])
    units: dict[str, dict[str, Any]] = {}
    for stay in stays:
        vehicle = nodes.vehicle[stay.node]
        ending, until, until_km = stay.ending, stay.removed, stay.removed_km
        if not ending:
            ending = "retired" if vehicles.retired[vehicle] <= history.end else ""
            until, until_km = nodes.end[stay.node], read_km[stay.node]
        run = {"km": np.maximum(until_km - stay.fitted_km, 0), "days": np.maximum(until - stay.fitted, 0)}
        run["incidents"] = stay.incidents
        unit = units.setdefault(
            fold(stay.serial), {"serial": stay.serial, "stays": []} | dict.fromkeys(run, 0)
        )
        unit |= {key: unit[key] + value for key, value in run.items()}
        unit["stays"].append(
            {
                "vehicle_id": vehicles.id[vehicle],
                "vehicle": vehicles.number[vehicle],
                "position": nodes.position[stay.node],
                "fitted_on": None if math.isnan(stay.fitted) else to_date(stay.fitted),
                "removed_on": to_date(until) if ending else None,
                "ending": ending,
                **run,
            }
        )
    return list(units.values())
