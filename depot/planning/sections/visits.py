"""The section "visits"."""

from collections import defaultdict
from typing import Any, cast

import numpy as np

from depot.planning.plan import Plan
from depot.planning.scheduling import NO_BOOKING, NO_DAY
from depot.planning.sections.labels import identities, inspection_reasons, iso, renewal_reason
from depot.planning.stored import FixedJob, Job, Visit
from depot.planning.work import Order
from reliability.methods.arrays import Floats


def visit_rows(plan: Plan, renewed: Floats) -> dict[int, list[Visit]]:
    fleet, today, jobs = plan.history.vehicles, plan.history.end, _jobs(plan, renewed)
    proposed: dict[tuple[int, int], list[Job]] = defaultdict(list)
    booked: dict[int, Job] = {}
    columns = (plan.work.problem.tasks.vehicle[plan.jobs.task], plan.jobs.day, plan.jobs.booking)
    for job, vehicle, day, booking in zip(jobs, *(column.tolist() for column in columns), strict=True):
        if booking == NO_BOOKING:
            proposed[vehicle, day].append(job)
        else:
            booked[booking] = job

    ids = fleet.id.tolist()
    visits: dict[int, list[Visit]] = {pk: [] for pk in fleet.id[plan.vehicles].tolist()}
    for (vehicle, day), listed in proposed.items():
        visits[ids[vehicle]].append(_visit(plan, None if day == NO_DAY else iso(today + day), _lean(listed)))
    type_index = {facts.id: index for index, facts in enumerate(plan.history.types)}
    for order in plan.work.orders:
        listed = [
            _ordered(plan, order, job, type_index[job.equipment_id], None if index is None else booked[index])
            for job, index in zip(order.visit.jobs, order.bookings, strict=True)
        ]
        visit = _visit(plan, iso(today + order.day), listed, order.visit.order_id)
        visits.setdefault(ids[order.vehicle], []).append(visit)
    for own in visits.values():
        own.sort(key=lambda visit: (visit["date"] is None, visit["date"]))
    return visits


def _lean(jobs: list[Job]) -> list[Job]:
    """A node that is renewed at a visit needs no inspection there, unless that was due sooner."""
    renewed = {
        (job["equipment_id"], job["position"]): job["due_on"] for job in jobs if job["action"] != "inspection"
    }
    if not renewed:
        return jobs
    return [
        job
        for job in jobs
        if job["action"] != "inspection"
        or job["due_on"] < renewed.get((job["equipment_id"], job["position"]), "9999")
    ]


def _visit(plan: Plan, date: str | None, jobs: list[Job], order_id: int | None = None) -> Visit:
    jobs.sort(key=lambda job: job["group"])
    minutes = plan.workshop.visit_minutes + sum(job["minutes"] for job in jobs)
    return {"date": date, "order_id": order_id, "minutes": minutes, "jobs": jobs}


def _jobs(plan: Plan, renewed: Floats) -> list[Job]:
    """One for each of `plan.jobs`. `renewed` is the day of each node's first renewal."""
    jobs, tasks, today = plan.jobs, plan.work.problem.tasks, plan.history.end
    risk, renewal = plan.work.risk[jobs.task], plan.work.renewal[jobs.task]
    first = np.diff(jobs.task, prepend=-1) != 0
    since = np.where(np.where(jobs.day == NO_DAY, jobs.due, jobs.day) > renewed[risk], renewed[risk], -np.inf)
    gap = jobs.day - np.maximum(np.where(first, tasks.last[jobs.task], np.roll(jobs.day, 1)), since)
    too_soon = (gap < plan.risks.floor[risk]) & (jobs.day != NO_DAY)
    assumed = first & np.isnan(plan.due.last_service[risk]) & np.isinf(since)
    new = np.isfinite(since) & (plan.renewals.rate_share[risk] < 1)
    nodes, reasons = identities(plan), inspection_reasons(plan)
    columns = (risk, renewal, first, assumed, too_soon, tasks.minutes[jobs.task], jobs.due, jobs.late, new)

    def job(risk: int, renewal: bool, first: bool, assumed: bool, too_soon: bool, *rest: Any) -> Job:
        (minutes, due, late, new), action, reason = rest, "inspection", reasons[risk]
        if new:
            days, limit = plan.renewals.interval[risk], plan.renewals.limited_by[risk]
            reason = {"code": "interval", "days": int(days), "limit": str(limit)}
        if renewal:
            reason = renewal_reason(plan, risk, first)
            action = "replacement" if reason["code"] == "age" else "repair"
        elif assumed:
            reason = reason | {"assumed": True}
        elif too_soon:
            reason = reason | {"without_adjusting": True}
        facts = {"action": action, "minutes": minutes, "due_on": iso(today + due), "late": late}
        return cast(Job, {**nodes[risk], **facts, "reason": reason})

    return [job(*row) for row in zip(*(column.tolist() for column in columns), strict=True)]


def _ordered(plan: Plan, order: Order, job: FixedJob, type: int, planned: Job | None) -> Job:
    """An order keeps its own action and minutes, while the due date follows the records."""
    if planned:
        return planned | {"action": job.action, "minutes": job.minutes}
    result, date = plan.types[type], iso(plan.history.end + order.day)
    due_on = job.due_on.isoformat() if job.due_on else date
    return {
        "equipment_id": result.id,
        "equipment": result.code,
        "name": result.name,
        "position": job.position,
        "group": result.inspection.group,
        "action": job.action,
        "minutes": job.minutes,
        "due_on": due_on,
        "late": date > due_on,
        "reason": {"code": "ordered"},
    }
