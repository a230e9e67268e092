"""The types of a record's fields. Each turns a typed value, or canonical text, into what is stored."""

import math
from dataclasses import dataclass
from datetime import date, datetime, time
from typing import TYPE_CHECKING, Any, ClassVar
from unicodedata import normalize

from django.utils.translation import gettext as _

from fleet.errors import Refused

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

FIRST_YEAR, LAST_YEAR = 1900, 2200


@dataclass(frozen=True)
class Field:
    name: str
    label: "StrOrPromise"
    required: bool = False
    help: "StrOrPromise" = ""
    stored_as: str = ""
    default: Any = None
    # Optional, but empty means something, so a file's doubtful cell refuses its row.
    strict: bool = False
    # What a log of readings is about. A file's row with none of these is passed over.
    measured: bool = False

    @property
    def column(self) -> str:
        return self.stored_as or self.name

    @property
    def is_stored(self) -> bool:
        return True

    @property
    def dispensable(self) -> bool:
        """Whether a file's doubtful cell is left empty, rather than refusing its row."""
        return not (self.required or self.strict or self.measured or self.default)

    def clean(self, value: Any) -> Any:
        """Check a value that is not empty."""
        raise NotImplementedError


@dataclass(frozen=True)
class Text(Field):
    default: Any = ""
    max_length: int = 200

    def clean(self, value: Any) -> str:
        if type(value) is int:
            value = str(value)
        if not isinstance(value, str):
            raise Refused(_("Expected text."))
        text = normalize("NFC", value.strip())
        if len(text) > self.max_length:
            raise Refused(_("Longer than %(limit)d characters.") % {"limit": self.max_length})
        if not text.isprintable():
            if any(char == "\0" or "\ud800" <= char <= "\udfff" for char in text):
                raise Refused(_("Holds a character that is not text."))
            text = text.replace("\r\n", "\n").replace("\r", "\n")
        return text


@dataclass(frozen=True)
class Reference(Text):
    """Names a record of the kind `to`; the writer resolves it."""

    default: Any = None
    strict: bool = True
    to: str = ""

    @property
    def column(self) -> str:
        return f"{self.name}_id"


@dataclass(frozen=True)
class References(Text):
    """Names records of the kind `of`, separated by semicolons."""

    max_length: int = 10_000
    of: str = ""


@dataclass(frozen=True)
class Number(Field):
    minimum: float = 0.0
    maximum: float = 1e12
    positive: bool = False
    whole: ClassVar[bool] = False

    def clean(self, value: Any) -> float:
        try:
            if isinstance(value, bool) or (isinstance(value, str) and "_" in value):
                raise ValueError
            number = float(value)
        except (TypeError, ValueError, OverflowError):
            raise Refused(_("Not a number.")) from None
        if not math.isfinite(number):
            raise Refused(_("Not a finite number."))
        if self.positive and number <= 0:
            raise Refused(_("Must be above zero. Leave it empty if there is none."))
        if number < self.minimum:
            raise Refused(_("Must be at least %(limit).12g.") % {"limit": self.minimum})
        if number > self.maximum:
            raise Refused(_("Must be at most %(limit).12g.") % {"limit": self.maximum})
        if self.whole and not number.is_integer():
            raise Refused(_("Must be a whole number."))
        return int(number) if self.whole else number


@dataclass(frozen=True)
class Integer(Number):
    whole: ClassVar[bool] = True


@dataclass(frozen=True)
class Distance(Number):
    """Always km here; forms and files convert from the unit their user works in."""

    maximum: float = 1e9


@dataclass(frozen=True)
class Choice(Field):
    default: Any = ""
    choices: tuple[tuple[str, Any], ...] = ()

    def clean(self, value: Any) -> str:
        word = value.strip().casefold() if isinstance(value, str) else None
        for choice, _label in self.choices:
            if word == choice:
                return choice
        if word in RUSSIAN_WORDS and RUSSIAN_WORDS[word] in dict(self.choices):
            return RUSSIAN_WORDS[word]
        raise Refused(_("Must be one of: %(words)s.") % {"words": ", ".join(dict(self.choices))})


RUSSIAN_WORDS = {
    "отказ": "failure",
    "неисправность": "fault",
    "осмотр": "inspection",
    "выпуск": "release",
    "регулировка": "adjustment",
    "ремонт": "repair",
    "замена": "replacement",
    "снятие": "removal",
}


@dataclass(frozen=True)
class Flag(Field):
    default: Any = False

    def clean(self, value: Any) -> bool:
        word = str(value).strip().casefold()
        if word in ("1", "true", "yes", "да"):
            return True
        if word in ("0", "false", "no", "нет"):
            return False
        raise Refused(_("Must be yes or no."))


@dataclass(frozen=True)
class Moment(Field):
    """A date that may carry the time."""

    def clean(self, value: Any) -> date:
        if isinstance(value, str):
            text = value.strip()
            try:
                value = date.fromisoformat(text) if len(text) <= 10 else datetime.fromisoformat(text)
            except ValueError:
                raise Refused(_("Not a date that exists. Write it like 2025-03-31.")) from None
        if not isinstance(value, date):
            raise Refused(_("Not a date. Write it like 2025-03-31."))
        if not FIRST_YEAR <= value.year <= LAST_YEAR:
            raise Refused(years_taken())
        return value


def years_taken() -> str:
    return _("The year must lie between %(first)d and %(last)d.") % {"first": FIRST_YEAR, "last": LAST_YEAR}


@dataclass(frozen=True)
class Day(Moment):
    def clean(self, value: Any) -> date:
        day = super().clean(value)
        return day.date() if isinstance(day, datetime) else day


@dataclass(frozen=True)
class Time(Field):
    def clean(self, value: Any) -> time:
        if isinstance(value, time):
            return value
        try:
            text = value.strip()
            return time.fromisoformat(f"0{text}" if text[1:2] == ":" else text)
        except (AttributeError, ValueError):
            raise Refused(_("Not a time of day. Write it like 14:30.")) from None


@dataclass(frozen=True)
class Ending(Field):
    """When what began at the record's moment ended: a time of day, or a date and time."""

    # The column of minutes that it fills, where it is not stored itself.
    gives: str = ""

    @property
    def is_stored(self) -> bool:
        return not self.gives

    def clean(self, value: Any) -> date | time:
        is_clock = isinstance(value, time) or (isinstance(value, str) and ":" in value.strip()[:3])
        try:
            return (Time if is_clock else Moment)(self.name, self.label).clean(value)
        except Refused:
            raise Refused(_("Write a time like 14:30, or a date and time like 2025-03-31 14:30.")) from None
