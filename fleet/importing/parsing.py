"""Turns the cells of one column into the values of its field."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import cached_property
from typing import Any

from django.utils.translation import gettext as _

from fleet.errors import Refused
from fleet.importing import vocabulary
from fleet.importing.conventions import Conventions
from fleet.importing.dates import EPOCH_1904, EXCEL_EPOCH, Period, is_clock, parse_date, parse_time
from fleet.importing.layout import Layout
from fleet.importing.matching import choice_named, choice_words, header_scale, visible
from fleet.importing.numbers import KILOMETRES, MINUTES, compound_minutes, parse_number, split_unit, units_of
from fleet.importing.options import Unsettled
from fleet.importing.patterns import Glossary
from fleet.importing.sheet import cell_text
from fleet.names import fold
from fleet.records import fields
from fleet.records.names import FAILED, half_width, names_nothing, vehicle_number
from fleet.records.shifts import Clock
from fleet.tables.writers import unguard_formula

# The value of a word that the user chose to leave out, with its row.
LEFT_OUT = object()
CODES = frozenset({"number", "code", "id", "serial", "order"})
ROMAN = {"i": 1, "ii": 2, "iii": 3, "iv": 4}
_QUOTED = re.compile(r'="(.*)"')
_WHOLE = re.compile(r"^(\d+)[.,]00?$")
_SHORTENED = re.compile(r"(\d)[.,](\d+)E\+(\d\d)")
# Not 1, which is a spreadsheet's 24:00.
_BARE_HOUR = re.compile(r"[02-9]|[01]\d|2[0-4]")
_DURATION = re.compile(r"(\d{1,5}):([0-5]\d)(?::([0-5]\d))?")


@dataclass(frozen=True)
class Context:
    """What the depot already knows: its unit of distance, and the folded names of its records by kind."""

    unit: str = "km"
    names: Callable[[str], Mapping[str, Any]] = lambda kind: {}


class Parser(dict[Any, Any]):
    """Maps a cell to its value, None or a `Refused`. Logs repeat themselves, so each is worked out once."""

    def __init__(
        self, field: fields.Field, layout: Layout, conventions: Conventions, context: Context
    ) -> None:
        self.field = field
        self.layout = layout
        self.conventions = conventions
        self.context = context
        self.options = conventions.options
        self.header = layout.headers[layout.columns[field.name]] if field.name in layout.columns else ""
        self._header_with_unit = self.header and layout.header_with_unit(layout.columns[field.name])
        self.words = Glossary(self.options, field.name)
        # Whether any cell so far was refused or left out.
        self.has_gaps = False
        readers: dict[type, Callable[[Any, str], Any]] = {
            fields.Reference: self._reference,
            fields.Text: self._text,
            fields.Number: self._number,
            fields.Choice: self._choice,
            fields.Flag: self._flag,
            fields.Moment: self._date,
            Clock: lambda cell, text: parse_time(f"{text}:00" if _BARE_HOUR.fullmatch(text) else cell),
            fields.Time: lambda cell, text: parse_time(cell),
            fields.Ending: lambda cell, text: parse_time(cell) if is_clock(cell) else self._date(cell, text),
        }
        self._read = next(read for type_, read in readers.items() if isinstance(field, type_))

    def __missing__(self, cell: Any) -> Any:
        if len(self) > 100_000:
            self.clear()
        try:
            value = self._parse(cell)
        except Unsettled:
            raise
        except Refused as problem:
            value = Refused(problem.reason, self.field.name)
        if value is LEFT_OUT or isinstance(value, Refused):
            self.has_gaps = True
        self[cell] = value
        return value

    def _parse(self, cell: Any) -> Any:
        if type(cell) is str:
            cell = cell.rstrip("\0")  # Exports of fixed-width fields pad with NULs.
        text = cell_text(cell)
        in_text_file = self.layout.sheet.format == "csv"
        if text.startswith("=") and in_text_file and (quoted := _QUOTED.fullmatch(text)):
            cell = text = quoted[1]
        elif "'" in text and in_text_file:
            cell = text = unguard_formula(text)
        if self.words and (meaning := self.words.meaning(text)) is not None:
            cell = text = meaning
            if not text:
                return LEFT_OUT
        if not isinstance(self.field, fields.Text):
            if type(cell) is str:
                cell = text = half_width(visible(text))
            if text.casefold() in FAILED and self._tells_failures:
                raise Refused(_("A calculation failed here. Enter the value, or empty the cell."))
            if text.casefold() in vocabulary.NOTHING and (self.field.measured or not self.field.required):
                return None
        return self._read(cell, text) if text else None

    @cached_property
    def _tells_failures(self) -> bool:
        """Readings without a value are counted elsewhere, and programs write NaN for “no position”."""
        field = self.field
        return (
            isinstance(field, fields.Number | fields.Flag) and not field.measured and field.name != "position"
        )

    def _text(self, cell: Any, text: str) -> str | None:
        if self.field.name not in CODES:
            return text
        if self.layout.exact:
            spoilt = self.field.name == "number" and fold(text) not in self.context.names("vehicles")
            if spoilt and _SHORTENED.fullmatch(text):
                return self._code(cell, text, {})
            return _WHOLE.sub(r"\1", text) if spoilt else text
        # Every row marked “-” would otherwise be one and the same record, or unit.
        if not self.field.required and text.casefold() in vocabulary.NOTHING:
            return None
        if self.field.name != "number":
            return self._code(cell, text, {})
        known = self.context.names("vehicles")
        if fold(text) not in known and (len(text.split()) > 2 or ": " in f"{text} " or text.startswith("# ")):
            raise Refused(_("Looks like a heading or a remark, not a vehicle's number."))
        return self._code(cell, text, known)

    def _reference(self, cell: Any, text: str) -> str | None:
        assert isinstance(self.field, fields.Reference)
        known = self.context.names(self.field.to)
        for name in (text, half_width(text)):
            if fold(name) in known:
                return name
        if not self.field.required and names_nothing(text):
            return None
        if self.field.to == "vehicles":
            return vehicle_number(self._code(cell, text, known), known)
        return text if self.layout.exact else self._code(cell, text, known)

    def _code(self, cell: Any, text: str, known: Mapping[str, Any]) -> str:
        """Undo what a spreadsheet does to a code that looks like a number."""
        if fold(text) in known:
            return text
        if isinstance(cell, date | time | timedelta):
            raise Refused(_("The spreadsheet has turned this into a date. Format the column as text."))
        shortened = _SHORTENED.fullmatch(text)
        if shortened and len(shortened[2]) == int(shortened[3]):
            return shortened[1] + shortened[2]  # No digit was lost.
        if shortened or (isinstance(cell, float) and abs(cell) >= 1e15):
            raise Refused(_("The spreadsheet has cut this long number short. Format the column as text."))
        if type(cell) is not str and text.isdecimal():
            padded = [name for name in known if name.startswith("0") and name.lstrip("0") == text]
            return padded[0] if len(padded) == 1 else text
        text = visible(text)
        plain = _WHOLE.fullmatch(text) or re.fullmatch(r"'(\d+)", text)
        return plain[1] if plain else text

    def _number(self, cell: Any, text: str) -> float:
        if type(cell) is str and text.isdecimal() and text.isascii() and len(text) < 16:
            return self._scaled(int(text), self._scale)
        units = units_of(self.field)
        if units is MINUTES and (minutes := _minutes(cell, text)) is not None:
            return minutes
        if self.field.name == "group" and text.casefold() in ROMAN:
            return ROMAN[text.casefold()]
        size = None
        if type(cell) is str:
            cell, size = split_unit(text, units)
        number = parse_number(cell, lambda text: self.conventions.decimal_mark(self.layout, self.field, text))
        return self._scaled(number, size or self._scale)

    def _scaled(self, number: float, scale: float) -> float:
        if scale == 1 or abs(number) > 1e100:
            return number
        if scale < 1 and self.field.name in ("regulation_days", "max_days"):
            raise Refused(_("An interval in hours is one of running hours. Load it as a service package."))
        # Six months are not a whole number of days.
        return int(number * scale) if self.field.name == "every_days" else number * scale

    @cached_property
    def _scale(self) -> float:
        multiple, size = header_scale(self._header_with_unit, self.field)
        if not isinstance(self.field, fields.Distance):
            if self.header and not size and units_of(self.field):
                message = _("“%(column)s” names no unit, and was read as “%(field)s”.")
                self.conventions.note(message % {"column": self.header, "field": self.field.label})
            return multiple * (size or 1)
        # An export in miles says so in its header.
        chosen = KILOMETRES[self.options.unit or ("km" if self.layout.exact else self.context.unit)]
        if self.options.unit and size not in (None, chosen):
            message = _("“%(column)s” names another unit, but was read in %(unit)s as asked.")
            self.conventions.note(message % {"column": self.header, "unit": self.options.unit})
        elif size:
            chosen = size
        if chosen == KILOMETRES["mi"]:
            self.conventions.note(_("Distances were read in miles."))
        return multiple * chosen

    @cached_property
    def _choices(self) -> dict[str, str]:
        assert isinstance(self.field, fields.Choice)
        return choice_words(self.field)

    def _choice(self, cell: Any, text: str) -> str:
        return choice_named(self._choices, text) or self.field.clean(text)

    def _flag(self, cell: Any, text: str) -> bool:
        word = text.casefold()
        return word in vocabulary.YES or (word not in vocabulary.NO and self.field.clean(text))

    def _date(self, cell: Any, text: str) -> date:
        day = parse_date(
            cell,
            lambda numbers: self.conventions.date_order(self.layout, self.field, numbers),
            years=isinstance(self.field, fields.Day),
            epoch=EPOCH_1904 if self.layout.sheet.counts_from_1904 else EXCEL_EPOCH,
        )
        if isinstance(day, Period):
            self.conventions.note(_("A date with no day was taken as the first day of its month or year."))
            return date(day.year, day.month, 1)
        return day


def _minutes(cell: Any, text: str) -> float | None:
    """A duration written as hours and minutes."""
    if isinstance(cell, timedelta):
        return round(cell.total_seconds()) / 60
    if isinstance(cell, datetime) or not (parts := _DURATION.fullmatch(text.partition(".")[0])):
        return compound_minutes(text)
    return int(parts[1]) * 60 + int(parts[2]) + int(parts[3] or 0) / 60
