"""Which equipment types a depot's notes call for, where its catalogue lacks them."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence

from fleet.records.names import names_nothing
from fleet.sorting.mentions import Mentions
from fleet.sorting.phrases import like_phrases, phrase_of

# How many of the notes a new type must hold.
LEAST_NOTES, LEAST_SHARE = 2, 0.01
# Model-made. They are matched against the notes, so they do not follow the reader's language.
USUAL_TYPES = (
    "Engine, Transmission, Gearbox, Clutch, Brakes, Steering, Suspension, Tyres, Tires, Hydraulics, Hoses, "
    "Radiator, Fuel, Exhaust, Alternator, Battery, Compressor, Traction motor, Pantograph, Doors, Ramp, "
    "Air conditioning, Heaters, Lights, Wipers, Horn, Mirrors, Windows, Seats, "
    "Двигатель, Тяговый двигатель, КПП, Сцепление, Редуктор, Тормоза, Рулевое, Подвеска, Колёса, Гидравлика, "
    "Радиатор, Генератор, Аккумулятор, Компрессор, Токоприёмник, Штанги, Контактор, Контроллер, Двери, "
    "Кондиционер, Отопление, Освещение, Фары, Стеклоочиститель, Зеркала, Сиденья"
)
_NAMES = USUAL_TYPES.split(", ")
_NO_EQUIPMENT = re.compile(
    "others?|misc(ellaneous)?|unknown|breakdown|no (trouble|fault|defect|problem)s?( found)?|n[tfd]f|"
    "проч[еи]е|разное|другое|неизвестно|(неисправность )?не (подтвердил[ао]сь|обнаружен[ао])"
)


def is_no_equipment(name: str) -> bool:
    """Whether a type of this name, such as “Other”, has nothing to inspect. The words are model-made."""
    return bool(_NO_EQUIPMENT.fullmatch(phrase_of(name)))


def usual_types_in(phrases: Mapping[str, int]) -> list[tuple[str, int]]:
    """The usual types that these phrases often name, each with its count of notes, commonest first."""
    mentions, notes = _mentions_of(_NAMES), Counter[str]()
    for phrase, count in phrases.items():
        if phrase and (place := mentions.type_in(phrase)) is not None:
            notes[_NAMES[place]] += count
    return [(name, count) for name, count in notes.most_common() if count >= _least(phrases)]


def first_catalogue(notes: Sequence[str]) -> list[str]:
    """The usual types that are often named, and a type for each common group of notes that names none."""
    notes = [note for note in notes if not names_nothing(note)]
    spelling = {phrase_of(note): note for note, _count in reversed(Counter(notes).most_common())}
    counts = Counter(filter(None, map(phrase_of, notes)))
    names = [name for name, _count in usual_types_in(counts)]
    mentions, least = _mentions_of(names), _least(counts)
    return names + [
        spelling[group[0]]
        for group in like_phrases(counts)
        if sum(counts[phrase] for phrase in group) >= least
        and all(mentions.type_in(phrase) is None for phrase in group)
    ]


def _mentions_of(names: Sequence[str]) -> Mentions:
    return Mentions((phrase_of(name), place) for place, name in enumerate(names))


def _least(phrases: Mapping[str, int]) -> float:
    return max(LEAST_NOTES, LEAST_SHARE * sum(phrases.values()))
