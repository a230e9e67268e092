"""What happened: incidents, services, odometer readings and diagnostic readings."""

from typing import ClassVar

from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from fleet.models.catalogue import EquipmentType, Parameter, Vehicle
from fleet.models.depot import Record
from fleet.models.packages import Package


class Entry(Record):
    """A line of a log."""

    vehicle = models.ForeignKey(Vehicle, models.RESTRICT, related_name="+", db_index=False)
    at = models.DateTimeField()
    # The `id` that a file or a control-room system gave.
    external_id = models.CharField(max_length=100, blank=True)
    # A hash of what makes two entries the same when they have no `id`.
    key = models.BigIntegerField()

    class Meta:
        abstract = True
        constraints: ClassVar[list[models.BaseConstraint]] = [
            models.UniqueConstraint(
                name="%(class)s_id", fields=["depot", "external_id"], condition=~Q(external_id="")
            )
        ]
        indexes = [
            models.Index(name="%(class)s_vehicle", fields=["vehicle", "at"]),
            models.Index(name="%(class)s_at", fields=["depot", "at"]),
            # Serves "what changed since" and undoing an import.
            models.Index(name="%(class)s_revision", fields=["depot", "revision"]),
        ]

    def __str__(self) -> str:
        return f"{self.vehicle}, {self.at:%Y-%m-%d}"


class Incident(Entry):
    class Kind(models.TextChoices):
        FAULT = "fault", _("Fault")
        FAILURE = "failure", _("Failure")

    class FoundBy(models.TextChoices):
        INSPECTION = "inspection", _("At an inspection")
        RELEASE = "release", _("Before departure")

    class Remedy(models.TextChoices):
        REPAIR = "repair", _("Repair")
        REPLACEMENT = "replacement", _("Replacement")

    equipment = models.ForeignKey(EquipmentType, models.RESTRICT, related_name="+")
    position = models.PositiveSmallIntegerField(null=True)
    kind = models.CharField(max_length=8, choices=Kind)
    found_by = models.CharField(max_length=12, choices=FoundBy, blank=True)
    odometer_km = models.FloatField(null=True)
    downtime_minutes = models.FloatField(null=True)
    repair_minutes = models.FloatField(null=True)
    under_repair = models.BooleanField(default=False)
    cause = models.CharField(max_length=200, blank=True)
    remedy = models.CharField(max_length=12, choices=Remedy, blank=True)
    note = models.TextField(blank=True)
    order = models.CharField(max_length=100, blank=True, default="", db_default="")
    occurrence = models.PositiveIntegerField(null=True)
    equipment_guessed = models.BooleanField(default=False, db_default=False)
    deferred = models.BooleanField(default=False, db_default=False)
    route = models.CharField(max_length=100, blank=True, default="", db_default="")
    driver = models.CharField(max_length=100, blank=True, default="", db_default="")

    class Meta(Entry.Meta):
        constraints = [
            *Entry.Meta.constraints,
            models.UniqueConstraint(name="incident_key", fields=["key", "depot", "external_id"]),
            models.CheckConstraint(name="incident_kind", condition=Q(kind__in=["fault", "failure"])),
            models.CheckConstraint(name="incident_downtime", condition=Q(downtime_minutes__gte=0)),
            models.CheckConstraint(name="incident_odometer", condition=Q(odometer_km__gte=0)),
        ]
        indexes = [
            *Entry.Meta.indexes,
            models.Index(name="incident_open", fields=["depot"], condition=Q(under_repair=True)),
            models.Index(name="incident_deferred", fields=["depot"], condition=Q(deferred=True)),
        ]


class Service(Entry):
    """Planned work. A replacement with a serial fits that unit; a removal takes the unit off."""

    class Action(models.TextChoices):
        INSPECTION = "inspection", _("Inspection")
        ADJUSTMENT = "adjustment", _("Adjustment")
        REPAIR = "repair", _("Repair")
        REPLACEMENT = "replacement", _("Replacement")
        REMOVAL = "removal", _("Removal")

    # Empty means the whole vehicle; an empty position means every position of the type.
    equipment = models.ForeignKey(EquipmentType, models.RESTRICT, null=True, related_name="+")
    position = models.PositiveSmallIntegerField(null=True)
    action = models.CharField(max_length=12, choices=Action, default=Action.INSPECTION)
    serial = models.CharField(max_length=60, blank=True)
    odometer_km = models.FloatField(null=True)
    downtime_minutes = models.FloatField(null=True)
    by_condition = models.BooleanField(default=False)
    package = models.ForeignKey(Package, models.RESTRICT, null=True, related_name="+")
    done_by = models.CharField(max_length=200, blank=True, default="", db_default="")
    note = models.TextField(blank=True)
    order = models.CharField(max_length=100, blank=True, default="", db_default="")
    occurrence = models.PositiveIntegerField(null=True)

    class Meta(Entry.Meta):
        constraints = [
            *Entry.Meta.constraints,
            models.UniqueConstraint(name="service_key", fields=["key", "depot", "external_id"]),
            models.CheckConstraint(name="service_odometer", condition=Q(odometer_km__gte=0)),
            models.CheckConstraint(name="service_downtime", condition=Q(downtime_minutes__gte=0)),
        ]


class OdometerReading(Entry):
    """What the meters of distance and of running hours showed.

    Lifetime distance and suspect readings are derived at each run.
    """

    odometer_km = models.FloatField(null=True)
    hours = models.FloatField(null=True)
    new_meter = models.BooleanField(default=False)
    confirmed = models.BooleanField(default=False)

    class Meta(Entry.Meta):
        constraints = [
            *Entry.Meta.constraints,
            models.UniqueConstraint(
                name="odometer_key", fields=["key", "depot", "external_id", "odometer_km"]
            ),
            models.CheckConstraint(name="odometer_km", condition=Q(odometer_km__gte=0)),
            models.CheckConstraint(name="odometer_hours", condition=Q(hours__gte=0)),
            models.CheckConstraint(
                name="odometer_has_reading", condition=~Q(odometer_km__isnull=True, hours__isnull=True)
            ),
        ]


class Reading(Entry):
    parameter = models.ForeignKey(Parameter, models.RESTRICT, related_name="+")
    position = models.PositiveSmallIntegerField(null=True)
    value = models.FloatField()
    confirmed = models.BooleanField(default=False)

    class Meta(Entry.Meta):
        constraints = [
            *Entry.Meta.constraints,
            models.UniqueConstraint(name="reading_key", fields=["key", "depot", "external_id", "value"]),
        ]
