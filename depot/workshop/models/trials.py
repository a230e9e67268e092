from django.db import models
from django.db.models import F, Q

from fleet.models import Depot, Vehicle


class Trial(models.Model):
    """The plan against the regulation. It is in force from `started_on` to the day before `stopped_on`."""

    depot = models.ForeignKey(Depot, models.CASCADE, related_name="trials")
    started_on = models.DateField()
    stopped_on = models.DateField(null=True)
    share = models.FloatField()
    seed = models.BigIntegerField()
    # As they were stated before it began.
    expected_gain = models.FloatField(null=True)
    expected_months = models.PositiveSmallIntegerField(null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(name="one_open_trial", fields=["depot"], condition=Q(stopped_on=None)),
            models.CheckConstraint(name="trial_stops_later", condition=Q(stopped_on__gte=F("started_on"))),
        ]

    def __str__(self) -> str:
        return str(self.started_on)


class TrialVehicle(models.Model):
    trial = models.ForeignKey(Trial, models.CASCADE, related_name="members", db_index=False)
    vehicle = models.ForeignKey(Vehicle, models.CASCADE, related_name="+")
    matched_set = models.PositiveIntegerField()
    on_plan = models.BooleanField()

    class Meta:
        constraints = [models.UniqueConstraint(name="one_arm_each", fields=["trial", "vehicle"])]

    def __str__(self) -> str:
        return str(self.vehicle)


class TrialSchedule(models.Model):
    """The intervals as they stood on one day. They move as records come, so past work is judged by these."""

    trial = models.ForeignKey(Trial, models.CASCADE, related_name="schedules", db_index=False)
    day = models.DateField()
    intervals = models.JSONField()

    class Meta:
        constraints = [models.UniqueConstraint(name="trial_schedule_once", fields=["trial", "day"])]

    def __str__(self) -> str:
        return str(self.day)
