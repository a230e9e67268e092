"""The user's patterns for cells, in which a star stands for anything."""

import re
from collections.abc import Callable, Sequence
from fnmatch import translate
from functools import lru_cache
from typing import Any

from fleet.importing.matching import visible
from fleet.importing.options import Options
from fleet.importing.sheet import cell_text
from fleet.names import fold


def pattern_test(patterns: Sequence[str]) -> Callable[[Any], bool]:
    # In fnmatch's terms, with its other wildcards made literal.
    expression = re.compile("|".join(translate(re.sub(r"[?\[]", r"[\g<0>]", fold(p))) for p in patterns))
    return lru_cache(10_000)(lambda cell: bool(expression.match(fold(visible(cell_text(cell))))))


class Glossary:
    """What the user has said that one field's words mean. An empty meaning leaves the row out."""

    def __init__(self, options: Options, field: str, holding: str = "") -> None:
        """With `holding`, only the words and patterns that have this text in them."""
        words, patterns = options.words.get(field, {}).items(), options.patterns.get(field, [])
        self._words = {fold(word): value for word, value in words if holding in word}
        self._patterns = [(pattern_test([text]), value) for text, value in patterns if holding in text]

    def __bool__(self) -> bool:
        return bool(self._words or self._patterns)

    def meaning(self, text: str) -> str | None:
        """That of the word itself, or else of the first pattern that it fits."""
        if fold(text) in self._words:
            return self._words[fold(text)]
        return next((value for fits, value in self._patterns if fits(text)), None)
