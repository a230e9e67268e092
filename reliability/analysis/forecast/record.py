"""Each node's record as the forecast reads it: incidents and exposure, period by period."""

from typing import NamedTuple

import numpy as np

from reliability.analysis.gaps import WATCHED_GAPS
from reliability.analysis.inspection import Inspection
from reliability.analysis.types import TypeResult
from reliability.history import History
from reliability.methods.arrays import Floats, series_key
from reliability.methods.forecast.trials import period_edges


class Record(NamedTuple):
    """Nodes are rows, and the periods between `edges` are columns."""

    edges: Floats
    counts: Floats
    exposure_days: Floats


def first_seen(history: History) -> Floats:
    """For a vehicle known only from a log, the time of its first record, or inf; -inf for any other."""
    vehicles = history.vehicles
    unlisted = vehicles.from_log & np.isnan(vehicles.entered)
    first = np.full(len(vehicles), np.inf)
    if unlisted.any():
        for log in (history.incidents, history.services, history.odometer, history.readings):
            np.minimum.at(first, log.vehicle, log.at)
    return np.where(unlisted, first, -np.inf)


def node_record(history: History, types: list[TypeResult]) -> Record:
    """A vehicle known only from a log is watched from its first record on.

    It may not have been in the fleet before, and that record is why it is listed, so it is no evidence.
    """
    nodes, log, seen = history.nodes, history.counted_incidents, first_seen(history)
    edges = period_edges(history.start, history.end)
    periods = len(edges) - 1
    counted = log.at > seen[log.vehicle]
    period = np.searchsorted(edges[1:-1], log.at[counted], side="right")
    counts = np.bincount(log.node[counted] * periods + period, minlength=len(nodes) * periods)
    everyone, first, last = np.arange(len(seen))[:, None], history.vehicle_start, history.vehicle_end
    days = np.clip(edges, np.clip(seen, first, last)[:, None], last[:, None])
    watched = history.exposed_days(everyone, until=days)[nodes.vehicle]
    for type, result in enumerate(types):
        if result.inspection.effect.source == "timing":
            own = history.nodes_of(type)
            watched[own] -= _hidden_days(history, type, result.inspection, days[nodes.vehicle[own]])
    return Record(edges, counts.reshape(-1, periods).astype(float), np.maximum(np.diff(watched), 0))


def _hidden_days(history: History, type: int, inspection: Inspection, day: Floats) -> Floats:
    """How many days' worth of each node's incidents are missing from the log on each of those days.

    They wait for the next inspection, or it prevented them and logged nothing. Without this, a node whose
    interval has just been changed would seem to have changed itself.
    """
    (served_node, served_at, _), own = history.service_times(type), history.nodes_of(type)
    node = np.arange(own.start, own.stop)[:, None]
    # The last period also holds the records of the day of the analysis.
    known_by = np.where(day >= history.end, day + 1, day)
    last = np.searchsorted(series_key(served_node, served_at), series_key(node, known_by)) - 1
    served = np.append(served_node, -1)[last] == node
    since = np.maximum(day - np.append(served_at, 0)[last], 0)
    if len(history.idle):
        vehicle = history.nodes.vehicle[node]
        since -= history.idle.amount_before(vehicle, day) - history.idle.amount_before(vehicle, day - since)
    effect, usual = inspection.effect, inspection.logged_gap_days or 0
    curve, longest = effect.curve, WATCHED_GAPS * usual

    def prevented(days: Floats) -> Floats:
        return days * effect.return_share * (1 - curve.at(days))

    since = np.minimum(np.where(served, since, usual / 2), longest)
    ended = np.where(np.diff(served_node, prepend=-1) == 0, np.diff(served_at, prepend=0), 0)
    so_far = np.append(np.cumsum(prevented(np.minimum(ended, longest))), 0)
    unlogged = np.where(served, so_far[last] - so_far[np.searchsorted(served_node, node)], 0)
    return (1 - effect.logged_share) * unlogged + effect.found_share * since + prevented(since)
