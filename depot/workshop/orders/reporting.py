"""Takes a mechanic's word on a job. Faults and readings go into the logs at once, as they may hold."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from depot.workshop.models import JobReport, OrderJob, WorkOrder
from depot.workshop.orders.closing import Closing, closing_moment
from depot.workshop.orders.findings import Finding, naming, write_finding
from depot.workshop.orders.versions import MOST_NOTE_CHARACTERS, Conflict, take
from fleet.errors import Refused
from fleet.models import Incident, Reading, Service
from fleet.names import UNSORTED, fold
from fleet.records import INCIDENTS, READINGS, SERVICES, Batch, Row, delete, save
from fleet.records.fields import Choice, Field, Number, Text
from fleet.records.kinds import YEAR_MINUTES
from fleet.sorting.catalogue import unsorted_type

KIND = "job_reports"
FIELDS: tuple[Field, ...] = (
    Choice("outcome", "What came of the job", required=True, choices=tuple(JobReport.Outcome.choices)),
    Text("who", "Who did it; by default the sender"),
    Number("minutes", "How long it took", maximum=YEAR_MINUTES),
    Text("note", "What was found, or why it was not done", max_length=MOST_NOTE_CHARACTERS),
    Choice("action", "If not as planned", choices=tuple(Service.Action.choices)),
    SERVICES.by_name["serial"],
    Choice("found", "What became of the fault; by default open", choices=tuple(JobReport.Found.choices)),
    Text("equipment", "Where the fault was found; by default on the job's own", max_length=200),
    INCIDENTS.by_name["position"],
)


@dataclass(frozen=True)
class JobEntry:
    outcome: str  # a `JobReport.Outcome`
    who: str = ""  # empty: whoever sends it
    minutes: float | None = None
    note: str = ""
    action: str = ""  # empty: as planned
    serial: str = ""  # of the unit fitted
    found: str = ""  # a `JobReport.Found`; empty: not yet repaired
    equipment: str = ""  # where the fault was found; empty: on the job's own node
    position: int | None = None
    readings: Mapping[str, float] = field(default_factory=dict)  # as found, by the parameter's code
    at: datetime | None = None  # when it was entered; default: now
    seen: str | None = None  # the `version` of the report that it corrects, empty for none; None: any


def record_job(batch: Batch, job_id: int, entry: JobEntry) -> JobReport:
    """A repeat changes nothing, and another entry corrects the one on record.

    Raises `Conflict` where the order has ended without this entry, or the sender has not seen the last one.
    """
    jobs = OrderJob.objects.select_related("order__vehicle", "equipment", "report")
    job = jobs.filter(order__depot=batch.depot, pk=job_id).first()
    if job is None:
        raise Refused(_("This job is no longer on the work order."))
    now, said = timezone.now(), _cleaned(entry, batch.change.who)
    at, report = min(entry.at or now, now), job.reported or JobReport(job=job)
    before = {name: getattr(report, name) for name in said} if report.pk else None
    if before == said:
        return report
    order = take(batch, job.order_id, job.order.revision)
    if order.status != WorkOrder.Status.RELEASED:
        raise Refused(_("This work order has not been issued yet."))
    if before and entry.seen not in (None, report.version):
        message = _("%(who)s has reported this job meanwhile. Send yours again if it should replace that.")
        raise Conflict(message % {"who": report.who})
    for name, value in said.items():
        setattr(report, name, value)
    report.at = at
    _write_logs(batch, order, report, before or {})
    report.save()
    # Whoever closes the order must have seen this entry.
    WorkOrder.objects.filter(pk=order.pk).update(revision=batch.revision)
    about = {"vehicle": order.vehicle.number, "equipment": job.subject.code}
    batch.record(KIND, report.pk, before and about | before, about | said)
    return report


def _cleaned(entry: JobEntry, sender: str) -> dict[str, Any]:
    said = {each.name: _clean(each, each.name, getattr(entry, each.name)) for each in FIELDS}
    found = said["outcome"] == JobReport.Outcome.FOUND
    if said["serial"] and said["outcome"] == JobReport.Outcome.NOT_DONE:
        raise Refused(_("A serial number is given, but the job is marked as not done."), "serial")
    if found and not said["note"]:
        raise Refused(_("Say what was found."), "note")
    value = READINGS.by_name["value"]
    return said | {
        "who": said["who"] or sender,
        "found": (said["found"] or JobReport.Found.OPEN.value) if found else "",
        "equipment": said["equipment"] if found else "",
        "position": said["position"] if found else None,
        "readings": {code: _clean(value, f"readings.{code}", v) for code, v in entry.readings.items()},
    }


def _clean(checker: Field, name: str, value: Any) -> Any:
    if value in (None, "") and not checker.required:
        return checker.default
    try:
        return checker.clean(value)
    except Refused as problem:
        raise Refused(problem, name, value) from None


def _write_logs(batch: Batch, order: WorkOrder, report: JobReport, before: dict[str, Any]) -> None:
    moment = closing_moment(batch.depot, order, Closing())
    entry: Row = {"vehicle": order.vehicle.number, "date": moment, "order": str(order.pk)}
    if any(getattr(report, name) != before.get(name) for name in ("found", "note", "equipment", "position")):
        _write_fault(batch, entry, report)
    earlier = before.get("readings", {})
    for code in sorted(earlier.keys() | report.readings.keys()):
        if earlier.get(code) != report.readings.get(code):
            with naming(f"readings.{code}"):
                _write_reading(batch, entry, report, code)


def _write_fault(batch: Batch, entry: Row, report: JobReport) -> None:
    stored = Incident.objects.filter(pk=report.finding_id or 0).values_list("pk", flat=True).first()
    report.finding_id = None
    if report.found:
        finding = Finding.of(*_faulty_node(batch, report), report.found, report.note)
        report.finding_id = write_finding(batch, {} if stored else entry, finding, stored)
    elif stored:
        delete(batch, INCIDENTS, stored)


def _faulty_node(batch: Batch, report: JobReport) -> tuple[str, int | None]:
    """A package's fault that is told by its note alone waits on the Sorting page."""
    job = report.job
    if report.equipment:
        return report.equipment, report.position
    if job.equipment:
        return job.equipment.code, job.position
    unsorted_type(batch)
    return UNSORTED, None


def _write_reading(batch: Batch, entry: Row, report: JobReport, code: str) -> None:
    earlier = Reading.objects.filter(pk=report.reading_ids.pop(code, 0))
    stored = earlier.values_list("pk", flat=True).first()
    if code in report.readings:
        job, lookup = report.job, batch.lookup
        name, position = _measured_node(code) if job.package_id else (code, job.position)
        types = lookup.packages[job.package_id].equipment if job.package_id else [job.subject]
        parameter = lookup.ids("parameters").get(fold(name), 0)
        if lookup.parameter_equipment.get(parameter) not in [kind.pk for kind in types]:
            raise Refused(_("Not a parameter of this job's equipment."), "parameter", code)
        row = {"parameter": name, "position": position, "value": report.readings[code]}
        report.reading_ids[code] = save(batch, READINGS, row if stored else entry | row, stored).pk
    elif stored:
        delete(batch, READINGS, stored)


def _measured_node(key: str) -> tuple[str, int | None]:
    """A package measures several nodes of a type, so its readings may name the position: "INS#2"."""
    code, mark, position = key.rpartition("#")
    return (code, int(position)) if mark and position.isdecimal() and len(position) < 4 else (key, None)
