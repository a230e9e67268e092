"""Fault codes that vehicles send, and what planners have ruled about them."""

from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from fleet.models.catalogue import EquipmentType, Named
from fleet.models.depot import Depot
from fleet.models.logs import Entry


class Alert(Entry):
    """Never an incident: it counts in no rate."""

    code = models.CharField(max_length=60)
    # What the sender takes the code to be about. Few say, so the index leaves the others out.
    equipment = models.ForeignKey(EquipmentType, models.RESTRICT, null=True, related_name="+", db_index=False)
    ended = models.DateTimeField(null=True)
    text = models.TextField(blank=True)

    class Meta(Entry.Meta):
        constraints = [
            *Entry.Meta.constraints,
            models.UniqueConstraint(name="alert_key", fields=["key", "depot", "external_id"]),
            models.CheckConstraint(name="alert_ended", condition=Q(ended__gte=F("at"))),
        ]
        indexes = [
            *Entry.Meta.indexes,
            # Holds all that a run reads of a code, so that it never visits the table.
            models.Index(name="alert_code", fields=["depot", "code", "at", "vehicle", "ended"]),
            models.Index(name="alert_equipment", fields=["equipment"], condition=Q(equipment__isnull=False)),
        ]


class AlertTally(models.Model):
    """What one sender's stream wrote on one day. It stands in for thousands of changes."""

    depot = models.ForeignKey(Depot, models.CASCADE, related_name="alert_tallies", db_index=False)
    day = models.DateField()
    who = models.CharField(max_length=200)
    written = models.BigIntegerField(default=0)
    # Of those, the ones of a day before that of the analysis, which the day's learning has missed.
    late = models.BigIntegerField(default=0)
    last_late_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(name="alerttally_once", fields=["depot", "day", "who"])]

    def __str__(self) -> str:
        return f"{self.who}, {self.day}"


class AlertRule(Named):
    """A planner's word on a code, which stands above what the records show."""

    class Verdict(models.TextChoices):
        FORETELLS = "foretells", _("Foretells a failure")
        CHECK = "check", _("Always calls for a check")
        NOISE = "noise", _("Noise")

    code = models.CharField(max_length=60)
    # Empty only for noise, which the code then is for every type.
    equipment = models.ForeignKey(EquipmentType, models.RESTRICT, null=True, related_name="+")
    verdict = models.CharField(max_length=12, choices=Verdict)
    lead_days = models.FloatField(null=True)
    note = models.TextField(blank=True)

    def __str__(self) -> str:
        return self.code
