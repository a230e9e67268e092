"""Each node's rate from its own record, its vehicle's and its model's: empirical Bayes with fading memory.

A factor with variance s among its peers, for N incidents where E were expected, is (1 + s·N) / (1 + s·E).
The variances and the half-life of the memory are those that would best have forecast the fleet's own past.
Counts and exposure are tables of nodes (rows) by periods (columns).
"""

import math
from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import csr_array

from reliability.methods.arrays import Floats, Ints
from reliability.methods.forecast.regimes import LEVELS, States, vehicle_states
from reliability.methods.forecast.trend import Trend, present_levels
from reliability.methods.forecast.trials import (
    HALF_LIVES_DAYS,
    VARIANCES,
    climb,
    memory_weights,
    periods_ahead,
    shrunk,
    trial_origins,
)

STATE_WEIGHTS, STATE_PENALTY = (0.0, 0.5, 0.75, 1.0), 2.0 * LEVELS
# Vehicles that differ this much are unlikely all to be in daily service.
WIDE_VARIANCE = 0.5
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


class NodeRates(NamedTuple):
    per_day: Floats
    model_factor: Floats
    vehicle_factor: Floats
    differences: Differences
    # The weight of `vehicle_states` beside the fading average, from 0 to 1.
    state_weight: float
    trend: Trend


def node_rates(counts: Floats, exposure_days: Floats, edges: Floats, peers: Peers) -> NodeRates:
    groups = _Groups(peers)
    type_counts = groups.type @ counts
    expected = usual_counts(counts, exposure_days, peers)
    differences = _choose_differences(counts, expected, edges, groups)
    now = memory_weights(edges, np.array([len(edges) - 1]), differences.half_life_days)
    model, vehicle, node = groups.factors(counts @ now, expected @ now, differences)
    factor = past = model * vehicle * node
    weight = 0.0
    if differences.vehicle >= WIDE_VARIANCE or (
        differences.vehicle and math.isfinite(differences.half_life_days)
    ):
        states = vehicle_states(
            groups.vehicle @ counts, groups.vehicle @ (expected * model), now[:, 0], periods_ahead(edges)
        )
        weight = _choose_state_weight(counts, expected, edges, groups, differences, states)
        moved = groups.with_level(factor, model, expected @ now, states.ahead[:, -1:])
        past = factor + weight * (groups.with_level(factor, model, expected @ now, states.past) - factor)
        blended = factor + weight * (moved - factor)
        vehicle, factor = vehicle * blended / factor, blended
    level, trend = present_levels(type_counts, groups.type @ (exposure_days * past), edges)
    return NodeRates(level[peers.type] * factor[:, 0], model[:, 0], vehicle[:, 0], differences, weight, trend)


def usual_counts(counts: Floats, exposure_days: Floats, peers: Peers) -> Floats:
    """Each period is judged against the type's rate in that period, so a hard winter is no node's fault."""
    by_type = _summing(peers.type)
    return exposure_days * (by_type @ counts / (by_type @ exposure_days + _TINY))[peers.type]


def own_factors(counts: Floats, expected: Floats, peers: Peers, spread: Differences) -> Floats:
    """Two rows: each node's vehicle factor and its own, where `expected` already allows for its model."""
    alone = spread._replace(model=0, model_type=0)
    return np.hstack(_Groups(peers).factors(counts[:, None], expected[:, None], alone)[1:]).T


def _summing(group: Ints) -> Any:
    return csr_array((np.ones(len(group)), (group, np.arange(len(group)))))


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
        """The factors of the model, the vehicle and the node itself."""
        # One bad node says little about its vehicle, and one bad vehicle little about its model.
        weight = 1 / (1 + spread.node * expected)
        seen, usual = weight * counts, weight * expected
        vehicle_seen, vehicle_usual = self.vehicle @ seen, self.vehicle @ usual
        model = np.ones((len(counts), 1))
        if spread.model:
            share = 1 / (1 + spread.vehicle * vehicle_usual)
            sums = (self.model_of_vehicles @ (share * part) for part in (vehicle_seen, vehicle_usual))
            model = shrunk(next(sums), next(sums), spread.model)[self.peers.model]
        if spread.model_type:
            own = shrunk(self.model_type @ seen, self.model_type @ (usual * model), spread.model_type)
            model = model * own[self.cell]
        if spread.model or spread.model_type:
            vehicle_usual, expected = self.vehicle @ (usual * model), expected * model
        vehicle = shrunk(vehicle_seen, vehicle_usual, spread.vehicle)[self.peers.vehicle]
        return model, vehicle, shrunk(counts, expected * vehicle, spread.node)

    def with_level(self, factor: Floats, model: Floats, expected: Floats, level: Floats) -> Floats:
        """The factors, rescaled so that each vehicle as a whole stands at `level` times its model."""
        weight = expected + _TINY
        own = (self.vehicle @ (weight * factor)) / (self.vehicle @ (weight * model) + _TINY**2)
        watched = self.vehicle @ expected > 0
        return factor * np.where(watched, level / (own + _TINY), 1)[self.peers.vehicle]


def _sharing_gain(outcome: Floats, usual: Floats, groups: _Groups) -> Callable[[Floats], float]:
    """Scores factors by how much better than chance they share each type's incidents among its nodes."""
    totals, hit = groups.type @ outcome, np.flatnonzero(outcome)
    hits = outcome.ravel()[hit]

    def gain(factor: Floats) -> float:
        mean = (groups.type @ (factor * usual) + _TINY) / (totals + _TINY)
        return float((hits * np.log(factor.ravel()[hit])).sum() - (totals * np.log(mean)).sum())

    return gain


def _choose_state_weight(
    counts: Floats, expected: Floats, edges: Floats, groups: _Groups, spread: Differences, states: States
) -> float:
    origins, ahead = trial_origins(edges, len(counts))
    gain = _sharing_gain(counts @ ahead, expected @ ahead, groups)
    memory = memory_weights(edges, origins, spread.half_life_days)
    model, vehicle, node = groups.factors(counts @ memory, expected @ memory, spread)
    factor = model * vehicle * node
    moved = groups.with_level(factor, model, expected @ memory, states.ahead[:, origins - 1])
    # The chain was fitted to these same outcomes, so it must gain more than its freedom would give it.
    merits = {w: gain(factor + w * (moved - factor)) - STATE_PENALTY * bool(w) for w in STATE_WEIGHTS}
    return max(merits, key=merits.__getitem__)


def _choose_differences(counts: Floats, expected: Floats, edges: Floats, groups: _Groups) -> Differences:
    origins, ahead = trial_origins(edges, len(counts))
    sharing_gain = _sharing_gain(counts @ ahead, expected @ ahead, groups)

    @cache
    def remembered(half_life_days: float) -> tuple[Floats, Floats]:
        memory = memory_weights(edges, origins, half_life_days)
        return counts @ memory, expected @ memory

    def gain(*values: float) -> float:
        model, vehicle, node = groups.factors(*remembered(values[0]), Differences(*values))
        return sharing_gain(model * vehicle * node)

    peers, off = groups.peers, VARIANCES[:1]
    several_nodes = len(counts) > len(np.unique(peers.vehicle))
    by_model = VARIANCES if np.ptp(peers.model) else off
    ladders = [HALF_LIVES_DAYS, VARIANCES, VARIANCES if several_nodes else off, by_model]
    ladders.append(by_model if np.ptp(peers.type) else off)
    return Differences(*climb(gain, ladders, [0, 5, 6 * several_nodes, 0, 0]))
