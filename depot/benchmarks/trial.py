"""Trials that are looked at every month: false differences, and true ones found in the time stated.

Toronto's log is read from the folder that DEPOT_REFERENCE_DATA names; without it that part is skipped.
"""

import io
import os
from collections.abc import Callable, Iterator
from datetime import date
from functools import partial
from pathlib import Path

import numpy as np
from django.core.management import call_command

from depot.benchmarks.tools import Measurement, scratch_database
from depot.simulation.trials import FLEETS, SimulatedTrial, simulate_trial, trial_on
from depot.trial.design import Design, candidates_of
from fleet.models import Depot
from reliability.history import to_day
from reliability.history.loading import load_history
from reliability.methods.trial import MOST_MONTHS

GAIN, NULL_MONTHS = 0.3, 60
# From a true gain, the months to run and a seed.
Simulate = Callable[[float, int, int], SimulatedTrial]


def run(quick: bool) -> Iterator[Measurement]:
    trials = 5 if quick else 200
    for name, fleet in FLEETS.items():
        yield from _measured(name, partial(simulate_trial, fleet), trials)
    if not quick and (folder := os.environ.get("DEPOT_REFERENCE_DATA")):
        yield from _measured("Toronto 2019", _toronto(Path(folder) / "toronto-trams"), trials)


def _measured(name: str, simulate: Simulate, trials: int) -> Iterator[Measurement]:
    shown = f"{false_differences(simulate, trials, NULL_MONTHS)} of {trials}"
    yield Measurement(f"{name}: no true difference, but one is ever shown", shown, "at most 1 in 10")
    found, months = gains_found(simulate, trials, MOST_MONTHS)
    shown = f"{found} of {len(months)}, at {np.median(months):.0f} months" if months else "never promised"
    yield Measurement(f"{name}: a true 30% gain is shown in the month stated", shown, "3 in 4")


def false_differences(simulate: Simulate, trials: int, months: int) -> int:
    looks = (simulate(0, months, seed).monthly for seed in range(trials))
    return sum(bool(((each.lower > 1) | (each.upper < 1)).any()) for each in looks)


def gains_found(simulate: Simulate, trials: int, most_months: int) -> tuple[int, list[int]]:
    """How many show the gain in the very month stated; and those months, where one was stated."""
    found, stated = 0, []
    for seed in range(trials, 2 * trials):
        trial = simulate(GAIN, most_months, seed)
        if months := trial.design.months(GAIN):
            found += bool((trial.monthly.upper[months - 1 : months] < 1).any())
            stated.append(months)
    return found, stated


def _toronto(folder: Path) -> Simulate:
    """Real failures under drawn arms: paired on 2018, and followed through 2019."""
    with scratch_database():
        depot = Depot.objects.create(code="toronto")
        call = partial(call_command, depot=depot.code, stdout=io.StringIO(), stderr=io.StringIO())
        call("configure", "time_zone=America/Toronto", "records_from=2018-01-01", "as_of=2020-01-01")
        for year in (2018, 2019):
            call(
                *("import", "incidents", str(folder / f"delays-{year}.xlsx"), "--skip-bad"),
                *("--only", "Incident=Mechanical", "--set", "equipment=Mechanical", "--set", "kind=failure"),
                *("--create-missing", "vehicles,equipment"),
            )
        history = load_history(depot)
    start = to_day(date(2019, 1, 1))
    design = Design(candidates_of(history.until(start), GAIN), 0.5)
    return lambda gain, _months, seed: SimulatedTrial(design, trial_on(history, start, design, gain, seed))
