"""Text files as sheets: separated values, and JSON."""

import csv
import json
import re
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any

from django.utils.translation import gettext as _

from fleet.errors import Refused
from fleet.importing import limits
from fleet.importing.decoding import blocks
from fleet.importing.sheet import Cells, Sheet

# In order of preference: a comma may also be a decimal mark, or part of a header.
SEPARATORS = "\t;|,"
SAMPLE_LINES = 100
LONGEST_LINE = 1 << 20
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*\s*', re.IGNORECASE)
_OPENING = re.compile(r"[\s\ufeff]*\[?")
_BETWEEN_OBJECTS = re.compile(r"[\s,]*")


def delimited_sheet(path: Path, name: str, encoding: str, recognise: Callable[[Cells], int]) -> Sheet:
    height = sum(max(block.count(b"\n"), block.count(b"\r")) for block in blocks(path))
    limits.check_rows(height - 1)
    sample = list(islice(_lines(path, encoding), SAMPLE_LINES))
    declared = _DECLARED.fullmatch(sample[0])
    if declared and declared[1] not in '"\r':
        separator = declared[1]
    else:
        separator = max(SEPARATORS, key=lambda candidate: _fitness(sample, candidate, recognise))
    return Sheet(name, partial(_rows, path, encoding, separator), height, "csv", separator, encoding)


def _lines(path: Path, encoding: str) -> Iterator[str]:
    with path.open(encoding=encoding, newline="") as file:
        for line in iter(partial(file.readline, LONGEST_LINE), ""):
            if len(line) == LONGEST_LINE:
                raise Refused(_("A line is over a million characters long, so this is not a table."))
            # Files joined end to end carry a byte-order mark each; DOS ends a file with Ctrl-Z.
            yield "" if line == "\x1a" else line.removeprefix("\ufeff")


def _fitness(sample: list[str], separator: str, recognise: Callable[[Cells], int]) -> tuple[int, int, bool]:
    rows: list[list[str]] = []
    with suppress(csv.Error):
        rows.extend(csv.reader(sample, delimiter=separator, skipinitialspace=True))
    headers = max((recognise(row[: limits.COLUMNS]) for row in rows), default=0)
    widths = Counter(len(row) for row in rows if len(row) > 1)
    return headers, max(widths.values(), default=0), not widths and separator == ","


def _rows(path: Path, encoding: str, separator: str) -> Iterator[Cells]:
    line = ""

    def lines() -> Iterator[str]:
        nonlocal line
        for line in _lines(path, encoding):  # noqa: UP028 (the last line is kept for a second try)
            yield line

    dialect: dict[str, Any] = {"delimiter": separator, "skipinitialspace": separator != " "}
    reader, finished = csv.reader(lines(), strict=True, **dialect), 0
    while True:
        try:
            for row in reader:
                finished = reader.line_num
                yield row if len(row) <= limits.COLUMNS else _cut(row)
            return
        except csv.Error as error:
            if "field limit" in str(error) or reader.line_num > finished + 1 or line.count('"') % 2:
                message = _("Line %(line)d opens a quotation mark that is never closed, or is far too long.")
                raise Refused(message % {"line": finished + 1}) from None
            # Text after a closing quote, as in `"Tatra" T3`, cannot have swallowed other rows.
            finished = reader.line_num
            yield _cut(next(csv.reader([line], **dialect)))


def _cut(row: list[str]) -> list[str]:
    """Excel pads rows with separators, up to 16,384 columns."""
    limits.check_columns(len(row) - row.count(""))
    return row[: limits.COLUMNS]


def json_sheet(path: Path, name: str, encoding: str) -> Sheet:
    keys: dict[str, Any] = {}
    height = 0
    for height, item in enumerate(_objects(path, encoding), 1):
        keys |= item
        limits.check_rows(height)
        limits.check_columns(len(keys))

    def rows() -> Iterator[Cells]:
        yield list(keys)
        for item in _objects(path, encoding):
            yield [_json_cell(item.get(key)) for key in keys]

    return Sheet(name, rows, height, "json", encoding=encoding, first_row=0)


def _objects(path: Path, encoding: str) -> Iterator[dict[str, Any]]:
    """One at a time from a list, or from a line each. Only a window of the text is held and parsed."""
    decode = json.JSONDecoder().raw_decode
    with path.open(encoding=encoding) as file:
        text = file.read(2 * LONGEST_LINE)
        position = _OPENING.match(text).end()  # type: ignore[union-attr]
        listed, lines_before = text[:position].endswith("["), 0
        while True:
            position = _BETWEEN_OBJECTS.match(text, position).end()  # type: ignore[union-attr]
            if position >= LONGEST_LINE:
                lines_before += text.count("\n", 0, position)
                text, position = text[position:] + file.read(position), 0
                continue
            if position == len(text) and listed:
                raise Refused(_("The JSON is cut short: its list is never closed."))
            if position == len(text) or (
                listed and text[position] == "]" and not text[position + 1 :].strip()
            ):
                return
            try:
                item, position = decode(text, position)
            except (ValueError, RecursionError) as error:
                line = lines_before + getattr(error, "lineno", text.count("\n", 0, position) + 1)
                raise Refused(_("The JSON is broken at line %(line)d.") % {"line": line}) from None
            if not isinstance(item, dict):
                raise Refused(_("The JSON must be a list of objects, one for each record."))
            yield item


def _json_cell(value: Any) -> Any:
    if isinstance(value, dict | list):
        return json.dumps(value, ensure_ascii=False)
    return "" if value is None else value
