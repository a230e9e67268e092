from django.db import models
from django.utils import timezone

from fleet.models import Depot, Vehicle


class Clearance(models.Model):
    """A dispatcher's decision that a vehicle goes out on one day, in spite of what keeps it in."""

    depot = models.ForeignKey(Depot, models.CASCADE, related_name="+", db_index=False)
    vehicle = models.ForeignKey(Vehicle, models.RESTRICT, related_name="+")
    day = models.DateField()
    # The keys of the obstacles that the dispatcher saw. Any other one keeps the vehicle in again.
    covers = models.JSONField()
    # It overrules a safety hold, so the vehicle is marked wherever it is listed.
    safety = models.BooleanField(default=False, db_default=False)
    reason = models.CharField(max_length=300)
    who = models.CharField(max_length=200)
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [models.UniqueConstraint(name="clearance_once", fields=["depot", "day", "vehicle"])]

    def __str__(self) -> str:
        return f"{self.vehicle}, {self.day}"
