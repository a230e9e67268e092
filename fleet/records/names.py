"""Names as people and spreadsheets write them, and what they write where they have none."""

import re
from collections.abc import Container

from django.utils.translation import gettext as _

from fleet.errors import Refused
from fleet.names import fold

_TYPED = "-, --, ---, –, —, ?, n/a, na, n.a., n.a, none, nil, nill, not available, not applicable"
_RUSSIAN = "н/д, нет данных"
_EXPORTED = "null, nan, nat, <na>, (null), (blank), undefined, \\n"
_ERRORS = (
    "#n/a, #div/0!, #value!, #ref!, #name?, #num!, #null!, #spill!, #calc!, #error!, "
    "#н/д, #дел/0!, #знач!, #ссылка!, #имя?, #число!, #пусто!"
)
PLACEHOLDERS = frozenset(f"{_TYPED}, {_RUSSIAN}, {_EXPORTED}, {_ERRORS}".split(", "))
# What a calculation leaves when it fails: there was meant to be a value.
FAILED = frozenset(["nan", *_ERRORS.split(", ")])
_NO_VEHICLE = frozenset({"нет", "unknown", "not known", "неизвестно"})
# Around a table that was copied from a chat or a wiki.
FENCE = re.compile(r"(?:```|~~~)[`~]*\s*\w*")
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_GROUPED = re.compile(r"([1-9]\d{0,2}(?:([,.'’\s])\d{3})+)(?:[.,]00?)?")


def half_width(text: str) -> str:
    """East Asian keyboards type 7101 as ７１０１."""
    return text if text.isascii() else text.translate(_FULL_WIDTH)


def names_nothing(name: str) -> bool:
    text = fold(half_width(name))
    return text in PLACEHOLDERS or not any(map(str.isalnum, text)) or bool(FENCE.fullmatch(text))


def names_no_vehicle(name: str) -> bool:
    return names_nothing(name) or fold(name) in _NO_VEHICLE or not name.strip("0")


def vehicle_number(name: str, known: Container[str]) -> str:
    """7101 for “7,101” and “７１０１”, unless the depot has a vehicle of just that name."""
    if fold(name) in known:
        return name
    name = half_width(name)
    grouped = _GROUPED.fullmatch(name)
    if grouped is None or fold(name) in known:
        return name
    parts = re.findall(r"\d+", grouped[1])
    if "".join(parts) in known:
        return "".join(parts)
    if grouped[2] == "," and all(part in known for part in parts):
        raise Refused(_("Names several vehicles. Give each a row of its own."))
    # A point or a plain space may be a part of the number as the depot writes it.
    return name if grouped[2] in ". " else "".join(parts)
