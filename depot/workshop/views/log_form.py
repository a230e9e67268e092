"""The quick form for a fault or a failure. It only gathers values: the record services check them."""

from collections import Counter
from functools import cached_property
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from fleet.errors import Refused
from fleet.models import Depot, EquipmentType, Fitment, Incident, Vehicle
from fleet.names import fold
from fleet.records import Batch, Row
from fleet.sorting.intake import FreeText, Intake, described

MOST_CANDIDATES = 5
PLAIN_HOLD = "hold"


class LogForm(forms.Form):
    vehicle = forms.CharField(
        label=_("Vehicle"), widget=forms.TextInput({"list": "vehicle-list", "autocomplete": "off"})
    )
    equipment = forms.CharField(
        label=_("Equipment"),
        required=False,
        widget=forms.TextInput(
            {
                "list": "equipment-list",
                "autocomplete": "off",
                "placeholder": _("Code, name or your own words"),
            }
        ),
    )
    kind = forms.ChoiceField(
        label=_("What happened"),
        choices=[
            ("failure", _("Failure on the line")),
            (Incident.FoundBy.RELEASE, _("Fault before departure")),
            (Incident.FoundBy.INSPECTION, _("Fault at an inspection")),
            (PLAIN_HOLD, _("No defect: hold it for an accident, cleaning or the like")),
        ],
        initial="failure",
        widget=forms.RadioSelect,
    )
    note = forms.CharField(label=_("Note"), required=False, widget=forms.TextInput({"autocomplete": "off"}))
    under_repair = forms.BooleanField(
        label=_("Hold the vehicle until repaired"), required=False, initial=True
    )
    deferred = forms.BooleanField(label=_("Minor: let it run until its next visit"), required=False)
    route = forms.CharField(label=_("Route"), required=False)
    driver = forms.CharField(label=_("Driver"), required=False)
    position = forms.IntegerField(
        label=_("Position"), required=False, min_value=1, help_text=_("Where the vehicle carries several.")
    )
    date = forms.CharField(
        label=_("When, if not just now"), required=False, widget=forms.TextInput({"type": "datetime-local"})
    )

    def __init__(self, depot: Depot, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.depot = depot

    @cached_property
    def types(self) -> list[EquipmentType]:
        return sorted(EquipmentType.objects.filter(depot=self.depot), key=lambda kind: fold(str(kind)))

    def vehicle_numbers(self) -> list[str]:
        vehicles = Vehicle.objects.filter(depot=self.depot).exclude(retired_on__lt=self.depot.today)
        return list(vehicles.order_by("key").values_list("number", flat=True))

    def equipment_choices(self) -> list[tuple[str, str]]:
        """What is typed in, and what stands beside it. A name that two types share gives way to the code."""
        uses = Counter(fold(kind.name) for kind in self.types)
        return [
            (k.name, k.code) if k.name and uses[fold(k.name)] == 1 else (k.code, k.name) for k in self.types
        ]

    def asks_position(self) -> bool:
        return (
            bool(self["position"].value())
            or Fitment.objects.filter(depot=self.depot, quantity__gt=1).exists()
        )

    def clean_equipment(self) -> str:
        """The code of the one type that the text names, begins, or begins a word of; else the text."""
        text = fold(self.cleaned_data["equipment"])
        if not text or self.data.get("kind") == PLAIN_HOLD:
            return self.cleaned_data["equipment"]
        found = (
            [kind for kind in self.types if text == kind.key]
            or [kind for kind in self.types if text == fold(kind.name)]
            or [kind for kind in self.types if f" {text}" in f" {fold(kind.name)} {kind.key}"]
        )
        if len(found) > 1:
            names = [f"{kind.name} ({kind.code})" if kind.name else kind.code for kind in found]
            listed = ", ".join(names[:MOST_CANDIDATES]) + ("…" if len(names) > MOST_CANDIDATES else "")
            message = _("Which one? %(names)s. If you cannot tell, leave this empty and write a note.")
            raise forms.ValidationError(message, params={"names": listed})
        return found[0].code if found else self.cleaned_data["equipment"]

    def clean(self) -> dict[str, Any]:
        if self.cleaned_data.get("equipment") == "" and not self.cleaned_data.get("note"):
            if self.cleaned_data.get("kind") == PLAIN_HOLD:
                self.add_error("note", _("Say why the vehicle is held."))
            else:
                self.add_error("equipment", _("Name the equipment, or say what is wrong."))
        return self.cleaned_data

    def row(self, batch: Batch) -> Row:
        """Words that name no type go into the note, and to the sorter."""
        row = {name: value for name, value in self.cleaned_data.items() if value not in ("", None)}
        if row["kind"] != Incident.Kind.FAILURE:
            row |= {"kind": Incident.Kind.FAULT, "found_by": row["kind"]}
        words = row.setdefault("equipment", "")
        if fold(words) not in batch.lookup.ids("equipment"):
            row = described(row)
            Intake(batch, FreeText()).fill([row])
        unsafe = batch.lookup.ids("equipment").get(fold(row["equipment"])) in batch.lookup.safety_types
        # A safety defect that has just been found holds its vehicle, whatever the box says.
        row["under_repair"] = not row["deferred"] and (row["under_repair"] or (unsafe and "date" not in row))
        return row

    def hold_row(self) -> Row:
        given = self.cleaned_data
        row = {
            "vehicle": given["vehicle"],
            "reason": " ".join(filter(None, (given["equipment"], given["note"]))),
        }
        return row | ({"date": given["date"]} if given["date"] else {})

    def refuse(self, problem: Refused) -> None:
        self.add_error(problem.field if problem.field in self.fields else None, problem.reason)
