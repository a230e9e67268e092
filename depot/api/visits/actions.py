"""What a client can do with visits."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import time
from typing import Any, ClassVar

from django.utils.translation import gettext as _
from rest_framework.request import Request
from rest_framework.response import Response

from depot.api.endpoint import Endpoint, idempotent
from depot.api.parsing import Items, clean_fields
from depot.api.problems import Problem, error_entry
from depot.api.visits.listing import describe, order_key
from depot.api.visits.views import visit_or_404
from depot.api.warnings import warnings_of
from depot.workshop import orders
from depot.workshop.models import WorkOrder
from depot.workshop.models.orders import JOB_ACTIONS
from depot.workshop.orders.reporting import FIELDS as REPORT_FIELDS
from depot.workshop.orders.versions import find, refuse_if_changed
from fleet.access import Role
from fleet.errors import Refused
from fleet.models import Change
from fleet.records import INCIDENTS, READINGS, SERVICES, Batch, Kind, changing
from fleet.records.fields import Choice, Day, Distance, Field, Flag, Integer, Number, Text, Time
from fleet.records.kinds import YEAR_MINUTES
from reliability.results import latest_run

REVISION = Integer("revision", "Refuse if the work order is no longer at this revision", maximum=1e15)
NOTE = Text("note", "Note", max_length=2000)


class PlanChange(Endpoint):
    role_to_change = Role.PLANNER
    fields: ClassVar[tuple[Field, ...]]

    @contextmanager
    def changing(self) -> Iterator[Batch]:
        try:
            with changing(self.depot, self.who, Change.Source.API, role=self.token.role) as batch:
                yield batch
        except (orders.Conflict, orders.OverLimit) as problem:
            raise Problem(409, problem.reason, [error_entry(problem)]) from None


class ReleaseDays(PlanChange):
    """Issue every proposed and pinned visit of some days"""

    fields = (
        Day("date_from", "The first day", required=True),
        Day("date_to", "The last day; by default the first"),
    )

    @idempotent
    def post(self, request: Request) -> Response:
        first, last = clean_fields(self.json, self.fields).values()
        if last and last < first:
            raise Refused(_("The last day comes before the first."), "date_to", last)
        with self.changing() as batch:
            released = orders.release_days(batch, first, last or first)
            return Response({"results": describe(self.depot, None, [order_key(order) for order in released])})


class VisitAction(PlanChange):
    """Each subclass's docstring is its summary in the schema."""

    # A proposal is pinned first, as it must be a work order to be changed.
    takes_proposals = True

    @idempotent
    def post(self, request: Request, id: str) -> Response:
        given = clean_fields(self.json, self.fields)
        with self.changing() as batch:
            key = visit_or_404(batch.depot, latest_run(batch.depot), id)
            if key.order_id:
                order = WorkOrder.objects.get(pk=key.order_id)
            elif self.takes_proposals:
                order = orders.pin_visit(batch, key.vehicle_id, key.day, key.shift)
            else:
                raise orders.Conflict(_("This visit is only proposed. Issue it first."))
            revision = given.pop("revision")
            order = self.act(batch, order.pk, order.revision if revision is None else revision, given)
            batch.settle()
            return Response(describe(self.depot, None, [order_key(order)])[0] | warnings_of(batch))

    def act(self, batch: Batch, order_id: int, revision: int, given: dict[str, Any]) -> WorkOrder:
        raise NotImplementedError


class Release(VisitAction):
    """Hand a visit to the workshop, as a work order"""

    fields = (REVISION,)

    def act(self, batch: Batch, order_id: int, revision: int, given: dict[str, Any]) -> WorkOrder:
        return orders.release(batch, order_id, revision)


class Move(VisitAction):
    """Move a visit to another day or shift, where later plans will keep it"""

    fields = (
        Day("date", "The new day", required=True),
        Text("shift", "The new shift's code; by default the same", max_length=60),
        Flag("despite_limits", "Even if the workshop is closed or full, or the peak is not met"),
        REVISION,
    )

    def act(self, batch: Batch, order_id: int, revision: int, given: dict[str, Any]) -> WorkOrder:
        return orders.move(batch, order_id, revision, given["date"], given["despite_limits"], given["shift"])


class Cancel(VisitAction):
    """Cancel a work order. Its jobs stay due"""

    takes_proposals = False
    fields = (NOTE, REVISION)

    def act(self, batch: Batch, order_id: int, revision: int, given: dict[str, Any]) -> WorkOrder:
        return orders.cancel(batch, order_id, revision, given["note"])


class LocalTime(Time):
    def clean(self, value: Any) -> time:
        clock = super().clean(value)
        if clock.tzinfo:
            raise Refused(_("Give the depot's own time, with no zone."))
        return clock


def _fields_of(kind: Kind, *names: str) -> tuple[Field, ...]:
    return tuple(kind.by_name[name] for name in names)


class Close(VisitAction):
    """Close an issued work order, which writes its services, faults and readings"""

    role_to_change = Role.MECHANIC
    takes_proposals = False
    fields = (
        Items(
            "jobs",
            "The jobs that were done; the rest stay due. Without it, each is as reported, or else as planned",
            fields=(
                Integer("id", "The job's id in the work order", required=True, maximum=1e15),
                Choice("action", "If not as planned", choices=tuple(JOB_ACTIONS.items())),
                *_fields_of(SERVICES, "serial", "done_by"),
            ),
        ),
        Items(
            "findings",
            "The faults that were found",
            default=(),
            fields=(
                *_fields_of(INCIDENTS, "equipment", "position", "remedy", "note"),
                Flag("under_repair", "Not put right yet, so that it holds the vehicle"),
                Flag("deferred", "Not put right yet, and the vehicle runs until its next visit"),
            ),
        ),
        Items(
            "readings",
            "What was measured, before the work",
            default=(),
            fields=_fields_of(READINGS, "parameter", "value", "position", "confirmed"),
        ),
        Day("date", "The day of the work; by default today"),
        LocalTime("time", "By default now, or midday of an earlier day"),
        Distance("odometer", "Odometer"),
        *_fields_of(SERVICES, "downtime_minutes"),
        NOTE,
        REVISION,
    )

    def act(self, batch: Batch, order_id: int, revision: int, given: dict[str, Any]) -> WorkOrder:
        jobs = given["jobs"]
        closing = orders.Closing(
            jobs=None if jobs is None else [orders.JobDone(job.pop("id"), **job) for job in jobs],
            findings=[orders.Finding(**finding) for finding in given["findings"]],
            readings=[orders.Measurement(**reading) for reading in given["readings"]],
            done_on=given["date"],
            done_at=given["time"],
            odometer_km=given["odometer"],
            downtime_minutes=given["downtime_minutes"],
            note=given["note"],
        )
        return orders.close(batch, order_id, revision, closing)


class Reopen(VisitAction):
    """Take a closing back, with the records that it wrote"""

    takes_proposals = False
    fields = (REVISION,)

    def act(self, batch: Batch, order_id: int, revision: int, given: dict[str, Any]) -> WorkOrder:
        return orders.reopen(batch, order_id, revision)


NEW_JOBS = Items(
    "jobs",
    "The work to do",
    required=True,
    fields=(
        Text("equipment", "Its code or name; or else give `package`"),
        *_fields_of(SERVICES, "position"),
        Choice("action", "By default an inspection", choices=tuple(JOB_ACTIONS.items())),
        Text("package", "Its code"),
        Number("minutes", "Of labour; by default what such work takes", positive=True, maximum=YEAR_MINUTES),
        NOTE,
    ),
)


class Add(VisitAction):
    """Add jobs to a visit"""

    fields = (NEW_JOBS, REVISION)

    def act(self, batch: Batch, order_id: int, revision: int, given: dict[str, Any]) -> WorkOrder:
        return orders.add_jobs(batch, order_id, revision, [orders.NewJob(**job) for job in given["jobs"]])


class Remove(VisitAction):
    """Take a job off a work order. The work stays due"""

    takes_proposals = False
    fields = (Integer("job", "The job's id in the work order", required=True, maximum=1e15), REVISION)

    def act(self, batch: Batch, order_id: int, revision: int, given: dict[str, Any]) -> WorkOrder:
        return orders.remove_job(batch, order_id, revision, given["job"])


class Report(VisitAction):
    """Say what came of one job. A repeat changes nothing, and a new report corrects the last"""

    role_to_change = Role.MECHANIC
    takes_proposals = False
    fields = (*Remove.fields, *REPORT_FIELDS)

    def act(self, batch: Batch, order_id: int, revision: int, given: dict[str, Any]) -> WorkOrder:
        order, job_id = find(batch, order_id), given.pop("job")
        refuse_if_changed(order, revision)
        job = order.jobs.filter(pk=job_id).first()
        if job is None:
            raise Refused(_("This job is no longer on the work order."), "job", job_id)
        readings = job.reported.readings if job.reported else {}
        orders.record_job(batch, job_id, orders.JobEntry(**given, readings=readings))
        return order


ACTIONS = {
    view.__name__.lower(): view for view in (Release, Move, Close, Cancel, Reopen, Add, Remove, Report)
}
