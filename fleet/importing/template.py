"""An empty workbook for a kind of record, headed in the user's language, to fill in and load."""

from typing import IO, Any

import xlsxwriter
from django.utils.translation import gettext as _

from fleet.figures import unit_label
from fleet.models import Depot
from fleet.records import Kind, fields

GUIDED_ROWS = 10_000


def write_template(depot: Depot, kind: Kind, file: IO[bytes]) -> None:
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet = book.add_worksheet(kind.name)
        sheet.freeze_panes(1, 0)
        for index, field in enumerate(kind.fields):
            header = _header(depot, field)
            cells = book.add_format({"num_format": _cell_format(field)})
            sheet.set_column(index, index, max(14, len(header) + 3), cells)
            shade = "#FFE8B0" if field.required else "#E9EDF1"
            sheet.write_string(0, index, header, book.add_format({"bold": True, "bg_color": shade}))
            sheet.data_validation(1, index, GUIDED_ROWS, index, _guidance(field))


def _header(depot: Depot, field: fields.Field) -> str:
    if field.name == "id":
        return "id"
    return f"{field.label}, {unit_label(depot)}" if isinstance(field, fields.Distance) else str(field.label)


def _cell_format(field: fields.Field) -> str:
    # As text, a code keeps its leading zeros.
    formats = ((fields.Text, "@"), (fields.Moment, "yyyy-mm-dd"), (fields.Time, "hh:mm"))
    return next((format for type_, format in formats if isinstance(field, type_)), "General")


def _guidance(field: fields.Field) -> dict[str, Any]:
    need = _("Required.") if field.required else _("May be left empty.")
    guidance = {"validate": "any", "input_message": f"{need} {field.help}".strip()[:255]}
    if isinstance(field, fields.Choice):
        return guidance | {"validate": "list", "source": [str(label) for _value, label in field.choices]}
    if isinstance(field, fields.Flag):
        return guidance | {"validate": "list", "source": [_("yes"), _("no")]}
    return guidance
