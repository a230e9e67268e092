from django.db import models

from fleet.models import Depot


class ScoredOrigin(models.Model):
    """One date of the backtest. It is derived, and kept because it costs nearly as much as a whole run."""

    depot = models.ForeignKey(Depot, models.CASCADE, related_name="+", db_index=False)
    day = models.DateField()
    # A digest of the records that it was scored on.
    stamp = models.CharField(max_length=16)
    data = models.JSONField()

    class Meta:
        constraints = [models.UniqueConstraint(name="origin_once", fields=["depot", "day"])]

    def __str__(self) -> str:
        return f"{self.depot}, {self.day}"
