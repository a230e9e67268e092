"""The vehicle-days a year that visits take from the line in a depot with shifts, counted on schedules."""

from dataclasses import replace

import numpy as np

from depot.planning.demand.sources import work_due
from depot.planning.demand.table import Work
from depot.planning.plan import Plan, situation_of
from depot.planning.scheduling import NO_SLOT, Costs, Schedule, improve, jobs_of, quick_schedule
from depot.planning.workload import workload_of
from reliability.methods.arrays import YEAR_DAYS

# A change of policy catches up in these, which says nothing of a year.
SETTLING_DAYS = 7


def line_days(schedule: Schedule) -> float:
    problem = schedule.problem
    jobs = jobs_of(schedule, problem.days)
    jobs = jobs.take((jobs.slot != NO_SLOT) & (jobs.day >= SETTLING_DAYS))
    visits = set(zip(problem.tasks.vehicle[jobs.task].tolist(), jobs.slot.tolist(), strict=True))
    taken = sum(problem.openings[slot].line_share for _, slot in visits)
    return taken * YEAR_DAYS / (problem.days - SETTLING_DAYS)


def regulation_line_days(plan: Plan) -> float:
    """The regulation's work, given to the same scheduler in the same workshop."""
    if plan.choice.policy == "regulation" or not any(o.line_share for o in plan.work.problem.openings):
        return line_days(plan.schedule)
    workshop = replace(plan.workshop, policy="regulation")
    commitments = replace(plan.commitments, plan_arm=None)
    situation = situation_of(plan.history, plan.types, plan.outlook, workshop, commitments, None)
    schedule = quick_schedule(Costs(workload_of(situation, _kept_up(work_due(situation))).problem))
    if line_days(schedule):
        improve(schedule)
    return line_days(schedule)


def _kept_up(work: Work) -> Work:
    """A depot that has left the regulation is behind with it, which is not the regulation's cost."""
    due, interval = work.demand.due.copy(), work.demand.interval
    behind = (due < 0) & np.isfinite(interval)
    due[behind] %= np.maximum(np.floor(interval[behind]), 1)
    return work._replace(demand=replace(work.demand, due=due))
