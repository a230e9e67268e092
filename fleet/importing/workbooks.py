"""Excel and OpenDocument workbooks as sheets."""

import re
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import IO

from django.utils.translation import gettext as _
from python_calamine import CalamineSheet, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from fleet.errors import Refused
from fleet.importing import limits
from fleet.importing.decoding import BLOCK_BYTES
from fleet.importing.sheet import Cells, Sheet

_FILLED_COLUMN = re.compile(rb' r="([A-Z]{1,3})\d+"[^>/]*>')
_NEVER_COMPUTED = re.compile(rb"</f>(?:<v ?/>|<v></v>)?</c>")
_FILLED_ROW = re.compile(rb'.* r="[A-Z]{1,3}(\d{1,9})"[^>/]*>', re.DOTALL)


def workbook_sheets(path: Path) -> list[Sheet]:
    try:
        has_errors = zipfile.is_zipfile(path) and _survey(path)
        with path.open("rb") as file, CalamineWorkbook.from_filelike(file) as book:
            return [replace(sheet, has_errors=has_errors) for sheet in _sheets(book)]
    except PasswordError:
        raise Refused(_("The workbook has a password. Save a copy without one.")) from None
    except (Refused, KeyboardInterrupt, SystemExit):
        raise
    # A panic in the Rust reader is not an Exception.
    except BaseException:
        message = _("This is not a workbook, or it is damaged or has a password. Save it again as xlsx.")
        raise Refused(message) from None


def _survey(path: Path) -> bool:
    """Checks the size, since the reader ends the process if memory runs out. True if a cell is an error."""
    with zipfile.ZipFile(path) as archive:
        limits.check_unpacked_size(sum(member.file_size for member in archive.infolist()))
        cells, has_errors = 0, False
        for name in archive.namelist():
            if "worksheets/" in name and name.endswith(".xml"):
                with archive.open(name) as member:
                    span, erring = _survey_sheet(member)
                cells, has_errors = cells + span, has_errors or erring
                limits.check_cells(cells)
    return has_errors


def _survey_sheet(sheet: IO[bytes]) -> tuple[int, bool]:
    letters: set[bytes] = set()
    height, tail, has_errors = 0, b"", False
    while block := sheet.read(BLOCK_BYTES):
        block, tail = tail + block, block[-200:]
        has_errors = has_errors or b' t="e"' in block or bool(_NEVER_COMPUTED.search(block))
        letters.update(_FILLED_COLUMN.findall(block))
        if last := _FILLED_ROW.match(block):
            height = max(height, int(last[1]))
    widths = (sum((code - 64) * 26**place for place, code in enumerate(name[::-1])) for name in letters)
    return height * max(widths, default=0), has_errors


def _sheets(book: CalamineWorkbook) -> list[Sheet]:
    sheets, rows = [], 0
    for about in book.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        grid = book.get_sheet_by_name(about.name)
        if grid.end is not None:
            rows += grid.height
            limits.check_rows(rows)
            hidden = about.visible != SheetVisibleEnum.Visible
            sheets.append(Sheet(about.name, partial(_rows, grid), grid.end[0] + 1, "book", hidden=hidden))
    if not sheets:
        raise Refused(_("The file is empty."))
    return sheets


def _rows(grid: CalamineSheet) -> Iterator[Cells]:
    """A cell merged down over several rows, such as one date for a day's entries, counts in each."""
    left = grid.start[1] if grid.start else 0
    merges = defaultdict(list)
    for (top, column), (bottom, _right) in grid.merged_cell_ranges or ():
        if bottom > top and 0 <= column - left < grid.width:
            merges[top].append((column - left, bottom))
    carried: dict[int, tuple[int, object]] = {}
    for number, row in enumerate(grid.iter_rows()):
        cells: list[object] = list(row)
        if carried:
            carried = {index: merge for index, merge in carried.items() if merge[0] >= number}
            for index, (_bottom, value) in carried.items():
                cells[index] = value
        for index, bottom in merges.get(number, ()):
            carried[index] = bottom, cells[index]
        yield cells
