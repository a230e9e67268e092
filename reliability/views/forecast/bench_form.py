"""The test bench's form: a field for each parameter at each position that a vehicle carries."""

from datetime import timedelta
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from fleet.errors import Refused
from fleet.models import Parameter, Reading, Vehicle
from fleet.records import READINGS, Batch, save
from fleet.records.lookup import Lookup
from reliability.risk import limits_text

# The same value again so soon is a double click, and must not pass for a second measurement.
REPEAT_WITHIN = timedelta(seconds=10)


class BenchForm(forms.Form):
    def __init__(self, vehicle: Vehicle, data: Any) -> None:
        super().__init__(data)
        self.vehicle = vehicle
        self.measures: dict[str, tuple[Parameter, int | None]] = {}
        lookup = Lookup(vehicle.depot)
        parameters = Parameter.objects.filter(depot=vehicle.depot).select_related("equipment")
        for parameter in parameters.order_by("equipment__key", "pk"):
            carried = lookup.quantity(vehicle.pk, parameter.equipment_id)
            for position in range(1, carried + 1):
                name = f"value_{parameter.pk}_{position}"
                self.measures[name] = parameter, position if carried > 1 else None
                self.fields[name] = forms.CharField(
                    label=f"{parameter}, {parameter.unit}" if parameter.unit else str(parameter),
                    help_text=limits_text(parameter),
                    required=False,
                    widget=forms.NumberInput({"step": "any"}),
                )

    def by_node(self) -> list[tuple[str, list[forms.BoundField]]]:
        groups: dict[tuple[int, int | None], tuple[str, list[forms.BoundField]]] = {}
        for name, (parameter, position) in self.measures.items():
            title = f"{parameter.equipment} {position or ''}".strip()
            groups.setdefault((parameter.equipment_id, position), (title, []))[1].append(self[name])
        return list(groups.values())

    def clean(self) -> dict[str, Any]:
        values = {}
        for name, text in list(self.cleaned_data.items()):
            try:
                if text:
                    values[name] = READINGS.by_name["value"].clean(text)
            except Refused as problem:
                self.add_error(name, problem.reason)
        if not values and not self.errors:
            raise forms.ValidationError(_("Enter at least one value."))
        return values

    def store(self, batch: Batch) -> None:
        now = batch.lookup.now
        recent = Reading.objects.filter(vehicle=self.vehicle, at__range=(now - REPEAT_WITHIN, now))
        repeats = set(recent.values_list("parameter_id", "position", "value"))
        for name, value in self.cleaned_data.items():
            parameter, position = self.measures[name]
            if (parameter.pk, position, value) not in repeats:
                row = {"vehicle": self.vehicle.number, "parameter": parameter.code, "position": position}
                save(batch, READINGS, row | {"date": now, "value": value})
