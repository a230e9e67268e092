"""One code against one equipment type: are failures more frequent in the days after it?

A depot that acts on a code turns its failures into faults found. So inspections are compared too: those
after the code against the same vehicle's others. Comparing them by time would let any code that
calls for checks prove itself, since checks are where faults come to light.
"""

from typing import NamedTuple

import numpy as np

from reliability.methods.alerts.episodes import (
    WINDOW_DAYS,
    Episodes,
    Events,
    echoes,
    is_untimed,
    surely_after,
    watched_spans,
)
from reliability.methods.alerts.exposure import Exposure
from reliability.methods.alerts.ratio import Tallies, ratio_with_bounds
from reliability.methods.arrays import Floats, Ints

# Each window is tried with and without the faults found.
TESTS_A_PAIR = 2 * len(WINDOW_DAYS)
LEAD_LEVELS = np.linspace(0, 1, 11)


class Outcomes(NamedTuple):
    """What befell one equipment type."""

    failures: Events
    looks: Events
    finds: Events  # the looks that found a fault
    exposure: Exposure


class Evidence(NamedTuple):
    window_days: float
    p_value: float  # with no allowance for the number of tests
    ratio: float
    ratio_lower: float
    ratio_upper: float
    failures: int
    failures_foretold: int
    faults_found: int  # by looks in the window, where those find more than other looks do
    chance: float  # that an episode stands for a failure that would not otherwise come
    leads: list[float]  # days from an episode's start to its failure, at `LEAD_LEVELS`; empty with none

    @property
    def lead_days(self) -> float | None:
        return self.leads[len(self.leads) // 2] if self.leads else None


class _Window(NamedTuple):
    days: float
    failures: Tallies
    finds: Tallies
    foretold: int
    until: Floats

    @property
    def pooled(self) -> Tallies:
        return self.failures.joined(self.finds)


def examine(episodes: Episodes, outcomes: Outcomes, level: float, confidence: float) -> Evidence:
    """Goes by failures alone where their p-value is under `level`, or where the faults found do not help."""
    episodes = episodes.take(~echoes(episodes, outcomes.failures))
    windows = [_window(episodes, outcomes, days) for days in WINDOW_DAYS]
    best = max(windows, key=lambda window: window.failures.strength)
    with_finds = max(windows, key=lambda window: window.pooled.strength)
    tallies = best.failures
    if tallies.p_value > level >= with_finds.pooled.p_value:
        best, tallies = with_finds, with_finds.pooled
    finds_count = best.finds.p_value < 0.05
    excess = best.failures.excess + (best.finds.excess if finds_count else 0)
    return Evidence(
        best.days,
        tallies.p_value,
        *ratio_with_bounds(tallies, confidence),
        failures=len(outcomes.failures),
        failures_foretold=best.foretold,
        faults_found=int(best.finds.hits.sum()) if finds_count else 0,
        chance=float(np.clip(excess / (len(episodes) + 1), 0, 1)),
        leads=_leads(episodes, best.until, outcomes.failures) or _leads(episodes, best.until, outcomes.finds),
    )


def _window(episodes: Episodes, outcomes: Outcomes, days: float) -> _Window:
    """A window runs on past a failure. Else the calm after a repair would count only as time unwatched."""
    vehicle, count = episodes.vehicle, len(outcomes.exposure.total)
    since, until = watched_spans(episodes, days)

    def ever(events: Events) -> Floats:
        return np.bincount(events.vehicle, minlength=count).astype(float)

    def watched(events: Events) -> Floats:
        counts: Ints = events.count(vehicle, since, until)
        return np.bincount(vehicle, counts, count).astype(float)

    of_time = outcomes.exposure.share(vehicle, since, until)
    of_looks = watched(outcomes.looks) / np.maximum(ever(outcomes.looks), 1)
    foretold, bunch = watched(outcomes.failures), _bunch_size(outcomes.failures, outcomes.exposure.days, days)
    return _Window(
        days,
        Tallies.of(ever(outcomes.failures) / bunch, foretold / bunch, of_time),
        Tallies.of(ever(outcomes.finds), watched(outcomes.finds), of_looks),
        int(foretold.sum()),
        until,
    )


def _bunch_size(failures: Events, present_days: Floats, days: float) -> float:
    """Failures that come in runs fall into a window together, and are so much less evidence."""
    if not len(failures):
        return 1.0
    near = failures.count(failures.vehicle, failures.at - days / 2, failures.at + days / 2)
    others = np.bincount(failures.vehicle)[failures.vehicle] - 1
    by_chance = others * days / np.maximum(present_days[failures.vehicle], days)
    return max(float(np.mean(near - by_chance)), 1.0)


def _leads(episodes: Episodes, until: Floats, events: Events) -> list[float]:
    """Where only one of the two has a time of day, the other is taken at noon."""
    at = events.next_after(episodes.vehicle, surely_after(episodes.start))
    at, start = at[at <= until], episodes.start[at <= until]
    leads = at + is_untimed(at) / 2 - start - is_untimed(start) / 2
    return np.quantile(leads, LEAD_LEVELS).round(2).tolist() if len(leads) else []
