"""A depot's catalogue in memory, so that checking a row costs no query."""

from datetime import date, datetime, timedelta
from functools import cached_property
from typing import Any, NamedTuple

from django.utils import timezone

from fleet.compiled import Compiled, of_depot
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


_one_vehicle = Compiled(
    lambda depot, pk: Vehicle.objects.filter(depot=depot, pk=pk).values_list("pk", *VehicleFacts._fields)
)


class Fleet(dict[int, VehicleFacts]):
    """By primary key. Most writes name one vehicle, so the others are read when a second is asked for."""

    def __init__(self, depot_id: int) -> None:
        self._depot_id = depot_id

    def __missing__(self, pk: int) -> VehicleFacts:
        self._add(self._all() if self else _one_vehicle(self._depot_id, pk))
        if pk not in self:
            raise KeyError(pk)
        return self[pk]

    def whole(self) -> dict[int, VehicleFacts]:
        self._add(self._all())
        return dict(self)

    def _all(self) -> list[Any]:
        return of_depot(self._depot_id, model=Vehicle, columns=("pk", *VehicleFacts._fields))

    def _add(self, rows: list[Any]) -> None:
        self.update({pk: VehicleFacts(*facts) for pk, *facts in rows})


class Lookup:
    def __init__(self, depot: Depot) -> None:
        self.depot = depot
        self.zone = depot.zone
        self.now = timezone.now()
        # A day of grace covers a sender whose clock or zone is off.
        self.last_day = max(self.now.astimezone(self.zone).date(), depot.today) + timedelta(days=1)
        self.vehicles = Fleet(depot.pk)
        self._ids: dict[str, dict[str, int]] = {}
        self._merged: dict[str, dict[str, int]] = {}
        # By key, the columns that later rows of the same load will set.
        self.shifts_to_come: dict[str, dict[str, Any]] = {}

    def _rows(self, model: type, *columns: str) -> list[Any]:
        return of_depot(self.depot.pk, model=model, columns=columns)

    def ids(self, kind: str) -> dict[str, int]:
        """Primary keys by folded code. Records also answer to their names, and to those merged into them."""
        if kind not in self._ids:
            self._ids[kind] = self._load_ids(kind)
        return self._ids[kind]

    def _load_ids(self, kind: str) -> dict[str, int]:
        if kind == "vehicles":
            return self.merged(kind) | dict(self._rows(Vehicle, "key", "pk"))
        if kind == "models":
            return dict(self._rows(VehicleModel, "key", "pk"))
        if kind == "shifts":
            return dict(self._rows(Shift, "key", "pk"))
        tables: dict[str, Any] = {"equipment": EquipmentType, "parameters": Parameter, "packages": Package}
        rows = self._rows(tables[kind], "key", "name", "pk")
        by_name: dict[str, int] = {}
        for _key, name, pk in (row for row in rows if row[1]):
            by_name[fold(name)] = AMBIGUOUS if fold(name) in by_name else pk
        own = {key: pk for key, _name, pk in rows}
        if kind != "equipment":
            return by_name | own
        former = self._rows(FormerName, "name", "equipment")
        return {fold(name): pk for name, pk in former if name} | by_name | self.merged(kind) | own

    def merged(self, kind: str) -> dict[str, int]:
        """By the folded code or number of each record that was merged away, the one that it joined."""
        if kind not in self._merged:
            column = {"vehicles": "vehicle", "equipment": "equipment"}.get(kind)
            former = self._rows(FormerName, "code", column) if column else ()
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
        return {key: pk for key, pk in self._rows(EquipmentType, "key", "pk") if key in CATCH_ALLS}

    def add_vehicle(self, pk: int, number: str) -> None:
        """Spares reading the whole fleet again for each vehicle that a log brings."""
        self.ids("vehicles")[fold(number)] = pk
        self.vehicles[pk] = VehicleFacts(number, None, None, None)

    @cached_property
    def parents(self) -> dict[int, int | None]:
        return dict(self._rows(EquipmentType, "pk", "parent_id"))

    @cached_property
    def parameter_equipment(self) -> dict[int, int]:
        return dict(self._rows(Parameter, "pk", "equipment_id"))

    @cached_property
    def fitments(self) -> dict[int | None, dict[int, int]]:
        by_model: dict[int | None, dict[int, int]] = {}
        rows = self._rows(Fitment, "model_id", "equipment_id", "quantity")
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
