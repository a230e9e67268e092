"""Numbers as people and spreadsheets write them, and the units that headers and cells name."""

import re
from collections.abc import Callable
from typing import Any

from django.utils.translation import gettext as _

from fleet.errors import Refused
from fleet.models.depot import KM_PER_MILE
from fleet.records.fields import Distance, Field


def _sizes(*units: tuple[float, str]) -> dict[str, float]:
    return {word: size for size, words in units for word in words.split()}


KILOMETRES = _sizes(
    (1, "km kms kilometres kilometers км километры"),
    (KM_PER_MILE, "mi mile miles ми миль мили милях"),
    (0.001, "metres meters м"),
)
MINUTES = _sizes(
    (1 / 60, "s sec seconds сек"),
    (1, "min mins minute minutes мин минут минуты минутах"),
    (60, "h hr hrs hour hours ч час часа часы часов часах"),
    (1440, "d day days дн дни дней день дня сут сутки суток"),
    (10_080, "week weeks нед недель недели"),
    (43_830, "month months мес месяцев месяцы"),
    (525_960, "year years лет"),
)
DAYS = {word: minutes / 1440 for word, minutes in MINUTES.items()}
RUNNING_HOURS = {word: 1.0 for word, minutes in MINUTES.items() if minutes == 60} | _sizes(
    (1, "running engine моточасы моточасов мч")
)
THOUSANDS = frozenset({"thousand", "thousands", "тыс", "1000", "000", "x1000"})

_CURRENCY = re.compile(r"^[$€£₽¥]\s*|\s*(?:[$€£₽¥]|руб\.?|р\.|usd|eur|rub)$")
_SPACED = re.compile(r"(?<=\d)[\s'’](?=\d{3}(?!\d))")
_WRITTEN = {
    "point": re.compile(r"[+-]?(?:[1-9]\d{0,2}(?:,\d\d)*(?:,\d{3})+|\d+|(?=\.\d))(?:\.\d*)?(?:e[+-]?\d+)?"),
    "comma": re.compile(r"[+-]?(?:[1-9]\d{0,2}(?:\.\d{3})+|\d+|(?=,\d))(?:,\d*)?(?:e[+-]?\d+)?"),
}
_WITH_UNIT = re.compile(r"(.*\d)\s*([^\W\d_]+)\.?")
_HOURS_AND_MINUTES = re.compile(r"(\d{1,5})\s*([^\W\d_]+)\.?,?\s*(\d\d?)\s*([^\W\d_]*)\.?")


def units_of(field: Field) -> dict[str, float]:
    """The size of each unit in the one that the field is stored in."""
    if isinstance(field, Distance):
        return KILOMETRES
    if field.name == "every_hours":
        return RUNNING_HOURS
    if field.name == "every_days":
        return {word: days for word, days in DAYS.items() if days >= 1}
    return MINUTES if field.name.endswith("minutes") else DAYS if field.name.endswith("_days") else {}


def split_unit(text: str, units: dict[str, float]) -> tuple[str, float | None]:
    parts = _WITH_UNIT.fullmatch(text.lower()) if len(text) < 60 else None
    return (parts[1], units[parts[2]]) if parts and parts[2] in units else (text, None)


def compound_minutes(text: str) -> float | None:
    """90 for “1 hr 30 min” and “1h30”; 1,560 for “1 day 2 hours”."""
    parts = _HOURS_AND_MINUTES.fullmatch(text.lower()) if len(text) < 60 else None
    if not parts or (large := MINUTES.get(parts[2], 0)) < 60:
        return None
    small = 1 if large == 60 and parts[4] in ("", "m", "м") else MINUTES.get(parts[4], large)
    return int(parts[1]) * large + int(parts[3]) * small if small < large else None


def readings(text: str) -> dict[str, float]:
    """What the text is worth under each decimal mark that it allows."""
    if len(text) > 60:
        return {}
    text = _SPACED.sub("", _CURRENCY.sub("", text.lower())).replace("−", "-").replace("–", "-")
    values = {}
    if _WRITTEN["point"].fullmatch(text):
        values["point"] = float(text.replace(",", ""))
    if _WRITTEN["comma"].fullmatch(text):
        values["comma"] = float(text.replace(".", "").replace(",", "."))
    return values


def parse_number(cell: Any, settle: Callable[[str], str]) -> float:
    """`settle` gives the column's decimal mark, and is asked only of text such as 1,234."""
    if type(cell) in (int, float):
        return cell
    values = readings(cell) if type(cell) is str else {}
    if not values:
        raise Refused(_("Not a number."))
    return values[settle(cell)] if len(set(values.values())) > 1 else values.popitem()[1]
