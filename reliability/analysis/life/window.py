"""The stretch of each node's service in which its lives can be measured, by distance or by days."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from reliability.analysis.life.events import Events, Step
from reliability.history import History, Periods
from reliability.methods.arrays import Flags, Floats, Ints

# Lives go by distance where it is known for this share of the nodes, and of the incidents.
COVERED_SHARE = 0.8


@dataclass(frozen=True)
class Window:
    """For each node of a type, from the day `since` to `until`. A node that is not watched has NaN."""

    history: History
    unit: str
    vehicle: Ints
    since: Floats
    until: Floats

    def clock(self, node: Any, day: Any) -> Floats:
        """Lifetime distance or the day itself, as the unit is. It stands still in the window's idle time."""
        return self._reading(self.vehicle[node], day) - self.skipped(node, day)

    def skipped(self, node: Any, day: Any) -> Floats:
        """The idle km or days that the clock has passed over by then."""
        return self._pauses.amount_before(node, day, lambda own, at: self._reading(self.vehicle[own], at))

    def _reading(self, vehicle: Ints, day: Floats) -> Floats:
        return self.history.mileage.km_at(vehicle, day) if self.unit == "km" else day

    @cached_property
    def _pauses(self) -> Periods:
        """Idle time inside the window, with nodes in the place of vehicles."""
        idle = self.history.idle
        first, last = (np.searchsorted(idle.vehicle, self.vehicle, side) for side in ("left", "right"))
        count = last - first
        node = np.repeat(np.arange(len(count)), count)
        row = np.repeat(first - (count.cumsum() - count), count) + np.arange(len(node))
        return Periods(node, idle.start[row], idle.end[row]).within(self.since, self.until)

    def holds(self, node: Ints, day: Floats) -> Flags:
        return (day >= self.since[node]) & (day <= self.until[node])

    @property
    def edges(self) -> tuple[Floats, Floats]:
        """`since` and `until` on the clock."""
        watched = np.flatnonzero(~np.isnan(self.since))
        first, last = np.full((2, len(self.since)), np.nan)
        first[watched], last[watched] = (
            self.clock(watched, day[watched]) for day in (self.since, self.until)
        )
        return first, last


def _exposed_span(history: History) -> tuple[Floats, Floats]:
    """Each vehicle's first and last exposed moment. Parts may well have aged before and since."""
    idle, since, until = history.idle, history.vehicle_start.copy(), history.vehicle_end.copy()
    opening, closing = idle.start == since[idle.vehicle], idle.end == until[idle.vehicle]
    since[idle.vehicle[opening]], until[idle.vehicle[closing]] = idle.end[opening], idle.start[closing]
    return since, np.maximum(since, until)


def window_of(history: History, type: int, events: Events, unit: str | None = None) -> Window:
    nodes, mileage = history.nodes.take(history.nodes_of(type)), history.mileage
    incidents = events.take((events.step == Step.INCIDENT) & (events.at >= history.start))
    # The logs may already hold the records of the day that exposure stops short of.
    since, until = (day[nodes.vehicle] for day in _exposed_span(history))
    np.maximum.at(until, incidents.node, incidents.at)
    exposed = (until > since) | (np.bincount(incidents.node, minlength=len(nodes)) > 0)
    by_days = Window(history, "days", nodes.vehicle, *np.where(exposed, [since, until], np.nan))

    # Mileage taken from the incidents themselves stops at the last one. The watch must not.
    vehicle = nodes.vehicle
    unread = np.bincount(history.odometer.vehicle, minlength=len(history.vehicles))[vehicle] == 0
    since = np.where(unread | (since >= mileage.known_from[vehicle]), since, mileage.first_day[vehicle])
    until = np.where(unread | (until <= mileage.known_until[vehicle]), until, mileage.last_day[vehicle] + 1)
    measured = exposed & ~np.isnan(mileage.km_per_day[vehicle]) & (until >= since)
    by_km = Window(history, "km", vehicle, *np.where(measured, [since, until], np.nan))
    if unit is None:
        covered = by_km.holds(incidents.node, incidents.at).sum() >= COVERED_SHARE * len(incidents)
        moving = np.nansum(np.diff(by_km.edges, axis=0)) > 0
        unit = "km" if covered and moving and measured.sum() >= COVERED_SHARE * exposed.sum() else "days"
    return by_km if unit == "km" else by_days
