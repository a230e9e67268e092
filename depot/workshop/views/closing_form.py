"""The form that mirrors a job sheet. It only gathers values: closing checks them."""

from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from depot.workshop.models import JobReport, OrderJob, WorkOrder
from depot.workshop.models.orders import PACKAGE
from depot.workshop.orders import Closing, Finding, JobDone, Measurement
from depot.workshop.orders.closing import usual_day
from depot.workshop.orders.versions import MOST_NOTE_CHARACTERS
from depot.workshop.views.job_lines import lines_with_logged
from depot.workshop.views.measuring import gauges, node_choices
from fleet.errors import Refused
from fleet.figures import unit_label
from fleet.models import Depot, Parameter, Service
from fleet.records.lookup import Lookup

OTHER_FAULTS = 3
NOT_DONE = "skip"
FOUND = JobReport.Found.choices


class ClosingForm(forms.Form):
    revision = forms.IntegerField(widget=forms.HiddenInput)
    date = forms.DateField(
        label=gettext_lazy("Done on"), widget=forms.DateInput({"type": "date"}, "%Y-%m-%d")
    )
    time = forms.TimeField(
        label=gettext_lazy("Time"), required=False, widget=forms.TimeInput({"type": "time"})
    )
    odometer = forms.FloatField(required=False, min_value=0)
    downtime_minutes = forms.FloatField(
        label=gettext_lazy("In the workshop, minutes"), required=False, min_value=0
    )
    done_by = forms.CharField(
        label=gettext_lazy("Done by"),
        required=False,
        max_length=200,
        help_text=gettext_lazy("For jobs that no mechanic has reported. Empty: you."),
    )
    note = forms.CharField(
        label=gettext_lazy("Note"),
        required=False,
        max_length=MOST_NOTE_CHARACTERS,
        widget=forms.Textarea({"rows": 2}),
    )

    def __init__(self, depot: Depot, order: WorkOrder, data: Any) -> None:
        super().__init__(data, initial={"revision": order.revision, "date": usual_day(depot, order)})
        self.depot, self.order, self.lookup = depot, order, Lookup(depot)
        self.lines = lines_with_logged(order, self.lookup)
        self.gauges = gauges(self.lines, list(Parameter.objects.filter(depot=depot).order_by("key")))
        self.fields["odometer"].label = _("Odometer, %(unit)s") % {"unit": unit_label(depot)}
        self.fields["date"].widget.attrs["max"] = timezone.localdate().isoformat()
        self.needs_sign_off = any(job.needs_sign_off for job in order.jobs.all())
        if self.needs_sign_off:
            self.fields["note"].label = _("What makes it safe?")
        # The field that stands for each part of the closing, such as "findings.0".
        self._sources: dict[str, str] = {}
        for job in order.jobs.all():
            self._add_job(job)
        for gauge in self.gauges:
            name = f"reading-{gauge.parameter.pk}-{gauge.line.position}"
            help_text = f"{gauge.line.title}: {gauge.limits}"
            self.fields[name] = forms.FloatField(label=gauge.title, help_text=help_text, required=False)
            self.fields[f"{name}-confirmed"] = forms.BooleanField(label=_("Checked twice"), required=False)
        nodes = [("", "—"), *node_choices(self.lookup, order.vehicle_id)]
        for index in range(OTHER_FAULTS):
            self.fields[f"other-{index}"] = forms.ChoiceField(
                label=_("Equipment"), choices=nodes, required=False
            )
            self._add_finding(f"other-{index}", FOUND)

    def _add_job(self, job: OrderJob) -> None:
        """Only what somebody has already said of a job is filled in."""
        pk, report, said = job.pk, job.reported, job.done
        if report and not said:
            said = (report.action or job.action) if report.is_done else NOT_DONE
        actions = sorted(Service.Action.choices, key=lambda choice: choice[0] != job.action)
        choices = [
            ("", "—"),
            *([(PACKAGE, _("Done"))] if job.package_id else actions),
            (NOT_DONE, _("Not done")),
        ]
        self.fields[f"job-{pk}"] = forms.ChoiceField(label=_("Done"), choices=choices, initial=said)
        self.fields[f"job-{pk}-serial"] = forms.CharField(
            label=_("Serial number fitted"), required=False, initial=report.serial if report else ""
        )
        self._add_finding(f"job-{pk}", [("", _("Nothing")), *FOUND])

    def _add_finding(self, name: str, choices: list[tuple[Any, Any]]) -> None:
        self.fields[f"{name}-found"] = forms.ChoiceField(label=_("Found"), choices=choices, required=False)
        self.fields[f"{name}-note"] = forms.CharField(label=_("What was wrong"), required=False)

    def has_logged_jobs(self) -> bool:
        return any(line.logged for line in self.lines)

    def has_package(self) -> bool:
        return any(line.package_id for line in self.lines)

    def job_rows(self) -> list[dict[str, Any]]:
        return [
            {"line": line} | self._row(f"job-{line.pk}", "serial", "found", "note") for line in self.lines
        ]

    def other_rows(self) -> list[dict[str, Any]]:
        return [self._row(f"other-{index}", "found", "note") for index in range(OTHER_FAULTS)]

    def reading_rows(self) -> list[dict[str, Any]]:
        return [self._row(f"reading-{g.parameter.pk}-{g.line.position}", "confirmed") for g in self.gauges]

    def _row(self, name: str, *parts: str) -> dict[str, Any]:
        return {"main": self[name]} | {part: self[f"{name}-{part}"] for part in parts}

    def clean(self) -> dict[str, Any]:
        """Nothing that was typed may be dropped for want of the choice beside it."""
        given = self.cleaned_data
        for name in (f"job-{line.pk}" for line in self.lines):
            if given.get(f"{name}-note") and not given.get(f"{name}-found"):
                self.add_error(
                    f"{name}-found", _("Choose what became of this fault, or clear its description.")
                )
            if given.get(f"{name}-serial") and given.get(name) == NOT_DONE:
                self.add_error(name, _("A serial number is given, but the job is marked as not done."))
        for name in (f"other-{index}" for index in range(OTHER_FAULTS)):
            if given.get(f"{name}-note") and not given.get(name):
                self.add_error(name, _("Choose the equipment, or clear the description."))
        return given

    def closing(self) -> Closing:
        given, odometer = self.cleaned_data, self.cleaned_data["odometer"]
        return Closing(
            jobs=self._listed("jobs", self._jobs()),
            findings=self._listed("findings", self._findings()),
            readings=self._listed("readings", self._readings()),
            done_on=given["date"],
            done_at=given["time"],
            odometer_km=None if odometer is None else odometer * self.depot.km_per_unit,
            downtime_minutes=given["downtime_minutes"],
            note=given["note"],
        )

    def _listed(self, part: str, by_field: dict[str, Any]) -> list[Any]:
        self._sources |= {f"{part}.{index}": name for index, name in enumerate(by_field)}
        return list(by_field.values())

    def _jobs(self) -> dict[str, JobDone]:
        given, names = self.cleaned_data, {f"job-{job.pk}": job.pk for job in self.order.jobs.all()}
        return {
            n: JobDone(pk, given[n], given[f"{n}-serial"], given["done_by"])
            for n, pk in names.items()
            if given[n] != NOT_DONE
        }

    def _findings(self) -> dict[str, Finding]:
        given = self.cleaned_data
        jobs = self.order.jobs.all()
        nodes = {f"job-{job.pk}": f"{job.position}:{job.equipment.code}" for job in jobs if job.equipment}
        nodes |= {f"other-{index}": given[f"other-{index}"] for index in range(OTHER_FAULTS)}
        findings = {}
        for name, node in nodes.items():
            if node and (found := given[f"{name}-found"]):
                position, code = node.split(":", 1)
                findings[name] = Finding.of(code, int(position), found, given[f"{name}-note"])
        return findings

    def _readings(self) -> dict[str, Measurement]:
        given, readings = self.cleaned_data, {}
        for parameter, line in self.gauges:
            name = f"reading-{parameter.pk}-{line.position}"
            if given[name] is not None:
                readings[name] = Measurement(
                    parameter.code, given[name], line.position, given[f"{name}-confirmed"]
                )
        return readings

    def refuse(self, problem: Refused) -> None:
        part, _dot, field = problem.field.rpartition(".")
        source = self._sources.get(part, "")
        name = next((n for n in (problem.field, f"{source}-{field}", source) if n in self.fields), None)
        self.add_error(name, problem.reason)
