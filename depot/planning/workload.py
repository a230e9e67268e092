"""Turns the work that is due, the workshop's limits and its orders into the scheduler's problem."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from depot.planning.demand.situation import Situation
from depot.planning.demand.table import NONE, Demand, Work
from depot.planning.orders import Order, Stay, orders_of, stays_of
from depot.planning.scheduling import Cover, Problem, Tasks
from depot.planning.scheduling.limits import INTAKE, LINE, Limit, load
from depot.planning.shifts import Opening
from depot.planning.splitting import split
from depot.planning.staggering import FARTHEST_DAYS
from reliability.history import to_date
from reliability.methods.arrays import Floats, Ints

# The scheduler looks a week past the horizon, and far enough in all to see a rhythm.
LOOK_BEYOND_DAYS, LEAST_DAYS = 7, 28
# Work that recurs later than this beyond the days scheduled, or never, is priced as if it recurred then.
LONGEST_INTERVAL_DAYS = 365
# A day of a part's life in minutes of labour: a renewal comes about a fortnight early to save a visit.
PART_DAY_MINUTES = 3


@dataclass(frozen=True)
class Workload:
    demand: Demand  # a row for each of the problem's tasks
    whole: Ints  # the same for all the parts of one job
    problem: Problem
    orders: list[Order]
    stays: list[Stay]


def workload_of(situation: Situation, work: Work) -> Workload:
    history, workshop = situation.history, situation.workshop
    days = max(workshop.horizon_days + LOOK_BEYOND_DAYS, LEAST_DAYS)
    by_day = [workshop.openings(to_date(history.end + day)) for day in range(days)]
    openings = [opening for own in by_day for opening in own]
    day = np.repeat(np.arange(days), list(map(len, by_day)))
    (demand, covers), whole = split(work, openings, workshop.visit_minutes)
    tasks, serving = _tasks(situation, demand, days), history.present(history.end + np.arange(days))
    orders, bookings = orders_of(history, demand, situation.commitments)
    stays = stays_of(situation.commitments, orders, workshop.visit_minutes)
    by_slot, free = stays_by_slot(stays, openings, day), serving[:, day]
    for slot, own in by_slot.items():
        free[np.isin(history.vehicles.id, [stay.vehicle_id for stay in own if not stay.is_repair]), slot] = (
            False
        )
    interval = np.where(
        np.isnan(covers.interval), tasks.interval[covers.task], _intervals(covers.interval, days)
    )
    problem = Problem(
        tasks=tasks,
        horizon=workshop.horizon_days,
        days=days,
        visit_minutes=workshop.visit_minutes,
        openings=openings,
        day=day,
        in_service=serving.sum(axis=0)[day],
        free=free,
        retires=(serving * np.arange(1, days + 1)).max(axis=1),
        ordered={slot: load_of(own, workshop.visit_minutes) for slot, own in by_slot.items()},
        bookings=bookings,
        covers=list(map(Cover, covers.by.tolist(), covers.task.tolist(), interval.tolist())),
    )
    return Workload(demand, whole, problem, orders, stays)


def stays_by_slot(stays: list[Stay], openings: list[Opening], day: Ints) -> dict[int, list[Stay]]:
    """One that names none of its date's shifts stands in the first. One on a closed day has no slot."""
    by_slot = defaultdict(list)
    for stay in stays:
        if slots := np.flatnonzero(day == stay.day).tolist():
            by_slot[next((slot for slot in slots if openings[slot].shift == stay.shift), slots[0])].append(
                stay
            )
    return dict(by_slot)


def load_of(stays: list[Stay], visit_minutes: float) -> dict[Limit, float]:
    """A vehicle with a repair and a planned visit in one shift leaves the line once."""
    vehicles = len({stay.vehicle_id for stay in stays})
    return load([stay.jobs for stay in stays], visit_minutes) | {INTAKE: vehicles, LINE: vehicles}


def _tasks(situation: Situation, demand: Demand, days: int) -> Tasks:
    return Tasks.of(
        vehicle=demand.vehicle,
        group=demand.group,
        minutes=demand.minutes,
        people=demand.people,
        trade=demand.trade,
        needs_bay=demand.needs_bay,
        due=np.clip(demand.due, -FARTHEST_DAYS * 10, FARTHEST_DAYS),
        interval=_intervals(demand.interval, days),
        fixed_dates=demand.fixed_dates & (demand.interval <= days + LONGEST_INTERVAL_DAYS),
        late_risk=np.where(demand.risk == NONE, 0, np.append(_late_risk(situation), 0)[demand.risk]),
        urgency=demand.urgency,
        early_waste=PART_DAY_MINUTES * demand.renewal,
    )


def _intervals(interval: Floats, days: int) -> Ints:
    return np.clip(np.nan_to_num(interval), 1, days + LONGEST_INTERVAL_DAYS).astype(np.int64)


def _late_risk(situation: Situation) -> Floats:
    """For each node, the failures of a day past its interval beyond a mean day's, in minutes of labour.

    The rate of exchange is the one at which the fleet's intervals, taken together, are worth their labour.
    """
    risks, interval = situation.risks, situation.choice.cycles.interval
    harm = (
        risks.failure_cost
        * (interval + 1)
        * (risks.failures_per_day(interval + 1) - risks.failures_per_day(interval))
    )
    return np.maximum(harm, 0) * (risks.minutes / interval).sum() / max(harm.sum(), 1e-100)
