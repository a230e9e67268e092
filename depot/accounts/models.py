from django.conf import settings
from django.db import models

from fleet.access import Role
from fleet.models import Depot


class Membership(models.Model):
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="memberships")
    depot = models.ForeignKey(Depot, models.CASCADE, related_name="memberships")
    role = models.CharField(max_length=12, choices=Role)

    class Meta:
        constraints = [models.UniqueConstraint(name="membership_once", fields=["user", "depot"])]

    def __str__(self) -> str:
        return f"{self.user} in {self.depot}"
