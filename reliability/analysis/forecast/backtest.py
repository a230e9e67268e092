"""Forecasts made again at past dates, from the records known then, and scored on the four weeks after."""

from dataclasses import replace
from datetime import date
from typing import Any

import numpy as np

from reliability.analysis.forecast.origins import origins
from reliability.analysis.forecast.own_rates import own_rates
from reliability.analysis.forecast.record import first_seen
from reliability.analysis.types import TypeResult, analyse_types
from reliability.history import History, to_date
from reliability.methods.arrays import Floats, Ints
from reliability.methods.forecast.scoring import Tally, baseline, group_rate, scores, tally
from reliability.methods.forecast.trials import AHEAD_DAYS
from reliability.storable import plain

METHODS = ("forecast", "baseline", "one_rate")
# The services of so many days show how often a node is being inspected.
PRACTICE_DAYS = 180

# Plain JSON: what `score_origin` found.
Scored = dict[str, Any]


def known_at(history: History, day: float) -> tuple[History, Ints]:
    """The history at the start of that day, and which of today's vehicles it holds.

    A vehicle that entered service later, or was first named by a later record, was not known.
    """
    past = history.until(day)
    known = (first_seen(past) < day) & ~(past.vehicles.entered > day)
    index, logs = np.cumsum(known) - 1, {}
    for name in ("incidents", "services", "odometer", "readings", "absences"):
        log = getattr(past, name)
        log = log.take(known[log.vehicle])
        logs[name] = replace(log, vehicle=index[log.vehicle])
    return replace(past, vehicles=past.vehicles.take(known), **logs), np.flatnonzero(known)


def forecasts(past: History) -> dict[str, Floats]:
    """By each method, the failures expected in four weeks of each type (row) on each vehicle (column)."""
    nodes, log = past.nodes, past.counted_incidents
    types = analyse_types(past, detail=False)
    shares = np.concatenate([_failure_shares(past, type, result) for type, result in enumerate(types)])
    failed, days = log.take(log.failure), past.exposed_days(nodes.vehicle)
    counts = np.bincount(failed.node, minlength=len(nodes)).astype(float)
    per_day = {
        "forecast": own_rates(past, types, AHEAD_DAYS)[0].per_day * shares,
        "baseline": baseline(failed.node, past.end - failed.at, days, nodes.type),
        "one_rate": group_rate(counts, days, nodes.type),
    }
    return {
        name: _table(past, nodes.type, nodes.vehicle, rate * AHEAD_DAYS) for name, rate in per_day.items()
    }


def _table(history: History, type: Ints, vehicle: Ints, values: Floats) -> Floats:
    table = np.zeros((len(history.types), len(history.vehicles)))
    np.add.at(table, (type, vehicle), values)
    return table


def _failure_shares(past: History, type: int, result: TypeResult) -> Floats:
    """For each node of the type, the share of defects that become failures if it is serviced as lately."""
    own, effect = past.nodes_of(type), result.inspection.effect
    shares = np.full(own.stop - own.start, effect.return_share)
    if effect.source != "timing":
        return shares
    services = past.services_of(type)
    recent = (np.diff(services.node) == 0) & (services.at[1:] > past.end - PRACTICE_DAYS)
    node, gaps = services.node[1:][recent] - own.start, np.diff(services.at)[recent]
    failing = effect.return_share * effect.curve.at(gaps)
    days = np.bincount(node, gaps, len(shares))
    return np.divide(np.bincount(node, gaps * failing, len(shares)), days, out=shares, where=days > 0)


def score_origin(history: History, day: float) -> Scored:
    past, known = known_at(history, day)
    log = history.counted_incidents
    log = log.take(log.failure & (log.at >= day) & (log.at < day + AHEAD_DAYS))
    working, tallies = past.present(day)[:, 0], {}
    observed = _table(history, log.type, log.vehicle, np.ones(len(log)))[:, known[working]]
    if carried := (past.quantities[:, working] > 0).any():
        cells = (past.quantities[:, working] > 0) | (observed > 0)
        for name, table in forecasts(past).items():
            expected = table[:, working]
            tallies[name] = {
                "vehicles": tally(observed.sum(axis=0), expected.sum(axis=0)),
                "nodes": tally(observed[cells], expected[cells]),
            }
    scored = int(observed.sum()) if carried else 0
    facts = {
        "date": to_date(day),
        "vehicles": working.sum(),
        "observed": scored,
        "unscored": len(log) - scored,
    }
    return plain(facts | {"tallies": tallies})


def summary(scored: list[Scored]) -> dict[str, Any] | None:
    """The result of a backtest, as `depot backtest` prints it; None if no origin had a vehicle to score."""
    usable = [origin for origin in scored if origin["tallies"]]
    if not usable:
        return None

    def by(level: str) -> dict[str, Any]:
        tallies = {name: [Tally(**origin["tallies"][name][level]) for origin in usable] for name in METHODS}
        return {name: scores(tallies[name], tallies["one_rate"]) for name in METHODS}

    return {
        "days": AHEAD_DAYS,
        "observed": sum(origin["observed"] for origin in usable),
        "unscored": sum(origin["unscored"] for origin in scored),
        **by("vehicles"),
        "by_node": by("nodes"),
        "origins": [
            {key: origin[key] for key in ("date", "vehicles", "observed")}
            | {name: sum(origin["tallies"][name]["vehicles"]["predicted"]) for name in METHODS}
            for origin in usable
        ],
    }


def backtest(history: History, since: date | None = None) -> dict[str, Any] | None:
    return summary([score_origin(history, day) for day in origins(history, since)])
