"""What the intervals buy against the regulation, at the rates of the whole log."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import gammaincinv

from depot.planning.intervals.choice import PRICE_RANGE, regulation_cycles
from depot.planning.intervals.cycles import CycleOptions, VisitCycles
from depot.planning.intervals.risks import NodeRisks
from depot.planning.stored import Bounded, Gain, WhatIfPoint
from depot.planning.workshop import Workshop
from reliability.analysis.types import TypeResult
from reliability.methods.arrays import YEAR_DAYS, Floats, Ints
from reliability.methods.curves import DRAWS

# Multiples of the usual price. Intervals grow about as its square root.
WHAT_IF_PRICES = 1.3 ** np.arange(-5, 8)


@dataclass(frozen=True)
class YearlyFailures:
    """Failures a year by type. Nodes' own rates say only how a type's failures are shared among them.

    A figure with its doubt is a row of its expected value, followed by equally likely draws.
    """

    risks: NodeRisks
    types: list[TypeResult]
    confidence: float = 0.9

    @cached_property
    def counts(self) -> Ints:
        return np.bincount(self.risks.type, minlength=len(self.types))

    @cached_property
    def _rows(self) -> list[Ints]:
        return np.split(np.argsort(self.risks.type, kind="stable"), np.cumsum(self.counts)[:-1])

    @cached_property
    def _orders(self) -> Ints:
        """For each type, two shuffles of the draws: its rate and its curve err independently."""
        ordered = np.tile(np.arange(DRAWS), (len(self.types), 2, 1))
        return np.random.default_rng(0).permuted(ordered, axis=2)

    @cached_property
    def rates(self) -> Floats:
        """One node's failures a year at the gaps on record, for each type."""
        rows = []
        for result, (order, _) in zip(self.types, self._orders, strict=True):
            per_year = result.rates.incidents_per_year
            spread = gammaincinv(max(result.rates.failures, 0.5), (order + 0.5) / DRAWS)
            rows.append(per_year * result.inspection.effect.return_share * np.r_[1, spread / spread.mean()])
        return np.array(rows).reshape(-1, DRAWS + 1)

    def of_node(self, type: int, days: Floats) -> Floats:
        """For a node at its type's rate: a row for each interval."""
        curve = self.risks.curves.each[type]
        draws = curve.draws(days)[self._orders[type, 1] % len(curve.sudden_share)]
        return self.rates[type] * np.vstack([curve.at(days), draws]).T

    def failures(self, spacing: Floats) -> Floats:
        """For each type, with its nodes seen at those mean gaps. An uninspected one stays as it is."""
        totals = self.rates * np.array([result.rates.nodes for result in self.types])[:, None]
        for type in np.flatnonzero(self.counts).tolist():
            rows = self._rows[type]
            days, which = np.unique(spacing[rows], return_inverse=True)
            shares = np.bincount(which, self.risks.coming_rate[rows] + 1e-100)
            totals[type] = len(rows) * shares / shares.sum() @ self.of_node(type, days)
        return totals

    def bounds(self, figures: Floats) -> tuple[Floats, Floats]:
        tail = (1 - self.confidence) / 2
        lower, upper = np.quantile(figures[..., 1:], [tail, 1 - tail], axis=-1)
        return np.minimum(lower, figures[..., 0]), np.maximum(upper, figures[..., 0])

    def bounded(self, figure: Floats) -> Bounded:
        lower, upper = self.bounds(figure)
        return {"value": float(figure[0]), "lower": float(lower), "upper": float(upper)}


def gain_of(yearly: YearlyFailures, chosen: VisitCycles, realised: VisitCycles, workshop: Workshop) -> Gain:
    risks = yearly.risks
    present = regulation_cycles(risks, workshop)
    planned, regulated = (yearly.failures(cycles.spacing).sum(axis=0) for cycles in (realised, present))
    known = bool(risks.regulated.any())
    comparable = known and risks.judged.any() and regulated[0] > 0
    effects = [yearly.types[type].inspection.effect for type in np.flatnonzero(yearly.counts)]
    return {
        "failures": yearly.bounded(planned),
        "regulation_failures": yearly.bounded(regulated) if known else None,
        "saved": yearly.bounded(regulated - planned) if comparable else None,
        "saved_share": yearly.bounded(1 - planned / regulated) if comparable else None,
        "hours": workshop.hours(realised.minutes.sum()),
        "regulation_hours": workshop.hours(present.minutes.sum()) if known else None,
        "visits": realised.visits_per_day / workshop.working_share,
        "regulation_visits": present.visits_per_day / workshop.working_share if known else None,
        "vehicle_days": realised.visits_per_day * YEAR_DAYS,
        "regulation_vehicle_days": present.visits_per_day * YEAR_DAYS if known else None,
        "keeps_calendar": known and bool(np.allclose(chosen.spacing, present.spacing)),
        "incidents": sum(result.rates.incidents for result in yearly.types),
        "timed_failures": sum(effect.timed_failures for effect in effects),
        "evidence": dict(Counter(effect.evidence for effect in effects)),
    }


def what_if_curve(yearly: YearlyFailures, workshop: Workshop) -> list[WhatIfPoint]:
    """The fewest failures for other numbers of hours, from the least that the limits allow, given room."""
    risks = yearly.risks
    if not risks.judged.any():
        return []
    options = CycleOptions(risks, workshop)
    prices = [PRICE_RANGE[1] * risks.failure_cost.mean(), *(_usual_price(risks) * WHAT_IF_PRICES[::-1])]
    points: list[WhatIfPoint] = []
    for price in prices:
        cycles = options.cheapest(price)
        # Rounded up, so that the point can be bought for the hours that it shows.
        hours = float(np.ceil(workshop.hours(cycles.minutes.sum()) * 100 - 1e-6) / 100)
        if not points or hours > 1.02 * points[-1]["hours"]:
            failures = yearly.bounded(yearly.failures(cycles.spacing).sum(axis=0))
            points.append(
                {
                    "hours": hours,
                    "failures": failures,
                    "visits": cycles.visits_per_day / workshop.working_share,
                }
            )
    return points


def _usual_price(risks: NodeRisks) -> float:
    """The price of a minute at which the present intervals are, on the whole, already the best."""
    days = np.where(risks.regulated, risks.regulation, risks.longest)
    harm = risks.failure_cost @ (risks.failures_per_day(1.1 * days) - risks.failures_per_day(days))
    return max(float(harm / (risks.minutes / days * (1 - 1 / 1.1)).sum()), 1e-12)
