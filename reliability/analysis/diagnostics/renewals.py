"""The renewals that start a node's drift afresh, and which readings lie between them."""

from dataclasses import replace

import numpy as np

from reliability.history import Action, History, Odometer, Readings, Services
from reliability.methods.arrays import Flags, Floats, Ints, series_key


def renewals_of(history: History, type: int) -> tuple[Ints, Floats]:
    """The node and time of each replacement or repair that starts the type's drift afresh, in order."""
    log = history.incidents.take(history.incidents.replaced)
    # As services, replacements of an assembly reach its parts.
    replaced = Services.of(
        vehicle=log.vehicle,
        type=log.type,
        position=np.maximum(log.position, 1),
        at=log.at,
        action=Action.REPLACEMENT,
    )
    work = history.services
    work = work.take(
        (work.action >= Action.REPLACEMENT) | ((work.action == Action.REPAIR) & (work.type == type))
    )
    only = replace(history, services=Services.joined(work, replaced), odometer=Odometer.of())
    services = only.services_of(type)
    return services.node, services.at


def between_renewals(
    log: Readings, node: Ints, worn: Flags, renewals: tuple[Ints, Floats]
) -> tuple[Ints, Floats, Floats]:
    """How many renewals in all come before each reading, and the times of its node's on each side."""
    keys = series_key(*renewals)
    renewed_node, renewed_at = np.append(renewals[0], -1), np.append(renewals[1], np.nan)
    passed = np.searchsorted(keys, series_key(node, log.at), side="right")
    # Where the clock cannot tell which came first, a worn reading is the old unit's.
    at = renewed_at[passed - 1]
    unsure = (renewed_node[passed - 1] == node) & ((at == log.at) | (at == np.floor(log.at))) & worn
    passed[unsure] = np.searchsorted(keys, series_key(node[unsure], at[unsure]))
    before = np.where(renewed_node[passed - 1] == node, renewed_at[passed - 1], -np.inf)
    return passed, before, np.where(renewed_node[passed] == node, renewed_at[passed], np.inf)
