"""Opens a file by what it holds, whatever its name says."""

import re
from collections.abc import Callable
from pathlib import Path

from django.utils.translation import gettext as _

from fleet.errors import Refused
from fleet.importing import limits
from fleet.importing.decoding import find_encoding
from fleet.importing.sheet import Cells, Sheet
from fleet.importing.texts import delimited_sheet, json_sheet
from fleet.importing.workbooks import workbook_sheets

WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
OTHER_MARKS = (b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"\x1f\x8b", b"Rar!", b"7z\xbc", b"{\\rtf")


def open_sheets(path: Path, name: str, encoding: str, recognise: Callable[[Cells], int]) -> list[Sheet]:
    """`recognise` counts the headers that a row holds, which tells a text file's separator."""
    limits.check_size(path.stat().st_size)
    with path.open("rb") as file:
        start = file.read(4096)
    if start.startswith(WORKBOOK_MARKS):
        return workbook_sheets(path)
    if start.startswith(OTHER_MARKS) or b"\0" * 4 in start:
        raise _not_a_table()
    encoding = find_encoding(path, encoding)
    opening = start.decode(encoding, "ignore").lstrip("\ufeff \t\r\n")
    if not opening and len(start) < 4096:
        raise Refused(_("The file is empty."))
    if len(re.findall(r"[\x00-\x08\x0e-\x19]", opening)) > len(opening) / 10:
        raise _not_a_table()
    if re.match(r"<(!doctype|html|\?xml|table|meta|head)", opening, re.IGNORECASE):
        raise Refused(_("This is a web page or XML. Open it in Excel and save it as a workbook (.xlsx)."))
    if re.match(r"\[\s*[\[\]{]|\{\s*[\"}]", opening):
        return [json_sheet(path, name, encoding)]
    return [delimited_sheet(path, name, encoding, recognise)]


def shown_name(name: str) -> str:
    """A file's name as text that can be stored and printed, though its bytes be no UTF-8."""
    return re.sub("[\ud800-\udfff]", "\ufffd", name)


def _not_a_table() -> Refused:
    return Refused(_("This is not a table. Give a CSV, TSV, xlsx, xls, ods or JSON file."))
