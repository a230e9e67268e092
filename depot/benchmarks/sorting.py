"""Loading simulated notes, hardly two of them alike, and sorting them into equipment types."""

import csv
import random
import sys
import tempfile
import time
from collections.abc import Iterator
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

from depot.benchmarks.tools import USUAL_VEHICLES, Measurement, in_child, peak_megabytes, scratch_database
from fleet.importing.loading import load, open_source
from fleet.importing.options import Options
from fleet.models import Depot
from fleet.records import INCIDENTS
from fleet.sorting.pile import Pile, waiting

TYPES, PARTS_OF_A_TYPE, OTHER_WORDS = 20, 15, 400
SYLLABLES = [consonant + vowel for consonant in "bcdfghklmnprstvw" for vowel in "aeiou"]


def run(quick: bool) -> Iterator[Measurement]:
    taught, count = (600, 2000) if quick else (5000, 100_000)
    with tempfile.TemporaryDirectory(prefix="depot-bench-") as folder, scratch_database() as url:
        rows = _simulated_rows(taught + count)
        for name, part in (("taught", rows[:taught]), ("notes", rows[taught:])):
            with Path(folder, f"{name}.csv").open("w", newline="", encoding="utf-8") as file:
                csv.writer(file).writerows([("vehicle", "date", "kind", "equipment", "note"), *part])
        Depot.objects.create(code="bench")
        found = in_child(url, _measure, folder)
    yield Measurement("A load that does not sort imports scikit-learn", found["eager"], "no")
    name = f"Load and sort {count:,} notes, taught {taught:,}, processor time"
    yield Measurement(name, f"{found['seconds']:.1f} s", "under 30 s")
    yield Measurement("Peak memory", f"{found['megabytes']:,.0f} MB")
    yield Measurement(f"Group the {found['guessed']:,} guesses for the page", f"{found['grouping']:.1f} s")


def _simulated_rows(count: int) -> list[tuple[Any, ...]]:
    """Each note has one of its type's made-up words, at times cut short, among words that all types share."""
    chance = random.Random(1)

    def word() -> str:
        return "".join(chance.choices(SYLLABLES, k=chance.randint(2, 4)))

    parts = [[word() for _ in range(PARTS_OF_A_TYPE)] for _ in range(TYPES)]
    shared, rows = [word() for _ in range(OTHER_WORDS)], []
    for number in range(count):
        kind = chance.randrange(TYPES)
        words = [chance.choice(parts[kind])[: chance.randint(5, 12)], *chance.choices(shared, k=3)]
        chance.shuffle(words)
        at = datetime(2021, 1, 1) + timedelta(minutes=15 * number)
        rows.append((1000 + chance.randrange(USUAL_VEHICLES), at, "fault", f"E{kind}", " ".join(words)))
    return rows


def _measure(folder: str) -> dict[str, Any]:
    depot = Depot.objects.get(code="bench")

    def read(name: str, options: Options) -> None:
        source = open_source(Path(folder, name), INCIDENTS, options)
        assert load(depot, INCIDENTS, [source], "bench").stored

    read("taught.csv", Options(create_missing=["vehicles", "equipment"]))
    eager, started = "sklearn" in sys.modules, time.process_time()
    read("notes.csv", Options(create_missing=["vehicles"], equipment_from="note"))
    loaded = time.process_time()
    Pile(waiting(depot, guessed=True)).groups()
    return {
        "eager": "yes" if eager else "no",
        "seconds": loaded - started,
        "grouping": time.process_time() - loaded,
        "guessed": waiting(depot, guessed=True).count(),
        "megabytes": peak_megabytes(),
    }
