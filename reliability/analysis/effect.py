"""What inspection does to an equipment type's failures, as far as its records show."""

from typing import NamedTuple

import numpy as np

from reliability.analysis.gaps import Gaps
from reliability.analysis.habits import regulation_days
from reliability.analysis.rates import Rates
from reliability.history import History
from reliability.methods.curves import Curve
from reliability.methods.delay import delay_for_share
from reliability.methods.intervals import ASSUMED_FAULTS_PER_FAILURE
from reliability.methods.rates import Estimate
from reliability.methods.timing import Picture, fit_timing

# Where the split of incidents is assumed, the delay is taken to be known within this factor.
ASSUMED_DELAY_FACTOR = 2


class Effect(NamedTuple):
    """At interval τ, a node's failures are its incidents · `return_share` · `curve`(τ)."""

    evidence: str  # shown, none, unknown or assumed
    # Where the curve is from: "timing", "textbook", or "nothing", which leaves it flat.
    source: str
    curve: Curve
    return_share: float
    preventable_share: Estimate | None = None
    delay_days: Estimate | None = None
    running_in: bool = False
    timed_failures: int = 0
    # Of the incidents, the faults that inspections found; and of the real defects found, those logged.
    found_share: float = 0
    logged_share: float = 1
    picture: Picture | None = None


def effect_of(
    history: History, gaps: Gaps, rates: Rates, textbook_delay: Estimate | None, mostly_dated: bool
) -> Effect:
    """With `mostly_dated`, the service log covers most of the type's incidents."""
    log = history.incidents_of(gaps.type)
    # A type that has not failed yet still can.
    return_share = max(rates.failures, 0.5) / max(len(log), 0.5)
    if watch := gaps.watch(log.take(log.failure)):
        finds, failures = gaps.finds(log), int(watch.failures.sum())
        timing = fit_timing(watch, finds, history.confidence)
        if mostly_dated or timing.evidence != "unknown":
            return Effect(
                evidence=timing.evidence,
                source="timing",
                curve=timing.curve,
                return_share=return_share,
                preventable_share=timing.preventable_share if failures else None,
                delay_days=timing.delay_days if timing.evidence == "shown" else None,
                running_in=timing.running_in,
                timed_failures=failures,
                found_share=float(gaps.found_by_inspection(log).sum() / max(len(log), 1)),
                logged_share=float(np.clip(finds / max(timing.finds_per_failure * failures, 1e-9), 0, 1)),
                picture=timing.picture if failures else None,
            )
    return _without_dates(history, gaps, rates, textbook_delay, return_share)


def _without_dates(
    history: History, gaps: Gaps, rates: Rates, delay: Estimate | None, return_share: float
) -> Effect:
    """The textbook curve prices a longer interval. A shorter one earns only if a planner assumes so."""
    gap_days = regulation_days(history, gaps.type, gaps.usual_days) or gaps.usual_days
    assumed = history.assume_inspection_works and rates.failures > 0
    if gap_days and assumed and not delay:
        typical = delay_for_share(gap_days, 1 / (1 + ASSUMED_FAULTS_PER_FAILURE))
        delay = Estimate(typical, typical / ASSUMED_DELAY_FACTOR, typical * ASSUMED_DELAY_FACTOR)
    if not (gap_days and delay):
        return Effect("unknown", "nothing", Curve.flat(), return_share)
    curve = Curve.textbook(delay, gap_days, history.confidence, from_days=0 if assumed else gap_days)
    if assumed:
        return Effect("assumed", "textbook", curve, return_share, Estimate(1.0, 1.0, 1.0), delay)
    return Effect("unknown", "textbook", curve, return_share)
