from django.db import models
from django.db.models import Q

from fleet.models.catalogue import EquipmentType, Vehicle
from fleet.models.depot import Depot


class FormerName(models.Model):
    """What a merged vehicle or equipment type was called. Files that still say so mean the one it joined.

    It is no field of that record, because an export from before the merge would clear it.
    """

    depot = models.ForeignKey(Depot, models.CASCADE, related_name="+")
    vehicle = models.ForeignKey(Vehicle, models.CASCADE, null=True, related_name="former_names")
    equipment = models.ForeignKey(EquipmentType, models.CASCADE, null=True, related_name="former_names")
    # The number or code, and the name that a type had beside it.
    code = models.CharField(max_length=60)
    name = models.CharField(max_length=200, blank=True)

    class Meta:
        constraints = [
            models.CheckConstraint(
                name="former_name_of_one", condition=Q(vehicle__isnull=True) ^ Q(equipment__isnull=True)
            )
        ]

    def __str__(self) -> str:
        return self.code
