from django.db import models
from django.db.models import F, Q

from fleet.models.catalogue import Named, Vehicle


class Absence(Named):
    """Days on which a vehicle is away or laid up: it has no exposure, and gets no work."""

    vehicle = models.ForeignKey(Vehicle, models.RESTRICT, related_name="absences")
    first_day = models.DateField()
    # Empty until the vehicle's return is known.
    last_day = models.DateField(null=True)
    reason = models.CharField(max_length=200, blank=True)

    class Meta(Named.Meta):
        constraints = [
            *Named.Meta.constraints,
            models.CheckConstraint(name="absence_days", condition=Q(last_day__gte=F("first_day"))),
        ]

    def __str__(self) -> str:
        return f"{self.vehicle}, {self.first_day}"
