from datetime import date
from zoneinfo import ZoneInfo

from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

KM_PER_MILE = 1.609344
WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")


class Depot(models.Model):
    """One depot and its settings. Change settings through `fleet.configuration`."""

    class Unit(models.TextChoices):
        KM = "km", _("km")
        MILE = "mi", _("mi")

    class Policy(models.TextChoices):
        LABOUR = "labour", _("Fewest failures for the hours")
        COST = "cost", _("Least cost")
        NORMS = "norms", _("Optimal interval within the service group's limit")
        REGULATION = "regulation", _("The regulation")

    code = models.SlugField(_("code"), max_length=40, unique=True)
    simulated = models.BooleanField(default=False)
    # A planner has said that the types with no regulation interval are not inspected regularly.
    intervals_stated = models.BooleanField(default=False, db_default=False)
    # Raised by every write, in the write's transaction; a run notes the one it read.
    revision = models.BigIntegerField(default=0)

    name = models.CharField(_("name"), max_length=100, default="Depot")
    time_zone = models.CharField(_("time zone"), max_length=64, default="UTC")
    distance_unit = models.CharField(_("distance unit"), max_length=2, choices=Unit, default=Unit.KM)
    currency = models.CharField(_("currency"), max_length=8, blank=True)
    records_from = models.DateField(_("records are complete from"), null=True, blank=True)
    as_of = models.DateField(_("day of the analysis"), null=True, blank=True)
    confidence = models.FloatField(_("confidence of bounds"), default=0.9)
    policy = models.CharField(_("policy"), max_length=12, choices=Policy, blank=True)
    assume_inspection_works = models.BooleanField(_("assume that inspection works"), default=False)
    horizon_days = models.PositiveIntegerField(_("days to plan ahead"), default=28)
    inspection_hours_per_day = models.FloatField(_("inspection hours a day"), null=True, blank=True)
    labour_cost_per_hour = models.FloatField(_("cost of a labour hour"), null=True, blank=True)
    labour_hours_per_day = models.FloatField(_("workshop hours a day"), null=True, blank=True)
    bays = models.PositiveIntegerField(_("bays"), null=True, blank=True)
    visit_minutes = models.FloatField(_("overhead of a visit, minutes"), default=10.0)
    working_days = models.CharField(_("working days"), max_length=27, default=",".join(WEEKDAYS))
    holidays = models.TextField(_("holidays"), blank=True)
    peak_vehicles = models.PositiveIntegerField(_("vehicles needed at the peak"), null=True, blank=True)
    on_time_target = models.FloatField(_("target for packages done on time"), null=True, blank=True)
    safe_release_in_api = models.BooleanField(
        _("safety sign-off in the API too"), default=False, db_default=False
    )
    group_2_share = models.FloatField(
        _("suggest group 2 if failures make at least this share of incidents"), default=0.15
    )
    group_4_share = models.FloatField(
        _("suggest group 4 if failures make less than this share of incidents"), default=0.05
    )

    class Meta:
        constraints = [
            models.CheckConstraint(name="depot_confidence", condition=Q(confidence__gt=0, confidence__lt=1)),
            models.CheckConstraint(name="depot_horizon", condition=Q(horizon_days__gte=1)),
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone)

    @property
    def today(self) -> date:
        """The day of the analysis: `as_of` where it is pinned, else the depot's own date."""
        return self.as_of or timezone.localdate(timezone=self.zone)

    @property
    def km_per_unit(self) -> float:
        return KM_PER_MILE if self.distance_unit == self.Unit.MILE else 1.0

    @property
    def working_weekdays(self) -> frozenset[int]:
        """Monday is 0."""
        return frozenset(WEEKDAYS.index(day) for day in self.working_days.split(","))

    @property
    def holiday_dates(self) -> frozenset[date]:
        return frozenset(date.fromisoformat(day) for day in self.holidays.split(",") if day)


class Record(models.Model):
    """A row that belongs to a depot and is written only through `fleet.records`."""

    # Each table has a composite index that starts with the depot.
    depot = models.ForeignKey(Depot, models.CASCADE, related_name="+", db_index=False)
    added_revision = models.BigIntegerField(default=0)
    revision = models.BigIntegerField(default=0)

    class Meta:
        abstract = True
