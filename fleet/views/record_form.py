"""The form for any kind of record. It only gathers values: the record services check them."""

from datetime import datetime, time
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from fleet.errors import Refused
from fleet.figures import unit_label
from fleet.models import Depot, EquipmentType
from fleet.records import KINDS, Kind, Row, fields
from fleet.views.doubts import Doubts, Unanswered

# Too many for a drop-down list, or free to name a new one.
TYPED_REFERENCES = ("vehicles", "models")


class RecordForm(forms.Form):
    revision = forms.IntegerField(widget=forms.HiddenInput, required=False)

    def __init__(self, depot: Depot, kind: Kind, data: Any, initial: Row) -> None:
        self.depot, self.kind, self.doubts = depot, kind, Doubts(data)
        shown = {name: self._shown(kind.by_name.get(name), value) for name, value in initial.items()}
        super().__init__(data, initial=shown)
        self.suggestions: dict[str, list[str]] = {}
        for field in sorted(kind.fields, key=lambda field: field.name in ("note", "id")):
            self.fields[field.name] = forms.CharField(
                label=self._label(field),
                help_text=field.help,
                required=field.required,
                widget=self._widget(field),
            )

    def _label(self, field: fields.Field) -> str:
        label = (
            f"{field.label}, {unit_label(self.depot)}" if isinstance(field, fields.Distance) else field.label
        )
        return f"{label} *" if field.required else str(label)

    def _shown(self, field: fields.Field | None, value: Any) -> Any:
        if value is None or field is None:
            return value
        if isinstance(value, bool):
            return "1" if value else "0"
        if isinstance(value, float):
            return f"{value / (self.depot.km_per_unit if isinstance(field, fields.Distance) else 1):.12g}"
        if isinstance(value, time):
            return "" if value.replace(tzinfo=None) == time() and not field.required else f"{value:%H:%M}"
        return f"{value:%Y-%m-%d %H:%M}" if isinstance(value, datetime) else str(value)

    def _widget(self, field: fields.Field) -> forms.Widget:
        if (choices := self._choices(field)) is not None:
            return forms.Select(choices=[("", "—"), *choices] if not field.default else choices)
        if isinstance(field, fields.Flag):
            answers = [("0", _("no")), ("1", _("yes"))]
            return forms.Select(choices=[("", "—"), *answers] if field.default is None else answers)
        if isinstance(field, fields.Reference):
            named = KINDS[field.to]
            names = named.records(self.depot).order_by("key").values_list(named.named_by, flat=True)
            self.suggestions[field.name] = list(names)
            return forms.TextInput({"list": f"{field.name}-list", "autocomplete": "off"})
        if isinstance(field, fields.Number):
            return forms.NumberInput({"step": "1" if field.whole else "any"})
        if isinstance(field, fields.Moment | fields.Time):
            return forms.TextInput({"type": "time" if isinstance(field, fields.Time) else "date"})
        return forms.Textarea({"rows": 2}) if field.name in ("note", "instructions") else forms.TextInput()

    def _choices(self, field: fields.Field) -> list[tuple[Any, Any]] | None:
        if isinstance(field, fields.Choice):
            return list(field.choices)
        if field.name == "group":
            return list(EquipmentType.Group.choices)
        if isinstance(field, fields.Reference) and field.to not in TYPED_REFERENCES:
            named = sorted(KINDS[field.to].records(self.depot), key=lambda record: str(record).casefold())
            return [(r.code, r.code if str(r) == r.code else f"{r} ({r.code})") for r in named]
        return None

    def clean(self) -> dict[str, Any]:
        for field in self.kind.fields:
            if text := self.cleaned_data.get(field.name):
                try:
                    field.clean(text)
                except Refused as problem:
                    self.add_error(field.name, problem.reason)
        return self.cleaned_data

    def row(self, only_changed: bool) -> Row:
        """An edit names only what the user changed, so that digits and seconds not shown are kept."""
        names = (
            set(self.changed_data) if only_changed else {n for n, text in self.cleaned_data.items() if text}
        )
        if names & {"date", "time"}:
            names |= {"date", "time"}
        row = {f.name: self.cleaned_data[f.name] or None for f in self.kind.fields if f.name in names}
        for name, text in row.items():
            if text and isinstance(field := self.kind.by_name[name], fields.Distance):
                row[name] = field.clean(text) * self.depot.km_per_unit
        return row

    def refuse(self, problem: Refused) -> None:
        if not isinstance(problem, Unanswered):
            self.add_error(problem.field if problem.field in self.fields else None, problem.reason)
