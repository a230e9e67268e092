from django.db import models
from django.db.models import F, Q

from fleet.models.logs import Entry


class Hold(Entry):
    """A vehicle kept in for no defect, as after an accident or for cleaning. No rate counts it."""

    reason = models.CharField(max_length=200)
    ended = models.DateTimeField(null=True)

    class Meta(Entry.Meta):
        constraints = [
            *Entry.Meta.constraints,
            models.UniqueConstraint(name="hold_key", fields=["key", "depot", "external_id"]),
            models.CheckConstraint(name="hold_ended", condition=Q(ended__gte=F("at"))),
        ]
        indexes = [
            *Entry.Meta.indexes,
            models.Index(name="hold_open", fields=["depot"], condition=Q(ended=None)),
        ]
