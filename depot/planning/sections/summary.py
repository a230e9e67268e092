"""The section "plan": the workshop's load, what is late, and what the plan buys."""

from depot.planning.intervals.gain import YearlyFailures, gain_of, what_if_curve
from depot.planning.plan import Plan
from depot.planning.sections.line_days import line_days, regulation_line_days
from depot.planning.sections.loads import load_summary
from depot.planning.sections.realised import realised_cycles
from depot.planning.sections.warnings import plan_warnings, with_lateness
from depot.planning.stored import Gain, PlanSummary, VehicleLoad
from reliability.storable import plain


def plan_summary(plan: Plan, yearly: YearlyFailures, loads: dict[int, VehicleLoad]) -> PlanSummary:
    choice, workshop, planned = plan.choice, plan.workshop, len(plan.risks) > 0
    summary: PlanSummary = {
        "policy": choice.policy,
        "horizon_days": workshop.horizon_days,
        "budget_hours": workshop.hours(choice.budget_minutes) if choice.budget_minutes else None,
        **load_summary(plan, loads),
        "gain": _gain(plan, yearly) if planned else None,
        "what_if": what_if_curve(yearly, workshop) if planned else [],
        "warnings": [],
    }
    summary["warnings"] = plan_warnings(plan, summary)
    return plain(with_lateness(summary))


def _gain(plan: Plan, yearly: YearlyFailures) -> Gain:
    """With shifts, only a schedule says what the line loses."""
    gain = gain_of(yearly, plan.choice.cycles, realised_cycles(plan), plan.workshop)
    if plan.workshop.shifts:
        gain["vehicle_days"] = line_days(plan.schedule)
        if gain["regulation_vehicle_days"] is not None:
            gain["regulation_vehicle_days"] = regulation_line_days(plan)
    return gain
