"""The true gain of simulated depots that follow the plan for a year, against its claim and an oracle's."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from scipy.special import stdtrit

from depot.benchmarks.closed_loop.trial import Outcome, Scenario, trial
from depot.benchmarks.tools import Measurement
from depot.simulation import FLEETS
from reliability.methods.arrays import Floats

GAIN, CLAIM, SHARE = "true gain, %", "claimed gain, %", "share of the oracle's gain, %"
SCENARIOS = {name: Scenario(fleet) for name, fleet in FLEETS.items()} | {
    "daily": Scenario(replace(FLEETS["mixed"], vehicles=30), seeds=3, days=56, replan_days=1, limited=True)
}
AIMS = {
    ("published", GAIN): "above 0",
    # Two points under the 46.25 of release 0.1.0, which took the textbook curve on trust.
    ("unlike", GAIN): "at least 44.25",
    ("mixed", SHARE): "at least 90",
    ("failures only", SHARE): "at least 90",
    ("no warning", CLAIM): "under 3",
    ("misleading", CLAIM): "under 3",
    ("thin", GAIN): "at least 0",
}


def run(quick: bool, fleets: Sequence[str] | None = None) -> Iterator[Measurement]:
    for name in fleets or SCENARIOS:
        scenario = SCENARIOS[name]
        if quick:
            small = replace(scenario.fleet, vehicles=6, years=1)
            scenario = scenario._replace(fleet=small, seeds=2, days=14, replan_days=7)
        outcomes = [trial(scenario, seed) for seed in range(1, scenario.seeds + 1)]
        for figure in _figures(outcomes):
            yield Measurement(
                f"{name}: {figure.name}", figure.value, AIMS.get((name, figure.name), figure.aim)
            )


def _figures(outcomes: list[Outcome]) -> Iterator[Measurement]:
    gain, hours, visits, claim, claim_lower, oracle_gain, cautious_gain = np.array(outcomes).T
    yield Measurement(GAIN, _bounded(gain))
    yield Measurement(CLAIM, _bounded(claim))
    yield Measurement("the claim's lower bound, %", _bounded(claim_lower))
    held = f"{(gain >= claim_lower).sum()} of {len(gain)}"
    yield Measurement("runs whose true gain reaches that bound", held, "nine in ten")
    yield Measurement("hours, % of the round's", _bounded(hours), "at most 100")
    yield Measurement("visits, % of the round's", _bounded(visits))
    yield Measurement("the oracle's gain, %", _bounded(oracle_gain))
    for name, best in ((SHARE, oracle_gain), ("share of the cautious oracle's, %", cautious_gain)):
        if best.mean() > 0:
            yield Measurement(name, f"{100 * gain.mean() / best.mean():z.1f}")


def _bounded(values: Floats) -> str:
    """The mean over the seeds, with its 90% bounds."""
    margin = stdtrit(len(values) - 1, 0.95) * values.std(ddof=1) / np.sqrt(len(values))
    mean, lower, upper = (f"{values.mean() + shift:z.1f}" for shift in (0, -margin, margin))
    return f"{mean} ({lower} to {upper})"
