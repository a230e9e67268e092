"""The incidents that wait for a person's word, in groups of like phrases, and what is done with them."""

from collections import Counter, defaultdict
from collections.abc import Callable
from typing import NamedTuple

from django.db.models import Count, Q, QuerySet

from fleet.models import Depot, Incident
from fleet.names import UNSORTED
from fleet.records import INCIDENTS, Batch
from fleet.records.kind import Columns
from fleet.records.moving import move, stored_columns
from fleet.sorting.catalogue import depot_sorter, titles_of, unsorted_type
from fleet.sorting.founding import usual_types_in
from fleet.sorting.phrases import like_phrases, phrase_of, same_word
from fleet.sorting.sorter import Sorter

# Only the commonest are grouped. The others come up as these are sorted.
GROUPED_PHRASES = 5000
_UNSORTED, _GUESSED = Q(equipment__key=UNSORTED), Q(equipment_guessed=True)


def waiting(depot: Depot, guessed: bool = False) -> QuerySet[Incident]:
    """The unsorted incidents, or those whose type is a guess."""
    return Incident.objects.filter(_GUESSED if guessed else _UNSORTED, depot=depot)


class Spelling(NamedTuple):
    phrase: str
    # The commonest note with that phrase.
    text: str
    incidents: int


class Group(NamedTuple):
    spellings: list[Spelling]
    # The type that most of its incidents have now.
    equipment_id: int

    @property
    def title(self) -> str:
        return self.spellings[0].text

    @property
    def incidents(self) -> int:
        return sum(spelling.incidents for spelling in self.spellings)


class Pile:
    def __init__(self, incidents: QuerySet[Incident]) -> None:
        self.counts = Counter[str]()
        self._texts: dict[str, str] = {}
        self._types = defaultdict[str, Counter[int]](Counter)
        notes = (
            incidents.values_list("note", "equipment").annotate(rows=Count("pk")).order_by("-rows", "note")
        )
        for note, equipment, rows in notes:
            phrase = phrase_of(note)
            self.counts[phrase] += rows
            self._texts.setdefault(phrase, note)
            self._types[phrase][equipment] += rows

    def groups(self) -> list[Group]:
        """Commonest first."""
        return [self._group(group) for group in like_phrases(dict(self.counts.most_common(GROUPED_PHRASES)))]

    def lacking_types(self, depot: Depot) -> list[tuple[str, int]]:
        """Usual types that the notes often name and that none of the depot's answers to, with counts."""
        named = usual_types_in(dict(self.counts.most_common(GROUPED_PHRASES)))
        known = Sorter(titles_of(depot), ()).guess([name for name, _count in named])
        return [pair for pair, pk in zip(named, known, strict=True) if pk is None]

    def holding(self, text: str) -> Group | None:
        """All phrases that hold each of these words, or one like it."""
        sought = phrase_of(text).split()
        phrases = [
            phrase
            for phrase, _count in self.counts.most_common()
            if all(
                f" {one}" in f" {phrase}" or any(same_word(one, w) for w in phrase.split()) for one in sought
            )
        ]
        return self._group(phrases) if sought and phrases else None

    def common_words(self, most: int) -> list[tuple[str, int]]:
        """Of those that several phrases share."""
        incidents, phrases = Counter[str](), Counter[str]()
        for phrase, count in self.counts.items():
            for word in dict.fromkeys(phrase.replace(".", "").split()):
                incidents[word] += count
                phrases[word] += 1
        return [pair for pair in incidents.most_common() if len(pair[0]) > 2 and phrases[pair[0]] > 1][:most]

    def _group(self, phrases: list[str]) -> Group:
        types = sum((self._types[phrase] for phrase in phrases), Counter[int]())
        spellings = [Spelling(phrase, self._texts[phrase], self.counts[phrase]) for phrase in phrases]
        return Group(spellings, types.most_common(1)[0][0])


def sort_incidents(
    batch: Batch, incidents: QuerySet[Incident], fits: Callable[[str], bool], equipment: int
) -> tuple[int, int]:
    """A person gives a type to the incidents whose note fits.

    Returns how many took it, and how many could not, because their vehicle does not carry it.
    """
    notes = set(filter(fits, incidents.values_list("note", flat=True).distinct()))
    chosen = [stored for stored in stored_columns(INCIDENTS, incidents) if stored["note"] in notes]
    carried = [stored for stored in chosen if _carries(batch, stored, equipment)]
    move(
        batch, INCIDENTS, [(one, {"equipment_id": equipment, "equipment_guessed": False}) for one in carried]
    )
    return len(carried), len(chosen) - len(carried)


def guess_again(batch: Batch) -> int:
    """Tries the unsorted and the guessed incidents by all that is known now. Returns how many moved."""
    incidents = stored_columns(INCIDENTS, Incident.objects.filter(_UNSORTED | _GUESSED, depot=batch.depot))
    guesses = depot_sorter(batch.depot).guess([stored["note"] for stored in incidents])
    moves = []
    for stored, guess in zip(incidents, guesses, strict=True):
        pk = guess if guess and _carries(batch, stored, guess) else unsorted_type(batch)
        if pk != stored["equipment_id"]:
            moves.append((stored, {"equipment_id": pk, "equipment_guessed": pk == guess}))
    move(batch, INCIDENTS, moves)
    return len(moves)


def _carries(batch: Batch, incident: Columns, equipment: int) -> bool:
    return batch.lookup.carries(incident["vehicle_id"], equipment, incident["position"])
