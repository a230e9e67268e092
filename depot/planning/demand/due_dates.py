"""When each node is next due."""

from dataclasses import dataclass

import numpy as np

from depot.planning.intervals.choice import ChosenIntervals, intervals_when_new
from depot.planning.intervals.cycles import VisitCycles
from depot.planning.intervals.risks import NodeRisks, TypeRules, node_risks, with_new_parts
from depot.planning.staggering import FARTHEST_DAYS, places
from depot.planning.stored import Replacement
from depot.planning.workshop import Workshop
from reliability.analysis.ages import node_ages
from reliability.analysis.outlook import Outlook
from reliability.analysis.types import TypeResult
from reliability.history import History
from reliability.history.tables import Texts
from reliability.methods.arrays import Flags, Floats, Rows


@dataclass(frozen=True)
class DueDates(Rows):
    """For each node in service, as whole days. An earlier run's are NaN for a node that it did not know."""

    first_planned: Floats  # from which an assumed date counts
    last_service: Floats  # NaN with none on record
    inspection: Floats
    renewal: Floats  # inf where neither diagnostics nor age call for one

    @property
    def day(self) -> Floats:
        return np.minimum(self.inspection, self.renewal)

    @property
    def renewal_first(self) -> Flags:
        return self.renewal <= self.inspection

    @property
    def assumed(self) -> Flags:
        return np.isnan(self.last_service) & ~self.renewal_first


@dataclass(frozen=True)
class Renewals(Rows):
    """For each node in service; inf where it does not apply."""

    by_condition: Floats
    by_age: Floats
    life_days: Floats  # from one replacement by age to the next
    # After the renewal: the inspection interval, what sets it, and the rate as a share of the present one.
    interval: Floats
    limited_by: Texts
    rate_share: Floats

    @property
    def for_condition(self) -> Flags:
        return self.by_condition <= self.by_age


def renewals_of(
    history: History,
    types: list[TypeResult],
    rules: TypeRules,
    risks: NodeRisks,
    choice: ChosenIntervals,
    outlook: Outlook,
    ages: list[Replacement],
    by_calendar: Flags,
) -> Renewals:
    """A part of unknown age, or whose daily distance is unknown, gets no date by age."""
    today, by_condition = history.end, np.floor(outlook.condition_due[risks.node])
    by_condition = np.where(outlook.past_limit[risks.node], np.minimum(by_condition, today), by_condition)
    limit = np.array([age["age"] or np.nan for age in ages], float)[risks.type]
    limit[by_calendar[risks.vehicle]] = np.nan
    left = life = np.full(len(risks), np.nan)
    if not np.isnan(limit).all():
        in_km = np.array([age["unit"] == "km" for age in ages])[risks.type]
        pace = np.where(in_km, history.mileage.km_per_day[risks.vehicle], 1)
        pace = np.where(pace > 0, pace, np.nan)
        left, life = (limit - node_ages(history, types)[risks.node]) / pace, limit / pace
    by_condition = np.where(by_condition < today + FARTHEST_DAYS, by_condition, np.inf)
    by_age = np.where(left < FARTHEST_DAYS, today + np.floor(left), np.inf)
    # A repair that diagnostics call for need not make the part new.
    rate_share = np.where(by_age < by_condition, outlook.new_part_share[risks.node], 1)
    interval, limited_by = choice.cycles.interval, choice.limited_by
    if (eased := rate_share < 1).any():
        days, names = intervals_when_new(
            node_risks(history, risks.node, types, rules, with_new_parts(outlook), risks.rounds), choice
        )
        interval, limited_by = np.where(eased, days, interval), np.where(eased, names, limited_by)
    return Renewals(
        by_condition,
        by_age,
        np.where(np.isnan(life), np.inf, np.maximum(np.floor(life), 1)),
        interval,
        limited_by,
        rate_share,
    )


def due_dates(
    history: History,
    risks: NodeRisks,
    cycles: VisitCycles,
    renewals: Renewals,
    workshop: Workshop,
    earlier: DueDates | None,
) -> DueDates:
    """By the records alone; but with `earlier`, an assumed or overdue date is no later than it was there."""
    today, last = history.end, np.floor(history.last_service[risks.node])
    first_planned = np.full(len(risks), today) if earlier is None else earlier.first_planned
    # A vehicle that came later is first due one interval after its entry, and for nothing before it.
    entered = history.vehicles.entered[risks.vehicle]
    newcomer = entered > first_planned
    assumed = np.where(
        newcomer, entered + cycles.interval, _staggered(first_planned, history, risks, cycles, workshop)
    )
    inspection = np.where(np.isnan(last), assumed, last + cycles.interval)
    inspection = np.where(newcomer, np.maximum(inspection, entered), inspection)
    renewal = np.minimum(renewals.by_condition, np.maximum(renewals.by_age, first_planned))
    renewal = np.where(newcomer, np.maximum(renewal, entered), renewal)
    due = DueDates(first_planned, last, inspection, renewal)
    return (
        due if earlier is None else _held_to(earlier, due, today, np.fmax(entered, today) + cycles.interval)
    )


def _held_to(earlier: DueDates, due: DueDates, today: float, latest_assumed: Floats) -> DueDates:
    assumed = np.isnan(due.last_service) & np.isnan(earlier.last_service)
    inspection = np.where(
        assumed & (earlier.inspection <= latest_assumed), earlier.inspection, due.inspection
    )
    overdue = (earlier.last_service == due.last_service) & (earlier.inspection < today)
    inspection = np.where(overdue, np.minimum(earlier.inspection, inspection), inspection)
    # A renewal that is no longer called for has been done.
    renewal = np.where(due.renewal <= today, np.fmin(earlier.renewal, due.renewal), due.renewal)
    return DueDates(due.first_planned, due.last_service, inspection, renewal)


def _staggered(
    since: Floats, history: History, risks: NodeRisks, cycles: VisitCycles, workshop: Workshop
) -> Floats:
    """First dates within one interval: spread over the fleet, and on each vehicle's own cycle."""
    cycle, start = cycles.cycle[risks.owner], since.min(initial=history.end)
    span = int(history.end - start + cycles.interval.max(initial=0)) + 1
    open_days = np.append(start + np.flatnonzero(workshop.open_days(start, span)), start + span)
    earliest, beyond = np.searchsorted(open_days, [since, since + np.floor(cycle)])
    place, round_place = (shares[risks.vehicle] for shares in places(history.vehicles.number))
    first = open_days[earliest + (place * (beyond - earliest)).astype(int)]
    turn = np.floor(round_place * np.maximum(cycles.interval // cycle, 1))
    return np.minimum(first + np.ceil(turn * cycle), since + cycles.interval)
