"""The stretch of each node's service in which its lives can be measured, by distance or by days."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from reliability.analysis.life.events import Events, Step
from reliability.history import History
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
        """Lifetime distance or the day itself, as the unit is."""
        return self.history.mileage.km_at(self.vehicle[node], day) if self.unit == "km" else day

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


def window_of(history: History, type: int, events: Events, unit: str | None = None) -> Window:
    nodes, mileage = history.nodes.take(history.nodes_of(type)), history.mileage
    incidents = events.take((events.step == Step.INCIDENT) & (events.at >= history.start))
    # The logs may already hold the records of the day that exposure stops short of.
    since, until = nodes.start.copy(), nodes.end.copy()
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
