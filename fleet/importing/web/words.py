"""The step in which the user says what the file's own words mean."""

from collections import Counter
from collections.abc import Container, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any, NamedTuple

from django.http import QueryDict

from fleet.importing import vocabulary
from fleet.importing.history.kind import HISTORY
from fleet.importing.history.meanings import Wording, wording_reader
from fleet.importing.history.packages import PackageWords
from fleet.importing.history.proposals import Meaning
from fleet.importing.layout import Layout
from fleet.importing.matching import choice_named, choice_words
from fleet.importing.options import Options
from fleet.importing.reader import row_filter
from fleet.importing.sheet import cell_text
from fleet.importing.web.columns import fixed_choices
from fleet.models import Depot
from fleet.names import fold
from fleet.records import Kind, fields
from fleet.records.lookup import AMBIGUOUS, Lookup
from fleet.records.writer import CHUNK_ROWS

MOST_WORDS = 100
# Prefixes a meaning in the form, so that leaving rows out differs from any code.
MEANS, LEAVE_OUT = "=", "out"


class Word(NamedTuple):
    text: str
    rows: int
    answer: str
    proposed: bool = False


@dataclass
class Question:
    field: fields.Field
    words: list[Word]
    unlisted: int
    choices: Sequence[tuple[str, Any]]

    @property
    def can_create(self) -> bool:
        return self.field.name == "equipment"

    @property
    def has_proposals(self) -> bool:
        return any(word.proposed for word in self.words)

    @property
    def unmatched(self) -> int:
        return sum(not word.answer for word in self.words)


def questions(depot: Depot, kind: Kind, layouts: Sequence[Layout], options: Options) -> list[Question]:
    """For each field with a closed set of values, the words of the kept rows that are none of them."""
    closed = [f for f in kind.fields if isinstance(f, fields.Choice) or f.name in ("equipment", "parameter")]
    closed = [field for field in closed if not (field.name == "equipment" and options.equipment_from)]
    counts, wordings = _count(depot, kind, closed, layouts, options)
    lookup, found = Lookup(depot), []
    if kinds := _kind_words(wordings):
        found.append(_question(depot, kind.by_name["kind"], kinds))
    for field in closed:
        meanings = {fold(word): meaning for word, meaning in options.words.get(field.name, {}).items()}
        words = [
            Word(text, rows, _answer(meanings.get(fold(text))))
            for text, rows in _unknown(field, counts[field.name], lookup, meanings).most_common()
        ]
        if words:
            found.append(_question(depot, field, words))
    return found


def _question(depot: Depot, field: fields.Field, words: list[Word]) -> Question:
    choices = [(MEANS + value, label) for value, label in fixed_choices(depot, field)]
    return Question(field, words[:MOST_WORDS], max(0, len(words) - MOST_WORDS), choices)


def _kind_words(wordings: Counter[Wording]) -> list[Word]:
    """Those that nothing is proposed for come first, so that none of them goes unlisted."""
    words: dict[str, Word] = {}
    for wording, rows in wordings.most_common():
        if not wording.is_plain:
            proposed = wording.proposed and wording.meaning is not None
            blank = Word(wording.phrase, 0, _answer(wording.meaning), proposed)
            word = words.get(fold(wording.phrase), blank)
            words[fold(wording.phrase)] = word._replace(rows=word.rows + rows)
    return sorted(words.values(), key=lambda word: (bool(word.answer), -word.rows))


def _answer(meaning: str | None) -> str:
    return "" if meaning is None else MEANS + meaning if meaning else LEAVE_OUT


def _count(
    depot: Depot, kind: Kind, closed: list[fields.Field], layouts: Sequence[Layout], options: Options
) -> tuple[dict[str, Counter[Any]], Counter[Wording]]:
    """The cells of each closed field, and of a mixed sheet its wordings."""
    wordings: Counter[Wording] = Counter()
    counts: dict[str, Counter[Any]] = {field.name: Counter() for field in closed}
    packages = PackageWords(depot)
    for layout in layouts if closed else ():
        keep, records = row_filter(layout, options), layout.records()
        wording_of = wording_reader(layout, options, packages)
        while chunk := list(islice(records, CHUNK_ROWS)):
            kept = keep(chunk)
            if kind is HISTORY:
                wordings.update(wording_of(cells) for _number, cells in kept)
                kept = [record for record in kept if wording_of(record[1]).meaning is not Meaning.LEFT_OUT]
            for name, seen in counts.items():
                if name in layout.columns:
                    seen.update(cells[layout.columns[name]] for _number, cells in kept)
                elif name in options.values:
                    seen[options.values[name]] += len(kept)
    return counts, wordings


def _unknown(
    field: fields.Field, cells: Counter[Any], lookup: Lookup, answered: Container[str]
) -> Counter[str]:
    """A word with a remembered answer is listed even if it is known by now, since the answer still holds."""
    words = choice_words(field) if isinstance(field, fields.Choice) else {}
    names = lookup.ids(field.to) if isinstance(field, fields.Reference) else {}
    unknown: Counter[str] = Counter()
    spelling: dict[str, str] = {}
    for cell, rows in cells.most_common():
        text = cell_text(cell)
        empty = not text or (text.casefold() in vocabulary.NOTHING and not field.required)
        known = empty or choice_named(words, text) or names.get(fold(text), AMBIGUOUS) != AMBIGUOUS
        if not known or fold(text) in answered:
            unknown[spelling.setdefault(fold(text), text)] += rows
    return unknown


def posted_words(data: QueryDict, kind: Kind, before: Options) -> dict[str, dict[str, str]]:
    """Answers about words of earlier files are kept."""
    words = {}
    for field in kind.fields:
        meanings = {fold(word): meaning for word, meaning in before.words.get(field.name, {}).items()}
        asked = zip(data.getlist(f"word-{field.name}"), data.getlist(f"means-{field.name}"), strict=False)
        for word, answer in asked:
            meanings.pop(fold(word), None)
            if answer:
                meanings[fold(word)] = "" if answer == LEAVE_OUT else answer.removeprefix(MEANS)
        if meanings:
            words[field.name] = meanings
    return words
