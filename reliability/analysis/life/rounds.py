"""The gap between two inspections in which each defect arose."""

from typing import NamedTuple

import numpy as np

from reliability.history import Action, History
from reliability.methods.arrays import Flags, Floats, Ints, series_key

_SLACK = 1e-4
_LONGEST_ROUND_DAYS, _FEWEST_SPACINGS, _FITTING_SHARE = 120, 10, 0.8


class Gaps(NamedTuple):
    """Days, for each incident. A fault's `at` is moved to the inspection of its day."""

    before: Floats
    at: Floats
    after: Floats


def gaps_around(history: History, type: int, node: Ints, at: Floats, hidden: Flags) -> Gaps:
    """By the service log where it holds the faults' inspections; elsewhere by an even round."""
    log = history.services_of(type)
    rows = np.flatnonzero(log.action <= Action.REPAIR)
    days = series_key(log.node[rows] - history.nodes_of(type).start, np.floor(log.at[rows]))
    first_of_day = np.diff(days, prepend=-np.inf) != 0
    rows, days = rows[first_of_day], np.r_[days[first_of_day], np.inf]
    visited, visits = np.r_[log.node[rows] - history.nodes_of(type).start, -1], np.r_[log.at[rows], np.nan]
    spacings = np.diff(visits)[np.diff(visited) == 0]

    same_day = np.searchsorted(days, series_key(node, np.floor(at)))
    found = hidden & (days[same_day] == series_key(node, np.floor(at)))
    at = np.where(found, visits[same_day], np.where(hidden, np.floor(at) + 0.5, at))
    following = same_day + ((visited[same_day] == node) & (visits[same_day] < at - _SLACK))
    opened, closed = visited[following - 1] == node, visited[following] == node
    logged = opened & closed
    if not len(spacings) or 2 * found.sum() < max((logged & hidden).sum(), 1):
        return _even_round(at, _last_fault(node, at, hidden), _round_days(history, type))
    anchor = np.select(
        [closed, opened], [visits[following], visits[following - 1]], _last_fault(node, at, hidden)
    )
    even = _even_round(at, anchor, max(round(float(np.median(spacings))), 1))
    return Gaps(
        np.where(logged, visits[following - 1], even.before),
        at,
        np.where(logged, visits[following], even.after),
    )


def _even_round(at: Floats, anchor: Floats, days: float) -> Gaps:
    after = anchor + np.ceil((at - anchor) / days - _SLACK) * days
    return Gaps(after - days, at, after)


def _last_fault(node: Ints, at: Floats, hidden: Flags) -> Floats:
    """For each incident, a time at which its node was inspected; any will do for a node with no fault."""
    last = np.full(node.max() + 1, 0.5)
    last[node[hidden]] = at[hidden]
    return last[node]


def _round_days(history: History, type: int) -> float:
    """The round that the days between a vehicle's faults are multiples of; else the regulation, or a day."""
    log = history.incidents_of(type)
    hidden = ~log.failure & ~log.at_release
    days = np.unique(series_key(log.vehicle[hidden], np.floor(log.at[hidden])))
    spacings = np.diff(days).astype(int)
    counts = np.bincount(spacings[spacings <= history.end - history.start])
    if counts.sum() >= _FEWEST_SPACINGS:
        for length in range(_LONGEST_ROUND_DAYS, 1, -1):
            if counts[::length].sum() >= _FITTING_SHARE * counts.sum():
                return length
    return max(round(history.types[type].regulation_days or 1), 1)
