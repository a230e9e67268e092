"""Finds the equipment types that a phrase calls by name."""

import re
from collections.abc import Iterable
from functools import cache
from unicodedata import east_asian_width

from fleet.sorting.phrases import initials, phrase_of, same_word

_TWO_NAMES = re.compile(r"(\w+)(?: and | и | ?[&,/] ?)(\w\w+)", re.I)


def names_in(title: str) -> list[str]:
    """“Heaters and lighting (saloon)” also answers to “heaters” and to “lighting”."""
    main = title.partition("(")[0].strip()
    halves = match.groups() if (match := _TWO_NAMES.fullmatch(main)) and len(match[1]) > 1 else ()
    return [phrase for phrase in dict.fromkeys(map(phrase_of, (title, main, *halves))) if phrase]


class Mentions:
    def __init__(self, names: Iterable[tuple[str, int]]) -> None:
        self._names = [(name.split(), pk) for name, pk in names]
        self._vocabulary = {word for words, _pk in self._names for word in words}
        self._meant_by = cache(self._words_like)

    def _words_like(self, word: str) -> frozenset[str]:
        # Chinese and Japanese put no space between words.
        unspaced = east_asian_width(word[0]) == "W"
        return frozenset(w for w in self._vocabulary if same_word(word, w) or (unspaced and w in word))

    def type_in(self, phrase: str) -> int | None:
        """The one type whose whole name is in the phrase, or else whose name holds the whole phrase."""
        words = phrase.split()
        meant = [self._meant_by(word) for word in words]
        said = frozenset[str]().union(*meant)
        whole = [
            (set(name), pk)
            for name, pk in self._names
            if said.issuperset(name) or (len(name) > 1 and words[0].rstrip(".") == initials(name))
        ]
        # “Door motor” says more than “Door”.
        found = {pk for name, pk in whole if not any(name < other for other, _pk in whole)}
        if not found and all(meant):
            found = {pk for name, pk in self._names if not any(each.isdisjoint(name) for each in meant)}
        return found.pop() if len(found) == 1 else None
