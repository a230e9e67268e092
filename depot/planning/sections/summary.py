"""The section "plan": the workshop's load, what is late, and what the plan buys."""

import numpy as np

from depot.planning.intervals.gain import YearlyFailures, gain_of, what_if_curve
from depot.planning.plan import Plan
from depot.planning.scheduling import NO_BOOKING, NO_DAY
from depot.planning.sections.loads import bottleneck_of, day_loads, every_stay, shift_loads
from depot.planning.sections.warnings import plan_warnings
from depot.planning.stored import PlanSummary, Visit
from reliability.storable import plain


def plan_summary(plan: Plan, yearly: YearlyFailures, visits: dict[int, list[Visit]]) -> PlanSummary:
    choice, workshop, planned = plan.choice, plan.workshop, len(plan.risks) > 0
    every = [visit for own in visits.values() for visit in own]
    stays = every_stay(plan)
    shifts = shift_loads(plan, stays, every)
    summary: PlanSummary = {
        "policy": choice.policy,
        "horizon_days": workshop.horizon_days,
        "budget_hours": workshop.hours(choice.budget_minutes) if choice.budget_minutes else None,
        "days": day_loads(plan, stays, every),
        "shifts": shifts,
        "bottleneck": bottleneck_of(shifts),
        "jobs": sum(len(visit["jobs"]) for visit in every),
        "visits": sum(visit["date"] is not None for visit in every),
        "late_jobs": sum(job["late"] for visit in every for job in visit["jobs"]),
        "unplaced_jobs": int((plan.jobs.day == NO_DAY).sum()),
        "hours_missing": np.ceil(round(_minutes_missing(plan) / 6, 6)) / 10,
        "gain": gain_of(yearly, choice, workshop) if planned else None,
        "what_if": what_if_curve(yearly, choice, workshop) if planned else [],
        "warnings": [],
    }
    summary["warnings"] = plan_warnings(plan, summary)
    return plain(summary)


def _minutes_missing(plan: Plan) -> float:
    """Of the jobs that a workshop without limits would do sooner, with the overhead of their visits."""
    problem = plan.work.problem
    jobs = plan.jobs.take(plan.jobs.late & (plan.jobs.booking == NO_BOOKING))
    open_days = np.flatnonzero(plan.workshop.open_days(plan.history.end, problem.days))
    possible = np.append(open_days, problem.days)[np.searchsorted(open_days, jobs.due)]
    jobs = jobs.take((jobs.day > possible) | ((jobs.day == NO_DAY) & (possible < problem.horizon)))
    visits = len(set(zip(problem.tasks.vehicle[jobs.task].tolist(), jobs.day.tolist(), strict=True)))
    return float(problem.tasks.minutes[jobs.task].sum() + visits * problem.visit_minutes)
