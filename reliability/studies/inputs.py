"""The figures that a study or a block takes, and how typed text becomes one."""

import math
from dataclasses import dataclass, field
from datetime import date
from typing import Any, NamedTuple

from django.utils.formats import get_format
from django.utils.translation import gettext as _

from fleet import figures
from fleet.errors import Refused
from fleet.names import fold
from fleet.records.fields import Text


class Range(NamedTuple):
    lowest: float
    highest: float
    whole: bool = False

    def check(self, value: Any) -> Any:
        if isinstance(value, bool) or not isinstance(value, int | float) or value != value:
            raise Refused(_("Must be a number."))
        if not self.lowest <= value <= self.highest:
            raise Refused(self._rule(value))
        if self.whole and value != int(value):
            raise Refused(_("Must be a whole number."))
        return int(value) if self.whole else float(value)

    def _rule(self, value: float) -> str:
        if value <= 0 < self.lowest < 1e-3 and self.highest > 1:
            return _("Must be above zero.")
        limits = {"lowest": typed_text(self.lowest), "highest": typed_text(self.highest)}
        if self.lowest < 0.1 and 0.9 < self.highest <= 1:
            return (
                _("Must lie between %(lowest)s and %(highest)s: it is a share of one, not of 100.") % limits
            )
        return _("Must lie between %(lowest)s and %(highest)s.") % limits


SHARE = Range(0, 1)
AMOUNT, POSITIVE = Range(0, 1e12), Range(1e-6, 1e12)
HOURS, POSITIVE_HOURS = Range(0, 1e9), Range(1e-6, 1e9)
SPREAD, SHAPE = Range(0.01, 5), Range(0.2, 20)
NAME = Text("name", "", max_length=100)


def read_number(text: str) -> float:
    """Takes a decimal point in any language. A comma that could mark thousands is refused, not guessed."""
    text = "".join(text.split()).replace(get_format("DECIMAL_SEPARATOR"), ".")
    try:
        if "_" in text or not math.isfinite(number := float(text)):
            raise ValueError
    except ValueError:
        raise Refused(
            _("Must be a number, written like %(example)s.") % {"example": typed_text(1234.5)}
        ) from None
    return number


def typed_text(number: float, digits: int = 15) -> str:
    """As `read_number` reads it back."""
    digits = max(digits, len(f"{abs(number):.0f}"))
    return f"{number:.{digits}g}".replace(".", get_format("DECIMAL_SEPARATOR"))


@dataclass
class Input:
    """`given` is text from a form or a stored value; with none, `default` stands, which may be unknown."""

    key: str
    label: str
    default: Any = None
    help: str = ""
    assumed: bool = False  # the default is not from the records
    advice: str = ""  # what to enter where there is no default
    optional: bool = False
    given: Any = None
    typed: Any = None
    error: str = ""

    kind = "text"

    @property
    def value(self) -> Any:
        return self.default if self.typed is None else self.typed

    def take(self, given: Any) -> None:
        self.given = given.strip() or None if isinstance(given, str) else given
        try:
            self.typed = None if self.given is None else self.clean(self.given)
        except Refused as problem:
            self.error = problem.reason

    def clean(self, given: Any) -> Any:
        return NAME.clean(given)

    def show(self, value: Any) -> str:
        return str(value)

    @property
    def entry(self) -> str:
        """What stands in the form's field."""
        return (
            self.given if isinstance(self.given, str) else "" if self.given is None else self.show(self.given)
        )

    @property
    def placeholder(self) -> str:
        return "" if self.default is None else self.show(self.default)

    @property
    def text(self) -> str:
        return self.entry or self.placeholder or figures.UNKNOWN


@dataclass
class NumberInput(Input):
    range: Range = AMOUNT
    unit: float = 1.0  # what one typed unit is worth in the stored one

    kind = "number"

    def __post_init__(self) -> None:
        if self.default is not None and not self.range.lowest <= self.default <= self.range.highest:
            self.default = None

    def clean(self, given: Any) -> Any:
        return self.range.check(read_number(given) * self.unit if isinstance(given, str) else given)

    def show(self, value: Any) -> str:
        return typed_text(value / self.unit)

    @property
    def placeholder(self) -> str:
        return "" if self.default is None else typed_text(self.default / self.unit, 4)


@dataclass
class DateInput(Input):
    """Its values are ISO text."""

    kind = "date"

    def clean(self, given: Any) -> str:
        try:
            return date.fromisoformat(str(given)).isoformat()
        except ValueError:
            raise Refused(_("Must be a date, written like 2025-03-31.")) from None

    @property
    def text(self) -> str:
        return self.entry if self.error else figures.day(self.value)


@dataclass
class ChoiceInput(Input):
    choices: dict[str, Any] = field(default_factory=dict)

    kind = "choice"

    def clean(self, given: Any) -> str | None:
        for key in self.choices:
            if fold(key) == fold(str(given)):
                return None if key == self.default else key
        raise Refused(_("There is no “%(name)s” to choose.") % {"name": str(given)[:100]})

    @property
    def text(self) -> str:
        return self.entry if self.error else str(self.choices[self.value])
