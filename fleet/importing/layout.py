"""Finds a sheet's header, the column of each field, and the rows that are records."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from itertools import islice
from typing import Any

from fleet.importing import limits, vocabulary
from fleet.importing.matching import Matcher, header_key, plain_words, visible
from fleet.importing.numbers import KILOMETRES, MINUTES
from fleet.importing.options import Options
from fleet.importing.sheet import Cells, Sheet, cell_text
from fleet.records.fields import Text
from fleet.records.names import FENCE, names_nothing

HEADER_WITHIN_ROWS = 60
SAMPLED_ROWS = 50
_TOTAL = re.compile(
    r"\s*(?:(?:grand |sub-? ?)?totals?|sum(?=:|\s*$)|(?:общий )?итог[ои]?|всего)(?![\w-])", re.I
)
_RULE = re.compile(r"[-=:+|\s]*")
_FIGURE = re.compile(r"[\d\s.,:/+-]+")
_DATE_LIKE = re.compile(r"\d[./-]\d+[./-]\d|\d{4}-\d\d|\d.*[^\W\d]{3}|[^\W\d]{3}.*\d")


@dataclass(eq=False)
class Layout:
    sheet: Sheet
    header_row: int
    headers: list[str]
    # The index of each field's column.
    columns: dict[str, int] = field(default_factory=dict)
    # Required fields that have neither a column nor a fixed value.
    missing: list[str] = field(default_factory=list)
    # Headed as the product's own exports are, so its cells are taken more literally.
    exact: bool = False
    required: list[int] = field(default_factory=list)
    # Rows passed over as totals, by the last full reading.
    totals: list[int] = field(default_factory=list)
    # The text above the header.
    title: str = ""
    # The number and cells of a row of units under the header.
    units_row: int = 0
    units: Sequence[str] = ()
    # What makes the cell of each of the last columns, which the sheet itself lacks; and those used for it.
    derived: list[Callable[[Cells], Any]] = field(default_factory=list)
    joined: set[int] = field(default_factory=set)
    # For a row that is the title of a further block, the derived columns that change with it.
    retitle: Callable[[Cells], dict[int, Callable[[Cells], Any]]] | None = None

    @property
    def own_headers(self) -> list[str]:
        return self.headers[: len(self.headers) - len(self.derived)]

    def derive(self, header: str, make: Callable[[Cells], Any]) -> None:
        self.headers.append(header)
        self.derived.append(make)
        self.__dict__.pop("sample", None)

    def follow_titles(self, retitle: Callable[[Cells], dict[int, Callable[[Cells], Any]]]) -> None:
        self.retitle = retitle
        self.__dict__.pop("sample", None)

    def unread(self) -> list[str]:
        used = {*self.columns.values(), *self.joined}
        return [header for index, header in enumerate(self.own_headers) if header and index not in used]

    def header_with_unit(self, index: int) -> str:
        return " ".join([self.headers[index], *self.units[index : index + 1]])

    @cached_property
    def sample(self) -> list[Cells]:
        return [cells for _number, cells in islice(self.records(), SAMPLED_ROWS)]

    def filled(self, index: int) -> list[Any]:
        """A column's cells in the sample, but for those that say nothing."""
        return [row[index] for row in self.sample if not names_nothing(cell_text(row[index])[:40])]

    def mostly(self, index: int, test: Callable[[Any], bool]) -> bool:
        cells = self.filled(index)
        return sum(map(test, cells)) > len(cells) / 2

    def find(self, header: str) -> int | None:
        keys = [header_key(name) for name in self.headers]
        return keys.index(header_key(header)) if header_key(header) in keys else None

    def records(self) -> Iterator[tuple[int, Cells]]:
        """Numbered rows, at least as wide as the header, without empty ones, totals and repeated headers."""
        width, totals, derived = len(self.own_headers), [], self.derived
        probe = self.required[0] if self.required else 0
        heading = self.headers[probe] if width else None
        rows = enumerate(self.sheet.rows(), self.sheet.first_row)
        for number, cells in islice(
            rows, max(self.header_row, self.units_row) - self.sheet.first_row + 1, None
        ):
            for first in cells:
                if first != "" and not (type(first) is str and first.isspace()):
                    break
            else:
                continue
            if len(cells) < width:
                cells = [*cells, *[""] * (width - len(cells))]
            if self.retitle and (anew := self.retitle(cells)):
                derived = [anew.get(index, make) for index, make in enumerate(derived, width)]
                continue
            if derived:
                cells = [*cells[:width], *(make(cells) for make in derived), *cells[width:]]
            if type(first) is str and _TOTAL.match(first) and self._is_total(cells, first):
                totals.append(number)
            elif type(first) is str and first[0] in "`~-=:+" and self._is_markup(cells[:width]):
                continue
            elif not ((cells[probe] == heading or number <= self.header_row + 2) and self._is_header(cells)):
                yield number, cells
        self.totals = totals

    def _is_total(self, cells: Cells, label: str) -> bool:
        """A note may begin with “Total” too, but then the row has its date."""
        if self.columns.get("date", len(self.headers)) < len(self.own_headers):
            cell = cells[self.columns["date"]]
            return cell is label or not (isinstance(cell, date) or _DATE_LIKE.search(cell_text(cell)[:80]))
        needed = [cells[index] for index in self.required]
        if self.derived and cells[0] is label:
            return True
        if not all(map(cell_text, needed)):
            return True
        # An export has no totals of its own, so there the label alone is a record's name.
        others = [cell for cell in cells if cell != "" and cell is not label]
        summed = not self.exact or (bool(others) and all(map(_is_figure, others)))
        return summed and any(cell is label for cell in needed)

    def _is_markup(self, cells: Cells) -> bool:
        """A Markdown fence, or a row of nothing but dashes."""
        text = "".join(map(cell_text, cells))
        # In a list of one column, a lone dash is a record without a name.
        is_rule = _RULE.fullmatch(text) and (len(text) > 1 or len(cells) > 1)
        return bool(FENCE.fullmatch(text) or is_rule)

    def _is_header(self, cells: Cells) -> bool:
        """The header again, or the line 1, 2, 3… that printed forms put under it."""
        texts = [visible(cell_text(cell)) for cell in cells[: len(self.own_headers)]]
        filled = [text for text in texts if text]
        if (
            not self.exact
            and len(filled) > 3
            and filled == [str(number + 1) for number in range(len(filled))]
        ):
            return True
        indexes = self.required if self.required and not self.exact else range(len(self.own_headers))
        return all(texts[index] == self.headers[index] for index in indexes)


def recogniser(matcher: Matcher, options: Options) -> Callable[[Cells], int]:
    given = [name for names in (*options.columns.values(), options.only) for name in names]
    named = {header_key(part) for name in given for part in (name, *name.split("+"))}

    def recognise(cells: Cells) -> int:
        given = {cell for cell in cells if cell != "" and header_key(cell_text(cell)) in named}
        return len(given) + matcher.count([cell for cell in cells if cell not in given])

    return recognise


def arrange(sheet: Sheet, matcher: Matcher, options: Options) -> Layout:
    top = _top_rows(sheet)
    place = _header_place(top, recogniser(matcher, options)) if top else 0
    number, cells = top[place] if top else (sheet.first_row, [])
    layout = Layout(sheet, number, [visible(cell_text(cell)) for cell in cells])
    layout.title = "\n".join(" ".join(filter(None, map(cell_text, row))) for _number, row in top[:place])
    names = [field.name for field in matcher.fields]
    headers = [header.removesuffix("_mi") for header in layout.headers]
    layout.exact = (len(names) > 2 and headers == names) or " ".join(headers) in vocabulary.FORMER_EXPORTS
    _assign(layout, matcher, options)
    needed = [field.name for field in matcher.fields if field.required and field.name not in options.values]
    measured = [field.name for field in matcher.fields if field.measured]
    # A log of readings needs one of its meters.
    meter = next((name for name in measured if name in {*layout.columns, *options.values}), None)
    needed += [n for n in ([meter] if meter else measured[:1]) if n not in {*needed, *options.values}]
    layout.missing = [name for name in needed if name not in layout.columns]
    layout.required = [layout.columns[name] for name in needed if name in layout.columns]
    if place + 1 < len(top) and _are_units(top[place + 1][1], layout, matcher):
        layout.units_row, layout.units = top[place + 1][0], list(map(cell_text, top[place + 1][1]))
    return layout


def _are_units(cells: Cells, layout: Layout, matcher: Matcher) -> bool:
    """A row with no figures, no record's name, and a unit under a column of numbers or dates."""
    texts = [re.sub(r"\b(x ?)?1?000\b", "", cell_text(cell)) for cell in cells]
    if any(len(text) > 30 or re.search(r"\d", text) for text in texts):
        return False
    found = False
    for field_ in matcher.fields:
        index = layout.columns.get(field_.name, len(texts))
        text = texts[index] if index < len(texts) else ""
        is_unit = text in ("%", "°", *"$€£₽") or any(
            word in vocabulary.UNITS or word in KILOMETRES or word in MINUTES for word in plain_words(text)
        )
        if not isinstance(field_, Text):
            found = found or is_unit or text.startswith(("(", "["))
        elif (
            field_.required and "date" not in layout.columns and not (names_nothing(text) or text[0] in "([")
        ):
            return False
    return found


def _top_rows(sheet: Sheet) -> list[tuple[int, Cells]]:
    numbered = enumerate(sheet.rows(), sheet.first_row)
    filled = ((number, cells) for number, cells in numbered if any(map(cell_text, cells)))
    return list(islice(filled, 1 if sheet.format == "json" else HEADER_WITHIN_ROWS))


def _header_place(top: list[tuple[int, Cells]], recognise: Callable[[Cells], int]) -> int:
    widths = [sum(cell != "" for cell in cells) for _number, cells in top]
    limits.check_columns(max(widths))
    first_full = next(index for index, width in enumerate(widths) if width > max(widths) / 2)

    def merit(index: int) -> tuple[int, bool, int]:
        cells = top[index][1]
        found = recognise(cells)
        # A record may hold a word such as “tram”, which is also a header.
        if index > first_full and found <= sum(map(_is_figure, cells)):
            found = 0
        return found, index >= first_full, -index

    return max(range(len(top)), key=merit)


def _is_figure(cell: Any) -> bool:
    return type(cell) is not str or bool(_FIGURE.fullmatch(cell.strip()))


def _assign(layout: Layout, matcher: Matcher, options: Options) -> None:
    for name, headers in options.columns.items():
        found: Sequence[int] = [index for index in map(layout.find, headers) if index is not None]
        if found and name not in options.values:
            layout.columns[name] = found[0]
    closed = {*options.values, *(name for name, headers in options.columns.items() if not headers)}
    candidates = [
        (rank, index, name)
        for index, header in enumerate(layout.headers)
        for rank, name in matcher.matches(header)
        if name not in closed
    ]
    for _rank, index, name in sorted(candidates):
        if name not in layout.columns and index not in layout.columns.values():
            layout.columns[name] = index
