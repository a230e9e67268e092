"""Each node's own rate: learnt from the whole fleet, and brought up to date from its vehicle's records."""

from dataclasses import dataclass, replace

import numpy as np

from reliability.analysis.ages import node_ages
from reliability.analysis.forecast import signs
from reliability.analysis.forecast.ageing import age_factors
from reliability.analysis.forecast.record import Record, node_record
from reliability.analysis.types import TypeResult
from reliability.history import History
from reliability.methods.arrays import Floats, Rows
from reliability.methods.forecast.credibility import (
    Differences,
    NodeRates,
    Peers,
    node_rates,
    own_factors,
    usual_counts,
)
from reliability.methods.forecast.trials import memory_weights

# A part that is safe for the next month need not be for the next five, so its rate is also taken over these.
SPAN_DAYS = np.array([14.0, 28, 56, 112, 224])


@dataclass(frozen=True)
class OwnRates(Rows):
    """A row for each of `History.nodes`."""

    per_day: Floats
    type_per_day: Floats  # the mean of its type's nodes in service
    model_factor: Floats
    vehicle_factor: Floats
    age_factor: Floats
    new_part_share: Floats
    # Over each of `SPAN_DAYS` (columns), as a multiple of the rate over the coming weeks.
    ageing: Floats
    new_part_ageing: Floats
    usual: Floats  # its type's rates on record, as `signs.usual_rates` gives them
    # What the factors rest on: its age, and its incidents as memory weighs them, beside those expected.
    age: Floats
    remembered: Floats
    expected: Floats


def own_rates(history: History, types: list[TypeResult], days: float) -> tuple[OwnRates, NodeRates]:
    record, peers = node_record(history, types), _peers(history)
    learnt = node_rates(record.counts, record.exposure_days, record.edges, peers)
    now, new = age_factors(history, types, learnt, np.r_[days, SPAN_DAYS])
    per_day, memory = _evened(history, learnt.per_day) * now[0], _memory(record, learnt.differences)
    working = history.in_service[history.nodes.vehicle].astype(float)
    rates = OwnRates(
        per_day=per_day,
        type_per_day=signs.type_rate(history, per_day * working, working),
        model_factor=learnt.model_factor,
        vehicle_factor=learnt.vehicle_factor,
        age_factor=now[0],
        new_part_share=new[0] / now[0],
        ageing=(now[1:] / now[0]).T,
        new_part_ageing=(new[1:] / new[0]).T,
        usual=signs.usual_rates(history),
        age=node_ages(history, types),
        remembered=record.counts @ memory,
        expected=usual_counts(record.counts, record.exposure_days, peers) @ memory * learnt.model_factor,
    )
    return rates, learnt


def updated_rates(
    rates: OwnRates, history: History, types: list[TypeResult], spread: Differences
) -> OwnRates:
    """For a history of some vehicles only, whose rows those are. What the fleet taught is taken as it was."""
    record, peers = node_record(history, types), _peers(history)
    remembered, age = record.counts @ _memory(record, spread), node_ages(history, types)
    vehicle, node = np.divide(
        own_factors(remembered, rates.expected, peers, spread),
        own_factors(rates.remembered, rates.expected, peers, spread),
    )
    # A node that has lost a share of its age is taken that share of the way to a new part.
    renewed = np.clip(np.nan_to_num(1 - age / np.maximum(rates.age, 1e-9)), 0, 1)
    eased = rates.new_part_share**renewed
    return replace(
        rates,
        per_day=rates.per_day * vehicle * _evened(history, node) * eased,
        vehicle_factor=rates.vehicle_factor * vehicle,
        age_factor=rates.age_factor * eased,
        new_part_share=rates.new_part_share ** (1 - renewed),
        ageing=rates.ageing + renewed[:, None] * (rates.new_part_ageing - rates.ageing),
        age=age,
        remembered=remembered,
    )


def _peers(history: History) -> Peers:
    nodes = history.nodes
    model = np.unique(history.vehicles.model[nodes.vehicle], return_inverse=True)[1]
    return Peers(nodes.type, nodes.vehicle, model)


def _memory(record: Record, spread: Differences) -> Floats:
    """Today's weight of each period."""
    return memory_weights(record.edges, np.array([len(record.edges) - 1]), spread.half_life_days)[:, 0]


def _evened(history: History, per_day: Floats) -> Floats:
    """A vehicle's like nodes share one rate, as far as the log does not tell them apart."""
    log, nodes, types = history.counted_incidents, history.nodes, len(history.types)
    untold = np.bincount(log.type, history.unplaced(log), types)
    if not untold.any():
        return per_day
    of_several = np.bincount(log.type, history.quantities[log.type, log.vehicle] > 1, types)
    first = history.node_index(nodes.type, nodes.vehicle, 1)
    shared = np.bincount(first, per_day)[first] / history.quantities[nodes.type, nodes.vehicle]
    return per_day + (untold / np.maximum(of_several, 1))[nodes.type] * (shared - per_day)
