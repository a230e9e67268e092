"""What the intervals buy against the regulation, at the rates of the whole log."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from depot.planning.intervals.choice import PRICE_RANGE, Choice, regulation_rota
from depot.planning.intervals.cycles import Cycles, Rota
from depot.planning.intervals.needs import Needs
from depot.planning.shapes import Bounded, Gain, WhatIfPoint
from depot.planning.workshop import Workshop
from reliability.analysis.types import TypeResult
from reliability.methods.arrays import Floats
from reliability.methods.delay import surfacing_share

BOUNDS = ("value", "lower", "upper")
# Multiples of the usual price. Intervals grow about as its square root.
WHAT_IF_PRICES = 1.3 ** np.arange(-5, 8)


@dataclass(frozen=True)
class Ledger:
    """Failures a year by type. Nodes' own rates say only how a type's failures are shared among them."""

    needs: Needs
    types: list[TypeResult]

    @cached_property
    def counts(self) -> Floats:
        return np.bincount(self.needs.type, minlength=len(self.types)).astype(float)

    @cached_property
    def _shares(self) -> Floats:
        rates = self.needs.threats_per_day + 1e-100
        return rates / np.bincount(self.needs.type, rates)[self.needs.type]

    def _estimates(self, part: str, key: str, bound: str) -> Floats:
        return np.array([(result[part][key] or {}).get(bound) or 0 for result in self.types], float)

    def threats(self, bound: str = "value") -> Floats:
        """For one node of each type."""
        share = self._estimates("inspection", "failure_share", "value")
        return self._estimates("rates", "per_year", bound) * share

    def failures(self, rota: Rota, rate: str = "value", delay: str = "value") -> Floats:
        delays = self._estimates("inspection", "delay_days", delay)[self.needs.type]
        surfacing = self._shares * surfacing_share(rota.spacing, delays)
        return self.counts * self.threats(rate) * np.bincount(self.needs.type, surfacing, len(self.types))

    def scenarios(self, rota: Rota) -> Floats:
        """At the estimates; then with the rate at each bound; then with the delay at each bound."""
        varied: list[dict[str, Any]] = [{name: bound} for name in ("rate", "delay") for bound in BOUNDS[1:]]
        return np.array([self.failures(rota, **bounds) for bounds in [{}, *varied]])


def _total(scenarios: Floats) -> Bounded:
    """The errors of different types, and of rate and delay, are independent, so they add in squares."""
    errors = (scenarios[1:] - scenarios[0]).reshape(2, 2, -1)
    below, above = np.minimum(errors.min(axis=1), 0), np.maximum(errors.max(axis=1), 0)
    value = float(scenarios[0].sum())
    return {
        "value": value,
        "lower": value - float(np.linalg.norm(below)),
        "upper": value + float(np.linalg.norm(above)),
    }


def gain_of(ledger: Ledger, choice: Choice, workshop: Workshop) -> Gain:
    needs = ledger.needs
    present = regulation_rota(needs, workshop)
    planned, regulated = ledger.scenarios(choice.rota), ledger.scenarios(present)
    known, saved = bool(needs.regulated.any()), _total(regulated - planned)
    before = regulated[0].sum()
    comparable = known and needs.delay.any() and before > 0
    judged = np.unique(needs.type[needs.delay > 0])
    return {
        "failures": _total(planned),
        "regulation_failures": _total(regulated) if known else None,
        "saved": saved if comparable else None,
        "saved_share": _total((regulated - planned) / before) if comparable else None,
        "hours": workshop.hours(choice.rota.minutes.sum()),
        "regulation_hours": workshop.hours(present.minutes.sum()) if known else None,
        "visits": choice.rota.visits_per_day / workshop.working_share,
        "regulation_visits": present.visits_per_day / workshop.working_share if known else None,
        "incidents": sum(result["rates"]["faults"] + result["rates"]["failures"] for result in ledger.types),
        "types": int((ledger.counts > 0).sum()),
        "types_judged": len(judged),
        "credited_faults": sum(ledger.types[type]["inspection"]["credited_faults"] for type in judged),
    }


def what_if_curve(ledger: Ledger, choice: Choice, workshop: Workshop) -> list[WhatIfPoint]:
    """The fewest failures for other numbers of hours, from the least that the limits allow upward."""
    needs = ledger.needs
    if not needs.delay.any():
        return []
    cycles = Cycles(needs, workshop)
    prices = [PRICE_RANGE[1] * needs.failure_cost.mean(), *(_usual_price(needs) * WHAT_IF_PRICES[::-1])]
    points: list[WhatIfPoint] = []
    for price in prices:
        rota = cycles.cheapest(price, choice.visit_surcharge)
        # Rounded up, so that the point can be bought for the hours that it shows.
        hours = float(np.ceil(workshop.hours(rota.minutes.sum()) * 100 - 1e-6) / 100)
        if not points or hours > 1.02 * points[-1]["hours"]:
            visits = rota.visits_per_day / workshop.working_share
            points.append({"hours": hours, "failures": _total(ledger.scenarios(rota)), "visits": visits})
    return points


def _usual_price(needs: Needs) -> float:
    """That at which the middle node's present interval would be its best one."""
    judged = needs.take(needs.delay > 0)
    x = np.where(judged.regulated, judged.regulation, judged.longest) / judged.delay
    worth = judged.failure_cost * judged.threats_per_day * judged.delay * (-np.expm1(-x) - x * np.exp(-x))
    return float(np.median(worth / judged.minutes))
