"""The section "loads", and from it how full each shift and each day is."""

from collections import defaultdict

import numpy as np

from depot.planning.orders import Stay
from depot.planning.plan import Plan
from depot.planning.scheduling import NO_BOOKING, NO_DAY, NO_SLOT
from depot.planning.scheduling.limits import BAYS, INTAKE, LABOUR, LINE, Effort, Limit, available, capacity
from depot.planning.sections.labels import brief, iso
from depot.planning.stored import (
    Bottleneck,
    DayLoad,
    LimitLoad,
    LoadSummary,
    ShiftLoad,
    VehicleLoad,
    Visit,
    VisitBrief,
)
from depot.planning.workload import load_of, stays_by_slot


def load_rows(plan: Plan, visits: dict[int, list[Visit]]) -> dict[int, VehicleLoad]:
    rows: dict[int, VehicleLoad] = defaultdict(lambda: {"stays": [], "visits": [], "minutes_missing": 0})
    for stay in plan.work.stays + _proposed_stays(plan):
        rows[stay.vehicle_id]["stays"].append(stay._replace(jobs=_merged(stay.jobs))[1:])
    for pk, own in visits.items():
        rows[pk]["visits"] = [brief(visit) for visit in own]
    for pk, minutes in _minutes_missing(plan).items():
        rows[pk]["minutes_missing"] = minutes
    return dict(rows)


def stays_in(loads: dict[int, VehicleLoad]) -> list[Stay]:
    return [
        Stay(pk, day, shift, [Effort(*job) for job in jobs], *rest)
        for pk, load in loads.items()
        for day, shift, jobs, *rest in load["stays"]
    ]


def load_summary(plan: Plan, loads: dict[int, VehicleLoad]) -> LoadSummary:
    stays, visits = stays_in(loads), [visit for load in loads.values() for visit in load["visits"]]
    shifts, missing = (
        shift_loads(plan, stays, visits),
        sum(load["minutes_missing"] for load in loads.values()),
    )
    return {
        "days": day_loads(plan, stays, visits),
        "shifts": shifts,
        "bottleneck": bottleneck_of(shifts),
        "jobs": sum(visit["jobs"] for visit in visits),
        "visits": sum(visit["date"] is not None for visit in visits),
        "late_jobs": sum(visit["late_jobs"] for visit in visits),
        "unplaced_jobs": sum(visit["jobs"] for visit in visits if visit["date"] is None),
        "hours_missing": np.ceil(round(missing / 6, 6)) / 10,
    }


def _proposed_stays(plan: Plan) -> list[Stay]:
    problem, jobs = plan.work.problem, plan.jobs.take(plan.jobs.slot != NO_SLOT)
    efforts, groups, proposed = problem.tasks.efforts(), problem.tasks.group.tolist(), defaultdict(list)
    ids = plan.history.vehicles.id[problem.tasks.vehicle[jobs.task]]
    for pk, slot, task in zip(ids.tolist(), jobs.slot.tolist(), jobs.task.tolist(), strict=True):
        proposed[pk, slot].append(task)
    return [
        Stay(
            *(pk, int(problem.day[slot]), problem.openings[slot].shift, [efforts[task] for task in own]),
            proposed_group=min(groups[task] for task in own),
        )
        for (pk, slot), own in proposed.items()
    ]


def _merged(jobs: list[Effort]) -> list[Effort]:
    """As few as take the same room."""
    minutes: dict[tuple[float, str, bool], float] = defaultdict(float)
    for job in jobs:
        minutes[job[1:]] += job.minutes
    return [Effort(total, *crew) for crew, total in minutes.items()]


def _minutes_missing(plan: Plan) -> dict[int, float]:
    """Of the jobs that a workshop without limits would do sooner, with the overhead of their visits."""
    problem = plan.work.problem
    jobs = plan.jobs.take(plan.jobs.late & (plan.jobs.booking == NO_BOOKING))
    open_days = np.flatnonzero(plan.workshop.open_days(plan.history.end, problem.days))
    due = np.maximum(jobs.due, plan.schedule.costs.first_due[jobs.task])
    possible = np.append(open_days, problem.days)[np.searchsorted(open_days, due)]
    jobs = jobs.take((jobs.day > possible) | ((jobs.day == NO_DAY) & (possible < problem.horizon)))
    ids = plan.history.vehicles.id[problem.tasks.vehicle[jobs.task]].tolist()
    missing: dict[int, float] = defaultdict(float)
    for pk, minutes in zip(ids, problem.tasks.minutes[jobs.task].tolist(), strict=True):
        missing[pk] += minutes
    for pk, _day in set(zip(ids, jobs.day.tolist(), strict=True)):
        missing[pk] += problem.visit_minutes
    return missing


def shift_loads(plan: Plan, stays: list[Stay], visits: list[VisitBrief]) -> list[ShiftLoad]:
    problem, own = plan.work.problem, defaultdict(list)
    by_slot = stays_by_slot(stays, problem.openings, problem.day)
    for visit in visits:
        own[visit["date"], visit["shift"]].append(visit)

    def row(slot: int) -> ShiftLoad:
        opening, fleet = problem.openings[slot], int(problem.in_service[slot])
        used, date = load_of(by_slot.get(slot, []), problem.visit_minutes), opening.day.isoformat()
        trades = sorted(limit for limit in {*capacity(opening, fleet), *used} if limit.trade)
        limits = [LABOUR, *trades, BAYS, LINE] if opening.shift else [LABOUR, INTAKE, LINE]
        return {
            "date": date,
            "shift": opening.shift,
            "vehicles": int(used[LINE]),
            "jobs": sum(visit["jobs"] for visit in own[date, opening.shift]),
            "late_jobs": sum(visit["late_jobs"] for visit in own[date, opening.shift]),
            "loads": [
                _limit_load(each, used.get(each, 0), available(opening, fleet, each)) for each in limits
            ],
        }

    return [row(slot) for slot in np.flatnonzero(problem.day < problem.horizon).tolist()]


def _limit_load(limit: Limit, used: float, most: float) -> LimitLoad:
    return {
        "limit": limit.code,
        "trade": limit.trade,
        "used": used,
        "capacity": most if most < np.inf else None,
    }


def bottleneck_of(shifts: list[ShiftLoad]) -> Bottleneck | None:
    totals: dict[tuple[str | None, str, str], list[tuple[float, float]]] = defaultdict(list)
    for row in shifts:
        for load in row["loads"]:
            if load["capacity"]:
                totals[row["shift"], load["limit"], load["trade"]].append((load["used"], load["capacity"]))
    shares = {key: float(np.divide(*np.sum(pairs, axis=0))) for key, pairs in totals.items()}
    if not any(shares.values()):
        return None
    shift, limit, trade = fullest = max(shares, key=shares.__getitem__)
    return {"shift": shift, "limit": limit, "trade": trade, "share": shares[fullest]}


def day_loads(plan: Plan, stays: list[Stay], visits: list[VisitBrief]) -> list[DayLoad]:
    problem, own, by_day = plan.work.problem, defaultdict(list), defaultdict(list)
    for visit in visits:
        own[visit["date"]].append(visit)
    for stay in stays:
        by_day[stay.day].append(stay)

    def row(day: int) -> DayLoad:
        rooms = [
            capacity(problem.openings[slot], problem.in_service[slot])
            for slot in np.flatnonzero(problem.day == day)
        ]
        used, date = load_of(by_day[day], problem.visit_minutes), iso(plan.history.end + day)
        intake = sum(min(room[INTAKE], room[LINE]) for room in rooms)
        return {
            "date": date,
            "open": bool(rooms),
            "minutes": used.get(LABOUR, 0),
            "capacity_minutes": sum(room[LABOUR] for room in rooms),
            "vehicles": int(used[LINE]),
            "capacity_vehicles": int(intake) if np.isfinite(intake) else None,
            "jobs": sum(visit["jobs"] for visit in own[date]),
            "late_jobs": sum(visit["late_jobs"] for visit in own[date]),
        }

    return [row(day) for day in range(problem.horizon)]
