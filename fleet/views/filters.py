"""Filters of the record lists."""

from datetime import date
from typing import Any

from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db.models import Q, QuerySet
from django.utils.translation import gettext_lazy as _

from fleet.models import Depot, EquipmentType, Vehicle
from fleet.names import fold
from fleet.records import Kind, fields
from fleet.records.days import from_day, up_to_day

_YEARS = [MinValueValidator(date(fields.FIRST_YEAR, 1, 1)), MaxValueValidator(date(fields.LAST_YEAR, 1, 1))]
_SEARCHED = ("name", "note", "cause", "serial", "id", "reason", "code", "text", "trade")


class RecordFilter(forms.Form):
    """Offers only the filters that suit the kind."""

    number = forms.CharField(label=_("Vehicle"), required=False)
    equipment = forms.TypedChoiceField(label=_("Equipment"), required=False, coerce=int)
    kind = forms.ChoiceField(label=_("Kind"), required=False)
    action = forms.ChoiceField(label=_("Action"), required=False)
    since = forms.DateField(
        label=_("From"), required=False, validators=_YEARS, widget=forms.TextInput({"type": "date"})
    )
    until = forms.DateField(
        label=_("To"), required=False, validators=_YEARS, widget=forms.TextInput({"type": "date"})
    )
    text = forms.CharField(label=_("Contains"), required=False)

    def __init__(self, depot: Depot, kind: Kind, query: dict[str, Any]) -> None:
        if (pk := query.get("vehicle", "")).isdecimal() and len(pk) < 19:
            vehicle = Vehicle.objects.filter(depot=depot, pk=pk).first()
            query["number"] = vehicle.number if vehicle else "?"
        super().__init__(query)
        self.depot, self.record_kind = depot, kind
        has = kind.by_name
        suits = {
            "number": "vehicle" in has,
            "equipment": isinstance(has.get("equipment"), fields.Reference) or "parameter" in has,
            "since": kind.is_log,
            "until": kind.is_log,
            "text": kind.name != "fitments",
        }
        self.fields = {name: field for name, field in self.fields.items() if suits.get(name, name in has)}
        for name, field in self.fields.items():
            if isinstance(field, forms.ChoiceField):
                field.choices = [("", _("All")), *self._choices(name)]

    def _choices(self, name: str) -> list[tuple[Any, Any]]:
        if isinstance(field := self.record_kind.by_name.get(name), fields.Choice):
            return list(field.choices)
        types = EquipmentType.objects.filter(depot=self.depot)
        return sorted(((kind.pk, str(kind)) for kind in types), key=lambda choice: choice[1].casefold())

    def records(self) -> QuerySet[Any]:
        kind = self.record_kind
        records = kind.records(self.depot).order_by(*(["-at", "-pk"] if kind.is_log else ["key"]))
        if not self.is_valid():
            return records.none()
        return records.filter(
            *(self._condition(name, value) for name, value in self.cleaned_data.items() if value)
        )

    def _condition(self, name: str, value: Any) -> Q:
        has = self.record_kind.by_name
        if name == "number":
            return Q(vehicle=Vehicle.objects.filter(depot=self.depot, key=fold(value)).first())
        if name == "equipment" and "parameter" in has:
            return Q(parameter__equipment=value)
        if name == "since":
            return from_day(value, self.depot.zone)
        if name == "until":
            return up_to_day(value, self.depot.zone)
        if name == "text":
            # SQLite ignores case in ASCII only, so the usual spellings are tried in turn.
            spellings = {value, value.lower(), value.capitalize()}
            tests = [
                (f"{has[n].column}__icontains", text) for n in _SEARCHED if n in has for text in spellings
            ]
            return Q(
                *tests,
                *([("key__contains", fold(value))] if self.record_kind.named_by else []),
                _connector=Q.OR,
            )
        return Q(**{name: value})
