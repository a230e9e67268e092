"""A depot's settings: one set of checks for the page and the command."""

from collections.abc import Mapping
from datetime import date
from typing import Any

from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator
from django.forms.models import model_to_dict
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from fleet.errors import Refused
from fleet.models import Depot, Shift, Vehicle
from fleet.models.depot import WEEKDAYS
from fleet.records import changing
from fleet.records.fields import Flag
from fleet.records.overtaking import changes_since, refuse_if_overtaken
from fleet.zones import zone_named, zones_like

KIND = "settings"
LONGEST_HORIZON_DAYS = 731
RANGES: dict[str, tuple[Any, Any]] = {
    "records_from": (date(1900, 1, 1), date(2200, 1, 1)),
    "as_of": (date(1900, 1, 1), date(2200, 1, 1)),
    "confidence": (0.5, 0.999),
    "horizon_days": (1, LONGEST_HORIZON_DAYS),
    "inspection_hours_per_day": (0.01, 1e6),
    "labour_cost_per_hour": (0.01, 1e9),
    "labour_hours_per_day": (0.01, 1e6),
    "bays": (1, 10_000),
    "visit_minutes": (0, 1440),
    "peak_vehicles": (0, 1_000_000),
    "on_time_target": (0.01, 1),
    "group_2_share": (0, 1),
    "group_4_share": (0, 1),
}
# Words that stand for a setting's default, as the documentation names them.
DEFAULT_WORDS = {"", "default", "auto", "today", "unlimited", "all", "none"}


class SettingsForm(forms.ModelForm):
    class Meta:
        model = Depot
        fields = [
            "name",
            "time_zone",
            "distance_unit",
            "currency",
            "records_from",
            "as_of",
            "confidence",
            "policy",
            "assume_inspection_works",
            "horizon_days",
            "inspection_hours_per_day",
            "labour_cost_per_hour",
            "labour_hours_per_day",
            "bays",
            "visit_minutes",
            "working_days",
            "holidays",
            "peak_vehicles",
            "on_time_target",
            "safe_release_in_api",
            "group_2_share",
            "group_4_share",
        ]
        help_texts = {
            "time_zone": _("For example Europe/Vilnius. Times in files are read in this zone."),
            "records_from": _("Empty: the day of the first incident or service."),
            "as_of": _("Empty: today. A date pins the analysis to that day; later records are ignored."),
            "confidence": _("How sure the ranges on the pages are. 0.9 means 90%."),
            "policy": _(
                "Empty: fewest failures where a regulation is known, otherwise by the service groups."
            ),
            "assume_inspection_works": _(
                "For equipment with no dates of service. Every figure that rests on it is marked as assumed."
            ),
            "inspection_hours_per_day": _(
                "What the policy may spend on each working day. Empty: what the regulation takes."
            ),
            "labour_cost_per_hour": _("Needed by the least-cost policy."),
            "labour_hours_per_day": _("No working day is booked beyond this. Empty: unlimited."),
            "bays": _("The most vehicles that the workshop takes in on one day. Empty: unlimited."),
            "peak_vehicles": _("The plan leaves this many vehicles out of the workshop each day."),
            "on_time_target": _("0.9 asks for 90 in 100 within their tolerance."),
            "safe_release_in_api": _(
                "On the pages, only a planner who gives a reason can end a safety hold. Yes asks the same of "
                "other systems."
            ),
            "working_days": _("For example mon,tue,wed,thu,fri."),
            "holidays": _("Dates like 2027-01-01, separated by commas."),
        }
        widgets = {
            "records_from": forms.DateInput({"type": "date"}, format="%Y-%m-%d"),
            "as_of": forms.DateInput({"type": "date"}, format="%Y-%m-%d"),
            "holidays": forms.Textarea({"rows": 2}),
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name, (low, high) in RANGES.items():
            self.fields[name].validators += [MinValueValidator(low), MaxValueValidator(high)]
        for name in ("records_from", "as_of"):
            self.fields[name] = _IsoDate.like(self.fields[name])
        for name in ("assume_inspection_works", "safe_release_in_api"):
            box = self.fields[name]
            self.fields[name] = _YesNo(label=box.label, help_text=box.help_text, required=False)
        self.fields["working_days"] = forms.CharField(
            label=self.fields["working_days"].label,
            help_text=self.fields["working_days"].help_text,
            error_messages={"required": _("With no working day, no work could ever be done.")},
        )
        if Shift.objects.filter(depot=self.instance.pk).exists():
            for name in ("labour_hours_per_day", "bays", "working_days", "peak_vehicles"):
                self.fields[name].help_text = _(
                    "The plan does not use this: the depot's shifts take its place."
                )

    def clean_time_zone(self) -> str:
        typed = self.cleaned_data["time_zone"]
        if name := zone_named(typed):
            return name
        if offered := zones_like(typed):
            message = gettext("Not the full name of a time zone. Did you mean %(zones)s?")
            raise forms.ValidationError(message % {"zones": ", ".join(offered)})
        raise forms.ValidationError(gettext("Not a time zone. Write it like America/Toronto."))

    def clean_working_days(self) -> str:
        days = set(self.cleaned_data["working_days"].casefold().replace(",", " ").split())
        if not days or days - set(WEEKDAYS):
            raise forms.ValidationError(gettext("Give at least one day, out of mon,tue,wed,thu,fri,sat,sun."))
        return ",".join(day for day in WEEKDAYS if day in days)

    def clean_holidays(self) -> str:
        try:
            days = {
                date.fromisoformat(day) for day in self.cleaned_data["holidays"].replace(",", " ").split()
            }
        except ValueError:
            raise forms.ValidationError(gettext("Write each holiday like 2027-01-01.")) from None
        return ",".join(map(str, sorted(days)))

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        end = data.get("as_of") or timezone.localdate(timezone=self.instance.zone)
        if data.get("records_from") and data["records_from"] > end:
            self.add_error("records_from", gettext("Must not be later than the day of the analysis."))
        if data.get("group_4_share", 0) > data.get("group_2_share", 1):
            self.add_error("group_4_share", gettext("Must not be above the share for group 2."))
        if "peak_vehicles" in self.changed_data and data.get("peak_vehicles"):
            self._check_peak(data["peak_vehicles"], end)
        return data

    def _check_peak(self, peak: int, day: date) -> None:
        """An empty depot may be set up before its vehicles are loaded."""
        fleet = Vehicle.objects.filter(depot=self.instance).exclude(retired_on__lte=day).count()
        if 0 < fleet < peak:
            message = gettext("The peak cannot need more vehicles than the fleet has: %(count)d.")
            self.add_error("peak_vehicles", message % {"count": fleet})


class _YesNo(forms.BooleanField):
    """A checkbox would read any word but "false" as yes."""

    widget = forms.Select(choices=[(False, _("No")), (True, _("Yes"))])

    def to_python(self, value: Any) -> bool:
        try:
            return Flag("", "").clean(value or False)
        except Refused as problem:
            raise forms.ValidationError(problem.reason) from None


class _IsoDate(forms.DateField):
    """01/02/2025 could be either of two days, so only ISO dates are taken."""

    input_formats = ["%Y-%m-%d"]
    default_error_messages = {"invalid": _("Not a date that exists. Write it like 2025-03-31.")}

    @classmethod
    def like(cls, field: forms.Field) -> "_IsoDate":
        kept = {name: getattr(field, name) for name in ("label", "help_text", "widget", "validators")}
        return cls(required=False, **kept)


def current_settings(depot: Depot) -> dict[str, Any]:
    values = model_to_dict(depot, SettingsForm.Meta.fields)
    return {name: values[name] for name in SettingsForm.Meta.fields}


def replaced_since(depot: Depot, revision: int | None) -> dict[str, Any]:
    """The settings that differ from that revision's, with their values then."""
    then: dict[str, Any] = {}
    for item in changes_since(depot, KIND, depot.pk, revision):
        then |= item.before or {}
    now, field = current_settings(depot), Depot._meta.get_field
    then = {name: field(name).to_python(value) for name, value in then.items()}  # type: ignore[union-attr]
    return {name: value for name, value in then.items() if value != now[name]}


def configure(
    depot: Depot, values: Mapping[str, Any], who: str, source: str, opened_at: int | None = None
) -> None:
    """Change some settings, all or none. An empty value restores the default. Raises `Refused`.

    `opened_at` is the revision whose settings the user saw. If they have changed since, nothing is saved.
    """
    with changing(depot, who, source) as batch:
        before = current_settings(batch.depot)
        for name in values.keys() - before.keys():
            raise Refused(
                gettext("No such setting. There are: %(names)s") % {"names": ", ".join(before)}, name
            )
        given = {name: _value_or_default(name, value) for name, value in values.items()}
        form = SettingsForm(before | given, instance=batch.depot)
        for name, errors in form.errors.items():
            raise Refused(" ".join(map(str, errors)), name, values.get(name))
        after = current_settings(form.instance)
        if changed := [name for name in before if before[name] != after[name]]:
            refuse_if_overtaken(depot, KIND, depot.pk, opened_at)
            form.instance.save(update_fields=changed)
            batch.record(KIND, depot.pk, {n: before[n] for n in changed}, {n: after[n] for n in changed})
    depot.refresh_from_db()


def _value_or_default(name: str, value: Any) -> Any:
    if not isinstance(value, str):
        return value
    word = value.strip().casefold()
    if name == "working_days" and word in ("", "none"):
        return ""
    if word in DEFAULT_WORDS and not (word and name in ("name", "currency")):
        return getattr(Depot(), name)
    return word if name in ("policy", "distance_unit") else value
