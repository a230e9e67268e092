"""How full each shift and each day is."""

from collections import defaultdict

import numpy as np

from depot.planning.orders import Stay
from depot.planning.plan import Plan
from depot.planning.scheduling import NO_SLOT
from depot.planning.scheduling.limits import BAYS, INTAKE, LABOUR, LINE, Limit, available, capacity
from depot.planning.sections.labels import iso
from depot.planning.stored import Bottleneck, DayLoad, LimitLoad, ShiftLoad, Visit
from depot.planning.workload import load_of, stays_by_slot


def every_stay(plan: Plan) -> list[Stay]:
    """Those of work orders, and those proposed."""
    problem, jobs = plan.work.problem, plan.jobs.take(plan.jobs.slot != NO_SLOT)
    efforts, proposed = problem.tasks.efforts(), defaultdict(list)
    ids = plan.history.vehicles.id[problem.tasks.vehicle[jobs.task]]
    for pk, slot, task in zip(ids.tolist(), jobs.slot.tolist(), jobs.task.tolist(), strict=True):
        proposed[pk, slot].append(efforts[task])
    return plan.work.stays + [
        Stay(pk, int(problem.day[slot]), problem.openings[slot].shift, own)
        for (pk, slot), own in proposed.items()
    ]


def shift_loads(plan: Plan, stays: list[Stay], visits: list[Visit]) -> list[ShiftLoad]:
    problem, late = plan.work.problem, defaultdict(list)
    by_slot = stays_by_slot(stays, problem.openings, problem.day)
    for visit in visits:
        late[visit["date"], visit["shift"]] += [job["late"] for job in visit["jobs"]]

    def row(slot: int) -> ShiftLoad:
        opening, fleet = problem.openings[slot], int(problem.in_service[slot])
        used, date = load_of(by_slot.get(slot, []), problem.visit_minutes), opening.day.isoformat()
        trades = sorted(limit for limit in {*capacity(opening, fleet), *used} if limit.trade)
        limits = [LABOUR, *trades, BAYS, LINE] if opening.shift else [LABOUR, INTAKE, LINE]
        return {
            "date": date,
            "shift": opening.shift,
            "vehicles": int(used[LINE]),
            "jobs": len(late[date, opening.shift]),
            "late_jobs": sum(late[date, opening.shift]),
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


def day_loads(plan: Plan, stays: list[Stay], visits: list[Visit]) -> list[DayLoad]:
    problem, late, by_day = plan.work.problem, defaultdict(list), defaultdict(list)
    for visit in visits:
        late[visit["date"]] += [job["late"] for job in visit["jobs"]]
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
            "jobs": len(late[date]),
            "late_jobs": sum(late[date]),
        }

    return [row(day) for day in range(problem.horizon)]
