"""Scenarios are what users typed, not results: they are kept, backed up and never recomputed away."""

from django.db import models
from django.utils import timezone

from fleet.models import Depot

# Raise this only together with a migration that rewrites the stored inputs. New optional keys need neither.
SCENARIO_FORMAT = 1


class Scenario(models.Model):
    """A study's typed inputs under a name. Whatever was not typed keeps following the records.

    For the study "systems", `inputs` is a block diagram, as `depot availability` reads it. For the others
    it is an object of figures in hours, km, shares of one and ISO dates. Equipment, models and vehicles
    are named by code, name and number, never by database key.
    """

    depot = models.ForeignKey(Depot, models.CASCADE, related_name="scenarios", db_index=False)
    study = models.CharField(max_length=30)
    name = models.CharField(max_length=100)
    format = models.PositiveSmallIntegerField(default=SCENARIO_FORMAT)
    inputs = models.JSONField()
    saved_by = models.CharField(max_length=200)
    saved_at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [models.UniqueConstraint(name="scenario_name", fields=["depot", "study", "name"])]

    def __str__(self) -> str:
        return self.name
