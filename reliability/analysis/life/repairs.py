"""What repairs do to a type: how much they restore, and whether incidents grow more frequent with age."""

from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from reliability.analysis.life.observed import Observed
from reliability.analysis.life.study import curve_of
from reliability.analysis.life.window import COVERED_SHARE
from reliability.methods.life.data import NoEstimate
from reliability.methods.life.fitting import FEWEST_ENDED
from reliability.methods.life.recurrence import Mixing, Restoration, fit_restoration, mixing_of
from reliability.methods.life.trend import Watch, mean_cumulative, power_law_trend

NUMBERED_LIVES, FEWEST_DRAWN = 4, 3


class Repairs(NamedTuple):
    restoration: Restoration | None
    # Why there is none: "few", "all_replaced", "unknown_age", "cannot_tell" or "no_positions".
    reason: str
    repaired_lives: int = 0
    mixing: Mixing | None = None


def repairs_of(observed: Observed, confidence: float) -> Repairs:
    if observed.lives.ended_count < FEWEST_ENDED:
        return Repairs(None, "few")
    repeats, restoration, mixing = observed.repeats(worn=True), None, None
    repaired = int((repeats.lives.ended & (repeats.worn > 0)).sum())
    if repaired >= FEWEST_ENDED:
        reason = "cannot_tell"
        with suppress(NoEstimate):
            restoration = fit_restoration(repeats, confidence)
    elif observed.lives.ended_count - repeats.lives.ended_count >= FEWEST_ENDED:
        reason = "unknown_age"
    else:
        reason = "few" if observed.spells.number.any() else "all_replaced"
    with suppress(NoEstimate):
        if restoration and restoration.incomplete:
            mixing = mixing_of(repeats, 1 - restoration.factor.value)
        else:
            mixing = mixing_of(observed.repeats())
    return Repairs(restoration, "" if restoration else reason, repaired, mixing)


def numbered_lives(observed: Observed, confidence: float) -> list[dict[str, Any]]:
    """P(L) of the first life on record, the second and so on. The last stands for all later ones."""
    number = np.minimum(observed.spells.number[observed.used] + 1, NUMBERED_LIVES)
    groups = {order: observed.lives.take(number == order) for order in range(1, NUMBERED_LIVES + 1)}
    return [
        {"number": order, "ended": int(lives.ended_count), "curve": curve_of(lives, confidence)}
        for order, lives in groups.items()
        if lives.ended_count >= FEWEST_DRAWN
    ]


def trend_of(observed: Observed, confidence: float) -> dict[str, Any] | None:
    """By the vehicles' age, or by the calendar where that is unknown."""
    window, ends = observed.window, observed.spells.take(observed.spells.ended)
    first, last = window.edges
    entered = window.history.vehicles.entered[window.vehicle]
    watched = last > first
    by_age = window.unit == "km" or np.isfinite(entered[watched]).sum() >= COVERED_SHARE * watched.sum()
    zero = 0 * first if window.unit == "km" else entered if by_age else 0 * first + window.history.start
    watched &= ~np.isnan(zero)
    ends = ends.take(watched[ends.node])
    if not len(ends):
        return None
    node, first, last = (watched.cumsum() - 1)[ends.node], (first - zero)[watched], (last - zero)[watched]
    # An incident dated on the first day came some time into it.
    earliest = first + (last - first) * np.where(first > 0, 0, 1e-3)
    watch = Watch(first, last, node, np.clip(ends.end - zero[ends.node], earliest[node], last[node]))
    fit = None
    if len(ends) >= FEWEST_ENDED:
        with suppress(NoEstimate):
            fit = power_law_trend(watch, confidence)
    return {
        "by_age": by_age,
        "incidents": len(ends),
        "cumulative": mean_cumulative(watch, np.linspace(first.min(), last.max(), 60), confidence),
        "fit": fit,
    }
