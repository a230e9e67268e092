"""Each format's writer. Files are headed by the columns' keys, so that they import in any language."""

import csv
import io
import json
import math
import re
from datetime import date, time
from typing import IO, Any

from fleet.figures import readable
from fleet.tables.table import Table

EXCEL_ROWS = 1_048_576
# Where a cell may begin. A spreadsheet that splits at semicolons or tabs takes no notice of quotes
# in the middle of a line, so it also breaks the line inside a text.
_CELL_START = r"(?:^|(?<=[;\t\r\n]))"
# Text that a spreadsheet would run, or that only looks as if it had been guarded already.
_FORMULA = r"""(?='*"*[=+\-@\t\r])"""
_UNGUARDED, _GUARD = re.compile(_CELL_START + _FORMULA), re.compile(f"{_CELL_START}'{_FORMULA}")
_NOT_TEXT = re.compile("[\ud800-\udfff]")


def guard_formula(text: str) -> str:
    return _UNGUARDED.sub("'", text)


def unguard_formula(text: str) -> str:
    return _GUARD.sub("", text)


def _csv_cell(value: Any) -> Any:
    cell = _plain_cell(value)
    return guard_formula(cell) if isinstance(cell, str) else cell


def _plain_cell(value: Any) -> Any:
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, dict | list):
        return json.dumps(value, ensure_ascii=False)
    return value.isoformat() if isinstance(value, date | time) else value


def write_csv(table: Table, file: IO[bytes]) -> None:
    text = io.TextIOWrapper(file, encoding="utf-8", newline="")
    writer = csv.writer(text)
    keys = [column.key for column in table.columns]
    writer.writerow(map(guard_formula, keys))
    writer.writerows([_csv_cell(row.get(key)) for key in keys] for row in table.rows)
    text.detach()


def write_json(table: Table, file: IO[bytes]) -> None:
    file.write(b"[")
    for number, row in enumerate(table.rows):
        item = {column.key: row.get(column.key) for column in table.columns}
        text = json.dumps(item, ensure_ascii=False, allow_nan=False, default=lambda value: value.isoformat())
        file.write(f"{',' if number else ''}\n{text}".encode())
    file.write(b"\n]\n")


def write_xlsx(table: Table, file: IO[bytes]) -> None:
    from xlsxwriter.exceptions import FileCreateError

    # Packed in memory: a ZIP file that fails half way complains again when it is collected.
    packed = io.BytesIO()
    try:
        _write_workbook(table, packed)
    except FileCreateError as error:
        # XlsxWriter's wrapper around the OSError of a full disk.
        raise error.args[0] from None
    file.write(packed.getvalue())


def _write_workbook(table: Table, file: IO[bytes]) -> None:
    import xlsxwriter  # Late, since every command would wait for it.

    with xlsxwriter.Workbook(file, {"constant_memory": True}) as book:
        day_format = book.add_format({"num_format": "yyyy-mm-dd"})
        sheet, line = _add_sheet(book, table), 0
        for row in table.rows:
            line += 1
            if line == EXCEL_ROWS:
                sheet, line = _add_sheet(book, table), 1
            for index, column in enumerate(table.columns):
                value = row.get(column.key)
                write_cell(sheet, line, index, value, day_format if type(value) is date else None)


def _add_sheet(book: Any, table: Table) -> Any:
    number = len(book.worksheets())
    sheet = book.add_worksheet(
        re.sub(r"[\[\]:*?/\\']", "-", table.name[:26]) + (f" {number + 1}" if number else "")
    )
    sheet.freeze_panes(1, 0)
    bold = book.add_format({"bold": True})
    for index, column in enumerate(table.columns):
        sheet.set_column(index, index, max(12, len(column.key) + 2))
        write_cell(sheet, 0, index, column.key, bold)
    return sheet


def write_cell(sheet: Any, line: int, index: int, value: Any, style: Any = None) -> None:
    """Text is always written as text, never as a formula."""
    if value is None or value == "":
        return
    if isinstance(value, bool):
        sheet.write_boolean(line, index, value)
    elif isinstance(value, int | float) and math.isfinite(value):
        sheet.write_number(line, index, value)
    # Excel's calendar is wrong before March 1900.
    elif type(value) is date and value.year > 1900:
        sheet.write_datetime(line, index, value, style)
    else:
        text = _NOT_TEXT.sub("\ufffd", str(_plain_cell(value)))
        if text.startswith("<r>") and text.endswith("</r>"):
            # XlsxWriter would take this for its own markup, and copy it into the sheet as XML.
            sheet.write_rich_string(line, index, text[:1], text[1:2], text[2:])
        else:
            sheet.write_string(line, index, text, style)


def write_text(table: Table, file: IO[bytes]) -> None:
    keys = [column.key for column in table.columns]
    rows = [[row.get(key) for key in keys] for row in table.rows]
    numeric = [any(type(row[index]) in (int, float) for row in rows) for index in range(len(keys))]
    lines = [keys, *([printable(readable(value)) for value in row] for row in rows)]
    widths = [max(len(line[index]) for line in lines) for index in range(len(keys))]
    for line in lines:
        cells = zip(line, widths, numeric, strict=True)
        text = "  ".join(cell.rjust(width) if right else cell.ljust(width) for cell, width, right in cells)
        file.write(f"{text.rstrip()}\n".encode())


def printable(text: str) -> str:
    """Users' text must not move the cursor or recolour the terminal."""
    return text if text.isprintable() else "".join(char if char.isprintable() else " " for char in text)
