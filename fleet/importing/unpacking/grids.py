"""A workbook's sheets as rows of cells."""

import pickle
import shutil
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import IO, Any

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from fleet.importing.unpacking import survey
from fleet.importing.unpacking.exchange import Allowance, Book, Failure, Grid

BLOCK_ROWS = 200


def read_book(file: IO[bytes], allowance: Allowance) -> Book:
    is_archive = zipfile.is_zipfile(file)
    has_errors = is_archive and survey.survey(file, allowance)
    from_1904 = survey.counts_from_1904(file)
    try:
        return Book(_grids(file, allowance), has_errors, from_1904)
    except Failure as failure:
        if failure.cause != "duration" or not is_archive:
            raise
    except CalamineError:
        if is_archive and _is_too_wide_an_ods(file):
            raise Failure("cells") from None
        raise
    return Book(_grids(survey.with_huge_numbers_unformatted(file), allowance), has_errors, from_1904)


def _is_too_wide_an_ods(file: IO[bytes]) -> bool:
    """The parser says why it refuses a file only where a name tells it the format."""
    with TemporaryDirectory() as folder:
        with (path := Path(folder, "book.ods")).open("wb") as copy:
            file.seek(0)
            shutil.copyfileobj(file, copy)
        try:
            CalamineWorkbook.from_path(path).close()
        except CalamineError as error:
            return "Cell limit" in str(error)
    return False


def _grids(file: IO[bytes], allowance: Allowance) -> list[Grid]:
    grids, rows, size = [], 0, 0
    file.seek(0)
    with CalamineWorkbook.from_filelike(file) as book:
        for about in (about for about in book.sheets_metadata if about.typ == SheetTypeEnum.WorkSheet):
            sheet = book.get_sheet_by_name(about.name)
            if sheet.end is None:
                continue
            if (rows := rows + sheet.end[0] + 1) > allowance.rows:
                raise Failure("rows")
            lines, blocks = (_trimmed(cells, allowance) for cells in _rows(sheet)), []
            while block := list(islice(lines, BLOCK_ROWS)):
                blocks.append(pickle.dumps(block))
                if (size := size + len(blocks[-1])) > allowance.content_bytes:
                    raise Failure("content_bytes")
            grids.append(
                Grid(about.name, about.visible != SheetVisibleEnum.Visible, sheet.end[0] + 1, blocks)
            )
    return grids


def _rows(sheet: CalamineSheet) -> Iterator[list[Any]]:
    """A cell merged down over several rows, such as one date for a day's entries, counts in each."""
    left = sheet.start[1] if sheet.start else 0
    merges = defaultdict(list)
    for (top, column), (bottom, _right) in sheet.merged_cell_ranges or ():
        if bottom > top and 0 <= column - left < sheet.width:
            merges[top].append((column - left, bottom))
    carried: dict[int, tuple[int, Any]] = {}
    for number, cells in enumerate(_parsed_rows(sheet)):
        if carried:
            carried = {index: merge for index, merge in carried.items() if merge[0] >= number}
            for index, (_bottom, value) in carried.items():
                cells[index] = value
        for index, bottom in merges.get(number, ()):
            carried[index] = bottom, cells[index]
        yield cells


def _parsed_rows(sheet: CalamineSheet) -> Iterator[list[Any]]:
    rows, number = sheet.iter_rows(), 1
    while True:
        try:
            cells = next(rows, None)
        except BaseException as error:  # A panic in Rust is not an Exception.
            if isinstance(error, OverflowError) or "TimeDelta" in str(error):
                raise Failure("duration", sheet.name, number) from None
            raise
        if cells is None:
            return
        yield cells
        number += 1


def _trimmed(cells: list[Any], allowance: Allowance) -> list[Any]:
    filled = len(cells) - cells.count("")
    if filled > allowance.columns:
        raise Failure("columns")
    del cells[allowance.columns if filled else 0 :]
    while cells and cells[-1] == "":
        cells.pop()
    return cells
