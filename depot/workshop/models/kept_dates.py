from django.db import models

from fleet.models import Depot


class KeptDates(models.Model):
    """The due dates of a day's last run.

    Assumed and overdue dates may not slip, and the records alone cannot tell what they were. So, unlike
    results, these are backed up and outlive an upgrade.
    """

    depot = models.ForeignKey(Depot, models.CASCADE, related_name="+", db_index=False)
    as_of = models.DateField()
    incidents = models.PositiveIntegerField()
    # Columns by name: vehicle_id, equipment_id and position, and those of `plan.Kept`.
    nodes = models.JSONField()

    class Meta:
        constraints = [models.UniqueConstraint(name="kept_dates_day", fields=["depot", "as_of"])]

    def __str__(self) -> str:
        return f"{self.depot}, {self.as_of}"
