from django.db import models

from fleet.models import Depot


class KeptDates(models.Model):
    """The due dates of a published run, and what they rested on. See `depot.operation.previous_dates`.

    Unlike results, these are backed up and outlive an upgrade.
    """

    depot = models.ForeignKey(Depot, models.CASCADE, related_name="+")
    as_of = models.DateField()
    pinned = models.BooleanField(default=False)
    # The run was the first to know some vehicle or type. Such a row stays when its dates are dropped.
    sighting = models.BooleanField(default=False)
    footing = models.JSONField(default=dict)
    # Columns by name: vehicle_id, equipment_id, position, last_service, inspection and renewal.
    nodes = models.JSONField(null=True)

    def __str__(self) -> str:
        return f"{self.depot}, {self.as_of}"
