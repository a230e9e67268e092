"""Intervals that share visits: a vehicle comes in on a cycle, and each node is seen every so many visits.

For a price of a minute's labour, the least Σ cost of failures + price · minutes is found for each vehicle
alone, by trying every cycle.
"""

from dataclasses import dataclass

import numpy as np

from depot.planning.intervals.harm import Harm
from depot.planning.intervals.limits import LONGEST_DAYS
from depot.planning.intervals.risks import NodeRisks
from depot.planning.workshop import Workshop
from reliability.methods.arrays import Flags, Floats, Ints

WHOLE_CYCLES = (*range(1, 15), 16, 18, 21, 24, 28, 32, 37, 44, 56, 74, 112, 182, 365)
# As gaps in days. It suits a norm of 4 days and a floor of 7 together.
TWICE_WEEKLY = (4, 3)
Gaps = tuple[int, ...]
_ROUNDING = 1e-9


@dataclass(frozen=True)
class VisitCycles:
    interval: Floats  # for each node, in whole days
    spacing: Floats  # the mean gap that follows from it
    cycle: Floats  # for each vehicle
    minutes: Floats  # for each vehicle and calendar day, with the overhead of its visits

    @property
    def visits_per_day(self) -> float:
        return float((1 / self.cycle).sum())

    def mixed(self, other: "VisitCycles", vehicles: Flags, risks: NodeRisks) -> "VisitCycles":
        """With those vehicles on the other cycles."""
        nodes = vehicles[risks.owner]
        return VisitCycles(
            np.where(nodes, other.interval, self.interval),
            np.where(nodes, other.spacing, self.spacing),
            np.where(vehicles, other.cycle, self.cycle),
            np.where(vehicles, other.minutes, self.minutes),
        )


class CycleOptions:
    """The cycles (rows) that are open to each vehicle (columns), and the multiples open to each node."""

    def __init__(self, risks: NodeRisks, workshop: Workshop) -> None:
        self.risks, self.visit_minutes = risks, workshop.visit_minutes
        # An interval shorter than the weekend cannot be kept over it, whatever the cycle.
        longest = np.clip(risks.longest, workshop.longest_break_days, LONGEST_DAYS)
        patterns, self.pattern = _candidates(
            np.minimum.reduceat(np.minimum(risks.longest, longest), risks.firsts), workshop
        )
        days = np.arange(int(longest.max()) + 1)
        self.spans = np.array([_spans(gaps, len(days)) for gaps in patterns])
        self.cycles = np.array([sum(gaps) / len(gaps) for gaps in patterns])[self.pattern]
        self.node_cycles = self.cycles[:, risks.owner]
        within = np.array([np.searchsorted(spans, days, "right") - 1 for spans in self.spans])
        most = within[self.pattern[:, risks.owner], longest.astype(int)]
        # Closed days may leave no gap between the floor and the ceiling; the longest there is will do.
        ceilings, which = np.unique(longest.astype(int), return_inverse=True)
        possible = np.array([workshop.mean_gap(each) for each in ceilings.tolist()])[which]
        fewest = np.ceil(np.minimum(risks.shortest, possible) / self.node_cycles - _ROUNDING)
        self.most = np.maximum(most, 1)
        self.fewest = np.minimum(fewest, self.most)
        # A node whose ceiling is under its floor is inspected without adjusting on any cycle.
        too_soon = (fewest > most) & (risks.floor <= risks.longest)
        broken = np.add.reduceat(np.where(most < 1, np.inf, too_soon), risks.firsts, axis=1)
        self.unfit = broken > broken.min(axis=0)

    def cheapest(self, price: float) -> VisitCycles:
        return self.best(Harm(self.risks), price * self.risks.minutes, price * (self.visit_minutes + 1e-3))

    def best(self, harm: Harm, job_cost: Floats, visit_cost: Floats | float) -> VisitCycles:
        """The costs are for each node and each vehicle, and may have a row for each cycle."""
        risks = self.risks
        below = np.floor(harm.ideal(job_cost) / self.node_cycles)
        options = [
            risks.between_packages(np.maximum(np.minimum(turns, self.most), self.fewest) * self.node_cycles)
            for turns in (below, below + 1)
        ]
        short, long = (harm.per_day(days) + job_cost / days for days in options)
        cost = np.add.reduceat(np.minimum(short, long), risks.firsts, axis=1)
        spacings = np.where(short < long, *options)
        # A package may cut a cycle short.
        cycles = np.minimum(self.cycles, np.minimum.reduceat(spacings, risks.firsts, axis=1))
        cost += visit_cost / cycles
        minutes = (
            np.add.reduceat(risks.minutes / spacings + risks.rounds.mandatory_minutes, risks.firsts, axis=1)
            + self.visit_minutes / cycles
        )
        best = np.where(self.unfit, np.inf, cost).argmin(axis=0)
        spacing, chosen = spacings[best[risks.owner], np.arange(len(risks))], (best, np.arange(len(best)))
        visits_apart = np.rint(spacing / self.cycles[chosen][risks.owner]).astype(int)
        interval = np.clip(
            self.spans[self.pattern[chosen][risks.owner], visits_apart], risks.shortest, risks.longest
        )
        interval = np.where(np.isfinite(risks.rounds.mandatory_days), np.ceil(spacing - _ROUNDING), interval)
        return VisitCycles(interval, spacing, cycles[chosen], minutes[chosen])


def _candidates(longest: Floats, workshop: Workshop) -> tuple[list[Gaps], Ints]:
    """The patterns of visits, and which of them each row holds for each vehicle.

    The last row is the longest cycle that the vehicle allows, and alone may be shorter than a break.
    """
    whole = {tuple(workshop.gaps(days)) for days in WHOLE_CYCLES if days >= workshop.longest_break_days}
    every = sorted(
        whole | ({TWICE_WEEKLY} if workshop.working_share == 1 else set()),
        key=lambda gaps: (np.mean(gaps), gaps),
    )
    shared = [gaps for gaps in every if max(gaps) <= longest.max()]
    own, which = np.unique(longest.astype(int), return_inverse=True)
    rows = [np.full(len(longest), index) for index in range(len(shared))]
    patterns = [*shared, *(tuple(workshop.gaps(days)) for days in own.tolist())]
    return patterns, np.array([*rows, len(shared) + which])


def _spans(gaps: Gaps, count: int) -> Floats:
    """The interval that a node needs if it is to be seen only at every k-th visit, for k from 0."""
    days = np.cumsum(np.resize(gaps, count + len(gaps)), dtype=float)
    return np.max([days[first:][:count] - days[first] for first in range(len(gaps))], axis=0)
