"""Decides the order of day and month, and the decimal mark, for a whole column."""

from collections.abc import Callable, Iterator, Sequence
from datetime import date
from typing import Any

from django.utils.translation import gettext as _

from fleet.importing.dates import OpenDate, open_date
from fleet.importing.layout import Layout
from fleet.importing.numbers import readings, split_unit, units_of
from fleet.importing.options import Options, Unsettled
from fleet.records.fields import Distance, Ending, Field, Moment, Number

# For each set of conventions that some cell allows: the first such cell, with its row.
Evidence = dict[frozenset[str], tuple[int, str]]
# Fewer than this may all fall early in the month by chance.
SWAPPED_DATES = 6


class Conventions:
    """A column speaks for itself first; where it is silent, its like in the rest of the file do."""

    def __init__(
        self,
        layouts: Sequence[Layout],
        fields: Sequence[Field],
        options: Options,
        note: Callable[..., None],
    ) -> None:
        self.layouts = layouts
        self.fields = fields
        self.options = options
        self.note = note
        self._evidence: dict[tuple[Layout, str], Evidence] = {}

    def date_order(self, layout: Layout, field: Field, numbers: OpenDate) -> str:
        if self.options.date_order:
            return self.options.date_order
        own = self._column(layout, field)
        orders = numbers.orders().intersection(*own) if own else numbers.orders()
        if own and not frozenset.intersection(*own):
            message = _("The dates in “%(column)s” are written in different orders: %(examples)s.")
            raise self._unsettled_order(message, layout, field, own)
        if len(orders) > 1:
            orders = orders.intersection(*self._elsewhere(Moment, Ending)) or orders
        if len(orders) == 1 or (orders == {"dmy", "mdy"} and numbers.first == numbers.second):
            return min(orders)
        if numbers.separator == "." and "dmy" in orders:
            self.note(_("Dates with dots were read as day.month.year."), "date_order")
            return "dmy"
        message = _("The dates in “%(column)s” can be read in more than one order: %(examples)s.")
        raise self._unsettled_order(message, layout, field, own)

    def decimal_mark(self, layout: Layout, field: Field, text: str) -> str:
        if self.options.decimal:
            return self.options.decimal
        own = set(self._column(layout, field))
        marks = own or set(self._elsewhere(Number))
        if len(marks) == 1:
            return min(marks.pop())
        if not own and (layout.exact or layout.sheet.format == "json") and "." in text:
            return "point"
        # Where commas separate the cells, a point is decimal; and no odometer shows three decimals.
        if not own and layout.sheet.separator == "," and ("." in text or isinstance(field, Distance)):
            if "." in text and isinstance(field, Distance):
                self.note(_("A point in a distance was read as a decimal mark."), "decimal")
            return "point"
        message = _("In “%(column)s”, %(value)s may have a decimal mark or a thousands mark.")
        raise Unsettled(message % {"column": _column_name(layout, field), "value": text}, "decimal")

    def _unsettled_order(self, message: str, layout: Layout, field: Field, own: Evidence) -> Unsettled:
        cells = [cell for _orders, cell in sorted(own.items(), key=lambda item: len(item[0]))][:2]
        examples = [_("%(value)s in row %(row)d") % {"value": value, "row": row} for row, value in cells]
        parts = {
            "column": _column_name(layout, field),
            "examples": ", ".join(examples) or self.options.values.get(field.name, ""),
        }
        return Unsettled(message % parts, "date_order")

    def _elsewhere(self, *types: type[Field]) -> Iterator[frozenset[str]]:
        for layout in self.layouts:
            for field in self.fields:
                if isinstance(field, types):
                    yield from self._column(layout, field)

    def _column(self, layout: Layout, field: Field) -> Evidence:
        if (layout, field.name) not in self._evidence:
            cells = _distinct_cells(layout, field.name)
            found = self._orders(cells) if isinstance(field, Moment | Ending) else _marks(cells, field)
            self._evidence[layout, field.name] = found
        return self._evidence[layout, field.name]

    def _orders(self, cells: Iterator[tuple[int, Any]]) -> Evidence:
        evidence: Evidence = {}
        typed: set[tuple[int, int]] = set()
        for row, cell in cells:
            if isinstance(cell, date):
                typed.add((cell.day, cell.month))
            elif (numbers := open_date(cell)) and (orders := numbers.orders()):
                evidence.setdefault(frozenset(orders), (row, cell.strip()))
        # Excel, set to the other order, swaps day and month where it can and leaves the rest as text.
        if typed and max(typed)[0] <= 12 and evidence and all(len(key) == 1 for key in evidence):
            message = _(
                "Dates up to the 12th are Excel dates and later ones are text, so Excel has probably swapped "
                "day and month in the first. Load the original file. If you give the order, the Excel dates "
                "are taken as they stand."
            )
            if len(typed) >= SWAPPED_DATES:
                raise Unsettled(message, "date_order")
            self.note(message)
        return evidence


def _marks(cells: Iterator[tuple[int, Any]], field: Field) -> Evidence:
    evidence: Evidence = {}
    for row, cell in cells:
        if type(cell) is str and ("," in cell or "." in cell):
            marks = readings(split_unit(cell.strip(), units_of(field))[0])
            if len(marks) == 1:
                evidence.setdefault(frozenset(marks), (row, cell))
    return evidence


def _distinct_cells(layout: Layout, name: str) -> Iterator[tuple[int, Any]]:
    if name in layout.columns:
        index, seen = layout.columns[name], set[Any]()
        for row, cells in layout.records():
            if cells[index] not in seen:
                if len(seen) > 100_000:
                    seen.clear()
                seen.add(cells[index])
                yield row, cells[index]


def _column_name(layout: Layout, field: Field) -> str:
    return layout.headers[layout.columns[field.name]] if field.name in layout.columns else field.name
