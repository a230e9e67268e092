"""What a dispatcher would notice in a node's log: its last year, a repeat failure, a rate that jumped."""

from typing import Any

import numpy as np
from scipy.special import betainc

from reliability.analysis.quality import DUPLICATE_MINUTES
from reliability.history import Action, History, to_date
from reliability.methods.arrays import Floats, series_key

RECORD_DAYS, RECENT_DAYS = 365, 28
# A failure is a repeat if it comes sooner after a repair than nine in ten of the type's incidents would.
REPEAT_SHARE, REPEAT_DAYS = 0.1, (7, 30)
# A rate has jumped if chance would give so many recent incidents once in a thousand times.
JUMP_CHANCE, JUMP_LEAST = 0.001, 3
LAST_YEAR, BEFORE_A_JUMP, EVER = range(3)

ByNode = dict[int, dict[str, Any]]


def counts_since(history: History, since: float) -> tuple[Floats, Floats]:
    """Each node's incidents and days of exposure."""
    nodes, log = history.nodes, history.counted_incidents
    counts = np.bincount(log.node[log.at >= since], minlength=len(nodes)).astype(float)
    return counts, history.exposed_days(np.arange(len(history.vehicles)), since)[nodes.vehicle]


def type_rate(history: History, counts: Floats, days: Floats) -> Floats:
    """For each node, its type's incidents a day."""
    type = history.nodes.type
    return (np.bincount(type, counts) / np.maximum(np.bincount(type, days), 1))[type]


def usual_rates(history: History) -> Floats:
    """For each node, its type's incidents a day in the columns `LAST_YEAR`, `BEFORE_A_JUMP` and `EVER`."""
    year, longer, recent, ever = (
        np.array(counts_since(history, history.end - days))
        for days in (RECORD_DAYS, RECENT_DAYS + RECORD_DAYS, RECENT_DAYS, history.end - history.start)
    )
    before = np.maximum(type_rate(history, *longer - recent), type_rate(history, *longer))
    return np.c_[type_rate(history, *year), before, type_rate(history, *ever)]


def jumped_rates(history: History, usual_per_day: Floats) -> ByNode:
    all_counts, all_days = counts_since(history, history.end - RECENT_DAYS - RECORD_DAYS)
    counts, days = counts_since(history, history.end - RECENT_DAYS)
    before, before_days = all_counts - counts, all_days - days
    # The node's earlier rate is itself unsure: a gamma law, with its type's rate worth one incident.
    rate = np.maximum(usual_per_day[:, BEFORE_A_JUMP], 1e-9)
    node = np.flatnonzero((counts >= JUMP_LEAST) & (before_days >= RECENT_DAYS))
    shape, known_days = before[node] + 1, before_days[node] + 1 / rate[node]
    jumped = betainc(counts[node], shape, days[node] / (days[node] + known_days)) < JUMP_CHANCE
    usual = shape / known_days * days[node]
    return {
        int(index): {"incidents": int(counts[index]), "usual": round(float(expected), 3)}
        for index, expected in zip(node[jumped], usual[jumped], strict=True)
    }


def repeat_failures(history: History, usual_per_day: Floats) -> ByNode:
    """Each node's newest recent failure that came soon after a repair or a replacement."""
    log = history.counted_incidents
    failures = log.take(log.failure & (log.at >= history.end - RECENT_DAYS))
    repairs, failed = _repair_keys(history), series_key(failures.node, failures.at)
    # A second entry within minutes is more likely the same failure logged twice.
    after_days = failed - repairs[np.searchsorted(repairs, failed - DUPLICATE_MINUTES / 1440 - 1e-5) - 1]
    rate = usual_per_day[failures.node, EVER]
    soon = after_days <= np.clip(REPEAT_SHARE / np.maximum(rate, 1e-9), *REPEAT_DAYS)
    return {
        int(node): {"on": to_date(at).isoformat(), "after_days": int(at) - int(at - days + 1e-5)}
        for node, at, days in zip(failures.node[soon], failures.at[soon], after_days[soon], strict=True)
    }


def _repair_keys(history: History) -> Floats:
    log, services = history.counted_incidents, history.services
    since = history.end - RECENT_DAYS - REPEAT_DAYS[1]
    mends = np.isin(services.action, [Action.REPAIR, Action.REPLACEMENT])
    work = services.take(mends & (services.type >= 0) & (services.at >= since))
    node = history.node_index(work.type, work.vehicle, work.position)
    keys = np.r_[-np.inf, series_key(log.node, log.at)[log.at >= since], series_key(node, work.at)]
    return np.sort(keys)
