"""The change record: who changed what, when, from what to what."""

from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from fleet.models.depot import Depot


class Change(models.Model):
    """One transaction: a form, an API request or a whole import."""

    class Source(models.TextChoices):
        FORM = "form", _("Form")
        IMPORT = "import", _("Import")
        API = "api", _("API")
        COMMAND = "command", _("Command line")
        UNDO = "undo", pgettext_lazy("how a change was made", "Undo")
        SIMULATION = "simulation", _("Simulation")

    depot = models.ForeignKey(Depot, models.CASCADE, related_name="changes", db_index=False)
    revision = models.BigIntegerField()
    at = models.DateTimeField(default=timezone.now)
    who = models.CharField(max_length=200)
    source = models.CharField(max_length=12, choices=Source)
    label = models.CharField(max_length=300, blank=True)
    # {kind: {"added": n, "updated": n, "deleted": n}}
    counts = models.JSONField(default=dict)
    # False of the first version's imports, which took rows with one key for one record.
    by_whole_rows = models.BooleanField(default=False, db_default=False)
    undone_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(name="change_revision", fields=["depot", "revision"])]

    def __str__(self) -> str:
        return f"{self.who}, {self.at:%Y-%m-%d %H:%M}"


class ChangeItem(models.Model):
    """One record before and after, as database columns.

    Records added in bulk have no item: each carries the change's revision as `added_revision`.
    """

    change = models.ForeignKey(Change, models.CASCADE, related_name="items")
    kind = models.CharField(max_length=20)
    record_id = models.BigIntegerField()
    before = models.JSONField(null=True, encoder=DjangoJSONEncoder)
    after = models.JSONField(null=True, encoder=DjangoJSONEncoder)

    class Meta:
        indexes = [models.Index(name="changeitem_record", fields=["kind", "record_id"])]

    def __str__(self) -> str:
        return f"{self.kind} {self.record_id}"
