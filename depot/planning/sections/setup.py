"""What in the workshop's settings, shifts and crews keeps work from being planned at all."""

from collections.abc import Iterator
from typing import Any

from depot.planning.plan import Plan
from depot.planning.sections.labels import naming
from depot.planning.shifts import overlapping
from depot.planning.splitting import fits_a_shift

Warnings = Iterator[dict[str, Any]]


def setup_warnings(plan: Plan) -> Warnings:
    workshop, problem, fleet = plan.workshop, plan.work.problem, int(plan.history.in_service.sum())
    if not len(plan.demand):
        return
    if workshop.shifts:
        yield from _shifts(plan, fleet)
    elif workshop.peak_vehicles and workshop.peak_vehicles >= fleet:
        yield {"code": "peak_above_fleet", "peak": workshop.peak_vehicles, "vehicles": fleet}
    if not (problem.day < problem.horizon).any():
        yield {"code": "no_working_day"}
    if problem.openings:
        yield from _jobs(plan)


def _shifts(plan: Plan, fleet: int) -> Warnings:
    shifts = plan.workshop.shifts
    yield from naming("shifts_overlap", (f"{one.code} + {other.code}" for one, other in overlapping(shifts)))
    crowded = (shift.code for shift in shifts if shift.vehicles_needed > fleet)
    yield from naming("shift_above_fleet", crowded, vehicles=fleet)
    if all(shift.vehicles_needed >= fleet for shift in shifts):
        yield {"code": "no_spare_vehicle", "vehicles": fleet}


def _jobs(plan: Plan) -> Warnings:
    workshop, problem, demand = plan.workshop, plan.work.problem, plan.demand
    efforts, crews = problem.tasks.efforts(), {trade for shift in workshop.shifts for trade in shift.crews}
    unfit = {job for job in set(efforts) if not fits_a_shift(job, problem.openings, workshop.visit_minutes)}
    missing = {job.trade for job in unfit if job.trade and workshop.shifts} - crews
    yield from naming("trade_without_crew", sorted(missing))
    tasks = [task for task, job in enumerate(efforts) if job in unfit and job.trade not in missing]
    names = dict.fromkeys(demand.name[task] or plan.types[demand.type[task]].name for task in tasks)
    yield from naming("fits_no_shift" if workshop.shifts else "job_too_long", names)
