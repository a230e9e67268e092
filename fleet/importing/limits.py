"""What one file may hold. Each limit lies well above a large depot's records."""

from django.utils.translation import gettext as _

from fleet.errors import Refused
from fleet.figures import fixed
from fleet.importing.unpacking.exchange import Allowance

MEGABYTE = 1 << 20
FILE_BYTES = 200 * MEGABYTE
UNPACKED_BYTES = 1000 * MEGABYTE
ROWS = 5_000_000
COLUMNS = 1000
# A workbook is parsed as the rectangle around each sheet's filled cells.
CELLS = 30_000_000
PARSER_BYTES = 2000 * MEGABYTE


def workbook_allowance(size: int) -> Allowance:
    """A small file gets less, so that one that swells is stopped the sooner."""
    return Allowance(
        # The least leaves room for a stray cell, at 32 bytes for each of the empty ones around it.
        memory_bytes=min(PARSER_BYTES, 1100 * MEGABYTE + 50 * size),
        processor_seconds=6 + 3 * size // MEGABYTE,
        unpacked_bytes=UNPACKED_BYTES,
        content_bytes=min(400 * MEGABYTE, 50 * MEGABYTE + 50 * size),
        cells=CELLS,
        rows=ROWS,
        columns=COLUMNS,
    )


def check_size(size: int) -> None:
    if size > FILE_BYTES:
        message = _("The file is larger than %(limit)d MB. Split it, by year for example.")
        raise Refused(message % {"limit": FILE_BYTES // MEGABYTE})


def check_rows(rows: int) -> None:
    if rows > ROWS:
        raise exceeded("rows")


def check_columns(columns: int) -> None:
    if columns > COLUMNS:
        raise exceeded("columns")


def exceeded(limit: str) -> Refused:
    """`limit` names a field of `Allowance`."""
    match limit:
        case "rows":
            message = _("The file has more than %(limit)s rows. Split it, by year for example.")
            return Refused(message % {"limit": fixed(ROWS)})
        case "columns":
            return Refused(_("The file has more than %(limit)s columns.") % {"limit": fixed(COLUMNS)})
        case "unpacked_bytes":
            message = _("The workbook unpacks to more than %(limit)d MB. Split it, or save it as CSV.")
            return Refused(message % {"limit": UNPACKED_BYTES // MEGABYTE})
        case "cells":
            message = _(
                "The workbook spans more than %(limit)s cells. Delete stray cells far below or beside the "
                "table, or save it as CSV."
            )
            return Refused(message % {"limit": fixed(CELLS)})
    return Refused(
        _(
            "The workbook takes too much memory or time to read. Delete stray cells far below or beside the "
            "table and any very long texts, or split it, or save it as CSV."
        )
    )
