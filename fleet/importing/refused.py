"""Refused rows as a workbook: the original columns, so that it loads as the file did, and the reasons."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date, datetime, time, timedelta
from typing import IO, Any

import xlsxwriter
from django.utils.translation import gettext as _

from fleet.importing.layout import Layout
from fleet.importing.loading import sheet_label
from fleet.importing.reader import Rejection
from fleet.importing.sheet import cell_text
from fleet.importing.source import Source
from fleet.tables.writers import EXCEL_ROWS, unguard_formula, write_cell

_SHOWN_AS = {datetime: "yyyy-mm-dd hh:mm:ss", date: "yyyy-mm-dd", time: "hh:mm:ss", timedelta: "[h]:mm:ss"}


def write_refused(sources: Sequence[Source], rejections: Iterable[Rejection], file: IO[bytes]) -> None:
    by_sheet: defaultdict[str, dict[int, Rejection]] = defaultdict(dict)
    for rejection in rejections:
        by_sheet[rejection.sheet][rejection.row] = rejection
    with xlsxwriter.Workbook(file, {"constant_memory": True}) as book:
        styles: dict[Any, Any] = {type_: book.add_format({"num_format": f}) for type_, f in _SHOWN_AS.items()}
        for source in sources:
            for layout in source.layouts:
                if refused := by_sheet.get(sheet_label(source, layout, len(sources) > 1)):
                    _write_sheet(book, layout, refused, styles)


def _write_sheet(book: Any, layout: Layout, refused: dict[int, Rejection], styles: dict[Any, Any]) -> None:
    width, line = len(layout.headers), 0
    for number, cells in layout.records():
        if number not in refused:
            continue
        if line % (EXCEL_ROWS - 1) == 0:
            sheet, line = _add_sheet(book, layout), 0
        line += 1
        for index, cell in enumerate([*cells[:width], number, _reason(refused[number]), *cells[width:]]):
            if type(cell) in styles and getattr(cell, "year", 2000) > 1900:
                sheet.write_datetime(line, index, cell, styles[type(cell)])
            elif layout.sheet.format == "csv" and type(cell) is str:
                write_cell(sheet, line, index, unguard_formula(cell))
            else:
                write_cell(
                    sheet,
                    line,
                    index,
                    cell if isinstance(cell, float) or cell is number else cell_text(cell),
                )


def _reason(rejection: Rejection) -> str:
    return f"{rejection.column}: {rejection.reason}"


def _add_sheet(book: Any, layout: Layout) -> Any:
    name = re.sub(r"[\[\]:*?/\\']", " ", layout.sheet.name)[:31].strip()
    taken = {sheet.name.casefold() for sheet in book.worksheets()}
    sheet = book.add_worksheet(f"{name[:24]} ({len(taken)})" if name.casefold() in taken else name or None)
    sheet.freeze_panes(1, 0)
    width, bold = len(layout.headers), book.add_format({"bold": True})
    sheet.set_column(0, width, 18)
    sheet.set_column(width + 1, width + 1, 70)
    for index, header in enumerate([*layout.headers, _("Original row"), _("Why it was refused")]):
        write_cell(sheet, 0, index, header, bold)
    return sheet
