"""An equipment type's service group, its reference intervals, and what inspection does for it."""

from typing import NamedTuple

import numpy as np

from reliability.analysis.effect import Effect, effect_of
from reliability.analysis.gaps import Gaps
from reliability.analysis.rates import Rates
from reliability.history import History
from reliability.methods.arrays import YEAR_DAYS
from reliability.methods.delay import fit_delay, longest_interval
from reliability.methods.intervals import REQUIRED_P, floor_interval, optimal_interval, suggest_group
from reliability.methods.rates import Estimate, share


class Inspection(NamedTuple):
    effect: Effect
    # The textbook curve, on which the norm rests: rate · `surfacing_share`(τ, delay) · `failure_share`.
    # Its gaps came from "services" or "regulation". With "no_faults" or "no_gaps" there is no delay.
    basis: str
    delay_days: Estimate | None
    # Of the defects that surface, the share that do so on the line and not in the depot.
    failure_share: Estimate
    logged_gap_days: float | None  # the median gap in the service log
    td_opt_days: Estimate | None
    split_assumed: bool
    td_norm_days: float | None
    td_floor_days: float
    group: int
    provisional: bool
    suggested_group: int
    suggestion: str
    required_p: float


def inspection_of(history: History, type: int, rates: Rates) -> Inspection:
    facts, log, confidence = history.types[type], history.incidents_of(type), history.confidence
    gaps = Gaps.of(history, type)
    gap_days, logged = gaps.around(log)
    used = ~np.isnan(gap_days)
    # Only the service log can tell that a fault came to light unaided.
    surfaced = log.failure | log.at_release | (logged & ~gaps.found_by_inspection(log))
    mostly_dated = bool(2 * logged.sum() >= used.sum())
    if (used & ~surfaced).any():
        basis = "services" if mostly_dated else "regulation"
        delay = fit_delay(gap_days[used], surfaced[used], confidence)
        unaided = (surfaced & ~log.failure).any()
        failure_share = share(rates.failures, int(surfaced.sum()), confidence) if unaided else None
    else:
        # Nothing shows that the faults would still be caught, so the norm must hold for all incidents.
        basis, delay = "no_faults" if surfaced.all() or used.any() else "no_gaps", None
        failure_share = (
            rates.return_share._replace(upper=1.0) if rates.return_share and rates.faults else None
        )
    failure_share = failure_share or Estimate(1.0, 1.0, 1.0)

    suggested, suggestion = _suggestion(history, type, rates)
    group = facts.group or suggested
    td_norm = None
    if rates.per_year:
        worst_rate = rates.per_year.upper / YEAR_DAYS * failure_share.upper
        td_norm = float(longest_interval(worst_rate, delay.lower if delay else 0, REQUIRED_P[group]))
    return Inspection(
        effect=effect_of(history, gaps, rates, delay, mostly_dated),
        basis=basis,
        delay_days=delay,
        failure_share=failure_share,
        logged_gap_days=gaps.usual_days,
        td_opt_days=optimal_interval(
            rates.faults, rates.failures, rates.exposure_years * YEAR_DAYS, confidence
        ),
        split_assumed=bool(rates.failures and not rates.faults),
        td_norm_days=td_norm,
        td_floor_days=floor_interval(facts.running_in_days),
        group=group,
        provisional=facts.group is None and facts.safety_related is None,
        suggested_group=suggested,
        suggestion=suggestion,
        required_p=REQUIRED_P[group],
    )


def _suggestion(history: History, type: int, rates: Rates) -> tuple[int, str]:
    facts = history.types[type]
    if facts.group == 1 or (facts.group is None and facts.safety_related):
        return 1, "safety"
    log = history.counted_incidents
    timed = log.failure & ~np.isnan(log.downtime_minutes)
    counts = np.bincount(log.type[timed], minlength=len(history.types))
    means = np.bincount(log.type[timed], log.downtime_minutes[timed], len(counts)) / np.maximum(counts, 1)
    long_repairs = bool(counts[type] and means[type] > np.median(means[counts > 0]))
    return_share = rates.return_share.value if rates.return_share else None
    return suggest_group(return_share, long_repairs, history.group_2_share, history.group_4_share)
