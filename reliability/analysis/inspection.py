"""What inspection achieves for an equipment type: its delay, service group and reference intervals."""

from typing import NamedTuple

import numpy as np

from reliability.analysis.rates import Rates
from reliability.history import History, Incidents
from reliability.history.tables import Action
from reliability.methods.arrays import YEAR_DAYS, Flags, Floats, series_key
from reliability.methods.delay import fit_delay, longest_interval
from reliability.methods.intervals import REQUIRED_P, floor_interval, optimal_interval, suggest_group
from reliability.methods.rates import Estimate, share

SHORTEST_GAP_DAYS = 1 / 24
# A fault dated this close to a service may be that service's own finding.
LATE_ENTRY_DAYS = 2


class Inspection(NamedTuple):
    """Failures a year at interval τ are rate · `surfacing_share`(τ, delay) · `failure_share`."""

    # Where the gaps came from: "services" or "regulation". With "no_faults" or "no_gaps" there is no delay.
    basis: str
    delay_days: Estimate | None
    delay_incidents: int
    # Of the defects that surface, the share that do so on the line and not at release.
    failure_share: Estimate
    credited_faults: int  # taken as found by an inspection, since the log does not say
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
    gaps, logged, usual_gap = _gaps(history, type, log)
    surfaced, used = log.failure | log.at_release, ~np.isnan(gaps)
    if (used & ~surfaced).any():
        basis = "services" if 2 * logged >= used.sum() else "regulation"
        delay = fit_delay(gaps[used], surfaced[used], confidence)
        failure_share = (
            share(rates.failures, int(surfaced.sum()), confidence) if log.at_release.any() else None
        )
    else:
        # Nothing shows that the faults would still be caught, so the norm must hold for all incidents.
        basis, delay = "no_faults" if surfaced.all() else "no_gaps", None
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
        basis=basis,
        delay_days=delay,
        delay_incidents=int(used.sum()) if delay else 0,
        failure_share=failure_share,
        credited_faults=int((~surfaced & ~log.at_inspection).sum()),
        logged_gap_days=usual_gap,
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


def _gaps(history: History, type: int, log: Incidents) -> tuple[Floats, int, float | None]:
    """Each incident's completed gap between services, or NaN; how many are from the log; the log's median."""
    regulation = history.types[type].regulation_days or np.nan
    node, at, action = history.service_times(type)
    # Several services of one day are one visit.
    first_of_day = np.diff(series_key(node, np.floor(at)), prepend=-np.inf) != 0
    node, at = node[first_of_day], at[first_of_day]
    if not len(node):
        return np.full(len(log), regulation), 0, None
    # A fault logged on a service's day was found by it, whatever the clock said.
    found_at = np.where(log.failure | log.at_release, log.at, np.floor(log.at) - 1e-5)
    following = np.searchsorted(series_key(node, at), series_key(log.node, found_at), side="right")
    lengths = np.diff(at)[np.diff(node) == 0]
    usual = float(np.median(lengths)) if len(lengths) else None
    node, at = np.append(node, -1), np.append(at, np.nan)
    opened, closed = node[following - 1] == log.node, node[following] == log.node
    gaps = np.where(opened & closed, np.maximum(at[following] - at[following - 1], SHORTEST_GAP_DAYS), np.nan)
    # Where a node's service log starts late or never, or has a hole, the regulation stood meanwhile.
    inspected = (action == Action.INSPECTION).any()
    too_long = 2 * np.fmax(regulation, usual if usual and (inspected or np.isnan(regulation)) else 0)
    unlogged_days = np.where(closed, at[following], np.inf) - history.nodes.start[log.node]
    unlogged = np.where(opened, closed & _in_hole(history, log, too_long), unlogged_days > too_long)
    return np.where(unlogged, regulation, gaps), int((opened & closed & ~unlogged).sum()), usual


def _in_hole(history: History, log: Incidents, too_long: float) -> Flags:
    """Whether each incident lies where inspections went on but were not logged.

    That is a long stretch with no service of the vehicle at all, inside which faults were still found.
    """
    everything = history.counted_incidents
    edges = np.r_[-np.inf, history.service_days, np.inf]
    found = ~everything.failure & ~everything.at_release
    days = series_key(everything.vehicle[found], np.floor(everything.at[found]))
    stretch = np.searchsorted(edges, days)
    inside = np.minimum(days - edges[stretch - 1], edges[stretch] - days) > LATE_ENTRY_DAYS
    hole = np.zeros(len(edges), bool)
    hole[stretch[inside]] = True
    hole[1:] &= np.diff(edges) > too_long
    return hole[np.searchsorted(edges, series_key(log.vehicle, np.floor(log.at)))]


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
