"""How long vehicles stood, and whether the line had enough of them, by the downtime on record."""

from dataclasses import dataclass
from enum import IntEnum
from typing import Any

import numpy as np

from depot.monthly.calendar import Months
from depot.monthly.reading import DepotFacts, Stay
from depot.planning.shifts import DAY_MINUTES
from reliability.analysis.downtime import service_spans
from reliability.history import History, Periods, to_date
from reliability.history.tables import Table
from reliability.methods.arrays import Flags, Floats, Ints
from reliability.methods.availability.states import Spells, timeline

_DAY_SECONDS = 86_400


class State(IntEnum):
    """Where records overlap, the later of these holds."""

    READY = 0
    PLANNED = 1
    HELD = 2
    REPAIR = 3
    CLEARED = 4  # sent out all the same
    AWAY = 5


DOWN = (State.PLANNED, State.HELD, State.REPAIR)


@dataclass(frozen=True)
class TightestMoments(Table):
    """For each day, the first moment at which the fewest vehicles were to spare."""

    day: Floats
    at: Floats
    ready: Ints
    needed: Ints

    @property
    def short(self) -> Flags:
        return self.ready < self.needed


def vehicle_states(history: History, facts: DepotFacts) -> Spells:
    start, end = history.vehicle_start, history.vehicle_end
    log, services, away = history.incidents, history.services, history.away
    services = services.take(services.downtime_minutes > 0)
    back = np.where(log.under_repair, np.inf, log.at + np.nan_to_num(log.downtime_minutes) / DAY_MINUTES)
    parts = [
        (np.arange(len(start)), State.READY, start, end),
        (services.vehicle, State.PLANNED, *service_spans(services)),
        (log.vehicle, State.REPAIR, log.at, back),
        (away.vehicle, State.AWAY, away.start, away.end),
        _stays(history, facts.holds, State.HELD),
        _stays(history, facts.clearances, State.CLEARED),
    ]
    columns = zip(*(np.broadcast_arrays(*part) for part in parts), strict=True)
    vehicle, state, since, until = map(np.concatenate, columns)
    return timeline(
        Spells(vehicle, state, np.maximum(since, start[vehicle]), np.minimum(until, end[vehicle]))
    )


def _stays(history: History, stays: list[Stay], state: State) -> tuple[Any, ...]:
    index = {pk: row for row, pk in enumerate(history.vehicles.id.tolist())}
    vehicle, since, until = np.array([(index[pk], *span) for pk, *span in stays], float).reshape(-1, 3).T
    return vehicle.astype(np.int64), state, since, until


def periods_in(line: Spells, *states: State) -> Periods:
    line = line.take(np.isin(line.state, states))
    return Periods(line.owner, line.since, line.until)


def days_in(line: Spells, state: State, months: Months, vehicles: int) -> Floats:
    """By month and vehicle."""
    before = periods_in(line, state).amount_before(np.arange(vehicles), months.edges[:, None])
    return np.diff(before, axis=0)


def tightest_moments(history: History, line: Spells, facts: DepotFacts) -> TightestMoments:
    """Of the whole days on which the log was kept and the line needed vehicles."""
    day, since, until, needed = _needs(history, facts)
    ready = periods_in(line, State.READY, State.CLEARED)
    starts, ends, since, until = (_seconds(at) for at in (ready.start, ready.end, since, until))
    starts, ends = np.sort(starts), np.sort(ends)
    # The number can only be at its lowest when a window opens or a vehicle drops out.
    moments = np.union1d(since, ends)
    counts = np.searchsorted(starts, moments, side="right") - np.searchsorted(ends, moments, side="right")
    windows = zip(np.searchsorted(moments, since), np.searchsorted(moments, until), strict=True)
    lowest = np.array([first + counts[first:last].argmin() for first, last in windows], np.int64)
    at, count = moments[lowest] / _DAY_SECONDS, counts[lowest]
    order = np.lexsort((at, count - needed, day))
    found = TightestMoments.of(day=day, at=at, ready=count, needed=needed).take(order)
    return found.take(np.diff(found.day, prepend=-np.inf) != 0)


def _needs(history: History, facts: DepotFacts) -> Floats:
    """The date, start, end and vehicles needed of each shift. A depot with no shifts has one, all day."""
    holes = history.silences.take(history.silences.left_out)
    days = np.arange(history.start, history.end)
    days = days[~((days[:, None] >= holes.start) & (days[:, None] < holes.end)).any(axis=1)]
    if not any(shift.vehicles_needed for shift in facts.shifts):
        return np.array([(day, day, day + 1, facts.peak) for day in days if facts.peak]).reshape(-1, 4).T
    rows = []
    for shift in facts.shifts:
        opens = (60 * shift.starts.hour + shift.starts.minute) / DAY_MINUTES
        closes = opens + shift.clock_minutes / DAY_MINUTES
        rows += [
            (day, day + opens, min(day + closes, history.end), shift.vehicles_needed)
            for day in days
            if shift.vehicles_needed and to_date(day).weekday() in shift.weekdays
        ]
    return np.array(rows).reshape(-1, 4).T


def _seconds(days: Floats) -> Ints:
    return np.rint(days * _DAY_SECONDS).astype(np.int64)
