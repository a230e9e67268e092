"""The section "visits"."""

from collections import Counter, defaultdict
from typing import Any, cast

import numpy as np

from depot.planning.demand.table import NONE
from depot.planning.orders import Order
from depot.planning.plan import Plan
from depot.planning.scheduling import NO_BOOKING, NO_DAY, NO_SLOT, Jobs
from depot.planning.scheduling.limits import Effort
from depot.planning.sections.labels import identities, iso
from depot.planning.stored import FixedJob, Job, Visit
from reliability.history import to_date
from reliability.methods.arrays import Floats


def visit_rows(plan: Plan, renewed: Floats) -> dict[int, list[Visit]]:
    fleet, today, jobs = plan.history.vehicles, plan.history.end, _jobs(plan, renewed)
    _numbered(plan, jobs)
    proposed: dict[tuple[int, int], list[Job]] = defaultdict(list)
    booked: dict[int, Job] = {}
    columns = (plan.work.problem.tasks.vehicle[plan.jobs.task], plan.jobs.slot, plan.jobs.booking)
    for job, vehicle, slot, booking in zip(jobs, *(column.tolist() for column in columns), strict=True):
        if booking == NO_BOOKING:
            proposed[vehicle, slot].append(job)
        else:
            booked[booking] = job

    ids = fleet.id.tolist()
    visits: dict[int, list[Visit]] = {pk: [] for pk in fleet.id[plan.vehicles].tolist()}
    places: dict[int, tuple[str | None, str | None]] = {NO_SLOT: (None, None)}
    places |= {
        slot: (each.day.isoformat(), each.shift) for slot, each in enumerate(plan.work.problem.openings)
    }
    for vehicle, slot in sorted(proposed):
        visits[ids[vehicle]].append(_visit(plan, *places[slot], proposed[vehicle, slot]))
    type_index = {facts.id: index for index, facts in enumerate(plan.history.types)}
    for order in plan.work.orders:
        listed = [
            _ordered(
                plan,
                order,
                job,
                type_index.get(job.equipment_id or 0, NONE),
                None if index is None else booked[index],
            )
            for job, index in zip(order.visit.jobs, order.bookings, strict=True)
        ]
        visit = _visit(plan, iso(today + order.day), _shift(plan, order), listed, order.visit.order_id)
        visits.setdefault(ids[order.vehicle], []).append(visit)
    for own in visits.values():
        own.sort(key=lambda visit: (visit["date"] is None, visit["date"]))
    return visits


def _numbered(plan: Plan, jobs: list[Job]) -> None:
    """Number the parts of each split job in the order of their shifts."""
    whole, parts = plan.work.whole[plan.jobs.task], np.bincount(plan.work.whole)
    order = np.lexsort((plan.jobs.slot, plan.jobs.day, plan.jobs.day == NO_DAY))
    seen: Counter[int] = Counter()
    for job in order[parts[whole[order]] > 1].tolist():
        count = int(parts[whole[job]])
        jobs[job].update({"part": seen[whole[job]] % count + 1, "parts": count})
        seen[whole[job]] += 1


def _shift(plan: Plan, order: Order) -> str | None:
    shifts = [opening.shift for opening in plan.workshop.openings(to_date(plan.history.end + order.day))]
    return order.visit.shift if order.visit.shift in shifts or not shifts else shifts[0]


def _visit(
    plan: Plan, date: str | None, shift: str | None, jobs: list[Job], order_id: int | None = None
) -> Visit:
    jobs.sort(key=lambda job: job["group"])
    minutes = plan.workshop.visit_minutes + sum(job["minutes"] for job in jobs)
    return {"date": date, "shift": shift, "order_id": order_id, "minutes": minutes, "jobs": jobs}


def _effort(job: Effort | FixedJob) -> dict[str, Any]:
    crew = {"people": int(job.people), "trade": job.trade, "needs_bay": job.needs_bay}
    return {"minutes": job.minutes, "part": 1, "parts": 1} | crew


def _jobs(plan: Plan, renewed: Floats) -> list[Job]:
    """One for each of `plan.jobs`. `renewed` is the day of each node's first renewal."""
    jobs, demand, today = plan.jobs, plan.demand, plan.history.end
    tasks, first = demand.take(jobs.task), np.diff(jobs.task, prepend=-1) != 0
    actions = np.where(first | (tasks.later_action == ""), tasks.action, tasks.later_action)
    reasons = np.where(first | (tasks.later_reason == ""), tasks.reason, tasks.later_reason)
    inspects = np.flatnonzero((tasks.action == "inspection") & (tasks.risk != NONE))
    reasons[inspects] = _inspection_reasons(plan, jobs.take(inspects), renewed)
    subjects = identities(plan, demand.type, demand.position, demand.group)
    for subject, effort in zip(subjects, plan.work.problem.tasks.efforts(), strict=True):
        subject |= _effort(effort)
    for task in np.flatnonzero(demand.name != "").tolist():
        subjects[task]["name"] = demand.name[task]
    package_ids = {package.code: package.id for package in plan.history.packages}
    for task in np.flatnonzero(demand.package != "").tolist():
        subjects[task] |= {"package_id": package_ids[demand.package[task]], "package": demand.package[task]}

    def job(task: int, action: str, due: int, late: bool, reason: dict[str, Any]) -> Job:
        facts = {"action": action, "due_on": iso(today + due), "late": late}
        return cast(Job, {**subjects[task], **facts, "reason": reason})

    columns = (jobs.task, actions, jobs.due, jobs.late, reasons)
    return [job(*row) for row in zip(*(column.tolist() for column in columns), strict=True)]


def _inspection_reasons(plan: Plan, jobs: Jobs, renewed: Floats) -> list[dict[str, Any]]:
    """Their tasks' reasons, with what the job's place in the schedule adds."""
    tasks, first = plan.demand.take(jobs.task), np.diff(jobs.task, prepend=-1) != 0
    risk, placed, last = tasks.risk, jobs.day != NO_DAY, np.nan_to_num(tasks.last, nan=-np.inf)
    since = np.where(np.where(placed, jobs.day, jobs.due) > renewed[risk], renewed[risk], -np.inf)
    gap = jobs.day - np.maximum(np.where(first, last, np.roll(jobs.day, 1)), since)
    assumed = first & np.isnan(tasks.last) & np.isinf(since)
    reasons = np.where(first | (tasks.later_reason == ""), tasks.reason, tasks.later_reason).tolist()
    for job in np.flatnonzero(np.isfinite(since) & (plan.renewals.rate_share[risk] < 1)).tolist():
        days, limit = plan.renewals.interval[risk[job]], plan.renewals.limited_by[risk[job]]
        reasons[job] = {"code": "interval", "days": int(days), "limit": str(limit)}
    for job in np.flatnonzero(assumed | (placed & (gap < plan.risks.floor[risk]))).tolist():
        reasons[job] = reasons[job] | {"assumed" if assumed[job] else "without_adjusting": True}
    return reasons


def _ordered(plan: Plan, order: Order, job: FixedJob, type: int, planned: Job | None) -> Job:
    """An order keeps its own action and minutes, while the due date follows the records."""
    if planned:
        return cast(
            Job,
            planned
            | _effort(job)
            | {"action": job.action, "part": planned["part"], "parts": planned["parts"]},
        )
    date = iso(plan.history.end + order.day)
    due_on = job.due_on.isoformat() if job.due_on else date
    facts = {"position": job.position, "action": job.action, "due_on": due_on} | _effort(job)
    return cast(
        Job, _subject(plan, job, type) | facts | {"late": date > due_on, "reason": {"code": "ordered"}}
    )


def _subject(plan: Plan, job: FixedJob, type: int) -> dict[str, Any]:
    for package in (package for package in plan.history.packages if package.id == job.package_id):
        names = {"package_id": package.id, "package": package.code, "name": package.name or package.code}
        return names | {"equipment_id": None, "equipment": None, "group": package.group}
    result = plan.types[type]
    return {
        "equipment_id": result.id,
        "equipment": result.code,
        "name": result.name,
        "group": result.inspection.group,
    }
