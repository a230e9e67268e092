"""The four policies."""

from dataclasses import dataclass, field, replace

import numpy as np

from depot.planning.intervals.cycles import CycleOptions, VisitCycles
from depot.planning.intervals.fitting import fit, needs_of
from depot.planning.intervals.harm import Harm, Stretching
from depot.planning.intervals.limits import whole_days
from depot.planning.intervals.risks import NodeRisks
from depot.planning.intervals.room import Need, Room
from depot.planning.workshop import Workshop
from reliability.history.tables import Texts
from reliability.methods.arrays import Floats

# Of a minute, in mean failures. At the ends every interval stands at a limit.
PRICE_RANGE = (1e-9, 1e3)
PRICE_STEPS = 17


@dataclass(frozen=True)
class ChosenIntervals:
    policy: str
    cycles: VisitCycles
    limited_by: Texts
    price: float | None = None  # of a minute, in the unit of `NodeRisks.failure_cost`
    budget_minutes: float | None = None  # for each calendar day
    # What the workshop lacks for the intervals "wanted", for the "norms", and for those "set".
    needs: dict[str, list[Need]] = field(default_factory=dict)

    @property
    def keeps_habits(self) -> bool:
        """Whether the present calendar stands, and with it the packages that are not mandatory."""
        return self.price is None and self.policy != "norms"


def policy_in_force(risks: NodeRisks, workshop: Workshop, costs_given: bool) -> str:
    """The one asked for, where the records allow it."""
    if not risks.regulated.any():
        return "norms"
    if workshop.policy in ("norms", "regulation"):
        return workshop.policy
    return "cost" if workshop.policy == "cost" and workshop.labour_cost_per_hour and costs_given else "labour"


def choose_intervals(
    risks: NodeRisks, workshop: Workshop, policy: str, in_service: int, share: float = 1
) -> ChosenIntervals:
    """`share` is how much of the workshop these nodes may use."""
    if not len(risks):
        return ChosenIntervals(policy, VisitCycles(*np.empty((4, 0))), np.empty(0, object))
    choose = {"labour": _labour, "cost": _cost, "norms": _norms, "regulation": _regulation}[policy]
    choice = _within(Room(risks, workshop, in_service, share), choose(risks, workshop))
    by_package = choice.cycles.interval >= risks.rounds.mandatory_days
    return replace(choice, limited_by=np.where(by_package, "package", choice.limited_by))


def _within(room: Room, wanted: ChosenIntervals) -> ChosenIntervals:
    """Intervals grow within their limits first. Norms give way only as far as they must."""
    risks, workshop, needs = room.risks, room.workshop, {"wanted": needs_of(room, wanted.cycles)}
    written = wanted.keeps_habits and (risks.rounds.written_days < risks.rounds.mandatory_days).any()
    if not needs["wanted"] or wanted.policy == "regulation" or written:
        return replace(wanted, needs={"set": needs["wanted"]})
    harm, budget = _aim(risks, workshop, wanted)
    cycles = fit(room, CycleOptions(risks, workshop), harm, wanted.cycles, budget)
    needs["norms"] = needs["set"] = needs_of(room, cycles)
    if needs["norms"] and (risks.utmost > risks.longest).any():
        options = CycleOptions(replace(risks, longest=risks.utmost), workshop)
        cycles = fit(room, options, Stretching(risks, days=risks.longest), cycles, np.inf)
        options = CycleOptions(replace(risks, longest=np.maximum(risks.longest, cycles.interval)), workshop)
        cycles = fit(room, options, harm, cycles, budget)
        needs["set"] = needs_of(room, cycles)
    names = np.where(cycles.interval > risks.longest, "room", risks.limits.name(cycles.interval, "room"))
    names = np.where(cycles.interval == wanted.cycles.interval, wanted.limited_by, names)
    return replace(wanted, cycles=cycles, limited_by=names, needs=needs)


def _aim(risks: NodeRisks, workshop: Workshop, wanted: ChosenIntervals) -> tuple[Harm, float]:
    """What to lessen, and a day's minutes. Intervals that no price has set stay as near as they can."""
    if wanted.price is None:
        return Stretching(risks, days=wanted.cycles.interval), np.inf
    if wanted.budget_minutes is None:
        return Harm(risks, wanted.price), np.inf
    budget = max(wanted.budget_minutes - _check_minutes(risks, workshop), wanted.cycles.minutes.sum())
    return Harm(risks, PRICE_RANGE[0] * risks.failure_cost.mean()), budget


def intervals_when_new(new: NodeRisks, choice: ChosenIntervals) -> tuple[Floats, Texts]:
    """What the choice would give each node once its part is new, and what would set that."""
    if choice.price is not None:
        wanted = Harm(new).ideal(choice.price * new.minutes)
    else:
        wanted = new.optimal if choice.policy == "norms" else np.where(new.regulated, new.regulation, np.inf)
    days = np.clip(np.maximum(whole_days(wanted), choice.cycles.interval), new.shortest, new.longest)
    return days, new.limits.name(days, "optimum" if choice.policy == "norms" else choice.policy)


def regulation_cycles(risks: NodeRisks, workshop: Workshop) -> VisitCycles:
    """The present calendar. A type that has none is counted at the longest interval allowed."""
    days = np.where(risks.regulated, risks.regulation, risks.longest)
    cycle = np.minimum.reduceat(days, risks.firsts)
    minutes = np.add.reduceat(risks.minutes / days + risks.rounds.written_minutes, risks.firsts)
    minutes += workshop.visit_minutes / cycle
    return VisitCycles(whole_days(days), days, cycle, minutes)


def _regulation(risks: NodeRisks, workshop: Workshop) -> ChosenIntervals:
    norms = _norms(risks, workshop)
    cycles = _calendar(risks, np.where(risks.regulated, risks.regulation, norms.cycles.interval), workshop)
    return ChosenIntervals(
        "regulation", cycles, np.where(risks.regulated, _regulation_names(risks), norms.limited_by)
    )


def _regulation_names(risks: NodeRisks) -> Texts:
    return np.where(risks.regulation >= risks.max_days, "max_days", "regulation").astype(object)


def _calendar(risks: NodeRisks, days: Floats, workshop: Workshop) -> VisitCycles:
    """Those intervals as they are, with the cycle on which they can share visits."""
    cycles = regulation_cycles(replace(risks, regulation=days), workshop)
    shared = _sharing(replace(risks, shortest=np.ones(len(risks))), cycles.interval, workshop)
    return replace(cycles, cycle=shared.cycle)


def _norms(risks: NodeRisks, workshop: Workshop) -> ChosenIntervals:
    interval = np.clip(whole_days(risks.optimal), risks.shortest, risks.longest)
    interval = np.ceil(risks.between_packages(interval))
    # Labour allows for jobs that join an earlier visit; failures take no credit for it.
    cycles = replace(_sharing(risks, interval, workshop), interval=interval, spacing=interval)
    return ChosenIntervals("norms", cycles, risks.limits.name(risks.optimal, "optimum"))


def _sharing(risks: NodeRisks, interval: Floats, workshop: Workshop) -> VisitCycles:
    """The cycles that keep the given intervals for the least labour."""
    return CycleOptions(replace(risks, longest=interval, rate=np.zeros(len(risks))), workshop).cheapest(1)


def _cost(risks: NodeRisks, workshop: Workshop) -> ChosenIntervals:
    price = (workshop.labour_cost_per_hour or 0) / 60
    cycles = CycleOptions(risks, workshop).cheapest(price)
    return ChosenIntervals("cost", cycles, risks.limits.name(cycles.interval, "cost"), price)


def _labour(risks: NodeRisks, workshop: Workshop) -> ChosenIntervals:
    hours = workshop.inspection_hours_per_day
    budget = (
        hours * 60 * workshop.working_share if hours else regulation_cycles(risks, workshop).minutes.sum()
    )
    present = _present_calendar(risks, workshop, float(budget))
    if not hours and not risks.helps.any():
        # Doubt keeps the present calendar: no inspection is known to be worth another's hours.
        return present
    allowed, budget = budget, budget - _check_minutes(risks, workshop)
    cycles, price = _spend(CycleOptions(risks, workshop), budget)
    # The regulation's intervals need not be multiples of one cycle, so the search may have passed it over.
    affordable = present.cycles.minutes.sum() <= max(budget, cycles.minutes.sum()) * (1 + 1e-9)
    if affordable and _harm(risks, present.cycles) <= _harm(risks, cycles) * (1 + 1e-9):
        return present
    return ChosenIntervals(
        "labour", cycles, risks.limits.name(cycles.interval, "labour"), price, float(allowed)
    )


def _check_minutes(risks: NodeRisks, workshop: Workshop) -> float:
    """A day's, for fault codes. A check takes a visit, and restarts an interval that has half run."""
    return float(risks.checks_per_day @ (risks.minutes / 2 + workshop.visit_minutes))


def _present_calendar(risks: NodeRisks, workshop: Workshop, budget_minutes: float) -> ChosenIntervals:
    """The regulation, but for the norms that it breaks. A type with none stands at its ceiling."""
    kept = risks.regulated & ~risks.forced
    cycles = _calendar(risks, np.where(kept, risks.regulation, risks.longest), workshop)
    names = np.where(kept, _regulation_names(risks), risks.longest_by)
    return ChosenIntervals("labour", cycles, names, budget_minutes=budget_minutes)


def _harm(risks: NodeRisks, cycles: VisitCycles) -> float:
    return float(risks.failure_cost @ risks.failures_per_day(cycles.spacing))


def _spend(options: CycleOptions, budget_minutes: float) -> tuple[VisitCycles, float]:
    """The lowest price at which the budget holds; the least labour where the limits need more."""
    allowed = budget_minutes * (1 + 1e-9)
    low, high = np.array(PRICE_RANGE) * options.risks.failure_cost.mean()
    generous, frugal = options.cheapest(low), options.cheapest(high)
    if frugal.minutes.sum() > allowed:
        return frugal, high
    for _ in range(PRICE_STEPS):
        price = np.sqrt(low * high)
        cycles = options.cheapest(price)
        if cycles.minutes.sum() > allowed:
            low, generous = price, cycles
        else:
            high, frugal = price, cycles
    # Vehicles that are alike all change at one price, so what is left goes to as many as it covers.
    covered = np.cumsum(generous.minutes - frugal.minutes) <= allowed - frugal.minutes.sum()
    return frugal.mixed(generous, np.logical_and.accumulate(covered), options.risks), float(high)
