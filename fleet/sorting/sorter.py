"""Says which equipment type a note is about, or that it cannot tell."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import chain, islice, zip_longest

from fleet.sorting.mentions import Mentions, names_in
from fleet.sorting.phrases import PhraseTree, phrase_of

# The share of people's decisions that must agree before one is repeated.
AGREEMENT = 0.8
# With so many phrases, a type's letters say more than its name.
WELL_TAUGHT = 20
# These bound the time that learning takes while a dispatcher waits.
MOST_EXAMPLES = 4000
MOST_TYPES = 100


def _agreed(votes: Counter[int]) -> int | None:
    return next((pk for pk, count in votes.items() if count >= AGREEMENT * votes.total()), None)


class Sorter:
    """Goes by the same phrase sorted before, then a like one, then its letters, then a type's name in it."""

    def __init__(self, titles: Iterable[tuple[str, int]], lessons: Iterable[tuple[str, int]]) -> None:
        """`titles` are what the catalogue calls each type; `lessons` are notes that people gave a type."""
        self._names = [(name, pk) for title, pk in titles for name in names_in(title)]
        self._votes: defaultdict[str, Counter[int]] = defaultdict(Counter)
        for (text, pk), count in Counter(lessons).items():
            if phrase := phrase_of(text):
                self._votes[phrase][pk] += count
        self._mentions = Mentions(self._names)
        self._outgrown = self._outgrown_names()
        self._has_lessons = bool(self._votes)
        for name, pk in self._names:
            self._votes[name][pk] += 1
        self._examples = self._commonest_examples()
        self._tree = PhraseTree()
        for phrase, _pk in self._examples:
            self._tree.add(phrase)

    def _outgrown_names(self) -> set[int]:
        """Types whose name is no longer a guide: people have taught them well, or often passed it over."""
        taught, heeded = Counter[int](), defaultdict[int, Counter[int]](Counter)
        for phrase, votes in islice(self._votes.items(), MOST_EXAMPLES):
            taught.update(votes.keys())
            if named := self._mentions.type_in(phrase):
                heeded[named].update(votes.keys())
        passed_over = {named for named, votes in heeded.items() if _agreed(votes) != named}
        return passed_over | {pk for pk, phrases in taught.items() if phrases >= WELL_TAUGHT}

    def _commonest_examples(self) -> tuple[tuple[str, int], ...]:
        """Taken from each type in turn, so that a rare one keeps all of its own."""
        by_type = defaultdict[int, Counter[str]](Counter)
        for phrase, votes in self._votes.items():
            for pk, count in votes.items():
                by_type[pk][phrase] = count
        types = sorted(by_type, key=lambda pk: -by_type[pk].total())[:MOST_TYPES]
        columns = [[(phrase, pk) for phrase, _count in by_type[pk].most_common()] for pk in types]
        return tuple(sorted(islice(filter(None, chain(*zip_longest(*columns))), MOST_EXAMPLES)))

    def guess(self, texts: Sequence[str]) -> list[int | None]:
        phrases = {text: phrase_of(text) for text in set(texts)}
        found: dict[str, int | None] = {"": None}
        new = []
        for phrase in set(phrases.values()) - {""}:
            if votes := self._precedents(phrase):
                found[phrase] = _agreed(votes)
            else:
                new.append(phrase)
        for phrase, learnt in zip(new, self._by_letters(new), strict=True):
            found[phrase] = learnt or self._by_name(phrase)
        return [found[phrases[text]] for text in texts]

    def _precedents(self, phrase: str) -> Counter[int]:
        if phrase in self._votes:
            return self._votes[phrase]
        return sum((self._votes[like] for like in self._tree.like(phrase)), Counter())

    def _by_letters(self, phrases: list[str]) -> Sequence[int | None]:
        if not (phrases and self._has_lessons and len({pk for _phrase, pk in self._examples}) > 1):
            return [None] * len(phrases)
        from fleet.sorting.classifier import trained

        return trained(self._examples).guess(phrases)

    def _by_name(self, phrase: str) -> int | None:
        named = self._mentions.type_in(phrase)
        return None if named in self._outgrown else named
