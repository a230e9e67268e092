"""The section "intervals"."""

from collections import Counter

import numpy as np

from depot.planning.intervals.choice import regulation_cycles
from depot.planning.intervals.gain import YearlyFailures
from depot.planning.plan import Plan
from depot.planning.stored import Bounded, Interval, IntervalCurve
from reliability.history.tables import Texts
from reliability.methods.arrays import YEAR_DAYS, Floats
from reliability.methods.intervals import FULL_CYCLE_DAYS
from reliability.storable import plain

CURVE_POINTS = 60


def interval_rows(plan: Plan, yearly: YearlyFailures) -> dict[int, Interval]:
    """A type's figures are those of its nodes."""
    rules, risks, cycles, rows = plan.rules, plan.risks, plan.choice.cycles, {}
    present = regulation_cycles(risks, plan.workshop).spacing if len(risks) else cycles.spacing
    planned, regulated = (yearly.failures(spacing)[:, 0] for spacing in (cycles.spacing, present))
    for type, result in enumerate(plan.types):
        own, regulation, minutes = risks.type == type, rules.regulation[type], rules.minutes[type]
        regulation = np.median(risks.regulation[own]) if own.any() else regulation
        intervals, count, known = cycles.interval[own], int(own.sum()), result.rates.per_year is not None
        days, limited_by = _in_force(plan, type, intervals, plan.choice.limited_by[own])
        failures = np.array([planned[type], regulated[type]]) / count if count else yearly.rates[type, [0, 0]]
        row: Interval = {
            "nodes": count,
            "interval_days": days,
            "shortest_days": intervals.min() if count else None,
            "longest_days": intervals.max() if count else None,
            "limited_by": limited_by,
            "norm_held": bool((intervals <= risks.norm[own]).all()),
            "nodes_beyond_norm": int((intervals > risks.likely_norm[own]).sum()),
            "without_adjusting": bool((intervals < rules.floor[type]).any()),
            "judged": rules.judged[type],
            "may_stretch": rules.may_stretch[type],
            "regulation_days": regulation,
            "failures_per_year": failures[0] if known else None,
            "regulation_failures_per_year": failures[1] if known else None,
            "hours_per_year": (YEAR_DAYS * minutes / 60 / cycles.spacing[own]).sum() / max(count, 1),
            "regulation_hours_per_year": YEAR_DAYS * minutes / 60 / regulation or None,
            "prevented_per_hour": _prevented_per_hour(plan, yearly, type, present[own][0]) if count else None,
            "replacement": plan.replacements[type],
            "curve": _curve(plan, yearly, type, days) if known and days else None,
        }
        rows[result.id] = plain(row)
    return rows


def _in_force(plan: Plan, type: int, intervals: Floats, limits: Texts) -> tuple[float | None, str | None]:
    """The nodes' harmonic mean, and what sets most of them. With no node, what a first one would get."""
    if len(intervals):
        # A mean of equal intervals must come out as that interval, to the last digit.
        return round(len(intervals) / (1 / intervals).sum(), 9), Counter(limits).most_common(1)[0][0]
    if not plan.history.types[type].inspected:
        return None, None
    rules = plan.rules
    if np.isfinite(rules.regulation[type]):
        return rules.regulation[type], "regulation"
    return min(
        (rules.norm[type], "norm"), (rules.max_days[type], "max_days"), (FULL_CYCLE_DAYS, "full_cycle")
    )


def _prevented_per_hour(plan: Plan, yearly: YearlyFailures, type: int, days: float) -> Bounded | None:
    """By the present inspections, against half as many. The records cannot speak for none at all."""
    if plan.types[type].inspection.effect.evidence == "unknown":
        return None
    now, halved = yearly.of_node(type, np.array([days, 2 * days]))
    return yearly.bounded((halved - now) / (YEAR_DAYS * plan.rules.minutes[type] / 60 / (2 * days)))


def _curve(plan: Plan, yearly: YearlyFailures, type: int, in_force: float) -> IntervalCurve:
    rules = plan.rules
    marks = [days for days in (in_force, rules.regulation[type], rules.norm[type]) if np.isfinite(days)]
    reach = max(min(2 * max(marks), FULL_CYCLE_DAYS), 1.5 * max(marks[:2]), 14)
    days = np.unique(np.linspace(1, reach, CURVE_POINTS).round(1))
    failures = yearly.of_node(type, days)
    lower, upper = yearly.bounds(failures)
    return {
        "days": days.tolist(),
        "failures_per_year": failures[:, 0].tolist(),
        "failures_lower": lower.tolist(),
        "failures_upper": upper.tolist(),
        "hours_per_year": (YEAR_DAYS * rules.minutes[type] / 60 / days).tolist(),
        "p_interval": np.exp(-failures[:, 0] * days / YEAR_DAYS).tolist(),
    }
