from django.db import models

from fleet.models.depot import Depot


class SavedMapping(models.Model):
    """How a file was last read, kept for the next one with the same columns."""

    depot = models.ForeignKey(Depot, models.CASCADE, related_name="mappings", db_index=False)
    kind = models.CharField(max_length=20)
    # A hash of the sheet's headers, in any order.
    signature = models.CharField(max_length=32)
    options = models.JSONField()
    used_at = models.DateTimeField()

    class Meta:
        constraints = [models.UniqueConstraint(name="mapping_key", fields=["depot", "kind", "signature"])]

    def __str__(self) -> str:
        return f"{self.kind} {self.signature}"
