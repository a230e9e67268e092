"""Simulated trials, looked at every month: false differences, and whether the stated duration finds a true one."""

from collections.abc import Iterator

import numpy as np

from depot.benchmarks.tools import Measurement
from depot.simulation.trials import FLEETS, TrialFleet, simulate_trial

GAIN, MONTHS = 0.3, 60


def run(quick: bool) -> Iterator[Measurement]:
    trials = 5 if quick else 200
    for name, fleet in FLEETS.items():
        shown = f"{false_differences(fleet, trials, MONTHS)} of {trials}"
        yield Measurement(f"{name}: no true difference, but one shown within five years", shown, "1 in 10")
        found, months = gains_found(fleet, trials, MONTHS)
        shown = f"{found} of {len(months)}; median {np.median(months) if months else np.nan:.0f} months"
        yield Measurement(f"{name}: a true 30% gain, shown at the stated time", shown, "3 in 4")


def false_differences(fleet: TrialFleet, trials: int, months: int) -> int:
    looks = (simulate_trial(fleet, 0, months, seed).monthly for seed in range(trials))
    return sum(bool(((each.lower > 1) | (each.upper < 1)).any()) for each in looks)


def gains_found(fleet: TrialFleet, trials: int, most_months: int) -> tuple[int, list[int]]:
    """How many show the gain in the very month stated; and those months, where they are within reach."""
    found, stated = 0, []
    for seed in range(trials, 2 * trials):
        trial = simulate_trial(fleet, GAIN, most_months, seed)
        if (months := trial.design.months(GAIN)) and months <= most_months:
            found += bool(trial.monthly.upper[months - 1] < 1)
            stated.append(months)
    return found, stated
