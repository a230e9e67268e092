import subprocess
import sys
from collections import Counter

import numpy as np
import pytest

from fleet.sorting.phrases import like_phrases, phrase_of
from fleet.sorting.sorter import Sorter
from tests.fleet.sorting.excavators import SYSTEMS, taught_and_scored


def groups(*texts):
    return like_phrases(Counter(map(phrase_of, texts)))


@pytest.mark.parametrize(
    "texts",
    [
        ("Br.Pr.Leak", "Break pr leak", "BRAKE PRESSURE LEAK"),
        ("AC NW", "A/C not working", "a.c. n/w"),
        ("Door 2 won't close", "doors wont close."),
        ("Тормоза не держат", "торм. не держит"),
        ("head light out", "Headlight out"),
        ("steering hard 9:15 am", "steerng hard"),
    ],
)
def test_spellings_of_one_thing_make_one_group(texts):
    assert len(groups(*texts)) == len(groups(*texts, texts[0])) == len(groups(*texts, texts[-1])) == 1


@pytest.mark.parametrize(
    "texts",
    [
        ("AC not working", "Accelerator not working"),
        ("light broken", "right broken"),
        ("horn leak", "hose leak"),
        ("Break-down", "brake down"),
        ("code E1015", "code E1016"),
        ("door", "door glass"),
        ("दिल खराब", "दाल खराब"),
    ],
)
def test_other_things_stay_apart(texts):
    assert len(groups(*texts)) == 2


def test_the_commonest_group_comes_first():
    found = groups("horn", "horn", "fan", "wiper", "wipers", "WPR")
    assert found == [["wipers", "wiper", "wpr"], ["horn"], ["fan"]]


NAMES = ["Door", "Door motor", "Heaters and lighting", "Alarm system", "Тормоза", "车门", "Traction motor"]


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("doors", "Door"),
        ("rear door motor burnt", "Door motor"),
        ("no lights in saloon", "Heaters and lighting"),
        ("alarm", "Alarm system"),
        ("скрип тормозов", "Тормоза"),
        ("后车门打不开", "车门"),
        ("motor", None),
        ("door light", None),
        ("air system leak", None),
        ("???", None),
    ],
)
def test_the_catalogue_alone_sorts_what_names_one_type(text, name):
    sorter = Sorter([(name, pk) for pk, name in enumerate(NAMES, 1)], [])
    assert sorter.guess([text]) == [name and NAMES.index(name) + 1]


def test_a_phrase_that_people_disagree_on_is_doubtful():
    sorter = Sorter([], [("air leak", 1), ("Air leak.", 2), *[("noise", 1)] * 9, ("noise", 2)])
    assert sorter.guess(["AIR LEAK", "noise"]) == [None, 1]


def test_letters_are_learnt_in_any_language_and_strange_words_are_no_evidence():
    places = ["спереди", "сзади", "слева", "справа", "на линии", "после мойки"]
    lessons = [
        (f"{word} {place}", pk) for pk, word in [(1, "сход штанги"), (2, "утечка тока")] for place in places
    ]
    guesses = Sorter([], lessons).guess(["опять сход штанг", "большая утечка тока", "разбито зеркало сзади"])
    assert guesses == [1, 2, None]


def test_scikit_learn_is_not_imported_until_it_has_something_to_learn():
    code = (
        "import django, sys; django.setup(); import depot.urls, fleet.importing.loading; "
        "sys.exit('sklearn' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


@pytest.mark.exhaustive
def test_the_excavators_over_twenty_splits(reference_data):
    keys, shares = {name: pk for pk, name in enumerate(SYSTEMS, 1)}, []
    for seed in range(20):
        taught, scored = (
            [(row["OriginalShorttext"], keys[row["system"]]) for row in rows]
            for rows in taught_and_scored(reference_data, seed)
        )
        guesses = Sorter(keys.items(), taught).guess([text for text, _pk in scored])
        right = [guess == pk for guess, (_text, pk) in zip(guesses, scored, strict=True) if guess]
        shares.append((len(right) / len(scored), np.mean(right)))
    print("Sorted, and rightly: least, mean, most", *(f(shares, axis=0) for f in (np.min, np.mean, np.max)))
    assert all(np.mean(shares, axis=0) >= (0.70, 0.88))
