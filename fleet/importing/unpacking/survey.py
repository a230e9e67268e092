"""What a workbook's own bytes say that the parser does not."""

import io
import re
import zipfile
from typing import IO

from fleet.importing.unpacking.exchange import Allowance, Failure

BLOCK_BYTES = 1 << 20
_FILLED_COLUMN = re.compile(rb' r="([A-Z]{1,3})\d+"[^>/]*>')
_NEVER_COMPUTED = re.compile(rb"</f>(?:<v ?/>|<v></v>)?</c>")
_FILLED_ROW = re.compile(rb'.* r="[A-Z]{1,3}(\d{1,9})"[^>/]*>', re.DOTALL)
_HUGE_WITH_STYLE = re.compile(rb' s="\d+"(?=[^<>]*>(?:<f[^<]*(?:</f>)?)?<v>-?(?:\d{9}|[\d.]+[eE]\+?\d))')
# As xlsx, ods and xls say it; in the last, the record DATEMODE and the start of the next.
_FROM_1904 = re.compile(
    rb"""date1904=["'](?:1|true)|null-date[^<>]*1904-01-01|\x22\x00\x02\x00\x01\x00\x0e\x00\x02\x00"""
)


def counts_from_1904(file: IO[bytes]) -> bool:
    if not zipfile.is_zipfile(file):
        file.seek(0)
        return bool(_FROM_1904.search(file.read()))
    with zipfile.ZipFile(file) as archive:
        for name in {"xl/workbook.xml", "content.xml"}.intersection(archive.namelist()):
            with archive.open(name) as member:
                return bool(_FROM_1904.search(member.read(BLOCK_BYTES)))
    return False


def survey(file: IO[bytes], allowance: Allowance) -> bool:
    """Fails early on what is plainly too large. True if a cell is an error."""
    with zipfile.ZipFile(file) as archive:
        if sum(member.file_size for member in archive.infolist()) > allowance.unpacked_bytes:
            raise Failure("unpacked_bytes")
        cells, has_errors = 0, False
        for name in filter(_is_sheet, archive.namelist()):
            with archive.open(name) as member:
                span, erring = _survey_sheet(member)
            cells, has_errors = cells + span, has_errors or erring
            if cells > allowance.cells:
                raise Failure("cells")
    return has_errors


def with_huge_numbers_unformatted(file: IO[bytes]) -> IO[bytes]:
    """The parser gives up a whole row for one cell that is formatted as a duration and too large."""
    copy = io.BytesIO()
    with zipfile.ZipFile(file) as archive, zipfile.ZipFile(copy, "w") as mended:
        for name in archive.namelist():
            content = archive.read(name)
            mended.writestr(name, _HUGE_WITH_STYLE.sub(b"", content) if _is_sheet(name) else content)
    return copy


def _is_sheet(name: str) -> bool:
    return "worksheets/" in name and name.endswith(".xml")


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
