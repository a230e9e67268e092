"""What the intervals buy against the regulation, at the rates of the whole log."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import gammaincinv

from depot.planning.intervals.choice import PRICE_RANGE, Choice, regulation_rota
from depot.planning.intervals.cycles import Cycles
from depot.planning.intervals.needs import Needs
from depot.planning.shapes import Bounded, Gain, WhatIfPoint
from depot.planning.workshop import Workshop
from reliability.analysis.types import TypeResult
from reliability.methods.arrays import YEAR_DAYS, Floats, Ints
from reliability.methods.curves import DRAWS

# Multiples of the usual price. Intervals grow about as its square root.
WHAT_IF_PRICES = 1.3 ** np.arange(-5, 8)


@dataclass(frozen=True)
class Ledger:
    """Failures a year by type. Nodes' own rates say only how a type's failures are shared among them.

    A figure with its doubt is a row of its expected value, followed by equally likely draws.
    """

    needs: Needs
    types: list[TypeResult]
    confidence: float = 0.9

    @cached_property
    def counts(self) -> Ints:
        return np.bincount(self.needs.type, minlength=len(self.types))

    @cached_property
    def _rows(self) -> list[Ints]:
        return np.split(np.argsort(self.needs.type, kind="stable"), np.cumsum(self.counts)[:-1])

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
        curve = self.needs.curves.each[type]
        draws = curve.draws(days)[self._orders[type, 1] % len(curve.sudden_share)]
        return self.rates[type] * np.vstack([curve.at(days), draws]).T

    def failures(self, spacing: Floats) -> Floats:
        """For each type, with its nodes seen at those mean gaps. An uninspected one stays as it is."""
        totals = self.rates * np.array([result.rates.nodes for result in self.types])[:, None]
        for type in np.flatnonzero(self.counts).tolist():
            rows = self._rows[type]
            days, which = np.unique(spacing[rows], return_inverse=True)
            shares = np.bincount(which, self.needs.coming_rate[rows] + 1e-100)
            totals[type] = len(rows) * shares / shares.sum() @ self.of_node(type, days)
        return totals

    def bounds(self, figures: Floats) -> tuple[Floats, Floats]:
        tail = (1 - self.confidence) / 2
        lower, upper = np.quantile(figures[..., 1:], [tail, 1 - tail], axis=-1)
        return np.minimum(lower, figures[..., 0]), np.maximum(upper, figures[..., 0])

    def bounded(self, figure: Floats) -> Bounded:
        lower, upper = self.bounds(figure)
        return {"value": float(figure[0]), "lower": float(lower), "upper": float(upper)}


def gain_of(ledger: Ledger, choice: Choice, workshop: Workshop) -> Gain:
    needs = ledger.needs
    present = regulation_rota(needs, workshop)
    planned, regulated = (ledger.failures(rota.spacing).sum(axis=0) for rota in (choice.rota, present))
    known = bool(needs.regulated.any())
    comparable = known and needs.judged.any() and regulated[0] > 0
    effects = [ledger.types[type].inspection.effect for type in np.flatnonzero(ledger.counts)]
    return {
        "failures": ledger.bounded(planned),
        "regulation_failures": ledger.bounded(regulated) if known else None,
        "saved": ledger.bounded(regulated - planned) if comparable else None,
        "saved_share": ledger.bounded(1 - planned / regulated) if comparable else None,
        "hours": workshop.hours(choice.rota.minutes.sum()),
        "regulation_hours": workshop.hours(present.minutes.sum()) if known else None,
        "visits": choice.rota.visits_per_day / workshop.working_share,
        "regulation_visits": present.visits_per_day / workshop.working_share if known else None,
        "vehicle_days": choice.rota.visits_per_day * YEAR_DAYS,
        "regulation_vehicle_days": present.visits_per_day * YEAR_DAYS if known else None,
        "keeps_calendar": known and bool(np.allclose(choice.rota.spacing, present.spacing)),
        "incidents": sum(result.rates.incidents for result in ledger.types),
        "timed_failures": sum(effect.timed_failures for effect in effects),
        "evidence": dict(Counter(effect.evidence for effect in effects)),
    }


def what_if_curve(ledger: Ledger, choice: Choice, workshop: Workshop) -> list[WhatIfPoint]:
    """The fewest failures for other numbers of hours, from the least that the limits allow upward."""
    needs = ledger.needs
    if not needs.judged.any():
        return []
    cycles = Cycles(needs, workshop)
    prices = [PRICE_RANGE[1] * needs.failure_cost.mean(), *(_usual_price(needs) * WHAT_IF_PRICES[::-1])]
    points: list[WhatIfPoint] = []
    for price in prices:
        rota = cycles.cheapest(price, choice.visit_surcharge)
        # Rounded up, so that the point can be bought for the hours that it shows.
        hours = float(np.ceil(workshop.hours(rota.minutes.sum()) * 100 - 1e-6) / 100)
        if not points or hours > 1.02 * points[-1]["hours"]:
            failures = ledger.bounded(ledger.failures(rota.spacing).sum(axis=0))
            points.append(
                {"hours": hours, "failures": failures, "visits": rota.visits_per_day / workshop.working_share}
            )
    return points


def _usual_price(needs: Needs) -> float:
    """The price of a minute at which the present intervals are, on the whole, already the best."""
    days = np.where(needs.regulated, needs.regulation, needs.longest)
    harm = needs.failure_cost @ (needs.failures_per_day(1.1 * days) - needs.failures_per_day(days))
    return max(float(harm / (needs.minutes / days * (1 - 1 / 1.1)).sum()), 1e-12)
