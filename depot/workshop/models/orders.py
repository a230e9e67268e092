"""Visits that people have decided on. Proposed visits are results of a run, and have no row."""

from datetime import date
from typing import TYPE_CHECKING

from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from fleet.models import EquipmentType, Package, Record, Service, Vehicle

if TYPE_CHECKING:
    from depot.workshop.models.job_reports import JobReport

OPEN = ("pinned", "released")
PACKAGE = "package"
JOB_ACTIONS = {**dict(Service.Action.choices), PACKAGE: _("Package")}
# The code of a job's reason where its defect holds the vehicle.
HELD = "held"


class WorkOrder(Record):
    """Its `revision` is its version: every change must name the one that it is based on."""

    class Status(models.TextChoices):
        PINNED = "pinned", _("Pinned")
        RELEASED = "released", _("Issued")
        CLOSED = "closed", _("Closed")
        CANCELLED = "cancelled", _("Cancelled")

    vehicle = models.ForeignKey(Vehicle, models.RESTRICT, related_name="+")
    day = models.DateField()
    # Its code. Where that is empty or does not work on the day, the order stands in the day's first shift.
    shift = models.CharField(max_length=60, blank=True, default="", db_default="")
    # Where the plan had it. A run older than the order still proposes the same jobs there.
    proposed_on = models.DateField(null=True)
    proposed_shift = models.CharField(max_length=60, blank=True, default="", db_default="")
    status = models.CharField(max_length=10, choices=Status)
    minutes = models.FloatField()  # with the overhead
    released_by = models.CharField(max_length=200, blank=True)
    released_at = models.DateTimeField(null=True)
    # Of closing or cancelling.
    ended_by = models.CharField(max_length=200, blank=True)
    ended_at = models.DateTimeField(null=True)
    done_on = models.DateField(null=True)
    note = models.TextField(blank=True)
    # Opened by an incident that holds the vehicle. It may share its day with the vehicle's other orders.
    is_repair = models.BooleanField(default=False, db_default=False)
    # The change that closed it, which reopening takes back.
    closed_revision = models.BigIntegerField(null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                name="order_once",
                fields=["vehicle", "day", "shift"],
                condition=Q(status__in=OPEN, is_repair=False),
            ),
            models.CheckConstraint(
                name="order_done",
                condition=Q(status="closed", done_on__isnull=False)
                | Q(status__in=[*OPEN, "cancelled"], done_on__isnull=True),
            ),
        ]
        indexes = [
            models.Index(name="order_day", fields=["depot", "status", "day"]),
            models.Index(name="order_done_on", fields=["depot", "done_on"]),
            models.Index(name="order_revision", fields=["depot", "revision"]),
        ]

    def __str__(self) -> str:
        return f"{self.vehicle}, {self.day}"

    @property
    def is_open(self) -> bool:
        return self.status in OPEN

    def late_jobs(self, day: date) -> list["OrderJob"]:
        return [job for job in self.jobs.all() if job.due_on and job.due_on < day]


class OrderJob(models.Model):
    """A job as the plan had it when the order was made, or as a planner or a defect added it."""

    order = models.ForeignKey(WorkOrder, models.CASCADE, related_name="jobs")
    # One of the two. A package has the position 0.
    equipment = models.ForeignKey(EquipmentType, models.RESTRICT, null=True, related_name="+")
    package = models.ForeignKey(Package, models.RESTRICT, null=True, related_name="+")
    position = models.PositiveSmallIntegerField()
    group = models.PositiveSmallIntegerField()
    action = models.CharField(max_length=12, choices=JOB_ACTIONS)
    minutes = models.FloatField()
    due_on = models.DateField(null=True)
    reason = models.JSONField(default=dict)
    # Empty until the order or the job's defect is closed, and afterwards for a job that was left undone.
    done = models.CharField(max_length=12, choices=JOB_ACTIONS, blank=True)
    # The service that was on record for it before the closing. No foreign key: its deletion can be undone.
    logged_service_id = models.BigIntegerField(null=True)
    # The open defect that it puts right; no foreign key either.
    incident_id = models.BigIntegerField(null=True, db_index=True)

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.CheckConstraint(
                name="job_subject", condition=Q(equipment__isnull=True) ^ Q(package__isnull=True)
            )
        ]

    def __str__(self) -> str:
        return f"{self.subject}: {self.action}"

    @property
    def subject(self) -> EquipmentType | Package:
        subject = self.equipment or self.package
        assert subject is not None
        return subject

    @property
    def ends_hold(self) -> bool:
        return self.reason.get("code") == HELD

    @property
    def needs_sign_off(self) -> bool:
        return self.ends_hold and self.group == EquipmentType.Group.SAFETY and not self.done

    @property
    def reported(self) -> "JobReport | None":
        return getattr(self, "report", None)

    @property
    def is_answered(self) -> bool:
        return bool(self.done or self.reported)
