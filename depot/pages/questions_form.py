"""The answers that end a draft: which equipment is safety-related, and how often it is inspected today."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

import numpy as np
from django import forms
from django.db import transaction
from django.db.models import Max
from django.http import QueryDict
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from depot.workshop.draft import SAFETY_UNKNOWN, interval_unknown, packaged_types, planned_types
from fleet.configuration import configure
from fleet.errors import Refused
from fleet.models import Change, Depot, EquipmentType, Incident, Service
from fleet.records import EQUIPMENT, Row, changing, save_all
from fleet.records.overtaking import refuse_if_overtaken
from fleet.sorting.founding import is_no_equipment
from reliability.analysis.habits import UsualGap, usual_gap
from reliability.analysis.quality import QUIET_DAYS
from reliability.history import to_date
from reliability.history.coverage import entry_days, last_sound_day
from reliability.history.loading import load_history

ANSWERS = ("group", "safety_related", "regulation_days", "inspection_minutes", "inspected")


def ended_log(depot: Depot) -> date | None:
    """The last day of the incidents and services, strays aside, if the analysis would run on long after."""
    newest = [log.objects.filter(depot=depot).aggregate(at=Max("at"))["at"] for log in (Incident, Service)]
    if depot.as_of or not any(newest):
        return None
    if (depot.today - timezone.localdate(max(filter(None, newest)), depot.zone)).days <= QUIET_DAYS:
        return None
    history = load_history(depot)
    return to_date(last_sound_day(entry_days(np.r_[history.incidents.at, history.services.at])))


def _number_like(name: str) -> forms.FloatField:
    """A form field with the limits of that field of an equipment type."""

    def check(value: float) -> None:
        try:
            EQUIPMENT.by_name[name].clean(value)
        except Refused as problem:
            raise forms.ValidationError(problem.reason) from None

    return forms.FloatField(required=False, validators=[check])


@dataclass
class Line:
    """A type with something left to say. What has been said is shown, and changed in the catalogue."""

    type: EquipmentType
    logged: UsualGap | None
    ticked: bool
    packaged: bool
    days: forms.BoundField
    minutes: forms.BoundField
    only_counted: forms.BoundField

    @property
    def asks_safety(self) -> bool:
        return self.type.group is None and self.type.safety_related is None

    @property
    def asks_days(self) -> bool:
        return self.type.regulation_days is None and not self.packaged


class QuestionsForm(forms.Form):
    usual_days = _number_like("regulation_days")
    rest_uninspected = forms.BooleanField(required=False)
    pin = forms.BooleanField(required=False, initial=True)
    as_of = forms.DateField(required=False, widget=forms.DateInput({"type": "date"}, "%Y-%m-%d"))

    def __init__(self, depot: Depot, data: QueryDict | None) -> None:
        super().__init__(data)
        self.depot, self.ended = depot, ended_log(depot)
        self.initial["as_of"] = self.ended and self.ended + timedelta(1)
        posted = data or QueryDict()
        # A type's own page asks about its safety alone.
        self.whole = "whole" in posted
        # A type that was added since the page was shown has not been asked about.
        self._asked, ticked = set(posted.getlist("asked")), set(posted.getlist("safety"))
        types = sorted(planned_types(depot).filter(SAFETY_UNKNOWN | interval_unknown(depot)), key=str)
        self._gaps = _logged_gaps(depot) if types and (data is None or self.whole) else {}
        self._packaged = packaged_types(depot)
        self.lines = [self._line(type, str(type.pk) in ticked) for type in types]

    def _line(self, type: EquipmentType, ticked: bool) -> Line:
        logged = self._gaps.get(type.pk)
        own = {
            f"days-{type.pk}": _number_like("regulation_days"),
            f"minutes-{type.pk}": _number_like("inspection_minutes"),
            f"counted-{type.pk}": forms.BooleanField(required=False),
        }
        self.fields.update(own)
        self.initial[f"days-{type.pk}"] = logged and round(logged.days)
        self.initial[f"counted-{type.pk}"] = is_no_equipment(str(type))
        return Line(type, logged, ticked, type.pk in self._packaged, *(self[name] for name in own))

    def clean(self) -> dict[str, Any]:
        given = self.cleaned_data
        if self.whole and not self.errors and not given["rest_uninspected"]:
            for line, row in self._answers():
                if row.get("inspected", True) and line.asks_days and not row.get("regulation_days"):
                    self.add_error(line.days.name, _("Give the days, here or for all the rest below."))
        if given.get("pin") and not given.get("as_of") and "as_of" not in self.errors:
            self.add_error("as_of", _("Is required, but empty."))
        return given

    def _answers(self) -> Iterator[tuple[Line, Row]]:
        given = self.cleaned_data
        for line in (line for line in self.lines if str(line.type.pk) in self._asked):
            row: Row = {"code": line.type.code}
            if line.asks_safety:
                row["safety_related"] = line.ticked
            if given[line.only_counted.name]:
                yield line, row | {"inspected": False}
                continue
            if line.asks_days and (days := given[line.days.name] or given["usual_days"]):
                row["regulation_days"] = days
            if line.type.inspection_minutes is None and given[line.minutes.name]:
                row["inspection_minutes"] = given[line.minutes.name]
            yield line, row

    @transaction.atomic
    def save(self, who: str, opened_at: int | None) -> None:
        """Raises `Refused`, and then stores nothing."""
        with changing(self.depot, who, Change.Source.FORM) as batch:
            changed = EQUIPMENT.records(self.depot).filter(revision__gt=opened_at or 0)
            for pk in changed.values_list("pk", flat=True):
                if str(pk) in self._asked:
                    refuse_if_overtaken(self.depot, EQUIPMENT.name, pk, opened_at, *ANSWERS)
            save_all(batch, EQUIPMENT, [row for _line, row in self._answers()])
        if self.cleaned_data["rest_uninspected"]:
            Depot.objects.filter(pk=self.depot.pk).update(intervals_stated=True)
        if self.cleaned_data["pin"]:
            configure(self.depot, {"as_of": self.cleaned_data["as_of"]}, who, Change.Source.FORM, opened_at)


def _logged_gaps(depot: Depot) -> dict[int, UsualGap | None]:
    if not Service.objects.filter(depot=depot).exists():
        return {}
    history = load_history(depot)
    return {facts.id: usual_gap(history, index) for index, facts in enumerate(history.types)}
