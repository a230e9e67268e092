from django.db import models
from django.db.models import Q

from fleet.models.catalogue import Named, VehicleModel

# In a package's list of equipment: every type that the vehicle carries.
ALL_EQUIPMENT = "*"


def codes_in(cell: str) -> list[str]:
    return [code for part in cell.split(";") if (code := part.strip())]


class Package(Named):
    """A service of the depot's written regime, due at the first of its limits to be reached."""

    code = models.CharField(max_length=60)
    name = models.CharField(max_length=200, blank=True)
    # Empty means every vehicle.
    model = models.ForeignKey(VehicleModel, models.RESTRICT, null=True, related_name="packages")
    every_days = models.PositiveIntegerField(null=True)
    every_km = models.FloatField(null=True)
    every_hours = models.FloatField(null=True)
    # Codes separated by ";". `fleet.records.packages` keeps them true as records are renamed and merged.
    includes = models.TextField(blank=True)
    equipment = models.TextField(blank=True)
    minutes = models.FloatField(null=True)
    people = models.PositiveSmallIntegerField(default=1)
    trade = models.CharField(max_length=60, blank=True)
    needs_bay = models.BooleanField(default=True)
    tolerance_percent = models.FloatField(default=10.0)
    fixed_dates = models.BooleanField(default=False)
    mandatory = models.BooleanField(default=True)
    safety_related = models.BooleanField(default=False)
    instructions = models.TextField(blank=True)

    class Meta(Named.Meta):
        constraints = [
            *Named.Meta.constraints,
            models.CheckConstraint(
                name="package_has_limit",
                condition=~Q(every_days__isnull=True, every_km__isnull=True, every_hours__isnull=True),
            ),
            models.CheckConstraint(name="package_days", condition=Q(every_days__gt=0)),
            models.CheckConstraint(name="package_km", condition=Q(every_km__gt=0)),
            models.CheckConstraint(name="package_hours", condition=Q(every_hours__gt=0)),
            models.CheckConstraint(name="package_people", condition=Q(people__gt=0)),
        ]

    def __str__(self) -> str:
        return self.name or self.code
