"""The best cycles that the workshop can carry, and what it lacks for others.

A linear programme picks one of the cycles offered for each vehicle, within the room. Its dual prices say what
a visit and a minute of each trade are worth, and at those prices each vehicle offers its best cycle anew.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from math import ceil
from typing import Any

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import csr_array

from depot.planning.intervals.cycles import CycleOptions, VisitCycles
from depot.planning.intervals.harm import Harm
from depot.planning.intervals.room import VISITS, Need, Room
from depot.planning.scheduling.limits import LABOUR
from reliability.methods.arrays import Floats, Ints, Rows

# Prices are shares of the harm at twice the intervals. The room comes first, then the budget, then harm.
REMEDY_PRICE, BUDGET_PRICE = 1e4, 1e2
PERSON_DAY_HOURS = 8
MOST_ROUNDS, CLOSE_ENOUGH = 20, 1e-4


@dataclass(frozen=True)
class Offers(Rows):
    vehicle: Ints
    choice: Ints  # which of the fleet's cycles it is taken from
    harm: Floats
    load: Floats  # as in `Room.loads`, with a last column for the share of the budget


def needs_of(room: Room, cycles: VisitCycles) -> list[Need]:
    """The least that must be added to the workshop to carry those cycles."""
    if not room.limited:
        return []
    offers = _joined(_offers(room, cycles, route, 0, 0 * cycles.minutes, np.inf) for route in room.routes)
    added = _solve(room, offers).x[-len(room.remedies) :]
    needs = (need._replace(amount=ceil(more - 1e-4)) for need, more in zip(room.remedies, added, strict=True))
    return [need for need in needs if need.amount]


def fit(room: Room, options: CycleOptions, harm: Harm, start: VisitCycles, budget: float) -> VisitCycles:
    """The least harm within the room and a day's budget of minutes; where none fits, the least overload."""
    risks, choices, weekdays = options.risks, list[VisitCycles](), room.weekdays_of(options.cycles)
    scale = max(float(harm.per_day(2 * start.spacing).sum() + harm.wage * start.minutes.sum()), 1e-100)

    def offered(cycles: VisitCycles, route: Floats) -> Offers:
        choices.append(cycles)
        own = np.add.reduceat(harm.per_day(cycles.spacing), risks.firsts) + harm.wage * cycles.minutes
        return _offers(room, cycles, route, len(choices) - 1, own / scale, budget)

    def best(prices: Floats, route: Floats) -> VisitCycles:
        daily = 7 * (prices[:-1].reshape(room.shape) * route).sum(axis=1)
        wage = harm.wage + prices[-1] / budget
        job = (wage + daily[weekdays[:, risks.owner], room.kind]) * risks.minutes
        return options.best(harm, job, wage * options.visit_minutes + daily[weekdays, VISITS])

    offers = _joined(offered(start, route) for route in room.routes)
    found = _solve(room, offers)
    for _ in range(MOST_ROUNDS):
        prices = np.maximum(-found.ineqlin.marginals[: offers.load.shape[1]], 0)
        new = _joined(offered(best(scale * prices, route), route) for route in room.routes)
        saving = np.maximum(found.eqlin.marginals[new.vehicle] - new.harm - new.load @ prices, 0)
        if saving.sum() < CLOSE_ENOUGH:
            break
        offers = _joined([offers, new.take(saving > 1e-9)])
        found = _solve(room, offers)
    chosen = _whole(room, offers, found.x[: len(offers)])
    choice = chosen.choice[np.argsort(chosen.vehicle)]
    for index in np.unique(choice).tolist():
        start = start.mixed(choices[index], choice == index, risks)
    return start


def _offers(
    room: Room, cycles: VisitCycles, route: Floats, choice: int, harm: Floats, budget: float
) -> Offers:
    load = np.column_stack([room.loads(cycles, route), cycles.minutes / budget])
    return Offers(np.arange(len(load)), np.full(len(load), choice), harm, load)


def _joined(parts: Iterable[Offers]) -> Offers:
    return Offers(*map(np.concatenate, zip(*(vars(part).values() for part in parts), strict=True)))


def _whole(room: Room, offers: Offers, shares: Floats) -> Offers:
    """The programme splits a few vehicles between offers. Those are decided again, as whole vehicles."""
    settled = offers.take(shares > 1 - 1e-6)
    left = offers.take(~np.isin(offers.vehicle, settled.vehicle))
    if len(left):
        left = left.take(_solve(room, left, settled.load.sum(axis=0), whole=True).x[: len(left)] > 0.5)
    return _joined([settled, left])


def _solve(room: Room, offers: Offers, settled: Any = 0, whole: bool = False) -> Any:
    """The variables are the offers' shares, the flows, the excess over the budget, and the remedies."""
    rows, count = room.constraints, len(offers)
    loads, flows = rows.carried.shape
    remedies = [REMEDY_PRICE / (PERSON_DAY_HOURS if r.limit == LABOUR.code else 1) for r in room.remedies]
    price = np.r_[offers.harm, np.zeros(flows), BUDGET_PRICE, remedies]
    limits = np.zeros((loads + 1 + len(rows.bounds), len(price)))
    limits[: loads + 1, :count] = offers.load.T
    limits[:loads, count : count + flows] = -rows.carried
    limits[loads, count + flows] = -1
    limits[loads + 1 :, count:] = np.column_stack([rows.flows, 0 * rows.bounds, -rows.more])
    bounds = np.r_[np.r_[np.zeros(loads), 1] - settled, rows.bounds]
    vehicles, row = np.unique(offers.vehicle, return_inverse=True)
    one_each = csr_array((np.ones(count), (row, np.arange(count))), (len(vehicles), len(price)))
    integrality = np.arange(len(price)) < count if whole else None
    options = {"mip_rel_gap": 1e-9, "mip_max_nodes": 200} if whole else {}
    return linprog(
        price, limits, bounds, one_each, np.ones(len(vehicles)), integrality=integrality, options=options
    )
