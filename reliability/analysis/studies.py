"""What the availability and economics studies need from the logs, so that their pages never read them.

"studies" holds one `Digest`; "states" each vehicle's `StateCounts`; "days" the `Days` of each equipment
type, and of whole vehicles under the subject 0.
"""

from typing import Any, TypedDict

import numpy as np

from reliability.analysis.downtime import Logged, stops_of, vehicle_timeline
from reliability.history import Action, History, Incidents, ModelFacts
from reliability.methods.arrays import YEAR_DAYS, Flags, Floats, Ints
from reliability.methods.availability.states import hours_by_state, moves_by_state
from reliability.storable import Sections


class StateCounts(TypedDict):
    """Both are indexed by `Logged`. The counts tell how much of the downtime is known."""

    hours: list[float]
    moves: list[list[int]]
    failures: int
    timed_failures: int
    timed_other: int  # faults and services with a downtime
    untimed_other: int


class FleetPart(StateCounts):
    """The whole fleet, or a model. The name "" gathers the vehicles that have no model."""

    name: str
    vehicles: int  # in service
    stops: int
    squared_stop_hours: float
    km_per_year: float | None
    load_tonnes: float | None
    design_km: float | None
    carries: list[float]  # of each type, on an average vehicle in service


class Subject(TypedDict):
    """An equipment type, or the whole vehicle. Times and costs are those of one event."""

    id: int
    code: str
    name: str
    nodes: int  # in service
    years: float
    failures: int
    timed_failures: int
    downtime_hours: float | None
    downtime_spread: float | None  # σ of the logarithm
    failure_cost: float | None
    overhauls: int  # planned repairs and replacements
    overhaul_hours: float | None
    overhaul_cost: float | None


class Check(TypedDict):
    minutes: float
    minutes_assumed: bool
    access_minutes: float | None
    access_class: str


class Digest(TypedDict):
    start: int
    end: int
    fleet: FleetPart
    models: list[FleetPart]
    vehicle: Subject
    types: list[Subject]
    checks: list[Check]  # in the order of `types`


class Days(TypedDict):
    """Each is [days since the digest's start, amounts], leaving out the days with none."""

    failures: list[list[int]]
    faults: list[list[int]]
    nodes_added: list[list[int]]


def study_sections(history: History) -> Sections:
    totals = _vehicle_totals(history)
    model, everyone = history.vehicles.model, np.ones(len(history.vehicles), bool)
    nameless = ModelFacts(0, "")
    digest = Digest(
        start=int(history.start),
        end=int(history.end),
        fleet=_fleet_part(history, totals, everyone, nameless),
        models=[
            _fleet_part(history, totals, model == index, facts)
            for index, facts in [*enumerate(history.models), (-1, nameless)]
            if (model == index).any()
        ],
        vehicle=_whole_vehicle(history),
        types=[_equipment(history, type) for type in range(len(history.types))],
        checks=[
            Check(
                minutes=facts.minutes,
                minutes_assumed=facts.inspection_minutes is None,
                access_minutes=facts.access_minutes,
                access_class=facts.access_class,
            )
            for facts in history.types
        ],
    )
    columns = {key: totals[key].tolist() for key in StateCounts.__annotations__}
    states = {
        vehicle_id: {key: column[index] for key, column in columns.items()}
        for index, vehicle_id in enumerate(history.vehicles.id.tolist())
    }
    return {"studies": {0: digest}, "states": states, "days": _days_by_subject(history)}


def _vehicle_totals(history: History) -> dict[str, Any]:
    count, line = len(history.vehicles), vehicle_timeline(history)
    log, services = history.counted_incidents, history.services
    start, end = history.vehicle_start, history.vehicle_end
    counted = (services.at >= start[services.vehicle]) & (services.at < end[services.vehicle])
    counted &= ~history.idle.holds(services.vehicle, services.at)
    timed = ~np.isnan(log.downtime_minutes)
    others = np.r_[log.vehicle[~log.failure], services.vehicle[counted]]
    fault_minutes = np.fmax(log.downtime_minutes, log.repair_minutes)[~log.failure]
    other_timed = ~np.isnan(np.r_[fault_minutes, services.downtime_minutes[counted]])
    stopped, stop_hours = stops_of(line)
    return {
        "hours": hours_by_state(line, count, len(Logged)).round(4),
        "moves": moves_by_state(line, count, len(Logged)),
        "failures": np.bincount(log.vehicle[log.failure], minlength=count),
        "timed_failures": np.bincount(log.vehicle[log.failure & timed], minlength=count),
        "timed_other": np.bincount(others[other_timed], minlength=count),
        "untimed_other": np.bincount(others[~other_timed], minlength=count),
        "stops": np.bincount(stopped, minlength=count),
        "squared_stop_hours": np.bincount(stopped, stop_hours**2, count),
    }


def _fleet_part(history: History, totals: dict[str, Any], members: Flags, facts: ModelFacts) -> Any:
    serving = members & history.in_service
    return {key: column[members].sum(axis=0).tolist() for key, column in totals.items()} | {
        "name": facts.name,
        "vehicles": int(serving.sum()),
        "km_per_year": _km_per_year(history, members),
        "load_tonnes": facts.load_tonnes,
        "design_km": facts.design_km,
        "carries": (history.quantities[:, serving].sum(axis=1) / max(serving.sum(), 1)).tolist(),
    }


def _km_per_year(history: History, members: Flags) -> float | None:
    days, km = (amount[members].sum() for amount in history.measured)
    return float(km / days * YEAR_DAYS) if days else None


def _mean(values: Floats) -> float | None:
    known = values[~np.isnan(values)]
    return float(known.mean()) if len(known) else None


def _events(history: History, log: Incidents, type: int | None) -> dict[str, Any]:
    hours = log.downtime_minutes[log.failure & ~np.isnan(log.downtime_minutes)] / 60
    logs = np.log(hours[hours > 0])
    services = history.services
    planned = np.flatnonzero((services.action == Action.REPAIR) | (services.action == Action.REPLACEMENT))
    overhauls = services.take(planned if type is None else planned[services.type[planned] == type])
    unwatched = history.idle.holds(overhauls.vehicle, overhauls.at)
    overhauls = overhauls.take((overhauls.at >= history.start) & ~unwatched)
    # The last row stands for a service of the whole vehicle, whose type is -1.
    catalogue = [(t.failure_cost, t.replacement_cost, t.replacement_minutes) for t in history.types]
    failure_cost, cost, minutes = np.array([*catalogue, (None,) * 3], float).T
    overhauled = overhauls.type if type is None else [type]
    logged_minutes = _mean(overhauls.downtime_minutes) or _mean(minutes[overhauled])
    return {
        "failures": int(log.failure.sum()),
        "timed_failures": len(hours),
        "downtime_hours": _mean(hours),
        "downtime_spread": float(logs.std(ddof=1)) if len(logs) > 1 else None,
        "failure_cost": _mean(failure_cost[log.type[log.failure] if type is None else [type]]),
        "overhauls": len(overhauls),
        "overhaul_hours": logged_minutes and logged_minutes / 60,
        "overhaul_cost": _mean(cost[overhauled]),
    }


def _whole_vehicle(history: History) -> Any:
    years = float(history.exposed_days(np.arange(len(history.vehicles))).sum() / YEAR_DAYS)
    known = {"id": 0, "code": "", "name": "", "nodes": int(history.in_service.sum()), "years": years}
    return known | _events(history, history.counted_incidents, None)


def _equipment(history: History, type: int) -> Any:
    facts, nodes = history.types[type], history.nodes.take(history.nodes_of(type))
    return {
        "id": facts.id,
        "code": facts.code,
        "name": facts.name or facts.code,
        "nodes": int(history.in_service[nodes.vehicle].sum()),
        "years": float(history.exposed_days(nodes.vehicle).sum() / YEAR_DAYS),
        **_events(history, history.incidents_of(type), type),
    }


def _days_by_subject(history: History) -> dict[int, Days]:
    days = {0: _days(history, history.counted_incidents, np.ones(len(history.vehicles), np.int64))}
    for type, facts in enumerate(history.types):
        days[facts.id] = _days(history, history.incidents_of(type), history.quantities[type])
    return days


def _days(history: History, log: Incidents, carried: Ints) -> Days:
    span, idle = int(history.end - history.start), history.idle
    nodes = np.r_[carried, carried[idle.vehicle]]
    start = np.repeat(np.r_[history.vehicle_start, idle.end], nodes)
    end = np.repeat(np.r_[history.vehicle_end, idle.start], nodes)

    def count(at: Floats, last: int) -> Any:
        return np.bincount(np.clip(at - history.start, 0, max(last, 0)).astype(np.int64), minlength=span + 1)

    def sparse(amounts: Any) -> list[list[int]]:
        return [np.flatnonzero(amounts).tolist(), amounts[amounts != 0].tolist()]

    # Today's incidents count before today has any exposure, so they go with yesterday's.
    return Days(
        failures=sparse(count(log.at[log.failure], span - 1)),
        faults=sparse(count(log.at[~log.failure], span - 1)),
        nodes_added=sparse(count(start, span) - count(end, span)),
    )
