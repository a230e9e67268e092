"""Jobs as pages and sheets show them, whether they come from a run or from a work order."""

from datetime import date
from typing import NamedTuple

from depot.planning.stored import Job
from depot.workshop.models import OrderJob, WorkOrder
from depot.workshop.orders.closing import usual_day
from depot.workshop.orders.logged import LoggedServices
from depot.workshop.reasons import reason_text
from fleet.models import Service
from fleet.records.lookup import Lookup


class JobLine(NamedTuple):
    equipment_id: int
    name: str
    position: int
    several: bool  # the position is worth showing
    group: int
    action: str
    minutes: float
    due_on: date | None
    late: bool
    reason: str
    done: str = ""
    pk: int | None = None
    without_adjusting: bool = False
    logged: Service | None = None  # what was put in the log for it before the closing

    @property
    def title(self) -> str:
        return f"{self.name} #{self.position}" if self.several else self.name


def proposed_lines(jobs: list[Job], vehicle_id: int, lookup: Lookup) -> list[JobLine]:
    return [
        JobLine(
            job["equipment_id"],
            job["name"] or job["equipment"],
            job["position"],
            lookup.quantity(vehicle_id, job["equipment_id"]) > 1,
            job["group"],
            _action(job["action"]),
            job["minutes"],
            date.fromisoformat(job["due_on"]),
            job["late"],
            reason_text(job["reason"], lookup.depot),
        )
        for job in jobs
    ]


def order_lines(order: WorkOrder, lookup: Lookup) -> list[JobLine]:
    """Prefetch "jobs__equipment" first."""
    day = order.done_on or max(order.day, lookup.depot.today)
    return [_order_line(job, day, order.vehicle_id, lookup) for job in order.jobs.all()]


def lines_with_logged(order: WorkOrder, lookup: Lookup) -> list[JobLine]:
    """Each with the service that closing will find in the log for it, or found."""
    jobs = order.jobs.all()
    if order.is_open:
        services = LoggedServices(order, usual_day(lookup.depot, order), lookup)
        logged = [services.of(job, job.action) for job in jobs]
    else:
        found = Service.objects.in_bulk([job.logged_service_id for job in jobs if job.logged_service_id])
        logged = [found.get(job.logged_service_id) for job in jobs]
    lines = zip(order_lines(order, lookup), logged, strict=True)
    return [line._replace(logged=service) for line, service in lines]


def _order_line(job: OrderJob, day: date, vehicle_id: int, lookup: Lookup) -> JobLine:
    return JobLine(
        job.equipment_id,
        str(job.equipment),
        job.position,
        lookup.quantity(vehicle_id, job.equipment_id) > 1,
        job.group,
        _action(job.action),
        job.minutes,
        job.due_on,
        job.due_on is not None and job.due_on < day,
        reason_text(job.reason, lookup.depot),
        _action(job.done) if job.done else "",
        job.pk,
        bool(job.reason.get("without_adjusting")),
    )


def _action(code: str) -> str:
    return str(Service.Action(code).label)
