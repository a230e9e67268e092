"""When each node is next due, and the dates that must not slip from one run to the next."""

from dataclasses import dataclass

import numpy as np

from depot.planning.intervals.choice import Choice, intervals_when_new
from depot.planning.intervals.cycles import Rota
from depot.planning.intervals.needs import Kinds, Needs, needs_of, with_new_parts
from depot.planning.shapes import Replacement
from depot.planning.workshop import Workshop
from reliability.analysis.ages import node_ages
from reliability.analysis.outlook import Outlook
from reliability.analysis.types import TypeResult
from reliability.history import History
from reliability.history.tables import Texts
from reliability.methods.arrays import Flags, Floats, Rows

# No job is put further off than this, so that every date is one that a calendar can hold.
FARTHEST_DAYS = 36_500


@dataclass(frozen=True)
class DueDates(Rows):
    """For each node in service, as whole days. An earlier run's are NaN for a node that it did not know."""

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
    kinds: Kinds,
    needs: Needs,
    choice: Choice,
    outlook: Outlook,
    ages: list[Replacement | None],
) -> Renewals:
    """A part of unknown age, or whose daily distance is unknown, gets no date by age."""
    today, by_condition = history.end, np.floor(outlook.condition_due[needs.node])
    by_condition = np.where(outlook.past_limit[needs.node], np.minimum(by_condition, today), by_condition)
    limit = np.array([(age and age["age"]) or np.nan for age in ages], float)[needs.type]
    left = life = np.full(len(needs), np.nan)
    if not np.isnan(limit).all():
        in_km = np.array([bool(age and age["unit"] == "km") for age in ages])[needs.type]
        pace = np.where(in_km, history.mileage.km_per_day[needs.vehicle], 1)
        pace = np.where(pace > 0, pace, np.nan)
        left, life = (limit - node_ages(history, types)[needs.node]) / pace, limit / pace
    by_condition = np.where(by_condition < today + FARTHEST_DAYS, by_condition, np.inf)
    by_age = np.where(left < FARTHEST_DAYS, today + np.floor(np.maximum(left, 0)), np.inf)
    # A repair that diagnostics call for need not make the part new.
    rate_share = np.where(by_age < by_condition, outlook.new_part_share[needs.node], 1)
    interval, limited_by = choice.rota.interval, choice.limited_by
    if (eased := rate_share < 1).any():
        days, names = intervals_when_new(
            needs_of(history, needs.node, kinds, with_new_parts(outlook)), choice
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
    needs: Needs,
    rota: Rota,
    renewals: Renewals,
    workshop: Workshop,
    earlier: DueDates | None,
) -> DueDates:
    today, last = history.end, np.floor(history.last_service[needs.node])
    inspection = np.where(np.isnan(last), _staggered(today, needs, rota, workshop), last + rota.interval)
    renewal = np.minimum(renewals.by_condition, renewals.by_age)
    # A vehicle yet to come is first due one interval after its entry, and for nothing before it.
    entered = history.vehicles.entered[needs.vehicle]
    coming, start = entered > today, np.fmax(entered, today)
    inspection = np.where(
        coming, np.fmax(np.where(np.isnan(last), start + rota.interval, inspection), start), inspection
    )
    renewal = np.where(coming, np.maximum(renewal, start), renewal)
    if earlier is not None:
        assumed = np.isnan(last) & np.isnan(earlier.last_service) & ~(earlier.inspection < entered)
        inspection = np.where(
            assumed & (earlier.inspection <= start + rota.interval), earlier.inspection, inspection
        )
        overdue = (earlier.last_service == last) & (earlier.inspection < today)
        inspection = np.where(overdue, np.minimum(earlier.inspection, inspection), inspection)
        # A renewal that is no longer called for was done, or rested on a reading since corrected.
        renewal = np.where(renewal <= today, np.fmin(earlier.renewal, renewal), renewal)
    return DueDates(last, inspection, renewal)


def _staggered(today: float, needs: Needs, rota: Rota, workshop: Workshop) -> Floats:
    """First dates within one interval: spread over the fleet, and on each vehicle's own cycle."""
    cycle = rota.cycle[needs.owner]
    open_days = np.flatnonzero(workshop.open_days(today, int(rota.interval.max(initial=0)) + 1))
    choices = np.searchsorted(open_days, np.floor(cycle))
    # Multiples of the golden ratio spread evenly, however many vehicles there are.
    place = (needs.owner * (np.sqrt(5) - 1) / 2) % 1
    first = np.append(open_days, rota.interval.max(initial=0))[(place * choices).astype(int)]
    turn = needs.owner % np.maximum(rota.interval // cycle, 1)
    return today + np.minimum(first + np.ceil(turn * cycle), rota.interval)
