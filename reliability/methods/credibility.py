"""Each node's rate from its own record, its vehicle's and its model's: empirical Bayes with fading memory.

A factor with variance s among its peers, for N incidents where E were expected, is (1 + s·N) / (1 + s·E).
The variances and the half-life of the memory are those that would best have forecast the fleet's own past.
Counts and exposure are tables of nodes (rows) by periods (columns).
"""

import math
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import csr_array

from reliability.methods.arrays import Floats, Ints

# The first step of each ladder switches the effect off.
HALF_LIVES_DAYS = (math.inf, 1460.0, 730.0, 365.0, 180.0, 90.0, 45.0, 21.0, 10.0)
VARIANCES = (0.0, 0.004, 0.015, 0.03, 0.06, 0.12, 0.25, 0.5, 1.0, 2.0, 4.0, 8.0)
# The log-likelihood that an effect must gain to be kept: about a likelihood-ratio test at 5%.
EFFECT_PENALTY = 2.0
AHEAD_DAYS = 28
_MOST_PERIODS, _TRIAL_CELLS, _FEWEST_TRIALS = 60, 80_000, 4
_TINY = 1e-12


class Peers(NamedTuple):
    """Each node's type, vehicle and vehicle model, numbered from 0."""

    type: Ints
    vehicle: Ints
    model: Ints


class Differences(NamedTuple):
    """How long a node's record is remembered, and the variance of each of its factors."""

    half_life_days: float
    vehicle: float
    node: float
    model: float
    model_type: float


class Trend(NamedTuple):
    """The same for the recent level against the long run, in the whole fleet and in one type."""

    half_life_days: float
    fleet: float
    type: float


class NodeRates(NamedTuple):
    per_day: Floats
    # Of the logarithm of the rate, given the type's level.
    variance: Floats
    model_factor: Floats
    vehicle_factor: Floats
    differences: Differences
    trend: Trend


def period_edges(start: float, end: float) -> Floats:
    """Whole weeks counted back from the end, longer in a long log. The first period takes what is left."""
    days = next((days for days in (7, 14) if end - start <= days * _MOST_PERIODS), 28)
    count = min(max(math.ceil((end - start) / days), 1), _MOST_PERIODS)
    return np.r_[start, end - days * np.arange(count)[::-1]]


def node_rates(counts: Floats, exposure_days: Floats, edges: Floats, peers: Peers) -> NodeRates:
    groups = _Groups(peers)
    type_counts = groups.type @ counts
    # Each period is judged against the type's rate in that period, so a hard winter is no node's fault.
    expected = exposure_days * (type_counts / (groups.type @ exposure_days + _TINY))[peers.type]
    differences = _choose_differences(counts, expected, edges, groups)
    now = _memory(edges, np.array([len(edges) - 1]), differences.half_life_days)
    model, vehicle, node, variance = (
        part[:, 0] for part in groups.factors(counts @ now, expected @ now, differences)
    )
    factor = model * vehicle * node
    level, trend = _levels(type_counts, groups.type @ (exposure_days * factor[:, None]), edges)
    return NodeRates(level[peers.type] * factor, variance, model, vehicle, differences, trend)


def _summing(group: Ints) -> Any:
    return csr_array((np.ones(len(group)), (group, np.arange(len(group)))))


def _shrunk(counts: Floats, expected: Floats, variance: float) -> Floats:
    return (1 + variance * counts) / (1 + variance * expected)


class _Groups:
    """Sums over the nodes of a type, a vehicle, or a type on one model."""

    def __init__(self, peers: Peers) -> None:
        self.peers = peers
        self.cell = peers.type * (peers.model.max() + 1) + peers.model
        self.type, self.vehicle, self.model_type = map(_summing, (peers.type, peers.vehicle, self.cell))
        vehicle_model = np.zeros(peers.vehicle.max() + 1, np.int64)
        vehicle_model[peers.vehicle] = peers.model
        self.model_of_vehicles = _summing(vehicle_model)

    def factors(self, counts: Floats, expected: Floats, spread: Differences) -> tuple[Floats, ...]:
        """The factors of the model, the vehicle and the node itself, and the variance left in them."""
        # One bad node says little about its vehicle, and one bad vehicle little about its model.
        weight = 1 / (1 + spread.node * expected)
        seen, usual = weight * counts, weight * expected
        vehicle_seen, vehicle_usual = self.vehicle @ seen, self.vehicle @ usual
        model = np.ones((len(counts), 1))
        if spread.model:
            share = 1 / (1 + spread.vehicle * vehicle_usual)
            sums = (self.model_of_vehicles @ (share * part) for part in (vehicle_seen, vehicle_usual))
            model = _shrunk(next(sums), next(sums), spread.model)[self.peers.model]
        if spread.model_type:
            own = _shrunk(self.model_type @ seen, self.model_type @ (usual * model), spread.model_type)
            model = model * own[self.cell]
        if spread.model or spread.model_type:
            vehicle_usual, expected = self.vehicle @ (usual * model), expected * model
        vehicle = _shrunk(vehicle_seen, vehicle_usual, spread.vehicle)[self.peers.vehicle]
        unsure = (spread.vehicle / (1 + spread.vehicle * vehicle_seen[:, -1:]))[self.peers.vehicle]
        variance = spread.node / (1 + spread.node * counts[:, -1:]) + unsure * weight[:, -1:] ** 2
        return model, vehicle, _shrunk(counts, expected * vehicle, spread.node), variance


def _memory(edges: Floats, origins: Ints, half_life_days: float) -> Floats:
    """The weight of each period (row) at each origin (column), which is the index of an edge."""
    age_days = edges[origins] - ((edges[:-1] + edges[1:]) / 2)[:, None]
    return np.where(age_days >= 0, 0.5 ** (np.abs(age_days) / half_life_days), 0)


def _trials(edges: Floats, rows: int) -> tuple[Ints, Floats]:
    """Past origins to forecast from, and the weight of each period in the outcome of each."""
    periods = len(edges) - 1
    span = max(round(AHEAD_DAYS / (edges[-1] - edges[-2] + _TINY)), 1) if periods > 1 else 1
    most = max(_TRIAL_CELLS // rows, _FEWEST_TRIALS)
    step = 1 if periods - 1 <= most else span
    origins = np.arange(periods - step, 0, -step)[:most]
    ahead = np.arange(periods)[:, None] - origins
    # Outcomes that overlap share their weight, so that no incident counts twice.
    return origins, ((ahead >= 0) & (ahead < span)) * step / span


def _best(gain: Callable[..., float], ladders: Sequence[Sequence[float]], start: list[int]) -> list[float]:
    """Climb one ladder at a time, for as long as the gain less the penalties grows."""

    @cache
    def merit(steps: tuple[int, ...]) -> float:
        values = (ladder[step] for ladder, step in zip(ladders, steps, strict=True))
        return gain(*values) - EFFECT_PENALTY * int(np.count_nonzero(steps))

    best, before = tuple(start), None
    while best != before:
        before = best
        for index, ladder in enumerate(ladders):
            here = best[index]
            near = [0, here - 1, min(here + 1, len(ladder) - 1)] if here else range(1, len(ladder), 2)
            best = max([best, *((*best[:index], step, *best[index + 1 :]) for step in near)], key=merit)
    best = max((0,) * len(best), best, key=merit)
    return [ladder[step] for ladder, step in zip(ladders, best, strict=True)]


def _choose_differences(counts: Floats, expected: Floats, edges: Floats, groups: _Groups) -> Differences:
    origins, ahead = _trials(edges, len(counts))
    outcome, usual = counts @ ahead, expected @ ahead
    totals, hit = groups.type @ outcome, np.flatnonzero(outcome)
    hits = outcome.ravel()[hit]

    @cache
    def remembered(half_life_days: float) -> tuple[Floats, Floats]:
        memory = _memory(edges, origins, half_life_days)
        return counts @ memory, expected @ memory

    def gain(*values: float) -> float:
        """How much better than by chance each type's incidents are shared among its nodes."""
        model, vehicle, node, _ = groups.factors(*remembered(values[0]), Differences(*values))
        factor = model * vehicle * node
        mean = (groups.type @ (factor * usual) + _TINY) / (totals + _TINY)
        return float((hits * np.log(factor.ravel()[hit])).sum() - (totals * np.log(mean)).sum())

    peers, off = groups.peers, VARIANCES[:1]
    several_nodes = len(counts) > len(np.unique(peers.vehicle))
    by_model = VARIANCES if np.ptp(peers.model) else off
    ladders = [HALF_LIVES_DAYS, VARIANCES, VARIANCES if several_nodes else off, by_model]
    ladders.append(by_model if np.ptp(peers.type) else off)
    return Differences(*_best(gain, ladders, [0, 5, 6 * several_nodes, 0, 0]))


def _levels(counts: Floats, exposure_days: Floats, edges: Floats) -> tuple[Floats, Trend]:
    """Each type's present rate: that of the long run, moved toward the recent one as far as that pays."""
    trials, ahead = _trials(edges, len(counts))
    origins = np.r_[trials, len(edges) - 1]
    whole = _memory(edges, origins, math.inf)
    seen, days = counts @ whole, exposure_days @ whole
    # Types that have had no incident yet share half a one, so that none is called faultless.
    unseen = 0.5 * seen.any(axis=0) / np.maximum((seen == 0).sum(axis=0), 1)
    long_run = np.where(days > 0, np.maximum(seen, unseen) / (days + _TINY), 0)
    usual = long_run[:, :-1] * (exposure_days @ ahead)
    outcome = np.where(seen[:, :-1] > 0, counts @ ahead, usual)

    def ratio(half_life_days: float, fleet: float, type: float) -> Floats:
        memory = _memory(edges, origins, half_life_days)
        recent, expected = counts @ memory, long_run * (exposure_days @ memory)
        weight = 1 / (1 + type * expected)
        common = _shrunk((weight * recent).sum(axis=0), (weight * expected).sum(axis=0), fleet)
        return common * _shrunk(recent, expected * common, type)

    def gain(*values: float) -> float:
        moved = ratio(*values)[:, :-1]
        return float((outcome * np.log(moved) - usual * (moved - 1)).sum())

    ladders = [HALF_LIVES_DAYS, VARIANCES, VARIANCES if len(counts) > 1 else VARIANCES[:1]]
    trend = Trend(*_best(gain, ladders, [5, 4, 4 * (len(counts) > 1)]))
    return long_run[:, -1] * ratio(*trend)[:, -1], trend
