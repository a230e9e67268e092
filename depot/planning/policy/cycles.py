"""Intervals that share visits: a vehicle comes in on a cycle, and each node is seen every so many visits.

For a price of a minute's labour, the least Σ cost of failures + price · minutes is found for each vehicle
alone, by trying every cycle.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import gammainc

from depot.planning.policy.needs import Needs
from depot.planning.workshop import Workshop
from reliability.methods.arrays import Flags, Floats

WHOLE_CYCLES = (*range(1, 15), 16, 18, 21, 24, 28, 32, 37, 44, 56, 74, 112)
# 3.5 is twice a week, with gaps of 4 and 3 days: it suits a norm of 4 days and a floor of 7 together.
UNEVEN_CYCLES = (7 / 4, 7 / 3, 5 / 2, 7 / 2, 9 / 2)
# Each change brings jobs forward once, so it must save this share of the vehicle's, or the node's, labour.
NEW_CYCLE_SHARE, NEW_INTERVAL_SHARE = 0.015, 0.03
_ROUNDING = 1e-9
_DELAYS = np.geomspace(1e-4, 25, 2000)
_SAVINGS = gammainc(2, _DELAYS)


@dataclass(frozen=True)
class Rota:
    interval: Floats  # for each node, in whole days
    spacing: Floats  # the mean gap that follows from it
    cycle: Floats  # for each vehicle
    minutes: Floats  # for each vehicle and calendar day, with the overhead of its visits

    @property
    def visits_per_day(self) -> float:
        return float((1 / self.cycle).sum())

    def mixed(self, other: "Rota", vehicles: Flags, needs: Needs) -> "Rota":
        """With those vehicles on the other rota."""
        nodes = vehicles[needs.owner]
        return Rota(
            np.where(nodes, other.interval, self.interval),
            np.where(nodes, other.spacing, self.spacing),
            np.where(vehicles, other.cycle, self.cycle),
            np.where(vehicles, other.minutes, self.minutes),
        )


def ideal_interval(needs: Needs, price: float) -> Floats:
    """The minimum of cost · λ · b(τ) + price · minutes/τ; inf where inspecting never pays.

    With x = τ/h, it lies where 1 − (1 + x)·e^(−x) = price · minutes / (cost · λ · h).
    """
    worth = needs.failure_cost * needs.threats_per_day * needs.delay
    share = price * needs.minutes / np.maximum(worth, 1e-100)
    return np.where(share < _SAVINGS[-1], needs.delay * np.interp(share, _SAVINGS, _DELAYS), np.inf)


class Cycles:
    """The cycles (rows) that are open to each vehicle (columns), and the multiples open to each node."""

    def __init__(self, needs: Needs, workshop: Workshop) -> None:
        self.needs, self.visit_minutes = needs, workshop.visit_minutes
        # An interval shorter than the weekend cannot be kept over it, whatever the cycle.
        longest = np.maximum(needs.longest, workshop.longest_break_days)
        self.cycles = _candidates(np.minimum.reduceat(longest, needs.firsts), workshop)
        self.node_cycles = self.cycles[:, needs.owner]
        self.fewest = np.ceil(needs.shortest / self.node_cycles - _ROUNDING)
        self.most = np.floor(longest / self.node_cycles + _ROUNDING)
        self.unfit = np.logical_or.reduceat(self.fewest > self.most, needs.firsts, axis=1)
        self.switching = _differs(self.cycles, needs.settled_cycle[needs.firsts])

    def cheapest(self, price: float, visit_surcharge: float = 0) -> Rota:
        """The surcharge, in minutes, makes visits dearer than they are, where bays are scarce."""
        needs = self.needs
        below = np.floor(ideal_interval(needs, price) / self.node_cycles)
        options = [
            np.maximum(np.minimum(turns, self.most), self.fewest) * self.node_cycles
            for turns in (below, below + 1)
        ]
        short, long = (self._node_cost(days, price) for days in options)
        cost = np.add.reduceat(np.minimum(short, long), needs.firsts, axis=1)
        cost += price * (self.visit_minutes + visit_surcharge + 1e-3) / self.cycles
        spacings = np.where(short < long, *options)
        minutes = (
            np.add.reduceat(needs.minutes / spacings, needs.firsts, axis=1) + self.visit_minutes / self.cycles
        )
        cost += price * NEW_CYCLE_SHARE * minutes * self.switching
        best = np.where(self.unfit, np.inf, cost).argmin(axis=0)
        spacing, chosen = spacings[best[needs.owner], np.arange(len(needs))], (best, np.arange(len(best)))
        interval = np.minimum(np.ceil(spacing - _ROUNDING), needs.longest)
        return Rota(interval, spacing, self.cycles[chosen], minutes[chosen])

    def _node_cost(self, days: Floats, price: float) -> Floats:
        needs = self.needs
        # Under a new cycle every interval is new, and the cycle's own charge covers them.
        changed = _differs(days, needs.settled_spacing) & ~self.switching[:, needs.owner]
        labour = needs.minutes / days * (1 + NEW_INTERVAL_SHARE * changed)
        return needs.failure_cost * needs.failures_per_day(days) + price * labour


def _differs(days: Floats, settled: Floats) -> Flags:
    return np.abs(days - settled) > 1e-3


def _candidates(longest: Floats, workshop: Workshop) -> Floats:
    """A cycle of one day fits any limits. The last row is the longest cycle that each vehicle allows."""
    shared = {1.0, *(workshop.mean_gap(days) for days in WHOLE_CYCLES)}
    if workshop.working_share == 1:
        shared.update(UNEVEN_CYCLES)
    own = {days: workshop.mean_gap(int(days)) for days in set(longest.tolist())}
    rows = [np.full(len(longest), cycle) for cycle in sorted(shared) if cycle <= longest.max()]
    return np.array([*rows, [own[days] for days in longest.tolist()]])
