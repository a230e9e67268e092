"""How closely each vehicle was inspected to the intervals that it had at the time."""

from typing import NamedTuple, TypedDict

import numpy as np

from depot.planning.plan import Plan
from reliability.history import History
from reliability.methods.arrays import Flags, Floats, Ints, series_key

TOLERANCE = 0.1


class Intervals(TypedDict):
    """Lists with an entry for each node planned for. Keys are the database's."""

    vehicle: list[int]
    equipment: list[int]
    position: list[int]
    interval: list[float]
    spacing: list[float]


class Following(NamedTuple):
    """Sums over each vehicle's nodes."""

    scheduled_minutes: Floats
    done_minutes: Floats
    days: Floats
    overdue_days: Floats


def intervals_of(plan: Plan) -> Intervals:
    history, risks, cycles = plan.history, plan.risks, plan.choice.cycles
    return {
        "vehicle": history.vehicles.id[risks.vehicle].tolist(),
        "equipment": [history.types[type].id for type in risks.type.tolist()],
        "position": history.nodes.position[risks.node].tolist(),
        "interval": cycles.interval.tolist(),
        "spacing": cycles.spacing.round(2).tolist(),
    }


def following(history: History, schedules: list[tuple[float, Intervals]], stop: float) -> Following:
    """Each of the `schedules` holds from its day to that of the next. The first day is the trial's."""
    edges = [*(min(day, stop) for day, _ in schedules), stop]
    node, since, until, inspected = _gaps(history, edges[0], stop)
    vehicle, count = history.nodes.vehicle[node], len(history.vehicles)
    minutes = np.array([facts.minutes for facts in history.types])[history.nodes.type[node]]
    sums = np.zeros((4, count))
    for (_, intervals), first, last in zip(schedules, edges, edges[1:], strict=False):
        interval, spacing = _by_node(history, intervals)[:, node]
        rows = np.flatnonzero((until >= first) & (since < last) & ~np.isnan(interval))
        own, end = vehicle[rows], np.minimum(until[rows], last)
        days = history.exposed_days(own, np.maximum(since[rows], first), end)
        late_from = since[rows] + np.floor(interval[rows] * (1 + TOLERANCE))
        overdue = history.exposed_days(own, np.maximum(late_from, first), end)
        done = inspected[rows] & (until[rows] < last)
        columns = minutes[rows] * days / spacing[rows], minutes[rows] * done, days, overdue
        sums += [np.bincount(own, column, count) for column in columns]
    return Following(*sums)


def _gaps(history: History, start: float, stop: float) -> tuple[Ints, Floats, Floats, Flags]:
    """Each node's spans between the days of its services, and whether one ends each. All begin afresh."""
    nodes, days = [np.empty(0, np.int64)], [np.empty(0)]
    for type in range(len(history.types)):
        node, at, _ = history.service_times(type)
        within = (at >= start) & (at < stop)
        first = np.unique(series_key(node[within], np.floor(at[within])), return_index=True)[1]
        nodes.append(node[within][first])
        days.append(np.floor(at[within][first]))
    node = np.concatenate([*nodes, np.arange(len(history.nodes))])
    until = np.concatenate([*days, np.full(len(history.nodes), stop)])
    order = np.argsort(node, kind="stable")
    node, until = node[order], until[order]
    return node, np.where(np.diff(node, prepend=-1) != 0, start, np.roll(until, 1)), until, until < stop


def _by_node(history: History, intervals: Intervals) -> Floats:
    """Two rows, the interval and the spacing; NaN for a node that had none."""
    vehicles = {pk: index for index, pk in enumerate(history.vehicles.id.tolist())}
    types = {facts.id: index for index, facts in enumerate(history.types)}
    vehicle = np.array([vehicles.get(pk, -1) for pk in intervals["vehicle"]], np.int64)
    type = np.array([types.get(pk, -1) for pk in intervals["equipment"]], np.int64)
    known = (vehicle >= 0) & (type >= 0)
    node = history.node_index(type[known], vehicle[known], np.array(intervals["position"], np.int64)[known])
    values = np.full((2, len(history.nodes) + 1), np.nan)
    values[:, node] = np.array([intervals["interval"], intervals["spacing"]])[:, known]
    return values[:, :-1]
