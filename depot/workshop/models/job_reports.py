from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from depot.workshop.models.orders import OrderJob
from fleet.models import Service


class JobReport(models.Model):
    """A mechanic's word on one job. It becomes a service when the order is closed."""

    class Outcome(models.TextChoices):
        DONE = "done", pgettext_lazy("a job's outcome", "Done")
        NOT_DONE = "not_done", _("Not done")
        FOUND = "found", _("Found something")

    class Found(models.TextChoices):
        REPAIRED = "repair", _("A fault, repaired")
        REPLACED = "replacement", _("A fault, unit replaced")
        OPEN = "open", _("A fault, not yet repaired")
        DEFERRED = "deferred", _("A minor fault, deferred")

    job = models.OneToOneField(OrderJob, models.CASCADE, related_name="report")
    outcome = models.CharField(max_length=8, choices=Outcome)
    who = models.CharField(max_length=200)
    minutes = models.FloatField(null=True)
    # When it was entered, which is earlier than its arrival if the connection was down.
    at = models.DateTimeField()
    note = models.TextField(blank=True)
    action = models.CharField(max_length=12, choices=Service.Action, blank=True)  # empty: as planned
    serial = models.CharField(max_length=60, blank=True)
    found = models.CharField(max_length=12, choices=Found, blank=True)
    # Where the fault was found, by the type's code; empty: on the job's own node.
    equipment = models.CharField(max_length=200, blank=True, default="", db_default="")
    position = models.PositiveSmallIntegerField(null=True)
    readings = models.JSONField(default=dict)  # values by the parameter's code
    # What it put in the logs. No foreign keys: a record's deletion can be undone.
    finding_id = models.BigIntegerField(null=True)
    reading_ids = models.JSONField(default=dict)  # by the parameter's code

    def __str__(self) -> str:
        return f"{self.job}: {self.outcome}"

    @property
    def version(self) -> str:
        return f"{self.at.timestamp():.6f}"

    @property
    def is_done(self) -> bool:
        return self.outcome != self.Outcome.NOT_DONE
