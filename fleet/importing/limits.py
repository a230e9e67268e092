"""What one file may hold. Each limit lies well above a large depot's records."""

from django.utils.translation import gettext as _

from fleet.errors import Refused
from fleet.figures import fixed

MEGABYTE = 1 << 20
FILE_BYTES = 200 * MEGABYTE
UNPACKED_BYTES = 1000 * MEGABYTE
ROWS = 5_000_000
COLUMNS = 1000
# A workbook is held in memory as the rectangle around each sheet's filled cells.
CELLS = 30_000_000


def check_size(size: int) -> None:
    if size > FILE_BYTES:
        message = _("The file is larger than %(limit)d MB. Split it, by year for example.")
        raise Refused(message % {"limit": FILE_BYTES // MEGABYTE})


def check_unpacked_size(size: int) -> None:
    if size > UNPACKED_BYTES:
        message = _("The workbook unpacks to more than %(limit)d MB. Split it, or save it as CSV.")
        raise Refused(message % {"limit": UNPACKED_BYTES // MEGABYTE})


def check_rows(rows: int) -> None:
    if rows > ROWS:
        message = _("The file has more than %(limit)s rows. Split it, by year for example.")
        raise Refused(message % {"limit": fixed(ROWS)})


def check_columns(columns: int) -> None:
    if columns > COLUMNS:
        raise Refused(_("The file has more than %(limit)s columns.") % {"limit": fixed(COLUMNS)})


def check_cells(cells: int) -> None:
    if cells > CELLS:
        message = _(
            "The workbook spans more than %(limit)s cells. Delete stray cells far below or beside the "
            "table, or save it as CSV."
        )
        raise Refused(message % {"limit": fixed(CELLS)})
