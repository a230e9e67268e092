"""Closing a work order writes what was done, found and measured into the logs."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta

from django.utils import timezone
from django.utils.translation import gettext as _

from depot.workshop.models import OrderJob, WorkOrder
from depot.workshop.models.orders import PACKAGE
from depot.workshop.orders.booking import clean_note
from depot.workshop.orders.findings import Finding, Measurement, naming, write_finding
from depot.workshop.orders.logged import LoggedServices
from depot.workshop.orders.repairing import Repair, put_right
from depot.workshop.orders.versions import find, store, take
from depot.workshop.setup import overnight_span
from depot.workshop.sign_off import sign_off
from fleet.errors import Refused
from fleet.models import Depot, Incident, Service
from fleet.records import ODOMETER, READINGS, SERVICES, Batch, Row, save

# So long after its end, a shift's orders are still closed under its date.
PAPERWORK = timedelta(hours=4)
MIDDAY = time(12)
BY_CONDITION = ("condition", "past_limit")
REMEDIES = {"adjustment": "repair", "repair": "repair", "replacement": "replacement"}
# Anything earlier is a slip in the year, and would leave the jobs due.
LONGEST_LEAD = timedelta(days=360)


@dataclass(frozen=True)
class JobDone:
    job_id: int
    action: str = ""  # empty: as planned
    serial: str = ""  # of the unit fitted
    done_by: str = ""  # where no mechanic has reported the job; empty: whoever closes the order


@dataclass(frozen=True)
class Closing:
    """A job left out of `jobs` was not done and stays due.

    With None, each job is as its mechanic reported it, and one with no report was done as planned.
    """

    jobs: Sequence[JobDone] | None = None
    findings: Sequence[Finding] = ()
    readings: Sequence[Measurement] = ()
    done_on: date | None = None  # default: `usual_day`
    done_at: time | None = None  # default: now, or midday of an earlier day
    odometer_km: float | None = None
    downtime_minutes: float | None = None
    note: str = ""


def usual_day(depot: Depot, order: WorkOrder) -> date:
    """Today; but a night's work belongs to its shift's date, and a pinned depot lives in its plan's days."""
    today = timezone.localdate(timezone=depot.zone)
    # A repair ends when it ends, since its vehicle's downtime runs until then.
    if order.day < today and not order.is_repair and (night := overnight_span(depot, order.day, order.shift)):
        today = order.day if timezone.now() < night[1] + PAPERWORK else today
    return min(max(order.day, depot.as_of), today) if depot.as_of else today


def close(batch: Batch, order_id: int, revision: int, closing: Closing) -> WorkOrder:
    """A refusal's `field` is a path such as "findings.0.equipment"."""
    order = take(batch, order_id, revision)
    if order.status != WorkOrder.Status.RELEASED:
        raise Refused(_("Issue this work order before closing it."))
    moment, note = closing_moment(batch.depot, order, closing), clean_note(closing.note)
    jobs = {job.pk: job for job in order.jobs.select_related("equipment", "package", "report")}
    reports = as_reported(jobs.values()) if closing.jobs is None else closing.jobs
    _check_reports(reports, jobs)
    batch.change.label = note[:300]
    if any(jobs[report.job_id].needs_sign_off for report in reports):
        sign_off(batch, note, "note")
    entry: Row = {"vehicle": order.vehicle.number, "date": moment, "order": str(order.pk)}
    if closing.odometer_km is not None:
        save(batch, ODOMETER, entry | {"odometer": closing.odometer_km})
    for index, reading in enumerate(closing.readings):
        with naming(f"readings.{index}"):
            save(batch, READINGS, entry | vars(reading))
    for index, finding in enumerate(closing.findings):
        with naming(f"findings.{index}"):
            write_finding(batch, entry, finding)
    closing = replace(closing, jobs=reports)
    _write_services(batch, order, jobs, closing, entry)
    _write_repairs(batch, jobs, closing, moment)
    OrderJob.objects.bulk_update(jobs.values(), ["done", "logged_service_id"])
    ending: Row = {"ended_by": batch.change.who, "ended_at": timezone.now(), "note": note or order.note}
    ending |= {"done_on": moment.date(), "closed_revision": batch.revision}
    return store(batch, order, status=WorkOrder.Status.CLOSED, **ending)


def close_as_reported(batch: Batch, order_id: int) -> WorkOrder:
    """Only where each job has a mechanic's word, so that none is certified unseen."""
    order = take(batch, order_id, find(batch, order_id).revision)
    if silent := [str(job.subject) for job in order.jobs.all() if not job.is_answered]:
        raise Refused(_("The order stays open for: %(names)s.") % {"names": "; ".join(silent)})
    return close(batch, order_id, order.revision, Closing())


def closing_moment(depot: Depot, order: WorkOrder, closing: Closing) -> datetime:
    now = timezone.localtime(timezone=depot.zone).replace(microsecond=0)
    day = closing.done_on or usual_day(depot, order)
    if day > now.date():
        raise Refused(_("Lies in the future."), "date")
    if day < min(order.day, now.date()) - LONGEST_LEAD:
        raise Refused(_("Lies a year or more before the day of the work order."), "date")
    if closing.done_at is None and day == now.date():
        return now
    moment = datetime.combine(day, MIDDAY if closing.done_at is None else closing.done_at, depot.zone)
    if day == order.day < now.date() and (night := overnight_span(depot, day, order.shift)):
        if closing.done_at is None:
            return night[0]
        if moment + timedelta(1) <= night[1]:
            moment += timedelta(1)
    if moment > now:
        raise Refused(_("Lies in the future."), "time")
    return moment


def _write_services(
    batch: Batch, order: WorkOrder, jobs: dict[int, OrderJob], closing: Closing, entry: Row
) -> None:
    reports = {
        n: report for n, report in enumerate(closing.jobs or ()) if not jobs[report.job_id].incident_id
    }
    # A held vehicle's time in the workshop is its incident's downtime.
    if any(job.ends_hold for job in jobs.values()):
        closing = replace(closing, downtime_minutes=None)
    planned_minutes = sum(jobs[report.job_id].minutes for report in reports.values())
    # Two jobs on one node that ended in the same action are one service.
    services: dict[tuple[object, int, str], Row] = {}
    logged = LoggedServices(order, entry["date"].date(), batch.lookup)
    added_to: dict[int, Row] = {}
    for index, report in reports.items():
        job = jobs[report.job_id]
        action = report.action or job.action
        if job.reason.get("part") != job.reason.get("parts"):
            job.done = action  # The service is on record once the last part is done.
            continue
        known = logged.of(job, action, report.serial)
        if known:
            row = added_to.setdefault(known.pk, {})
        else:
            row = services.setdefault((job.subject, job.position, action), _service(job, action))
        share = job.minutes / planned_minutes if planned_minutes else 1 / len(reports)
        _add_details(row, job, report, closing, share)
        row["done_by"] = _done_by(job, report) or ("" if known else batch.change.who)
        with naming(f"jobs.{index}"):
            if known:
                _complete(batch, known, row)
                job.done, job.logged_service_id = PACKAGE if job.package else known.action, known.pk
            else:
                stored = save(batch, SERVICES, entry | row).record
                assert stored is not None
                job.done = PACKAGE if job.package else stored["action"]


def _write_repairs(batch: Batch, jobs: dict[int, OrderJob], closing: Closing, moment: datetime) -> None:
    for index, report in enumerate(closing.jobs or ()):
        job = jobs[report.job_id]
        if not job.incident_id or job.done:
            continue
        defect = Incident.objects.select_related("vehicle", "equipment").get(pk=job.incident_id)
        backdated = (closing.done_on or closing.done_at) and not batch.depot.as_of
        if backdated and moment < defect.at <= batch.lookup.now:
            raise Refused(_("Comes before the defect was logged."), "time")
        job.done = report.action if report.action in Service.Action.values else job.action
        repair = Repair(
            at=moment,
            remedy=REMEDIES.get(job.done, ""),
            order_id=job.order_id,
            done_by=_done_by(job, report) or batch.change.who,
            minutes=job.reported.minutes if job.reported else None,
            downtime_minutes=closing.downtime_minutes,
            serial=report.serial,
        )
        with naming(f"jobs.{index}"):
            put_right(batch, defect, repair)


def _done_by(job: OrderJob, report: JobDone) -> str:
    return (job.reported.who if job.reported else "") or report.done_by


def _service(job: OrderJob, action: str) -> Row:
    if job.package is None:
        return {"equipment": job.subject.code, "position": job.position, "action": action}
    return {"package": job.package.code, "action": None if action == PACKAGE else action}


def as_reported(jobs: Iterable[OrderJob]) -> list[JobDone]:
    return [
        JobDone(job.pk, job.reported.action, job.reported.serial) if job.reported else JobDone(job.pk)
        for job in jobs
        if not job.reported or job.reported.is_done
    ]


def _add_details(row: Row, job: OrderJob, report: JobDone, closing: Closing, share: float) -> None:
    if report.serial:
        row["serial"] = report.serial
    if job.reason.get("code") in BY_CONDITION:
        row["by_condition"] = True
    if closing.downtime_minutes is not None:
        # Shared out, so that a vehicle's services add up to its time in the workshop.
        row["downtime_minutes"] = row.get("downtime_minutes", 0) + closing.downtime_minutes * share


def _complete(batch: Batch, service: Service, row: Row) -> None:
    """A service that was logged before the closing keeps its date, and gains what it lacked."""
    if lacking := {name: value for name, value in row.items() if value and not getattr(service, name)}:
        save(batch, SERVICES, lacking, service.pk)


def _check_reports(reports: Sequence[JobDone], jobs: dict[int, OrderJob]) -> None:
    if not reports:
        raise Refused(_("No job is marked as done. If none was, move or cancel the work order."), "jobs")
    left = set(jobs)
    for index, report in enumerate(reports):
        if report.job_id not in left:
            raise Refused(
                _("Not a job of this work order, or named twice."), f"jobs.{index}.id", report.job_id
            )
        left.remove(report.job_id)
