"""Reads a source's records as rows of typed values, a chunk at a time."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import islice, repeat
from operator import itemgetter
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from fleet.errors import Refused
from fleet.importing.conventions import Conventions
from fleet.importing.decisions import EMPTY_READING, UNITS, Decisions
from fleet.importing.layout import Layout
from fleet.importing.options import Options
from fleet.importing.parsing import LEFT_OUT, Context, Parser
from fleet.importing.patterns import pattern_test
from fleet.importing.sameness import cell_hashes, telling_columns
from fleet.importing.sheet import Cells, cell_text
from fleet.importing.source import Source
from fleet.records import Outcome, Row
from fleet.records.fields import Reference
from fleet.records.filerows import FROM_FILE, FileRow
from fleet.records.writer import CHUNK_ROWS
from fleet.tables.writers import printable

SHOWN_CHARACTERS = 200


class Rejection(NamedTuple):
    sheet: str
    row: int
    column: str
    value: str
    reason: str

    def __str__(self) -> str:
        message = _("%(sheet)s, row %(row)d, column “%(column)s”, value “%(value)s”: %(reason)s")
        return printable(message % self._asdict())


@dataclass
class Chunk:
    layout: Layout
    options: Options
    # Each row that the filter kept, with its number.
    records: list[tuple[int, Cells]]
    rows: list[Row | Refused]
    read: int
    last_row: int
    decisions: Decisions

    def account(self, index: int, outcome: Outcome, sheet: str) -> None:
        """Note what the writer decided about a row that it accepted."""
        if outcome.decision:
            self.decisions.add(outcome.decision, sheet, self.records[index][0])
        for doubt in outcome.doubts:
            self.decisions.add_doubt(*self.rejection(index, doubt)._replace(sheet=sheet))

    def rejection(self, index: int, problem: Refused) -> Rejection:
        number, cells = self.records[index]
        if problem.field in self.layout.columns:
            column = self.layout.columns[problem.field]
            header, value = self.layout.headers[column], cell_text(cells[column])
        else:
            header, value = problem.field, self.options.values.get(problem.field, str(problem.value or ""))
        shown = value[:SHOWN_CHARACTERS].encode(errors="replace").decode()
        return Rejection(self.layout.sheet.name, number, header, shown, problem.reason)


def read_chunks(
    source: Source,
    layouts: Sequence[Layout],
    context: Context,
    select: Callable[[Layout, Cells], bool] | None = None,
) -> Iterator[Chunk]:
    """`select` is asked of each row that the user's filter keeps."""
    conventions = Conventions(layouts, source.fields, source.options, source.note)
    for layout in layouts:
        parsers = {field.name: Parser(field, layout, conventions, context) for field in source.fields}
        fixed = {name: _fixed_value(parsers[name], text) for name, text in source.options.values.items()}
        keep, records = row_filter(layout, source.options), layout.records()
        telling, origin = telling_columns(layout), (id(source), hash(tuple(layout.headers)))
        passed_over = int(layout.units_row > 0)
        if layout.units_row:
            source.decisions.add(UNITS, layout.sheet.name, layout.units_row)
        while read := list(islice(records, CHUNK_ROWS)):
            kept = [record for record in keep(read) if select(layout, record[1])] if select else keep(read)
            lines = list(map(itemgetter(1), kept))
            columns = list(zip(*lines, strict=False))
            rows = _convert(columns, layout, parsers, fixed, _file_rows(columns, telling, *origin))
            if layout.sheet.format == "csv" and rows:
                _refuse_overlong(lines, rows, layout)
            if _pass_over_empty_readings(kept, rows, layout, source) or source.options.words:
                kept = [record for record, row in zip(kept, rows, strict=True) if row is not LEFT_OUT]
                rows = [row for row in rows if row is not LEFT_OUT]
            yield Chunk(
                layout, source.options, kept, rows, len(read) + passed_over, read[-1][0], source.decisions
            )
            passed_over = 0
        if layout.totals:
            message = _("Totals were passed over in %(sheet)s, at row %(rows)s.")
            rows_text = ", ".join(map(str, layout.totals[:20])) + ("…" if len(layout.totals) > 20 else "")
            source.note(message % {"sheet": layout.sheet.name.strip(), "rows": rows_text})


def read_values(source: Source) -> Iterator[tuple[int, Row | Refused]]:
    """Numbered rows of a file that is no kind of record: each is checked, or says why it is refused."""
    for chunk in read_chunks(source, source.chosen(), Context()):
        for index, row in enumerate(chunk.rows):
            checked = row if isinstance(row, Refused) else _checked(row, source)
            if isinstance(checked, Refused):
                checked = Refused(chunk.rejection(index, checked))
            yield chunk.records[index][0], checked


def _checked(row: Row, source: Source) -> Row | Refused:
    if doubts := row[FROM_FILE].doubts:
        return doubts[0]
    checked = {}
    for field in source.fields:
        value = row.get(field.name)
        if value is None and field.required:
            return Refused(_("Is required, but empty."), field.name)
        try:
            checked[field.name] = field.default if value is None else field.clean(value)
        except Refused as problem:
            return Refused(problem, field.name)
    return checked


def row_filter(layout: Layout, options: Options) -> Callable[[list[Any]], list[tuple[int, Cells]]]:
    tests = [(layout.find(header), pattern_test(patterns)) for header, patterns in options.only.items()]

    def keep(records: list[tuple[int, Cells]]) -> list[tuple[int, Cells]]:
        for index, matches in tests:
            if index is not None:
                records = [record for record in records if matches(record[1][index])]
        return records

    return keep


def _fixed_value(parser: Parser, text: str) -> Any:
    value = parser[text]
    try:
        if isinstance(value, Refused):
            raise value
        if value is not None and not isinstance(parser.field, Reference):
            parser.field.clean(value)
    except Refused as problem:
        message = _("The value “%(value)s” given for %(field)s cannot be used. %(reason)s")
        raise Refused(message % {"value": text, "field": parser.field.name, "reason": problem}) from None
    return value


def _file_rows(columns: Sequence[Cells], telling: list[int], file: int, headers: int) -> list[FileRow]:
    hashes = cell_hashes(columns, telling) if columns else ()
    # A named tuple's own constructor takes three times as long.
    return list(map(partial(tuple.__new__, FileRow), zip(repeat(file), repeat(headers), hashes, repeat(()))))


def _convert(
    columns: Sequence[Cells], layout: Layout, parsers: dict[str, Parser], fixed: Row, origins: list[FileRow]
) -> list[Any]:
    """For each record a row, a `Refused` or `LEFT_OUT`. Works down the columns, which is the faster way."""
    if not columns:
        return []
    values = {name: list(map(parsers[name].__getitem__, columns[i])) for name, i in layout.columns.items()}
    names = [FROM_FILE, *values, *fixed]
    lines = zip(origins, *values.values(), *map(repeat, fixed.values()), strict=False)
    rows: list[Any] = list(map(dict, map(zip, repeat(names), lines)))
    for name in reversed([name for name in parsers if name in values and parsers[name].has_gaps]):
        for index, value in enumerate(values[name]):
            if value is LEFT_OUT:
                rows[index] = value
            elif isinstance(value, Refused) and (row := rows[index]) is not LEFT_OUT:
                if not parsers[name].field.dispensable:
                    rows[index] = value
                elif isinstance(row, dict):
                    doubts = (value, *row[FROM_FILE].doubts)
                    row |= {name: None, FROM_FILE: row[FROM_FILE]._replace(doubts=doubts)}
    return rows


def _pass_over_empty_readings(
    records: list[tuple[int, Cells]], rows: list[Any], layout: Layout, source: Source
) -> bool:
    """A sheet of readings lists every vehicle, whether or not it was read."""
    names = [field.name for field in source.fields if field.measured and field.name in layout.columns]
    empty = list(range(len(rows))) if names else []
    for name in names:
        empty = [index for index in empty if type(rows[index]) is dict and rows[index][name] is None]
    for index in empty:
        rows[index] = LEFT_OUT
        source.decisions.add(EMPTY_READING, layout.sheet.name, records[index][0])
    return bool(empty)


def _refuse_overlong(records: list[Cells], rows: list[Any], layout: Layout) -> None:
    """A separator inside an unquoted cell shifts the rest, and would turn 23,07 into 23."""
    headers = layout.own_headers
    if layout.derived:
        records = [[*cells[: len(headers)], *cells[len(layout.headers) :]] for cells in records]
    width = max(index for index, header in enumerate(headers, 1) if header or index == 1)
    lengths = Counter(map(len, records))
    if max(lengths) <= width:
        return
    usual = max(len(headers), lengths.most_common(1)[0][0])
    reason = _("The row has more cells than the header. Put quotes around a cell that holds the separator.")
    for index, cells in enumerate(records):
        # Empty cells at the end, or ones under an empty header, count only beside a split number.
        suspect = len(cells) > usual or any(cells[width:])
        split = suspect and layout.sheet.separator == "," and _split_number(cells, rows[index], layout)
        if split or "".join(cells[len(headers) :]).strip():
            rows[index] = Refused(reason, split or headers[-1], ",".join(cells[width:]))


def _split_number(cells: Cells, row: Any, layout: Layout) -> str:
    """The field whose whole number is followed by a cell of digits."""
    for name, index in layout.columns.items() if isinstance(row, dict) else ():
        if type(row[name]) in (int, float) and re.fullmatch(r"-?\d+,\d+", ",".join(cells[index : index + 2])):
            return name
    return ""
