"""A depot's catalogue in memory, so that checking a row costs no query."""

from datetime import date, datetime, timedelta
from functools import cached_property
from typing import Any, NamedTuple

from django.utils import timezone

from fleet.models import (
    Depot,
    EquipmentType,
    Fitment,
    FormerName,
    Package,
    Parameter,
    Shift,
    Vehicle,
    VehicleModel,
)
from fleet.names import CATCH_ALLS, UNSORTED, fold, quantity_carried
from fleet.records.nesting import Contents, package_contents

AMBIGUOUS = -1


class VehicleFacts(NamedTuple):
    number: str
    model_id: int | None
    in_service_from: date | None
    retired_on: date | None


class Lookup:
    def __init__(self, depot: Depot) -> None:
        self.depot = depot
        self.zone = depot.zone
        self.now = timezone.now()
        # A day of grace covers a sender whose clock or zone is off.
        self.last_day = max(self.now.astimezone(self.zone).date(), depot.today) + timedelta(days=1)
        self._ids: dict[str, dict[str, int]] = {}
        self._merged: dict[str, dict[str, int]] = {}
        # By key, the columns that later rows of the same load will set.
        self.shifts_to_come: dict[str, dict[str, Any]] = {}

    def ids(self, kind: str) -> dict[str, int]:
        """Primary keys by folded code. Records also answer to their names, and to those merged into them."""
        if kind not in self._ids:
            self._ids[kind] = self._load_ids(kind)
        return self._ids[kind]

    def _load_ids(self, kind: str) -> dict[str, int]:
        if kind == "vehicles":
            return self.merged(kind) | dict(Vehicle.objects.filter(depot=self.depot).values_list("key", "pk"))
        if kind == "models":
            return dict(VehicleModel.objects.filter(depot=self.depot).values_list("key", "pk"))
        if kind == "shifts":
            return dict(Shift.objects.filter(depot=self.depot).values_list("key", "pk"))
        tables: dict[str, Any] = {"equipment": EquipmentType, "parameters": Parameter, "packages": Package}
        rows = list(tables[kind].objects.filter(depot=self.depot).values_list("key", "name", "pk"))
        by_name: dict[str, int] = {}
        for _key, name, pk in (row for row in rows if row[1]):
            by_name[fold(name)] = AMBIGUOUS if fold(name) in by_name else pk
        own = {key: pk for key, _name, pk in rows}
        if kind != "equipment":
            return by_name | own
        former = FormerName.objects.filter(depot=self.depot).exclude(name="").values_list("name", "equipment")
        return {fold(name): pk for name, pk in former} | by_name | self.merged(kind) | own

    def merged(self, kind: str) -> dict[str, int]:
        """By the folded code or number of each record that was merged away, the one that it joined."""
        if kind not in self._merged:
            column = {"vehicles": "vehicle", "equipment": "equipment"}.get(kind)
            former = FormerName.objects.filter(depot=self.depot).values_list("code", column) if column else ()
            self._merged[kind] = {fold(code): pk for code, pk in former if pk}
        return self._merged[kind]

    @cached_property
    def equipment_codes(self) -> dict[int, str]:
        return dict(EquipmentType.objects.filter(depot=self.depot).values_list("pk", "code"))

    @cached_property
    def package_codes(self) -> dict[int, str]:
        return dict(Package.objects.filter(depot=self.depot).values_list("pk", "code"))

    @cached_property
    def safety_types(self) -> set[int]:
        return {kind.pk for kind in EquipmentType.objects.filter(depot=self.depot) if kind.is_safety}

    @cached_property
    def packages(self) -> dict[int, Contents]:
        return package_contents(self.depot)

    @cached_property
    def catch_alls(self) -> dict[str, int]:
        return dict(
            EquipmentType.objects.filter(depot=self.depot, key__in=CATCH_ALLS).values_list("key", "pk")
        )

    @cached_property
    def vehicles(self) -> dict[int, VehicleFacts]:
        rows = Vehicle.objects.filter(depot=self.depot).values_list("pk", *VehicleFacts._fields)
        return {pk: VehicleFacts(*facts) for pk, *facts in rows}

    def add_vehicle(self, pk: int, number: str) -> None:
        """Spares reading the whole fleet again for each vehicle that a log brings."""
        self.ids("vehicles")[fold(number)] = pk
        self.vehicles[pk] = VehicleFacts(number, None, None, None)

    @cached_property
    def parents(self) -> dict[int, int | None]:
        return dict(EquipmentType.objects.filter(depot=self.depot).values_list("pk", "parent_id"))

    @cached_property
    def parameter_equipment(self) -> dict[int, int]:
        return dict(Parameter.objects.filter(depot=self.depot).values_list("pk", "equipment_id"))

    @cached_property
    def fitments(self) -> dict[int | None, dict[int, int]]:
        by_model: dict[int | None, dict[int, int]] = {}
        rows = Fitment.objects.filter(depot=self.depot).values_list("model_id", "equipment_id", "quantity")
        for model, equipment, quantity in rows:
            by_model.setdefault(model, {})[equipment] = quantity
        return by_model

    def quantity(self, vehicle_id: int, equipment_id: int) -> int:
        fitments = self.fitments.get(self.vehicles[vehicle_id].model_id)
        if not fitments or equipment_id in self.catch_alls.values():
            return 1
        return quantity_carried(fitments, self.parents, equipment_id)

    def carries(self, vehicle_id: int, equipment_id: int, position: int | None) -> bool:
        """An unsorted incident keeps its position for the type that it will get."""
        quantity = self.quantity(vehicle_id, equipment_id)
        return quantity >= (position or 1) or equipment_id == self.catch_alls.get(UNSORTED)

    def local_day(self, moment: datetime) -> date:
        return moment.astimezone(self.zone).date()
