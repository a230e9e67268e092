"""What exists: vehicles, their models, equipment types and diagnostic parameters."""

from typing import ClassVar

from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from fleet.models.depot import Record


class Named(Record):
    """A record that people refer to by a code or a name, in any case."""

    # The case-folded name. SQLite's lower() knows only ASCII, so an expression index would not do.
    key = models.CharField(max_length=300)

    class Meta:
        abstract = True
        constraints: ClassVar[list[models.BaseConstraint]] = [
            models.UniqueConstraint(name="%(class)s_key", fields=["depot", "key"])
        ]


class VehicleModel(Named):
    class Type(models.TextChoices):
        TROLLEYBUS = "trolleybus", _("Trolleybus")
        BATTERY_TROLLEYBUS = "battery_trolleybus", _("Battery trolleybus")
        ELECTRIC_BUS = "electric_bus", _("Electric bus")
        TRAM = "tram", _("Tram")

    name = models.CharField(max_length=100)
    type = models.CharField(max_length=20, choices=Type, blank=True)
    load_tonnes = models.FloatField(null=True)
    design_km = models.FloatField(null=True)

    def __str__(self) -> str:
        return self.name


class Vehicle(Named):
    number = models.CharField(max_length=40)
    model = models.ForeignKey(VehicleModel, models.RESTRICT, null=True, related_name="vehicles")
    in_service_from = models.DateField(null=True)
    retired_on = models.DateField(null=True)
    # Known only because a log names it: vehicles that never failed may then be missing.
    from_log = models.BooleanField(default=False)

    class Meta(Named.Meta):
        constraints = [
            *Named.Meta.constraints,
            models.CheckConstraint(name="vehicle_dates", condition=Q(retired_on__gte=F("in_service_from"))),
        ]

    def __str__(self) -> str:
        return self.number


class EquipmentType(Named):
    class Group(models.IntegerChoices):
        SAFETY = 1, _("1: a failure endangers safety")
        RETURN = 2, _("2: a failure sends the vehicle back")
        MAINTENANCE = 3, _("3: a failure is put right at maintenance")
        MINOR = 4, _("4: the vehicle can run on for a while")

    class Law(models.TextChoices):
        EXPONENTIAL = "exponential", _("Exponential")
        WEIBULL = "weibull", _("Weibull")
        NORMAL = "normal", _("Normal")
        LOGNORMAL = "lognormal", _("Lognormal")
        RAYLEIGH = "rayleigh", _("Rayleigh")
        UNIFORM = "uniform", _("Uniform")

    class Access(models.TextChoices):
        IN_PLACE = "in_place", _("Checked in place")
        BETTER_REMOVED = "better_removed", _("Better checked removed")
        ONLY_REMOVED = "only_removed", _("Checked only when removed")

    code = models.CharField(max_length=60)
    name = models.CharField(max_length=200, blank=True)
    parent = models.ForeignKey("self", models.RESTRICT, null=True, related_name="parts")
    group = models.PositiveSmallIntegerField(choices=Group, null=True)
    safety_related = models.BooleanField(null=True)
    regulation_days = models.FloatField(null=True)
    max_days = models.FloatField(null=True)
    inspection_minutes = models.FloatField(null=True)
    running_in_days = models.FloatField(null=True)
    failure_cost = models.FloatField(null=True)
    replacement_cost = models.FloatField(null=True)
    replacement_minutes = models.FloatField(null=True)
    life_law = models.CharField(max_length=12, choices=Law, blank=True)
    access_class = models.CharField(max_length=16, choices=Access, blank=True)
    access_minutes = models.FloatField(null=True)
    inspected = models.BooleanField(default=True, db_default=True)
    trade = models.CharField(max_length=60, blank=True, default="", db_default="")
    needs_bay = models.BooleanField(default=True, db_default=True)
    instructions = models.TextField(blank=True, default="", db_default="")

    class Meta(Named.Meta):
        constraints = [
            *Named.Meta.constraints,
            models.CheckConstraint(name="equipment_group", condition=Q(group__range=(1, 4))),
            models.CheckConstraint(name="equipment_regulation", condition=Q(regulation_days__gt=0)),
            models.CheckConstraint(name="equipment_max_days", condition=Q(max_days__gt=0)),
            models.CheckConstraint(name="equipment_minutes", condition=Q(inspection_minutes__gt=0)),
        ]

    def __str__(self) -> str:
        return self.name or self.code

    @property
    def is_safety(self) -> bool:
        return self.group == self.Group.SAFETY or bool(self.safety_related)


class Fitment(Named):
    """How many of a type a model carries. A model with no fitments carries one of each type."""

    model = models.ForeignKey(VehicleModel, models.RESTRICT, related_name="fitments")
    equipment = models.ForeignKey(EquipmentType, models.RESTRICT, related_name="fitments")
    quantity = models.PositiveSmallIntegerField(default=1)

    def __str__(self) -> str:
        return f"{self.model}: {self.equipment}"


class Parameter(Named):
    code = models.CharField(max_length=60)
    equipment = models.ForeignKey(EquipmentType, models.RESTRICT, related_name="parameters")
    name = models.CharField(max_length=200, blank=True)
    unit = models.CharField(max_length=20, blank=True)
    nominal = models.FloatField()
    lower_limit = models.FloatField(null=True)
    upper_limit = models.FloatField(null=True)

    class Meta(Named.Meta):
        constraints = [
            *Named.Meta.constraints,
            models.CheckConstraint(name="parameter_lower", condition=Q(lower_limit__lt=F("nominal"))),
            models.CheckConstraint(name="parameter_upper", condition=Q(upper_limit__gt=F("nominal"))),
        ]

    def __str__(self) -> str:
        return self.name or self.code
