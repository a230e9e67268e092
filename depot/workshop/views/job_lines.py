"""Jobs as pages and sheets show them, whether they come from a run or from a work order."""

from datetime import date
from typing import NamedTuple

from django.urls import reverse

from depot.planning.stored import Job, job_reason
from depot.workshop.models import JobReport, OrderJob, WorkOrder
from depot.workshop.models.orders import JOB_ACTIONS
from depot.workshop.orders.closing import usual_day
from depot.workshop.orders.jobs import job_key, work_key
from depot.workshop.orders.logged import LoggedServices
from depot.workshop.reasons import reason_text
from fleet.models import EquipmentType, Package, Service
from fleet.records.lookup import Lookup
from fleet.records.nesting import Contents


class JobLine(NamedTuple):
    equipment_id: int | None  # None for a package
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
    report: JobReport | None = None
    ends_hold: bool = False
    package_id: int | None = None
    instructions: tuple[str, ...] = ()
    nodes: tuple["JobLine", ...] = ()  # those that a package inspects
    key: str = ""
    trade: str = ""
    unusual: str = ""  # its action, unless that is an inspection or a package

    @property
    def url(self) -> str:
        return reverse("equipment-type", args=[self.equipment_id]) if self.equipment_id else reverse("regime")

    @property
    def title(self) -> str:
        return f"{self.name} #{self.position}" if self.several else self.name


def proposed_lines(jobs: list[Job], vehicle_id: int, lookup: Lookup) -> list[JobLine]:
    return [
        JobLine(
            job["equipment_id"],
            job["name"] or job["equipment"] or "",
            job["position"],
            lookup.quantity(vehicle_id, job["equipment_id"] or 0) > 1,
            job["group"],
            _action(job["action"]),
            job["minutes"],
            date.fromisoformat(job["due_on"]),
            job["late"],
            reason_text(job_reason(job), lookup.depot),
            package_id=job.get("package_id"),
            key=work_key(
                job["equipment_id"],
                job.get("package_id"),
                job["position"],
                job["action"],
                job["reason"].get("incident"),
            ),
            trade=job["trade"],
            unusual=_unusual(job["action"]),
        )
        for job in jobs
    ]


def order_lines(order: WorkOrder, lookup: Lookup) -> list[JobLine]:
    """Prefetch "jobs__equipment" and "jobs__report" first."""
    day = order.done_on or max(order.day, lookup.depot.today)
    return [order_line(job, day, order.vehicle_id, lookup) for job in order.jobs.all()]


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


def order_line(job: OrderJob, day: date, vehicle_id: int, lookup: Lookup) -> JobLine:
    line = JobLine(
        job.equipment_id,
        str(job.subject),
        job.position,
        lookup.quantity(vehicle_id, job.equipment_id or 0) > 1,
        job.group,
        _action(job.action),
        job.minutes,
        job.due_on,
        job.due_on is not None and job.due_on < day,
        reason_text(job.reason, lookup.depot),
        _action(job.done) if job.done else "",
        job.pk,
        bool(job.reason.get("without_adjusting")),
        report=job.reported,
        ends_hold=job.ends_hold,
        key=job_key(job),
        trade=job.subject.trade,
        unusual=_unusual(job.action),
    )
    if job.package_id:
        return _with_contents(line, lookup.packages[job.package_id], vehicle_id, lookup)
    return line._replace(instructions=_instructions([job.subject] if job.action == "inspection" else []))


def _with_contents(line: JobLine, contents: Contents, vehicle_id: int, lookup: Lookup) -> JobLine:
    carried = {kind: lookup.quantity(vehicle_id, kind.pk) for kind in contents.equipment if kind.inspected}
    nodes = tuple(
        line._replace(equipment_id=kind.pk, name=str(kind), position=position, several=quantity > 1)
        for kind, quantity in carried.items()
        for position in range(1, quantity + 1)
    )
    parts: list[EquipmentType | Package] = [*contents.included, *(kind for kind in carried if carried[kind])]
    texts = *_instructions([contents.package]), *(f"{p}: {p.instructions}" for p in parts if p.instructions)
    return line._replace(package_id=contents.package.pk, instructions=texts, nodes=nodes)


def _instructions(subjects: list[EquipmentType | Package]) -> tuple[str, ...]:
    return tuple(subject.instructions for subject in subjects if subject.instructions)


def _unusual(action: str) -> str:
    return "" if action in ("inspection", "package") else _action(action)


def _action(code: str) -> str:
    return str(JOB_ACTIONS[code])
