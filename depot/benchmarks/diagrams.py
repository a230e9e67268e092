"""Large block diagrams and fleets, checked against SciPy's binomial law."""

import json
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from scipy.stats import binom

from depot.benchmarks.tools import Measurement, seconds
from fleet.models import Depot
from reliability.methods.availability.voting import peak_chance, smallest_fleet
from reliability.studies.blocks import MOST_BLOCKS, Block, read_diagram
from reliability.studies.diagram import Diagram
from reliability.studies.facts import Facts

AIM = "under 1,000 ms"


def run(quick: bool) -> Iterator[Measurement]:
    blocks, vehicles = (100, 300) if quick else (1000, 3000)
    most, needed, rng = 200 if quick else MOST_BLOCKS - 1, 2 * vehicles // 3, np.random.default_rng(1)
    diagrams: dict[str, Block] = {
        f"{blocks:,} blocks in series": {"series": [_block(0.999)] * blocks},
        f"{blocks // 2:,} of {blocks:,} blocks": {"k": blocks // 2, "of": [_block(0.5)] * blocks},
        f"{blocks:,} blocks, nested at random": _nested(rng, blocks),
        f"{needed:,} of {vehicles:,} alike": {"k": needed, "n": vehicles, "each": _block(0.67)},
        f"{most // 2:,} of {most:,} blocks": {"k": most // 2, "of": [_block(0.5)] * most},
    }
    for name, diagram in diagrams.items():
        yield _timed(f"{name}: read, checked and evaluated", partial(_availability, json.dumps(diagram)))
    counts, availability = np.array([vehicles // 3] * 3), np.array([0.62, 0.67, 0.72])
    yield _timed(
        f"{needed:,} of {vehicles:,} vehicles of three models: the smallest fleet",
        partial(smallest_fleet, needed, 0.99, counts, availability),
    )
    listed = {"k": blocks // 2, "of": [_block(0.5)] * blocks}
    errors = (
        _availability(json.dumps(listed)) - binom.sf(blocks // 2 - 1, blocks, 0.5),
        peak_chance(needed, counts, np.full(3, 0.67)) - binom.sf(needed - 1, vehicles, 0.67),
    )
    yield Measurement("Largest difference from SciPy", f"{max(map(abs, errors)):.0e}", "under 1e-9")


def _timed(name: str, work: Any) -> Measurement:
    return Measurement(name, f"{seconds(work, repeats=3) * 1000:,.1f} ms", AIM)


def _availability(text: str) -> float:
    return Diagram(read_diagram(text), lambda: Facts(Depot(), None)).whole.up


def _block(availability: float) -> Block:
    return {"availability": availability, "mean_repair_hours": 2}


def _nested(rng: np.random.Generator, size: int) -> Block:
    if size == 1:
        return _block(rng.uniform(0.8, 1))
    count = int(rng.integers(2, min(size, 5) + 1))
    sizes = 1 + rng.multinomial(size - count, np.ones(count) / count)
    return {"k": int(rng.integers(1, count + 1)), "of": [_nested(rng, int(part)) for part in sizes]}
