"""The life-data page: fits an uploaded or pasted sheet of lives, and stores nothing."""

import re
from collections.abc import Iterable
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.access import DepotRequest, Role, requires
from fleet.errors import Refused
from fleet.figures import fixed
from fleet.importing.options import Options, Unsettled
from fleet.importing.source import Source
from fleet.models import EquipmentType
from reliability.analysis.life.study import study_of
from reliability.lifedata.sheet import open_sheet, read_lives
from reliability.lifedata.words import REFUSALS, law_label
from reliability.methods.life.data import Lives
from reliability.methods.life.fitting import LawChoice, choose, fit_laws
from reliability.storable import plain
from reliability.views.life.axis import Axis
from reliability.views.life.study import DEFAULT_GAMMA, LifeQuestion, study_context

# The page waits for the fit. `depot fit` takes larger files.
MOST_MEGABYTES = 5
# An upload of up to so many rows is put in the text box, so that it can be fitted again another way.
KEPT_ROWS = 5000
_NUMBERS_ONLY = re.compile(r"[\d\s.,;+\-eE]+")


class SheetForm(LifeQuestion):
    file = forms.FileField(label=gettext_lazy("Or choose a sheet: CSV or Excel"), required=False)
    text = forms.CharField(
        label=gettext_lazy("Paste the lives"),
        help_text=gettext_lazy(
            "One on each line, or columns under the headers life, failed, entry and count."
        ),
        widget=forms.Textarea({"rows": 4}),
        required=False,
    )
    law = forms.ChoiceField(
        label=gettext_lazy("Law"),
        choices=[("", gettext_lazy("The best one")), *EquipmentType.Law.choices],
        required=False,
    )
    confidence = forms.FloatField(
        label=gettext_lazy("Confidence of bounds, %"), min_value=50, max_value=99.99, required=False
    )
    life_column = forms.CharField(
        label=gettext_lazy("Column of lives"),
        required=False,
        help_text=gettext_lazy("Only if it is not found by its name."),
    )
    failed_column = forms.CharField(
        label=gettext_lazy("Column that says which failed"),
        required=False,
        help_text=gettext_lazy("Only if it is not found by its name."),
    )
    decimal = forms.ChoiceField(
        label=gettext_lazy("Decimal mark"),
        choices=[("", gettext_lazy("As the sheet shows")), ("point", "1.5"), ("comma", "1,5")],
        required=False,
    )
    field_order = ["text", "file", "law", "confidence", "gamma", "age"]

    def clean(self) -> dict[str, Any]:
        file = self.cleaned_data.get("file")
        if file and file.size > MOST_MEGABYTES << 20:
            message = _("The file is larger than %(limit)s MB. Use the command “depot fit” for it.")
            self.add_error("file", message % {"limit": fixed(MOST_MEGABYTES)})
        elif not file and not self.cleaned_data.get("text") and "file" not in self.errors:
            self.add_error("file", _("Choose a file, or paste the lives."))
        return self.cleaned_data


@requires(Role.VIEWER)
def life_data(request: DepotRequest) -> HttpResponse:
    confidence = request.depot.confidence
    if request.method != "POST":
        form = SheetForm(initial={"gamma": f"{DEFAULT_GAMMA:g}", "confidence": f"{confidence * 100:g}"})
        return render(request, "life/sheet.html", {"form": form})
    form = SheetForm(request.POST, request.FILES)
    context: dict[str, Any] = {"form": form}
    if form.is_valid():
        try:
            lives, context["notes"] = _read(form.cleaned_data)
            context |= _fitted(lives, form, (form.cleaned_data["confidence"] or confidence * 100) / 100)
        except Unsettled as problem:
            form.add_error(problem.option if problem.option in form.fields else None, problem.cause)
        except Refused as problem:
            form.add_error(None, problem.reason)
    return render(request, "life/sheet.html", context)


def _read(given: dict[str, Any]) -> tuple[Lives, list[str]]:
    named = {field: [given[f"{field}_column"]] for field in ("life", "failed") if given[f"{field}_column"]}
    file = given["file"]
    with TemporaryDirectory(prefix="depot-lives-") as folder:
        path = Path(folder, "lives")
        path.write_bytes(file.read() if file else _headed(given["text"], given["decimal"]).encode())
        source = open_sheet(
            path, Options(named, decimal=given["decimal"]), file.name if file else _("Pasted text")
        )
        _require_lives(source)
        return read_lives(source), list(source.notes)


def _headed(text: str, decimal: str) -> str:
    """Bare numbers are lives, and a second column of them says which failed."""
    lines = text.splitlines()
    if not _NUMBERS_ONLY.fullmatch(lines[0]):
        return text
    pairs = decimal != "comma" and all(line.strip().endswith((",0", ",1")) for line in lines if line)
    if separator := next((mark for mark in "\t;" + "," * pairs if mark in lines[0]), ""):
        headers = ["life", "failed", "entry", "count"][: lines[0].count(separator) + 1]
        return f"{separator.join(headers)}\n{text}"
    # Quoted, so that a decimal comma is not taken for a separator.
    return "\n".join(["life", *(f'"{line}"' if "," in line else line for line in lines)])


def _require_lives(source: Source) -> None:
    """The reader's own advice names options of the command line."""
    if all(layout.missing for layout in source.wanted()):
        message = _(
            "No column of lives was found. Name it under “Column of lives”. The columns are: %(columns)s."
        )
        raise Refused(message % {"columns": ", ".join(filter(None, source.wanted()[0].headers[:30]))})


def _fitted(lives: Lives, form: SheetForm, confidence: float) -> dict[str, Any]:
    if form.cleaned_data["file"]:
        text = "\n".join(_lines(lives)) if len(lives) <= KEPT_ROWS else ""
        kept = {"text": text} | (
            dict.fromkeys(("life_column", "failed_column", "decimal"), "") if text else {}
        )
        form.data = {name: form.data.get(name, "") for name in form.fields} | kept
    fits, refusals = fit_laws(lives, confidence)
    named = form.cleaned_data["law"]
    choice = LawChoice(named, "named") if named else choose(fits, lives)
    if choice.law in refusals:
        raise Refused(f"{law_label(choice.law)}. {REFUSALS[refusals[choice.law]]}")
    counts = {"ended": lives.ended_count, "censored": lives.count.sum() - lives.ended_count}
    study = study_of(lives, fits, refusals, confidence)
    study |= {"fit": vars(fits[choice.law]), "choice": choice, "counts": counts}
    return study_context(plain(study), Axis(), form)


def _lines(lives: Lives) -> Iterable[str]:
    yield "life,failed,entry,count"
    for life, failed, entry, count in zip(lives.lower, lives.ended, lives.entry, lives.count, strict=True):
        yield f"{life:.15g},{int(failed)},{entry:.15g},{count:.0f}"
