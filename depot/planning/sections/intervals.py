"""The section "intervals"."""

import numpy as np

from depot.planning.intervals.choice import regulation_rota
from depot.planning.intervals.gain import Ledger
from depot.planning.plan import Plan
from depot.planning.shapes import Interval, IntervalCurve
from reliability.methods.arrays import YEAR_DAYS
from reliability.methods.delay import surfacing_share
from reliability.methods.intervals import FULL_CYCLE_DAYS
from reliability.results import plain

CURVE_POINTS = 60


def interval_rows(plan: Plan, ledger: Ledger) -> dict[int, Interval]:
    kinds, needs, rota, rows = plan.kinds, plan.needs, plan.choice.rota, {}
    planned, threats = ledger.failures(rota), ledger.threats()
    present = ledger.failures(regulation_rota(needs, plan.workshop))
    for type, result in enumerate(plan.types):
        own, regulation, minutes = needs.type == type, kinds.regulation[type], kinds.minutes[type]
        days, limited_by = _in_force(plan, type)
        if count := int(own.sum()):
            failures = np.array([planned[type], present[type]]) / count
        else:
            failures = threats[type] * surfacing_share([days, min(regulation, 1e9)], kinds.delay[type])
        known = result["rates"]["per_year"] is not None
        visits = np.mean(1 / rota.spacing[own]) if count else 1 / days
        row: Interval = {
            "nodes": count,
            "interval_days": days,
            "shortest_days": rota.interval[own].min() if count else None,
            "longest_days": rota.interval[own].max() if count else None,
            "limited_by": limited_by,
            "norm_held": days <= kinds.norm[type],
            "without_adjusting": days < kinds.floor[type],
            "judged": kinds.delay[type] > 0,
            "regulation_days": regulation,
            "failures_per_year": failures[0] if known else None,
            "regulation_failures_per_year": failures[1] if known else None,
            "hours_per_year": visits * YEAR_DAYS * minutes / 60,
            "regulation_hours_per_year": YEAR_DAYS * minutes / 60 / regulation or None,
            "replacement": plan.replacements[type],
            "curve": _curve(plan, ledger, type, days) if known else None,
        }
        rows[result["id"]] = plain(row)
    return rows


def _in_force(plan: Plan, type: int) -> tuple[float, str]:
    kind, own, choice = plan.kinds.take([type]), plan.needs.type == type, plan.choice
    allowed = kind.limits
    if choice.policy == "regulation" and np.isfinite(kind.regulation[0]):
        return kind.regulation[0], "max_days" if kind.regulation[0] >= kind.max_days[0] else "regulation"
    wanted, otherwise = kind.optimal, "optimum"
    if choice.policy in ("labour", "cost") and own.any():
        # A mean of equal intervals must come out as that interval, to the last digit.
        wanted, otherwise = np.round([1 / np.mean(1 / choice.rota.spacing[own])], 9), choice.policy
        # Nodes that all stand at a limit in whole days are reported at the limit itself.
        limit = {"floor": allowed.shortest, allowed.longest_by[0]: allowed.longest}.get(
            choice.limited_by[own][0]
        )
        if limit is not None and len(set(choice.limited_by[own])) == 1 and abs(wanted[0] - limit[0]) < 1:
            wanted = limit
    return float(np.clip(wanted, allowed.shortest, allowed.longest)[0]), str(
        allowed.name(wanted, otherwise)[0]
    )


def _curve(plan: Plan, ledger: Ledger, type: int, in_force: float) -> IntervalCurve:
    kinds, delay = plan.kinds, plan.types[type]["inspection"]["delay_days"] or {}
    marks = [days for days in (in_force, kinds.regulation[type], kinds.norm[type]) if np.isfinite(days)]
    reach = max(min(2 * max(marks), FULL_CYCLE_DAYS), in_force, 14)
    days = np.unique(np.linspace(1, reach, CURVE_POINTS).round(1))
    failures, lower, upper = (
        ledger.threats(rate)[type] * surfacing_share(days, delay.get(bound) or 0)
        for rate, bound in (("value", "value"), ("lower", "upper"), ("upper", "lower"))
    )
    return {
        "days": days.tolist(),
        "failures_per_year": failures.tolist(),
        "failures_lower": lower.tolist(),
        "failures_upper": upper.tolist(),
        "hours_per_year": (YEAR_DAYS * kinds.minutes[type] / 60 / days).tolist(),
        "p_interval": np.exp(-failures * days / YEAR_DAYS).tolist(),
    }
