"""What state each vehicle was in, moment by moment, as far as the logs tell."""

from enum import IntEnum
from typing import Any

import numpy as np

from reliability.history import Action, History, Services
from reliability.methods.arrays import Floats, Ints, series_key
from reliability.methods.availability.states import Spells, timeline

DAY_MINUTES = 1440


class Logged(IntEnum):
    """Where records overlap, the later of these holds. From `SCHEDULED` on, the vehicle is down."""

    READY = 0
    CRITICAL = 1
    SCHEDULED = 2
    BY_CONDITION = 3
    FAULT_REPAIR = 4
    FAILED = 5
    FAILURE_REPAIR = 6


def vehicle_timeline(history: History) -> Spells:
    start, end = history.vehicle_start, history.vehicle_end
    services, idle, unwatched = history.services, history.idle, len(Logged)
    planned = np.where(services.by_condition, Logged.BY_CONDITION, Logged.SCHEDULED)
    parts = [
        (np.arange(len(start)), Logged.READY, start, end),
        (services.vehicle, planned, *service_spans(services)),
        *_incident_spells(history),
        *_critical_spells(history),
        (idle.vehicle, unwatched, idle.start, idle.end),
    ]
    columns = zip(*(np.broadcast_arrays(*part) for part in parts), strict=True)
    vehicle, state, since, until = map(np.concatenate, columns)
    line = timeline(
        Spells(vehicle, state, np.maximum(since, start[vehicle]), np.minimum(until, end[vehicle]))
    )
    return line.take(line.state != unwatched)


def service_spans(log: Services) -> tuple[Floats, Floats]:
    """When each took its vehicle, and until when. The jobs of one work order follow one another."""
    days, since = np.nan_to_num(log.downtime_minutes) / DAY_MINUTES, log.at.copy()
    jobs = np.flatnonzero(log.shares_stay)
    jobs = jobs[np.lexsort((log.at[jobs], log.vehicle[jobs]))]
    opens = (np.diff(log.vehicle[jobs], prepend=-1) != 0) | (np.diff(log.at[jobs], prepend=-np.inf) != 0)
    before = np.cumsum(days[jobs]) - days[jobs]
    since[jobs] += before - before[opens][np.cumsum(opens) - 1]
    until = since + days
    # Rounding must leave no gap between two jobs, which would count as a second stop.
    until[jobs[:-1][~opens[1:]]] = since[jobs[~opens]]
    return since, until


def _incident_spells(history: History) -> list[tuple[Any, ...]]:
    """A failure waits, then is repaired. One with no downtime takes the mean of those that have it."""
    log = history.incidents
    minutes = np.where(log.failure, log.downtime_minutes, np.fmax(log.downtime_minutes, log.repair_minutes))
    timed = minutes[log.failure & ~np.isnan(minutes)]
    usual = np.fmax(timed.mean() if len(timed) else 0.0, log.repair_minutes)
    minutes = np.where(np.isnan(minutes), usual * log.failure, minutes)
    back = np.where(log.under_repair, history.end, log.at + minutes / DAY_MINUTES)
    begun = np.where(log.failure, np.fmax(back - log.repair_minutes / DAY_MINUTES, log.at), log.at)
    repair = np.where(log.failure, Logged.FAILURE_REPAIR, Logged.FAULT_REPAIR)
    return [(log.vehicle, Logged.FAILED, log.at, begun), (log.vehicle, repair, begun, back)]


def _critical_spells(history: History) -> list[tuple[Any, ...]]:
    """From a reading past its limit to the next reading, or to the node's next repair if that is sooner."""
    spells = []
    for index, parameter in enumerate(history.parameters):
        log = history.readings.take(history.readings.parameter == index)
        lower, upper = np.array([parameter.lower_limit, parameter.upper_limit], float)
        past = (log.value < lower) | (log.value > upper)
        if not past.any():
            continue
        node = history.node_index(parameter.type, log.vehicle, log.position)
        services, incidents = history.services_of(parameter.type), history.incidents_of(parameter.type)
        mended = services.take(services.action != Action.INSPECTION)
        ends = np.r_[node, mended.node, incidents.node], np.r_[log.at, mended.at, incidents.at]
        until = _next_moment(node[past], log.at[past], *ends)
        spells.append((log.vehicle[past], Logged.CRITICAL, log.at[past], until))
    return spells


def _next_moment(node: Ints, at: Floats, event_node: Ints, event_at: Floats) -> Floats:
    keys = series_key(event_node, event_at)
    order = np.argsort(keys)
    following = np.searchsorted(keys[order], series_key(node, at), side="right")
    same_node = np.append(event_node[order], -1)[following] == node
    return np.where(same_node, np.append(event_at[order], np.inf)[following], np.inf)


def stops_of(line: Spells) -> tuple[Ints, Floats]:
    """The vehicle and the hours of each unbroken time out of service."""
    down = line.state >= Logged.SCHEDULED
    continued = np.zeros(len(line), bool)
    continued[1:] = down[:-1] & (np.diff(line.owner) == 0)
    begins = down & ~continued
    return line.owner[begins], np.bincount(np.cumsum(begins)[down] - 1, line.hours[down]).astype(float)
