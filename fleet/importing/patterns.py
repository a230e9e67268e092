"""The user's patterns for cells, in which a star stands for anything."""

import re
from collections.abc import Callable, Sequence
from fnmatch import translate
from functools import lru_cache
from typing import Any

from fleet.importing.matching import visible
from fleet.importing.options import Options
from fleet.importing.sheet import cell_text
from fleet.records.lookup import fold


def pattern_test(patterns: Sequence[str]) -> Callable[[Any], bool]:
    # In fnmatch's terms, with its other wildcards made literal.
    expression = re.compile("|".join(translate(re.sub(r"[?\[]", r"[\g<0>]", fold(p))) for p in patterns))
    return lru_cache(10_000)(lambda cell: bool(expression.match(fold(visible(cell_text(cell))))))


class Glossary:
    """What the user has said that one field's words mean. An empty meaning leaves the row out."""

    def __init__(self, options: Options, field: str) -> None:
        self._words = {fold(word): value for word, value in options.words.get(field, {}).items()}
        self._patterns = [(pattern_test([text]), value) for text, value in options.patterns.get(field, [])]

    def __bool__(self) -> bool:
        return bool(self._words or self._patterns)

    def exactly(self, text: str) -> str | None:
        return self._words.get(fold(text))

    def meaning(self, text: str) -> str | None:
        """That of the word itself, or else of the first pattern that it fits."""
        if (value := self.exactly(text)) is not None:
            return value
        return next((value for fits, value in self._patterns if fits(text)), None)
