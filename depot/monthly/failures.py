"""The running that failures are set against, and which of them came back."""

import numpy as np

from depot.monthly.calendar import Months
from fleet.names import UNSORTED, fold
from reliability.history import History
from reliability.methods.arrays import Floats, Ints, series_key

_HALF_SECOND = 0.5 / 86_400


def days_in_service(history: History, months: Months) -> Floats:
    """By month and vehicle, less absences and holes in the log."""
    everyone, edges = np.arange(len(history.vehicles)), months.edges[:, None]
    return history.exposed_days(everyone, edges[:-1], edges[1:])


def measured_running(history: History, months: Months) -> tuple[Floats, Floats]:
    """The part of `days_in_service` that odometer readings cover, and the km run in it."""
    mileage, everyone = history.mileage, np.arange(len(history.vehicles))
    since = np.fmax(history.vehicle_start, mileage.known_from)
    until = np.maximum(np.minimum(history.vehicle_end, np.nan_to_num(mileage.known_until)), since)
    edges = np.clip(months.edges[:, None], since, until)
    idle_km = history.idle.within(since, until).amount_before(everyone, edges, mileage.km_at)
    km = np.diff(mileage.km_at(everyone, edges) - idle_km, axis=0)
    days = history.exposed_days(everyone, edges[:-1], edges[1:])
    return days, np.where(days > 0, np.maximum(km, 0), 0)


def earlier_incidents(history: History, within_days: float, deferred_ids: list[int]) -> Ints:
    """For each counted incident, the row of the latest one before it at the same place; else -1.

    Only one that has been put right counts, and only if its equipment is known. Two entries of one
    moment are one breakdown.
    """
    log = history.counted_incidents
    place = history.node_index(log.type, log.vehicle, log.position)
    order = np.lexsort((log.id, series_key(place, log.at)))
    named = np.array([fold(facts.code) != UNSORTED for facts in history.types], bool)[log.type]
    mended = (named & ~log.under_repair & ~np.isin(log.id, deferred_ids))[order]
    latest = np.maximum.accumulate(np.where(mended, np.arange(len(log)), -1))
    earlier = np.empty(len(log), np.int64)
    earlier[order] = np.append(order, -1)[np.r_[-1, latest][:-1]]
    gap = log.at - log.at[earlier]
    near = (place[earlier] == place) & (gap > 0) & (gap <= within_days + _HALF_SECOND)
    return np.where(near, earlier, -1)
