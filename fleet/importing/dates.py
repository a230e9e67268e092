"""Dates and times as people and spreadsheets write them."""

import re
from collections.abc import Callable
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta, timezone
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from fleet.errors import Refused
from fleet.importing.sheet import cell_text

EXCEL_EPOCH = datetime(1899, 12, 30)
EPOCH_1904 = datetime(1904, 1, 1)
# Day numbers from 1954 to 2064. Any other number in a date column is more likely a slip.
EXCEL_DAYS = (20_000, 60_000)
END_OF_DAY = time(23, 59, 59)
LONGEST_TEXT = 80
_MONTH_NAMES = (
    "january январь января",
    "february февраль февраля",
    "march март марта",
    "april апрель апреля",
    "may май мая",
    "june июнь июня",
    "july июль июля",
    "august август августа",
    "september сентябрь сентября",
    "october октябрь октября",
    "november ноябрь ноября",
    "december декабрь декабря",
)
MONTHS = {
    name[:length]: month
    for month, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for length in range(3, len(name) + 1)
}
_ZONE = r"(?:\s*(?P<zone>z|utc|gmt|(?:utc|gmt)?[+-]\d\d?(?::\d\d:\d\d|:?\d\d)?))?"
_CLOCK = re.compile(
    r"(?P<hour>\d\d?)(?:(?:[:.\-]|\s?[hч]\.?\s?)(?P<minute>\d\d)(?:[:.](?P<second>\d\d)(?:[.,]\d+)?)?"
    rf"(?:\s?(?:м|мин|min)\.?)?)?\s*(?:(?P<half>[ap])\.?\s?m\.?)?{_ZONE}"
)
_PLAIN_CLOCK = re.compile(r"([01][0-9]|2[0-3])(:[0-5][0-9]){1,2}")
_TIME_AT_END = re.compile(
    r"(?:[\s,]+(?:at\s|в\s)?|(?<=\d)[t_])(\d\d?(?::\d\d.*|\s*[ap]\.?m\.?|[.\-hч]\d\d(?:\.\d\d)?))$"
)
_FILLER = re.compile(
    r"\b(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?\b\.?|\bof\b|(?<=\d)(?:st|nd|rd|th)\b"
    r"|\b(?:пн|вт|ср|чт|пт|сб|вс|понедельник|вторник|среда|четверг|пятница|суббота|воскресенье)\b\.?"
    r"|(?<=[\d\s])(?:года?|г)\b\.?|[,()«»'’]"
)
_THREE_NUMBERS = re.compile(r"(\d{1,4})\s?([./\-\s])\s?(\d\d?)\s?[./\-\s]\s?(\d{1,4})\.?")
_ISO = re.compile(r"\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d.*)?|\d{8}T\d{4}.*")


class OpenDate(NamedTuple):
    """Three numbers that need the column's order to become a date."""

    first: int
    second: int
    last: str
    separator: str

    def orders(self) -> set[str]:
        """The orders in which the numbers could be a day and a month."""
        possible = {"dmy": (self.first, self.second), "mdy": (self.second, self.first)}
        if len(self.last) == 2 and self.separator == "-":
            possible["ymd"] = int(self.last), self.second
        return {order for order, (day, month) in possible.items() if 1 <= day <= 31 and 1 <= month <= 12}

    def read(self, order: str) -> date:
        if order == "ymd":
            return date(_year(f"{self.first:02}"), self.second, int(self.last))
        day, month = (self.first, self.second) if order == "dmy" else (self.second, self.first)
        return date(_year(self.last), month, day)


class Period(date):
    """A month or a year with no day, standing for its first day."""


def parse_date(
    cell: Any, settle: Callable[[OpenDate], str], years: bool = False, epoch: datetime = EXCEL_EPOCH
) -> date:
    """A date, or a date and time. `settle` gives the order of day and month; `years` allows a bare year."""
    if isinstance(cell, date):
        return _to_second(cell) if isinstance(cell, datetime) else cell
    text = cell_text(cell)
    try:
        if _ISO.fullmatch(text):
            with suppress(ValueError):
                return date.fromisoformat(text) if len(text) == 10 else datetime.fromisoformat(text)
        day_text, clock_text = _split(text)
        if isinstance(cell, float) and cell < EXCEL_DAYS[0] and not cell.is_integer():
            raise ValueError  # 2025.10 has become 2025.1.
        day = _day(day_text, settle, years, epoch)
    except (ValueError, OverflowError):
        raise Refused(_("Not a date that exists. Write it like 2025-03-31.")) from None
    return datetime.combine(day, parse_time(clock_text)) if clock_text else day


def looks_like_date(cell: Any) -> bool:
    """In any order of day and month. A bare number, which may be a count, does not."""
    if type(cell) is not str or re.fullmatch(r"\s*\d{1,7}([.,]\d*)?\s*", cell):
        return isinstance(cell, date) and not is_clock(cell)
    try:
        parse_date(cell, lambda numbers: min(numbers.orders()))
    except Refused:
        return False
    return True


def open_date(cell: Any) -> OpenDate | None:
    return _open_date(_split(cell)[0]) if type(cell) is str else None


def _split(text: str) -> tuple[str, str]:
    text = " ".join(re.sub("[‐‑–−]", "-", text[:LONGEST_TEXT]).lower().split())
    if (leading := re.fullmatch(r"(\d\d?:\d\d(?::\d\d)?(?: ?[ap]m)?),? (.*\d{2}.*)", text)) is not None:
        return _FILLER.sub(" ", leading[2]).strip(), leading[1]
    clock = _TIME_AT_END.search(text)
    return _FILLER.sub(" ", text[: clock.start()] if clock else text).strip(), clock[1] if clock else ""


def _open_date(text: str) -> OpenDate | None:
    numbers = _THREE_NUMBERS.fullmatch(text)
    if numbers and len(numbers[1]) <= 2 and len(numbers[4]) in (2, 4):
        return OpenDate(int(numbers[1]), int(numbers[3]), numbers[4], numbers[2])
    return None


def _day(text: str, settle: Callable[[OpenDate], str], years: bool, epoch: datetime) -> date:
    if numbers := _open_date(text):
        if not numbers.orders():
            raise ValueError
        return numbers.read(settle(numbers))
    if re.fullmatch(r"\d{5}([. ]\d+)?", text) and EXCEL_DAYS[0] <= int(text[:5]) <= EXCEL_DAYS[1]:
        moment = _to_second(epoch + timedelta(days=float(text.replace(" ", "."))))
        return moment if moment.time() != time() else moment.date()
    parts = re.findall(r"\d+|[^\W\d_]+|[^\s./\-]", text)
    shape = " ".join("M" if part in MONTHS else str(len(part)) if part.isdecimal() else "?" for part in parts)
    values = [MONTHS.get(part) or int(part) for part in parts]
    match shape.replace("1", "2"):
        case "4 2 2" | "4 M 2":
            return date(*values)
        case "2 M 4" | "2 M 2":
            return date(_year(parts[2]), values[1], values[0])
        case "M 2 4" | "M 2 2":
            return date(_year(parts[2]), values[0], values[1])
        case "4 2" | "4 M":
            return Period(values[0], values[1], 1)
        case "M 2" if " " in text and values[1] <= 31:
            pass  # “May 15” may be a day with no year, whereas “May-15” is how Excel shows a month.
        case "2 4" | "M 4" | "M 2":
            return Period(_year(parts[1]), values[0], 1)
        case "8" if text.startswith(("19", "20")):
            return date(int(text[:4]), int(text[4:6]), int(text[6:]))
        case "4" if years:
            return Period(values[0], 1, 1)
    raise ValueError


def _year(digits: str) -> int:
    if len(digits) == 4:
        return int(digits)
    if len(digits) != 2:
        raise ValueError
    # Ten years ahead leaves room for a planned retirement.
    return int(digits) + (2000 if 2000 + int(digits) <= date.today().year + 10 else 1900)


def _to_second(moment: datetime) -> datetime:
    """A spreadsheet holds a time as a fraction of a day, so 14:30 may come back as 14:29:59.999."""
    if moment.microsecond >= 990_000 and moment.year < 9999:
        moment += timedelta(seconds=1)
    return moment.replace(microsecond=0)


def parse_time(cell: Any) -> time:
    if type(cell) is str and _PLAIN_CLOCK.fullmatch(cell):
        return time.fromisoformat(cell)
    if isinstance(cell, time):
        cell = datetime.combine(EXCEL_EPOCH, cell)
    if isinstance(cell, date):
        return _to_second(cell).timetz() if isinstance(cell, datetime) else time()
    try:
        if isinstance(cell, timedelta):
            return _share_of_day(cell / timedelta(days=1))
        if isinstance(cell, float) and not cell.is_integer():
            return _share_of_day(cell % 1 if EXCEL_DAYS[0] <= cell <= EXCEL_DAYS[1] else cell)
        return _clock(" ".join(cell_text(cell)[:LONGEST_TEXT].lower().split()))
    except (ValueError, OverflowError):
        raise Refused(_("Not a time of day. Write it like 14:30.")) from None


def is_clock(cell: Any) -> bool:
    """Whether a cell that may hold either has a time alone, and no date."""
    if isinstance(cell, date):
        return cell.year <= 1904 and isinstance(cell, datetime)  # A spreadsheet's day zero.
    if isinstance(cell, int | float):
        return cell < EXCEL_DAYS[0]
    text = cell_text(cell).lower()
    return not isinstance(cell, str) or bool(
        _CLOCK.fullmatch(text) or re.fullmatch(r"\d{3,4}|0[.,]\d+", text)
    )


def _share_of_day(share: float) -> time:
    if not 0 <= share <= 1:
        raise ValueError
    seconds = round(share * 86_400)
    return END_OF_DAY if seconds == 86_400 else (EXCEL_EPOCH + timedelta(seconds=seconds)).time()


def _clock(text: str) -> time:
    text = re.sub(r"(?<=\d\d) ?(?:hrs?|hours)\.?$", "", text)
    if re.fullmatch(r"0([.,](\d|\d{3,}))?", text):
        return _share_of_day(float(text.replace(",", ".")))
    if re.fullmatch(r"0\.\d\d", text):
        raise ValueError  # 0.25 is either 00:25 or a quarter of a day.
    if re.fullmatch(r"\d{3,4}", text):
        text = f"{text[:-2]}:{text[-2:]}"
    parts = _CLOCK.fullmatch(text)
    if parts is None:
        day, clock = _split(text)
        if not clock or not _THREE_NUMBERS.fullmatch(day):
            raise ValueError
        return _clock(clock)
    hour, minute, second = (int(parts[name] or 0) for name in ("hour", "minute", "second"))
    if parts["half"]:
        if hour > 12:
            raise ValueError
        hour = hour % 12 + (12 if parts["half"] == "p" else 0)
    elif not parts["minute"]:
        raise ValueError
    if not parts["second"] and (parts["zone"] or "").startswith("-"):
        raise ValueError  # 10:00-11:00 is a span of time.
    clock_time = END_OF_DAY if (hour, minute, second) == (24, 0, 0) else time(hour, minute, second)
    return clock_time.replace(tzinfo=_zone(parts["zone"]))


def _zone(text: str | None) -> timezone | None:
    offset = re.search(r"([+-])(\d\d?):?(\d\d)?(?::(\d\d))?$", text or "")
    if offset is None:
        return UTC if text else None
    shift = timedelta(hours=int(offset[2]), minutes=int(offset[3] or 0), seconds=int(offset[4] or 0))
    return timezone(-shift if offset[1] == "-" else shift)
