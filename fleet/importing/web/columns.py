"""The step in which the user says which column holds what."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from fleet.importing.freetext import is_sortable
from fleet.importing.history.kind import HISTORY
from fleet.importing.history.proposals import STORED_MEANINGS
from fleet.importing.layout import Layout
from fleet.importing.options import Options
from fleet.importing.sheet import cell_text
from fleet.importing.source import Source
from fleet.models import Depot
from fleet.records import KINDS, Kind, fields

SAMPLED_ROWS = 2000
SAMPLES = 20
FROM_THE_FILE = ("", _("Work it out from the file"))
ENCODINGS = (
    ("utf-8", "UTF-8"),
    ("cp1251", _("Cyrillic (Windows-1251)")),
    ("cp1252", _("Western European (Windows-1252)")),
    ("cp1250", _("Central European (Windows-1250)")),
    ("cp1257", _("Baltic (Windows-1257)")),
    ("cp1253", _("Greek (Windows-1253)")),
    ("cp1254", _("Turkish (Windows-1254)")),
    ("cp866", _("Cyrillic (DOS)")),
    ("koi8-r", "KOI8-R"),
)


class ReadingForm(forms.Form):
    """The options that settle what a file leaves open."""

    date_order = forms.ChoiceField(
        label=_("A date like 03/04/25 is"),
        required=False,
        choices=(
            FROM_THE_FILE,
            ("dmy", _("Day, month, year")),
            ("mdy", _("Month, day, year")),
            ("ymd", _("Year, month, day")),
        ),
    )
    decimal = forms.ChoiceField(
        label=_("The decimal mark is"),
        required=False,
        choices=(FROM_THE_FILE, ("point", _("A point: 1,234.5")), ("comma", _("A comma: 1.234,5"))),
    )
    unit = forms.ChoiceField(
        label=_("Distances are in"),
        required=False,
        choices=(("", _("The header's unit, or the depot's")), ("km", _("Kilometres")), ("mi", _("Miles"))),
    )
    encoding = forms.ChoiceField(
        label=_("Letters are encoded as"), required=False, choices=(FROM_THE_FILE, *ENCODINGS)
    )


@dataclass
class Line:
    """A field's line of the mapping table."""

    field: fields.Field
    # The header picked in each of its lists. Sheets with other headers need a list of their own.
    picks: list[str]
    value: str
    choices: Sequence[tuple[str, Any]]
    # Sheets in which a required field has no column.
    missing_in: list[str]

    @property
    def is_prominent(self) -> bool:
        return self.field.required or self.field.name == "equipment" or any(self.picks) or bool(self.value)


def layouts_in_use(sources: Sequence[Source]) -> list[Layout]:
    return [layout for s in sources for layout in (s.wanted() if s.options.sheets else s.likely())]


def samples(layouts: Sequence[Layout]) -> dict[str, list[str]]:
    """The commonest values under each header."""
    counts: dict[str, Counter[str]] = {}
    for layout in layouts:
        rows = [cells for _number, cells in islice(layout.records(), SAMPLED_ROWS // len(layouts) + 1)]
        for index, header in enumerate(layout.headers):
            if header:
                counts.setdefault(header, Counter()).update(cell_text(row[index])[:60] for row in rows)
    return {
        header: [text for text, _n in seen.most_common(SAMPLES) if text] for header, seen in counts.items()
    }


def mapping_lines(depot: Depot, kind: Kind, layouts: Sequence[Layout], options: Options) -> list[Line]:
    lines = []
    for field in kind.fields:
        having = [layout for layout in layouts if field.name in layout.columns]
        picks = list(dict.fromkeys(layout.headers[layout.columns[field.name]] for layout in having))
        if len(having) < len(layouts):
            picks.append("")
        missing_in = [layout.sheet.name.strip() for layout in layouts if field.name in layout.missing]
        value = options.values.get(field.name, "")
        lines.append(Line(field, picks, value, fixed_choices(depot, field), missing_in))
    return lines


def fixed_choices(depot: Depot, field: fields.Field) -> Sequence[tuple[str, Any]]:
    """The values that a field can take, where they are few enough to list."""
    if field is HISTORY.by_name["kind"]:
        return STORED_MEANINGS
    if isinstance(field, fields.Choice):
        return field.choices
    if isinstance(field, fields.Flag):
        return ("yes", _("yes")), ("no", _("no"))
    if isinstance(field, fields.Reference) and field.to in ("equipment", "parameters"):
        named = KINDS[field.to].records(depot).order_by("key").values_list("code", "name")
        return [(code, f"{code}: {name}" if name else code) for code, name in named]
    return ()


def posted_options(data: QueryDict, kind: Kind, before: Options) -> Options:
    reading = ReadingForm(data)
    reading.is_valid()
    options = replace(before, **reading.cleaned_data)
    if "mapped" not in data:
        return options
    options.sheets = data.getlist("sheet")
    options.columns, options.values, options.only = {}, {}, {}
    for field in kind.fields:
        if value := data.get(f"value-{field.name}", "").strip():
            options.values[field.name] = value
        else:
            options.columns[field.name] = [
                header for header in data.getlist(f"column-{field.name}") if header
            ]
    sorted_columns = options.columns.get("equipment", []) if "sort-equipment" in data else []
    options.equipment_from = next(iter(sorted_columns), "")
    for header, pattern in zip(data.getlist("only-column"), data.getlist("only-pattern"), strict=False):
        if header:
            options.only.setdefault(header, []).append(pattern.strip())
    options.create_missing = creating(options, "vehicles", "create-vehicles" in data)
    options.create_missing = (
        creating(options, "equipment", False) if sorted_columns else options.create_missing
    )
    return options


def creating(options: Options, kind_name: str, wanted: bool) -> list[str]:
    return [name for name in options.create_missing if name != kind_name] + ([kind_name] if wanted else [])


def mapping_context(depot: Depot, kind: Kind, sources: list[Source], layouts: list[Layout]) -> dict[str, Any]:
    options = sources[0].options
    lines, values = mapping_lines(depot, kind, layouts, options), samples(layouts)
    filters = [(header, pattern) for header, patterns in options.only.items() for pattern in patterns]
    sheets = sources[0].layouts if len(sources) == 1 and len(sources[0].layouts) > 1 else []
    return {
        "lines": [line for line in lines if line.is_prominent],
        "other_lines": [line for line in lines if not line.is_prominent],
        "samples": values,
        "first_values": [(header, texts[:3]) for header, texts in values.items()],
        "sortable": is_sortable(kind),
        "filters": filters or [("", "")],
        "sheets": [(layout.sheet.name, layout in layouts) for layout in sheets],
        "sheets_in_use": len(layouts),
    }


def reading_form(options: Options, unsettled: str | None) -> ReadingForm:
    form = ReadingForm({name: getattr(options, name) for name in ReadingForm.base_fields})
    if unsettled:
        form.add_error(unsettled, _("Please choose."))
    return form
