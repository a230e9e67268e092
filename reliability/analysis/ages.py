"""How old each node is, and how many incidents its type's life law expects of it."""

from typing import Any

import numpy as np

from reliability.analysis.life.spells import BELIEVED_FROM_ENTRY, spells_of
from reliability.analysis.life.summary import LifeSummary
from reliability.analysis.types import TypeResult
from reliability.history import History
from reliability.methods.arrays import YEAR_DAYS, Floats
from reliability.methods.life.laws import Weibull
from reliability.methods.life.renewal import expected_renewals, expected_repairs


def node_ages(history: History, types: list[TypeResult]) -> Floats:
    """For each of `History.nodes`, its virtual age now in its law's unit; NaN where it is unknown."""
    ages = np.full(len(history.nodes), np.nan)
    for type, result in enumerate(types):
        if result.lives.law:
            ages[history.nodes_of(type)] = _ages(history, type, result.lives)[0]
    return ages


def expected_incidents(history: History, types: list[TypeResult], days: Any, new: bool = False) -> Floats:
    """For each of `History.nodes`, the expected count of incidents over the coming days.

    Where age does not matter or is unknown, that is the type's rate times the days. With `new`, the
    count is that of a part fitted today. Several spans of days give a row for each.
    """
    rates = np.array([result.rates.incidents_per_year for result in types], float)
    counts = np.multiply.outer(days, rates[history.nodes.type] / YEAR_DAYS)
    for type, result in enumerate(types):
        lives, nodes = result.lives, history.nodes_of(type)
        if lives.node_law or lives.law not in (None, "exponential"):
            by_age = _by_age(history, type, lives, np.atleast_1d(days), new).reshape(counts[..., nodes].shape)
            counts[..., nodes] = np.where(np.isfinite(by_age), by_age, counts[..., nodes])
    return counts


def _by_age(history: History, type: int, lives: LifeSummary, days: Floats, new: bool) -> Floats:
    daily = history.mileage.km_per_day[history.nodes.vehicle[history.nodes_of(type)]]
    ahead = np.outer(days, daily if lives.unit == "km" else np.ones(len(daily)))
    age, since_repair = (
        np.broadcast_to(each * (not new), ahead.shape) for each in _ages(history, type, lives)
    )
    # A vehicle that has stood of late may run again tomorrow, so it keeps the type's rate.
    known, own = ~np.isnan(age) & (ahead > 0), lives.node_law
    law = Weibull(own.shape, own.scale) if own else lives.fitted
    counts = np.full(age.shape, np.nan)
    if own and own.restored < 1:
        counts[known] = expected_repairs(law, own.restored, age[known], since_repair[known], ahead[known])
    else:
        counts[known] = expected_renewals(law, age[known], ahead[known])
    return counts


def _ages(history: History, type: int, lives: LifeSummary) -> tuple[Floats, Floats]:
    """For the type's nodes: the virtual age, and the age since the last repair."""
    spells, window = spells_of(history, type, lives.unit)
    last = spells.take(spells.stop == np.inf)
    now = window.clock(last.node, history.nodes.end[history.nodes_of(type)])
    since_repair = last.carried + np.maximum(now - last.origin, 0)
    if len(history.idle):
        # Since its watch ended, a node that fails often will have had incidents that nobody logged.
        first, watched = window.edges
        per_unit = spells.ended.sum() / (np.nansum(watched - first) or np.inf)
        idle = history.idle.holds(window.vehicle, history.end - 0.5)
        since_repair[idle & ((now - watched) * per_unit > BELIEVED_FROM_ENTRY)] = np.nan
    left = 1 - lives.node_law.restored if lives.node_law else 0
    return since_repair + (left * last.worn if left else 0), since_repair
