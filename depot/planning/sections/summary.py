"""The section "plan": the workshop's load, what is late, and what the plan buys."""

from collections import defaultdict

import numpy as np

from depot.planning.intervals.gain import YearlyFailures, gain_of, what_if_curve
from depot.planning.plan import Plan
from depot.planning.scheduling import NO_BOOKING, NO_DAY
from depot.planning.sections.labels import iso
from depot.planning.sections.warnings import plan_warnings
from depot.planning.stored import DayLoad, PlanSummary, Visit
from reliability.storable import plain


def plan_summary(
    plan: Plan, yearly: YearlyFailures, visits: dict[int, list[Visit]], closed_today: dict[int, float]
) -> PlanSummary:
    choice, workshop, planned = plan.choice, plan.workshop, len(plan.risks) > 0
    every = [visit for own in visits.values() for visit in own]
    summary: PlanSummary = {
        "policy": choice.policy,
        "horizon_days": workshop.horizon_days,
        "budget_hours": workshop.hours(choice.budget_minutes) if choice.budget_minutes else None,
        "days": _loads(plan, visits, closed_today),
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


def _loads(plan: Plan, visits: dict[int, list[Visit]], closed_today: dict[int, float]) -> list[DayLoad]:
    workshop, today = plan.workshop, plan.history.end
    by_date: dict[str | None, list[tuple[int, Visit]]] = defaultdict(list)
    for vehicle, own in visits.items():
        for visit in own:
            by_date[visit["date"]].append((vehicle, visit))

    def load(day: int, is_open: bool) -> DayLoad:
        booked, closed, intake = by_date[iso(today + day)], {} if day else closed_today, plan.work.intake[day]
        return {
            "date": iso(today + day),
            "open": is_open,
            "minutes": sum(visit["minutes"] for _, visit in booked) + sum(closed.values()),
            "capacity_minutes": workshop.minutes_per_day if is_open else 0,
            "vehicles": len({vehicle for vehicle, _ in booked} | closed.keys()),
            "capacity_vehicles": int(intake) if np.isfinite(intake) else None,
            "jobs": sum(len(visit["jobs"]) for _, visit in booked),
            "late_jobs": sum(job["late"] for _, visit in booked for job in visit["jobs"]),
        }

    return [load(*day) for day in enumerate(workshop.open_days(today, workshop.horizon_days).tolist())]


def _minutes_missing(plan: Plan) -> float:
    """Of the jobs that a workshop without limits would do sooner, with the overhead of their visits."""
    problem = plan.work.problem
    jobs = plan.jobs.take(plan.jobs.late & (plan.jobs.booking == NO_BOOKING))
    open_days = np.flatnonzero(plan.workshop.open_days(plan.history.end, problem.days))
    possible = np.append(open_days, problem.days)[np.searchsorted(open_days, jobs.due)]
    jobs = jobs.take((jobs.day > possible) | ((jobs.day == NO_DAY) & (possible < problem.horizon)))
    visits = len(set(zip(problem.tasks.vehicle[jobs.task].tolist(), jobs.day.tolist(), strict=True)))
    return float(problem.tasks.minutes[jobs.task].sum() + visits * problem.visit_minutes)
