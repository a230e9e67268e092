"""The four policies."""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from depot.planning.intervals.cycles import Cycles, Rota, ideal_interval
from depot.planning.intervals.limits import whole_days
from depot.planning.intervals.needs import Needs
from depot.planning.intervals.room import reserve_share, visit_surcharge
from depot.planning.workshop import Workshop
from reliability.history.tables import Texts
from reliability.methods.arrays import Floats

# Of a minute, in mean failures. At the ends every interval stands at a limit.
PRICE_RANGE = (1e-9, 1e3)
PRICE_STEPS = 17


@dataclass(frozen=True)
class Choice:
    policy: str
    rota: Rota
    limited_by: Texts
    price: float | None = None  # of a minute, in the unit of `Needs.failure_cost`
    visit_surcharge: float = 0
    budget_minutes: float | None = None  # for each calendar day


def policy_in_force(needs: Needs, workshop: Workshop, costs_given: bool) -> str:
    """The one asked for, where the records allow it."""
    if not needs.regulated.any():
        return "norms"
    if workshop.policy in ("norms", "regulation"):
        return workshop.policy
    return "cost" if workshop.policy == "cost" and workshop.labour_cost_per_hour and costs_given else "labour"


def choose_intervals(needs: Needs, workshop: Workshop, policy: str) -> Choice:
    if not len(needs):
        return Choice(policy, Rota(*np.empty((4, 0))), np.empty(0, object))
    return {"labour": _labour, "cost": _cost, "norms": _norms, "regulation": _regulation}[policy](
        needs, workshop
    )


def intervals_when_new(new: Needs, choice: Choice) -> tuple[Floats, Texts]:
    """What the choice would give each node once its part is new, and what would set that."""
    if choice.price is not None:
        wanted = ideal_interval(new, choice.price)
    else:
        wanted = new.optimal if choice.policy == "norms" else np.where(new.regulated, new.regulation, np.inf)
    days = np.clip(np.maximum(whole_days(wanted), choice.rota.interval), new.shortest, new.longest)
    return days, new.limits.name(days, "optimum" if choice.policy == "norms" else choice.policy)


def regulation_rota(needs: Needs, workshop: Workshop) -> Rota:
    """The present calendar. A type that has none is counted at the longest interval allowed."""
    days = np.where(needs.regulated, needs.regulation, needs.longest)
    cycle = np.minimum.reduceat(days, needs.firsts)
    minutes = np.add.reduceat(needs.minutes / days, needs.firsts) + workshop.visit_minutes / cycle
    return Rota(whole_days(days), days, cycle, minutes)


def _regulation(needs: Needs, workshop: Workshop) -> Choice:
    norms = _norms(needs, workshop)
    rota = _calendar(needs, np.where(needs.regulated, needs.regulation, norms.rota.interval), workshop)
    return Choice("regulation", rota, np.where(needs.regulated, _regulation_names(needs), norms.limited_by))


def _regulation_names(needs: Needs) -> Texts:
    return np.where(needs.regulation >= needs.max_days, "max_days", "regulation").astype(object)


def _calendar(needs: Needs, days: Floats, workshop: Workshop) -> Rota:
    """Those intervals as they are, with the cycle on which they can share visits."""
    rota = regulation_rota(replace(needs, regulation=days), workshop)
    shared = _sharing(replace(needs, shortest=np.ones(len(needs))), rota.interval, workshop)
    return replace(rota, cycle=shared.cycle)


def _norms(needs: Needs, workshop: Workshop) -> Choice:
    interval = np.clip(whole_days(needs.optimal), needs.shortest, needs.longest)
    # Labour allows for jobs that join an earlier visit; failures take no credit for it.
    rota = replace(_sharing(needs, interval, workshop), interval=interval, spacing=interval)
    return Choice("norms", rota, needs.limits.name(needs.optimal, "optimum"))


def _sharing(needs: Needs, interval: Floats, workshop: Workshop) -> Rota:
    """The cycles that keep the given intervals for the least labour."""
    cycles = Cycles(replace(needs, longest=interval, rate=np.zeros(len(needs))), workshop)
    return cycles.cheapest(1, visit_surcharge(lambda extra: cycles.cheapest(1, extra), workshop))


def _cost(needs: Needs, workshop: Workshop) -> Choice:
    cycles, price = Cycles(needs, workshop), (workshop.labour_cost_per_hour or 0) / 60
    surcharge = visit_surcharge(lambda extra: cycles.cheapest(price, extra), workshop)
    rota = cycles.cheapest(price, surcharge)
    return Choice("cost", rota, needs.limits.name(rota.interval, "cost"), price, surcharge)


def _labour(needs: Needs, workshop: Workshop) -> Choice:
    hours = workshop.inspection_hours_per_day
    budget = hours * 60 * workshop.working_share if hours else regulation_rota(needs, workshop).minutes.sum()
    present = _present_calendar(needs, workshop, float(budget))
    if not hours and not needs.helps.any():
        # Doubt keeps the present calendar: no inspection is known to be worth another's hours.
        return present
    cycles = Cycles(needs, workshop)
    spend = cache(lambda extra: _spend(cycles, budget, extra))
    surcharge = visit_surcharge(lambda extra: spend(extra)[0], workshop)
    rota, price = spend(surcharge)
    if reserve := reserve_share(rota, workshop):
        rota, price = _spend(cycles, budget * (1 - reserve), surcharge)
    # The regulation's intervals need not be multiples of one cycle, so the search may have passed it over.
    affordable = present.rota.minutes.sum() <= max(budget, rota.minutes.sum()) * (1 + 1e-9)
    if affordable and _harm(needs, present.rota) <= _harm(needs, rota) * (1 + 1e-9):
        return present
    return Choice("labour", rota, needs.limits.name(rota.interval, "labour"), price, surcharge, float(budget))


def _present_calendar(needs: Needs, workshop: Workshop, budget_minutes: float) -> Choice:
    """The regulation, but for the norms that it breaks. A type with none stands at its ceiling."""
    kept = needs.regulated & ~needs.forced
    rota = _calendar(needs, np.where(kept, needs.regulation, needs.longest), workshop)
    names = np.where(kept, _regulation_names(needs), needs.longest_by)
    return Choice("labour", rota, names, budget_minutes=budget_minutes)


def _harm(needs: Needs, rota: Rota) -> float:
    return float(needs.failure_cost @ needs.failures_per_day(rota.spacing))


def _spend(cycles: Cycles, budget_minutes: float, surcharge: float) -> tuple[Rota, float]:
    """The lowest price at which the budget holds; the least labour where the limits need more."""
    allowed = budget_minutes * (1 + 1e-9)
    low, high = np.array(PRICE_RANGE) * cycles.needs.failure_cost.mean()
    generous, frugal = cycles.cheapest(low, surcharge), cycles.cheapest(high, surcharge)
    if frugal.minutes.sum() > allowed:
        return frugal, high
    for _ in range(PRICE_STEPS):
        price = np.sqrt(low * high)
        rota = cycles.cheapest(price, surcharge)
        if rota.minutes.sum() > allowed:
            low, generous = price, rota
        else:
            high, frugal = price, rota
    # Vehicles that are alike all change at one price, so what is left goes to as many as it covers.
    covered = np.cumsum(generous.minutes - frugal.minutes) <= allowed - frugal.minutes.sum()
    return frugal.mixed(generous, np.logical_and.accumulate(covered), cycles.needs), float(high)
