"""Excel and OpenDocument workbooks as sheets, by way of the process in `unpacking`."""

import logging
import os
import pickle
import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from threading import Semaphore

from django.utils.translation import gettext as _

from fleet.errors import Refused
from fleet.importing import limits
from fleet.importing.sheet import Cells, Sheet
from fleet.importing.unpacking.exchange import Book, Failure, Grid

log = logging.getLogger(__name__)
# The caps are for each process, so only this many may run at once.
_turns = Semaphore(2)
# The clock allows for a busy machine. Processor time is the real limit.
_PATIENCE = 12


def workbook_sheets(path: Path) -> list[Sheet]:
    book = _unpack(path)
    if isinstance(book, Failure):
        raise _refusal(book)
    if not book.grids:
        raise Refused(_("The file is empty."))
    return [
        Sheet(
            grid.name,
            partial(_rows, grid),
            grid.height,
            "book",
            hidden=grid.hidden,
            has_errors=book.has_errors,
            counts_from_1904=book.counts_from_1904,
        )
        for grid in book.grids
    ]


def _unpack(path: Path) -> Book | Failure:
    allowance = limits.workbook_allowance(path.stat().st_size)
    # With -P and this path, the process finds the code that this one runs, and none in the working folder.
    command = [sys.executable, "-P", "-m", "fleet.importing.unpacking", *map(str, allowance)]
    search = os.pathsep.join(filter(None, [str(Path(__file__).parents[2]), os.environ.get("PYTHONPATH")]))
    try:
        with _turns, path.open("rb") as file:
            done = subprocess.run(
                command,
                stdin=file,
                capture_output=True,
                timeout=allowance.processor_seconds * _PATIENCE,
                env=os.environ | {"PYTHONPATH": search, "RUST_BACKTRACE": "0"},
            )
    except subprocess.TimeoutExpired:
        return Failure("processor_seconds")
    if done.returncode:
        log.info("The workbook's parser ended with %d: %r", done.returncode, done.stderr[-500:])
        return Failure("memory_bytes")
    return pickle.loads(done.stdout)


def _rows(grid: Grid) -> Iterator[Cells]:
    for block in grid.blocks:
        yield from pickle.loads(block)


def _refusal(failure: Failure) -> Refused:
    if failure.cause == "password":
        return Refused(_("The workbook has a password. Save a copy without one."))
    if failure.cause == "damaged":
        return Refused(
            _("This is not a workbook, or it is damaged or has a password. Save it again as xlsx.")
        )
    if failure.cause == "duration":
        message = _("Sheet “%(sheet)s”, row %(row)d, holds a duration of millions of years. Mend that cell.")
        return Refused(message % {"sheet": failure.sheet.strip(), "row": failure.row})
    return limits.exceeded(failure.cause)
