"""Which notes say the same, in spite of punctuation, abbreviations and slips of the pen."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import islice
from unicodedata import category, normalize

from fleet.names import fold

READ_CHARACTERS = 300
MOST_WORDS = 30
MOST_INITIALS = 4
LONGEST_ENDING = 3
FEW_BRANCHES = 4
_VOWELS = re.compile("[aeiouyаеиоуыэюя]")
_SPELT_OUT = re.compile(r"(?<=\b[^\W\d])[./](?=[^\W\d]\b)")
_CLOCK = re.compile(r"\d[\d:.]* ?[ap]m\b")


class _Letters(dict[int, str]):
    """For `str.translate`. A regular expression's letters would leave out the vowel signs of Hindi."""

    def __missing__(self, code: int) -> str:
        return self.setdefault(code, chr(code) if category(chr(code))[0] in "LMN" else " ")


_LETTERS = _Letters({ord("."): ". ", ord("'"): "", ord("’"): "", ord("ё"): "е"})


def phrase_of(text: str) -> str:
    """“A/C No.2 Br.Leaking.” gives “ac no. br. leaking”: a short word keeps the dot of its abbreviation."""
    plain = _CLOCK.sub(" ", _SPELT_OUT.sub("", fold(normalize("NFKC", text[:READ_CHARACTERS]))))
    # In two words it would pass for a misspelt “brake”.
    plain = plain.translate(_LETTERS).replace("break down", "breakdown")
    words = [word if len(word) <= 4 else word.rstrip(".") for word in plain.split()]
    words = [word for word in words if word != "."][:MOST_WORDS]
    # A small number counts doors or teeth; a longer one may be a fault code.
    telling = [word for word in words if not (word.rstrip(".").isdigit() and len(word.rstrip(".")) < 3)]
    return " ".join(telling or words).rstrip(".")


@lru_cache(100_000)
def same_word(one: str, other: str, shortest: int = 4) -> bool:
    """With no dot after it, an abbreviation needs `shortest` letters."""
    short, long = sorted((one.rstrip("."), other.rstrip(".")), key=len)
    if short == long:
        return True
    if len(short) < 2 or short[0] != long[0] or any(map(str.isdigit, short + long)):
        return False
    if long.startswith(short):
        return len(short) >= shortest or f"{short}." in (one, other) or long == f"{short}s"
    if len(short) >= 3 and short in (_VOWELS.sub("", long), _VOWELS.sub("", long.removesuffix("s"))):
        return True
    shared = next(place for place, letter in enumerate(short) if letter != long[place])
    inflected = shared >= max(4, len(short) - 1) and len(long) - shared <= LONGEST_ENDING
    return inflected or (len(short) >= 5 and shared >= 2 and _is_slip(short[shared:], long[shared:]))


def _is_slip(short: str, long: str) -> bool:
    """Of what follows two words' common start: one letter differs or is lacking, or they are out of order."""
    return long[1:] in (short, short[1:]) or sorted(short) in (sorted(long), sorted(long.removesuffix("s")))


def initials(words: Sequence[str]) -> str:
    return "".join(word[0] for word in words)


class PhraseTree:
    """Finds the phrases that agree with one word for word, where “nw” may stand for “not working”."""

    __slots__ = ("_branches", "_compared", "_phrase")

    def __init__(self) -> None:
        # By first letter, then by word.
        self._branches: dict[str, dict[str, PhraseTree]] = {}
        self._phrase = ""
        # For each word asked about: how many branches it has been compared with, and where it leads.
        self._compared: dict[tuple[str, int], tuple[int, list[PhraseTree]]] = {}

    def add(self, phrase: str) -> None:
        node = self
        for word in phrase.split():
            branches = node._branches.setdefault(word[0], {})
            node = branches.get(word) or branches.setdefault(word, PhraseTree())
        node._phrase = phrase

    def like(self, phrase: str) -> Iterator[str]:
        words = phrase.split()
        waiting, seen = [(self, 0)], set()
        while waiting:
            node, done = waiting.pop()
            if done < len(words):
                steps = [step for step in node._steps(words, done) if step not in seen]
                seen.update(steps)
                waiting += steps
            elif node._phrase:
                yield node._phrase

    def _steps(self, words: list[str], done: int) -> Iterator[tuple["PhraseTree", int]]:
        word = words[done]
        branches = self._branches.get(word[0], {})
        # “pr” is “pressure” between “brake” and “leak”, but “ac” alone is no “accelerator”.
        shortest = 2 if done and len(words) > 2 else 4
        yield from ((node, done + 1) for node in self._after(word, shortest))
        for end in range(done + 2, min(done + MOST_INITIALS, len(words)) + 1):
            if joined := branches.get(initials(words[done:end])) or branches.get("".join(words[done:end])):
                yield joined, end
        if 2 <= len(letters := word.rstrip(".")) <= MOST_INITIALS:
            nodes = [self]
            for letter in letters:
                nodes = [child for node in nodes for child in node._branches.get(letter, {}).values()]
            yield from ((node, done + 1) for node in nodes)

    def _after(self, word: str, shortest: int) -> list["PhraseTree"]:
        branches = self._branches.get(word[0], {})
        compared, nodes = self._compared.get((word, shortest), (0, []))
        for other, node in islice(branches.items(), compared, None) if compared < len(branches) else ():
            if word.startswith(other) and (rest := word[len(other) :]) in node._branches.get(rest[:1], {}):
                nodes.append(node._branches[rest[0]][rest])
            may_be_alike = other[1:2] == word[1:2] or min(len(word), len(other)) <= 4
            if may_be_alike and same_word(word, other, shortest):
                nodes.append(node)
        if len(branches) > FEW_BRANCHES:
            self._compared[word, shortest] = len(branches), nodes
        return nodes


def like_phrases(counts: Mapping[str, int]) -> list[list[str]]:
    """Groups, commonest first. Each phrase joins the commonest one that it is like, so no chain can drift."""
    leaders, groups = PhraseTree(), dict[str, list[str]]()
    for phrase in sorted(counts, key=lambda phrase: (-counts[phrase], -len(phrase), phrase)):
        leader = max(leaders.like(phrase), key=lambda other: (counts[other], other), default=phrase)
        if leader == phrase:
            leaders.add(phrase)
        groups.setdefault(leader, []).append(phrase)
    return sorted(groups.values(), key=lambda group: -sum(counts[phrase] for phrase in group))
