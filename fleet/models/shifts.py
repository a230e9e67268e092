"""When the workshop works, and with whom."""

from datetime import time

from django.db import models
from django.db.models import Max, Q
from django.utils.dates import WEEKDAYS_ABBR

from fleet.models.catalogue import Named
from fleet.models.depot import WEEKDAYS, Depot

DAY_MINUTES = 24 * 60


def weekdays_in(days: str) -> frozenset[int]:
    """Monday is 0."""
    return frozenset(map(WEEKDAYS.index, days.split(";") if days else WEEKDAYS))


def minutes_of_week(starts: time, ends: time, days: str) -> set[int]:
    first, last = (60 * clock.hour + clock.minute for clock in (starts, ends))
    length = (last - first) % DAY_MINUTES or DAY_MINUTES
    return {
        (day * DAY_MINUTES + first + minute) % (7 * DAY_MINUTES)
        for day in weekdays_in(days)
        for minute in range(length)
    }


class Shift(Named):
    """It belongs to the date on which it starts. One that ends no later than it starts passes midnight."""

    code = models.CharField(max_length=60)
    starts = models.TimeField()
    ends = models.TimeField()
    # Like "mon;tue". Empty means every day.
    days = models.CharField(max_length=27, blank=True)
    # Empty means unlimited.
    bays = models.PositiveIntegerField(null=True)
    vehicles_needed = models.PositiveIntegerField(default=0)

    def __str__(self) -> str:
        return self.code

    @property
    def day_names(self) -> list[str]:
        return [str(WEEKDAYS_ABBR[day]) for day in sorted(weekdays_in(self.days)) if self.days]

    @property
    def hours(self) -> str:
        return f"{self.starts:%H:%M}–{self.ends:%H:%M}"


class Crew(Named):
    shift = models.ForeignKey(Shift, models.RESTRICT, related_name="crews")
    trade = models.CharField(max_length=60)
    people = models.FloatField()

    class Meta(Named.Meta):
        constraints = [
            *Named.Meta.constraints,
            models.CheckConstraint(name="crew_people", condition=Q(people__gte=0)),
        ]

    def __str__(self) -> str:
        return f"{self.shift}: {self.trade}"


def vehicles_at_peak(depot: Depot) -> int | None:
    """What the busiest shift needs, or else the setting."""
    most = Shift.objects.filter(depot=depot).aggregate(most=Max("vehicles_needed"))["most"]
    return most or depot.peak_vehicles
