"""The date or the vehicle that a title, a sheet's name or a file's name holds."""

import re
from collections.abc import Sequence

from fleet.importing import vocabulary
from fleet.importing.dates import MONTHS
from fleet.importing.matching import plain_words

LONGEST_CAPTION = 300
_MONTH = "|".join(sorted(MONTHS, key=len, reverse=True))
_NAMED_MONTH = rf"(?<![^\W\d])(?:{_MONTH})(?![^\W\d])"
_YEAR = r"(?:19|20)\d\d"
_DAY = re.compile(
    rf"(?<!\d)(?:{_YEAR}[-./ ]\d\d?[-./ ]\d\d?|{_YEAR}[01]\d[0-3]\d|\d\d?[-./]\d\d?[-./](?:{_YEAR}|\d\d)"
    rf"|\d\d? \d\d? {_YEAR}|\d\d?(?:st|nd|rd|th)?[-. ]?{_NAMED_MONTH}[-., ]*{_YEAR}|\d\d?-{_NAMED_MONTH}-\d\d"
    rf"|{_NAMED_MONTH}[-. ]*\d\d?(?:st|nd|rd|th)?[-, ]+{_YEAR})(?!\d)"
)
_NUMBERED_MONTH = re.compile(rf"(?<!\d)(?:{_YEAR}[-. ]?(0[1-9]|1[0-2])|(0[1-9]|1[0-2])[-./ ]{_YEAR})(?!\d)")
# When the file was made says nothing about its rows.
_MADE = re.compile(r"(?:printed|generated|exported|created|updated|сформирован|выгружен|напечатан)[^\n]*")
_CODE = r"[^\W_]{0,4}(?:-?[^\W_]){0,12}"
_LABELS = sorted([*vocabulary.HEADERS["vehicle"].split(", "), "unit", "coach"], key=len, reverse=True)
_LABELLED = re.compile(
    rf"(?<![^\W_])(?:{'|'.join(_LABELS)})(?![^\W\d])(?:[\s.:#№-]|no\b|nr\b|number\b|номер\b)*({_CODE})(?![^\W_])",
    re.IGNORECASE,
)
_NO_VEHICLE = re.compile(
    rf"(?:sheet|лист|table|таблица|tabelle|feuil|hoja|book|книга|page|week|wk|w|q|fy|data|log|export|file|"
    rf"part|v|day|{_MONTH})-?\d+",
    re.IGNORECASE,
)


def _plain(caption: str) -> str:
    return _MADE.sub("", caption[:LONGEST_CAPTION].lower().replace("_", " "))


def _only(found: Sequence[str]) -> str:
    """A caption that names two, such as the ends of a period, names neither."""
    return found[0] if len(set(found)) == 1 else ""


def day_in(caption: str) -> str:
    """As it is written, since the order of day and month is settled with the file's other dates."""
    return _only(_DAY.findall(_plain(caption)))


def month_in(caption: str) -> str:
    """Its number."""
    text = _DAY.sub(" ", _plain(caption))
    named = [str(MONTHS[name]) for name in re.findall(_NAMED_MONTH, text)]
    return _only(named + [str(int(after or before)) for after, before in _NUMBERED_MONTH.findall(text)])


def year_in(caption: str) -> str:
    text = _LABELLED.sub(" ", _DAY.sub(" ", _plain(caption)))
    return _only(re.findall(rf"(?<!\d)({_YEAR})(?:0[1-9]|1[0-2])?(?!\d)", text))


def labelled_vehicle(caption: str) -> str:
    """“Bus 4512”, “Vehicle no.: T-12”, “Борт № 71”."""
    text = caption[:LONGEST_CAPTION].replace("_", " ")
    text = re.sub(f"-?(?:{_DAY.pattern})", " ", text, flags=re.IGNORECASE)
    codes = (re.sub(r"(?<=\d)-[^\W\d]{3,}.*", "", code) for code in _LABELLED.findall(text))
    return _only([code for code in codes if re.search(r"\d", code)])


def bare_vehicles(names: Sequence[str]) -> list[str]:
    """The vehicle in each of a workbook's sheet names, unless together they are years, or days of a month."""
    codes = [_bare_vehicle(name) for name in names]
    found = list(filter(None, codes))
    if any(all(re.fullmatch(shape, code) for code in found) for shape in (_YEAR, r"[0-2]?\d|3[01]")):
        return [""] * len(names)
    return codes


def _bare_vehicle(name: str) -> str:
    text = re.sub(f"-?(?:{_DAY.pattern})", " ", name[:LONGEST_CAPTION].replace("_", " "), flags=re.IGNORECASE)
    first, *rest = text.replace("#", " ").replace("№", " ").split() or [""]
    first = re.sub(r"(?<=\d{3})-[^\W\d]{3,}.*", "", first)
    if not re.fullmatch(_CODE, first) or not re.search(r"\d", first) or _NO_VEHICLE.fullmatch(first):
        return ""
    dated = month_in(first) or (
        rest and plain_words(rest[0])[:1] and plain_words(rest[0])[0] in MONTHS and len(first) < 3
    )
    return "" if dated else first
