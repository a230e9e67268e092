"""Work orders and the plan's proposals, as one list of visits.

A work order's id is its number. A proposal has no row, and is named by its vehicle's key, its day and, where
the depot has shifts, its shift's key.
"""

import re
from collections.abc import Sequence
from datetime import date
from typing import Any, NamedTuple

from django.db.models import Q

from depot.planning.stored import Job, Visit, job_reason
from depot.workshop.models import OrderJob, WorkOrder
from depot.workshop.models.orders import OPEN
from depot.workshop.reasons import reason_text
from depot.workshop.setup import shift_on, workshop_of
from depot.workshop.timetable import PROPOSED, fleet_summary, load_slots
from fleet.models import Depot, Shift, Vehicle
from reliability.models import Run

# As the change record names them.
ORDER_KINDS = ("work_orders", "repair_orders")
ORDER_FACTS = ("revision", "released_by", "released_at", "ended_by", "ended_at", "done_on")
REPORT_FACTS = ("outcome", "who", "minutes", "note", "at")


class VisitKey(NamedTuple):
    day: date
    vehicle_id: int
    order_id: int = 0  # of a proposal
    shift: str = ""  # of a proposal


def order_key(order: WorkOrder) -> VisitKey:
    return VisitKey(order.day, order.vehicle_id, order.pk)


def proposal_keys(depot: Depot, run: Run | None, first: date | None, last: date | None) -> list[VisitKey]:
    slots = load_slots(
        depot, run, fleet_summary(run), max(first or depot.today, depot.today), last or date.max
    )
    # The run may be older than the deletion of a vehicle.
    vehicles = set(Vehicle.objects.filter(depot=depot).values_list("pk", flat=True))
    return [
        VisitKey(s.day, s.vehicle_id, 0, s.shift or "")
        for s in slots
        if s.status == PROPOSED and s.vehicle_id in vehicles
    ]


def find_visit(depot: Depot, run: Run | None, visit_id: str) -> VisitKey | None:
    """A proposal's id goes on naming the work order that it became."""
    orders = WorkOrder.objects.filter(depot=depot)
    if re.fullmatch(r"[0-9]{1,18}", visit_id):
        order = orders.filter(pk=int(visit_id)).first()
        return order_key(order) if order else None
    match = re.fullmatch(r"([0-9]{1,18})-([0-9]{4}-[0-9]{2}-[0-9]{2})(?:-([0-9]{1,18}))?", visit_id)
    try:
        key = match and VisitKey(date.fromisoformat(match[2]), int(match[1]))
    except ValueError:
        return None
    if match is None or key is None:
        return None
    shift = Shift.objects.filter(depot=depot, pk=match[3]).first() if match[3] else None
    if match[3] and not shift:
        return None
    for proposal in proposal_keys(depot, run, key.day, key.day):
        if proposal.vehicle_id == key.vehicle_id and (not shift or proposal.shift == shift.code):
            return proposal
    was, stands = (Q(proposed_shift=shift.code), Q(shift=shift.code)) if shift else (Q(), Q())
    became = Q(was, proposed_on=key.day) | Q(stands, day=key.day, status__in=OPEN, is_repair=False)
    order = orders.filter(became, vehicle=key.vehicle_id).order_by("-pk").first()
    return order_key(order) if order else None


def describe(depot: Depot, run: Run | None, keys: Sequence[VisitKey]) -> list[dict[str, Any]]:
    orders = describe_orders(depot, [key.order_id for key in keys if key.order_id])
    proposals = _proposals(run, {key for key in keys if not key.order_id}) if run else {}
    return [orders[key.order_id] if key.order_id else proposals[key] for key in keys]


def describe_orders(depot: Depot, pks: Sequence[int]) -> dict[int, dict[str, Any]]:
    orders = (
        WorkOrder.objects.filter(depot=depot)
        .select_related("vehicle")
        .prefetch_related("jobs__equipment", "jobs__package", "jobs__report")
    )
    workshop = workshop_of(depot)
    return {
        pk: _order(order, shift_on(workshop, order.day, order.shift))
        for pk, order in orders.in_bulk(pks).items()
    }


def _proposals(run: Run, keys: set[VisitKey]) -> dict[VisitKey, dict[str, Any]]:
    vehicles = {key.vehicle_id for key in keys}
    numbers = dict(Vehicle.objects.filter(pk__in=vehicles).values_list("pk", "number"))
    stored = run.results.filter(section="visits", subject_id__in=vehicles).values_list("subject_id", "data")
    found, shifts = {}, dict(Shift.objects.filter(depot=run.depot_id).values_list("code", "pk"))
    for vehicle_id, visits in stored:
        for visit in visits:
            if visit["date"] and visit["order_id"] is None:
                key = VisitKey(date.fromisoformat(visit["date"]), vehicle_id, 0, visit["shift"] or "")
                if key in keys:
                    found[key] = _proposal(key, numbers[vehicle_id], visit, shifts.get(key.shift))
    return found


def _proposal(key: VisitKey, number: str, visit: Visit, shift_id: int | None) -> dict[str, Any]:
    return {
        "id": f"{key.vehicle_id}-{key.day}" + (f"-{shift_id}" if shift_id else ""),
        "vehicle": number,
        "date": key.day,
        "shift": visit["shift"],
        "status": PROPOSED,
        "minutes": visit["minutes"],
        **dict.fromkeys(ORDER_FACTS),
        "note": None,
        "jobs": [_proposed_job(job) for job in visit["jobs"]],
    }


def _proposed_job(job: Job) -> dict[str, Any]:
    return {
        "id": None,
        "equipment": job["equipment"],
        "package": job.get("package"),
        "position": job["position"] or None,
        "action": job["action"],
        "minutes": job["minutes"],
        "trade": job["trade"] or None,
        "due_on": job["due_on"],
        "late": job["late"],
        "reason": reason_text(job_reason(job)),
        "done": None,
        "already_logged": False,
        "incident": job["reason"].get("incident"),
        "report": None,
    }


def _order(order: WorkOrder, shift: str | None) -> dict[str, Any]:
    return {
        "id": str(order.pk),
        "vehicle": order.vehicle.number,
        "date": order.day,
        "shift": shift,
        "status": order.status,
        "minutes": order.minutes,
        **{name: getattr(order, name) or None for name in (*ORDER_FACTS, "note")},
        "jobs": [_ordered_job(job, order.day) for job in order.jobs.all()],
    }


def _ordered_job(job: OrderJob, day: date) -> dict[str, Any]:
    return {
        "id": job.pk,
        "equipment": job.equipment and job.equipment.code,
        "package": job.package and job.package.code,
        "position": job.position or None,
        "action": job.action,
        "minutes": job.minutes,
        "trade": job.subject.trade or None,
        "due_on": job.due_on,
        "late": bool(job.due_on and job.due_on < day),
        "reason": reason_text(job.reason),
        "done": job.done or None,
        "already_logged": job.logged_service_id is not None,
        "incident": job.incident_id,
        "report": job.reported and {name: getattr(job.reported, name) for name in REPORT_FACTS},
    }
