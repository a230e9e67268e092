"""Tells which field a header names, and which choice a word does."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

from django.conf import settings
from django.utils import translation

from fleet.importing import vocabulary
from fleet.importing.numbers import KILOMETRES, MINUTES, THOUSANDS, units_of
from fleet.importing.sheet import Cells
from fleet.names import fold
from fleet.records.fields import Choice, Distance, Field

LONGEST_HEADER = 200
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200c\u200d\u200e\u200f\u2060\xad"))
_BRACKETED = re.compile(r"[(\[].*?[)\]]")


def visible(text: str) -> str:
    return text if text.isascii() else unicodedata.normalize("NFC", text.translate(_INVISIBLE)).strip()


def plain_words(text: str) -> list[str]:
    text = visible(text).casefold().replace("ё", "е").replace("№", " номер ").replace("#", " no ")
    return re.findall(r"[^\W_]+", text)


def spaced(header: str) -> str:
    """“Odometer Miles” for “OdometerMiles”."""
    return re.sub(r"(?<=[a-z])(?=[A-Z])|['’]s\b", " ", header)


@lru_cache(maxsize=4096)
def _key(text: str) -> str:
    return "".join(plain_words(text))


def header_key(header: str) -> str:
    """The form in which a header that the user names is compared with the file's."""
    return fold(visible(header))


def _in_every_language(label: Any) -> list[str]:
    texts = []
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            texts.append(str(label))
    return texts


def _without_unit(text: str, field: Field) -> str:
    units = units_of(field)
    if not units:
        return _key(text)
    passed_over = {*units, *THOUSANDS, "in", "в"}
    return "".join(word for word in plain_words(text) if word not in passed_over)


def header_scale(header: str, field: Field) -> tuple[float, float | None]:
    """The multiple (1,000 for “тыс. км”) and the size of the unit that a header names, if it does."""
    words, units = plain_words(spaced(header)), units_of(field)
    sizes = [units[word] for word in words if word in units]
    large = isinstance(field, Distance) or field.name.endswith("_cost")
    return 1000 if large and THOUSANDS.intersection(words) else 1, sizes[-1] if sizes else None


def choice_words(field: Choice) -> dict[str, str]:
    return {
        _key(word): choice
        for choice, label in field.choices
        for word in (*vocabulary.WORDS.get(choice, "").split(", "), *_in_every_language(label), choice)
        if word
    }


def choice_named(words: Mapping[str, str], text: str) -> str | None:
    return words.get("".join(plain_words(text)))


class Matcher:
    def __init__(self, fields: Sequence[Field], synonyms: Mapping[str, str]) -> None:
        """`synonyms` gives further names for a field, separated by commas."""
        self.fields = fields
        self._ranks: dict[str, dict[str, int]] = {}
        self._ranks_with_unit: dict[str, dict[str, int]] = {}
        self._matches: dict[str, list[tuple[int, str]]] = {}
        for field in fields:
            listed = f"{vocabulary.HEADERS.get(field.name, '')},{synonyms.get(field.name, '')}".split(",")
            names = [field.name, *_in_every_language(field.label), *listed]
            ranked = [(rank, name) for rank, name in enumerate(names) if name][::-1]
            self._ranks[field.name] = {_key(name): rank for rank, name in ranked}
            self._ranks_with_unit[field.name] = {_without_unit(name, field): rank for rank, name in ranked}

    def matches(self, header: Any) -> list[tuple[int, str]]:
        """The fields that a header may name, each with a rank: the lower, the likelier."""
        if type(header) is not str or len(header) > LONGEST_HEADER:
            return []
        if header not in self._matches:
            ranks = ((self._rank(header, field), field.name) for field in self.fields)
            self._matches[header] = [(rank, name) for rank, name in ranks if rank is not None]
        return self._matches[header]

    def _rank(self, header: str, field: Field) -> int | None:
        # A row number taken for an identifier would overwrite other records with next month's file.
        if field.name == "id":
            return 0 if header.strip() == "id" else None
        ranks = self._ranks[field.name]
        if _key(header) in ranks:
            return ranks[_key(header)]
        # “Repair, hours” is a duration, but a bare “Repair” is not.
        stem = _without_unit(header, field)
        if stem and stem != _key(header) and stem in self._ranks_with_unit[field.name]:
            return self._ranks_with_unit[field.name][stem]
        # A remark in brackets is passed over, unless it names a unit that the field cannot have.
        remark = plain_words(" ".join(_BRACKETED.findall(header)))
        if any(len(word) > 1 and word in KILOMETRES | MINUTES for word in remark):
            return None
        rank = ranks.get(_key(_BRACKETED.sub("", header)))
        return None if rank is None else rank + len(ranks)

    def count(self, cells: Cells) -> int:
        return len({min(found)[1] for cell in cells if (found := self.matches(cell))})
