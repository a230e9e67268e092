"""The whole regime as one form: a row for each package, stored together or not at all."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext as _

from fleet.errors import Refused
from fleet.models import Change, Depot, EquipmentType, VehicleModel
from fleet.models.packages import ALL_EQUIPMENT, codes_in
from fleet.names import CATCH_ALLS, fold
from fleet.records import PACKAGES, Batch, Row, changing, delete, read_rows, save
from fleet.records.overtaking import refuse_if_overtaken
from fleet.records.packages import circle_refusal, smaller_first
from fleet.views.doubts import Doubts
from fleet.views.record_form import RecordForm

MAIN = ("code", "name", "every_days", "every_km", "every_hours", "includes", "minutes", "mandatory")
MOST_NEW_ROWS = 20
DEFAULTS = {field.name: field.default for field in PACKAGES.fields if field.default not in (None, "")}


class PackageForm(RecordForm):
    def __init__(self, depot: Depot, prefix: str, data: QueryDict | None, initial: Row) -> None:
        super().__init__(depot, PACKAGES, data, DEFAULTS | initial)
        self.prefix, self.pk = prefix, initial.get("pk")
        # The blank row may stay blank, and a row that is being removed need not be right.
        self.use_required_attribute, self.empty_permitted = False, not initial
        listed = codes_in(initial.get("equipment") or "")
        types = sorted(EquipmentType.objects.filter(depot=depot), key=lambda kind: fold(str(kind)))
        named = [(t.code, str(t)) for t in types if t.key not in CATCH_ALLS or t.code in listed]
        self.initial["equipment"] = listed
        self.fields["equipment"] = forms.MultipleChoiceField(
            label=PACKAGES.by_name["equipment"].label,
            choices=[(ALL_EQUIPMENT, _("All equipment")), *named],
            widget=forms.CheckboxSelectMultiple,
            required=False,
        )
        models = VehicleModel.objects.filter(depot=depot).order_by("key").values_list("name", "name")
        self.fields["model"].widget = forms.Select(choices=[("", _("All")), *models])
        self.fields["model"].help_text = ""
        self.fields["remove"] = forms.BooleanField(label=_("Remove"), required=False)
        for name in MAIN:
            self.fields[name].help_text = ""

    @property
    def removed(self) -> bool:
        return bool(self["remove"].value())

    def main_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in MAIN]

    def other_fields(self) -> list[forms.BoundField]:
        return [self[f.name] for f in PACKAGES.fields if f.name not in (*MAIN, "equipment")]

    def inspects(self) -> str:
        names = dict(self.fields["equipment"].choices)  # type: ignore[attr-defined]
        return ", ".join(names.get(code, code) for code in self["equipment"].value() or ())

    def clean_equipment(self) -> str:
        return ";".join(self.cleaned_data["equipment"])


class RegimeForm:
    def __init__(self, depot: Depot, data: QueryDict | None, offered: Sequence[Row] = ()) -> None:
        """`offered` are new rows, not yet stored."""
        self.depot, self.doubts, self.problem = depot, Doubts(data), ""
        stored = sorted(read_rows(depot, PACKAGES), key=lambda row: row["every_days"] or float("inf"))
        if data is None:
            known = {fold(row["code"]) for row in stored}
            new = [*(row for row in offered if fold(row["code"]) not in known), {}]
        else:
            # A package that was added since the page was opened is not on it.
            stored = [row for row in stored if f"p{row['pk']}-code" in data]
            new = [{} for index in range(MOST_NEW_ROWS) if f"new{index}-code" in data]
        self.forms = [PackageForm(depot, f"p{row['pk']}", data, row) for row in stored]
        self.forms += [PackageForm(depot, f"new{index}", data, row) for index, row in enumerate(new)]

    def save(self, who: str, opened_at: int | None) -> bool:
        """False where nothing was stored; the rows then say why."""
        edited = [form for form in self.forms if form.has_changed() and not form.removed]
        if [form for form in edited if not form.is_valid()]:
            return False
        try:
            with changing(self.depot, who, Change.Source.FORM) as batch:
                for form in self.forms:
                    if form.pk and form.has_changed():
                        refuse_if_overtaken(batch.depot, PACKAGES.name, form.pk, opened_at)
                _write(batch, edited)
                removed = [form for form in self.forms if form.pk and form.removed]
                for index, _circular in reversed(list(smaller_first([dict(f.initial) for f in removed]))):
                    delete(batch, PACKAGES, removed[index].initial["pk"])
                self.doubts.ask(batch)
        except Refused as problem:
            self.problem = "" if any(form.errors for form in edited) else problem.reason
            return False
        return True


def _write(batch: Batch, edited: list[PackageForm]) -> None:
    rows: list[Any] = [form.cleaned_data for form in edited]
    for index, circular in smaller_first(rows):
        form = edited[index]
        try:
            if circular:
                raise circle_refusal()
            if not form.pk and PACKAGES.records(batch.depot).filter(key=fold(rows[index]["code"])).exists():
                raise Refused(_("Another package has this code."), "code")
            save(batch, PACKAGES, form.row(only_changed=bool(form.pk)), form.pk)
        except Refused as problem:
            form.refuse(problem)
            raise
