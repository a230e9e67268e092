"""The intervals as the schedule really keeps them. The stated gain rests on these."""

import numpy as np

from depot.planning.demand.packages import nodes_inspected
from depot.planning.demand.table import NONE
from depot.planning.intervals.cycles import VisitCycles
from depot.planning.plan import Plan
from depot.planning.scheduling import NO_DAY, Jobs, Schedule, jobs_of
from depot.planning.sections.line_days import SETTLING_DAYS
from reliability.methods.arrays import YEAR_DAYS, Floats

FEWEST_GAPS = 3


def realised_cycles(plan: Plan) -> VisitCycles:
    """Late work lengthens a node's mean gap. Work that is brought forward earns no credit."""
    risks, cycles = plan.risks, plan.choice.cycles
    jobs = jobs_of(plan.schedule, plan.work.problem.days)
    spacing = np.maximum(cycles.spacing, _late_gaps(plan, jobs))
    stretch = np.minimum.reduceat(spacing, risks.firsts) / np.minimum.reduceat(cycles.spacing, risks.firsts)
    undone = np.add.reduceat(risks.minutes * (1 / cycles.spacing - 1 / spacing), risks.firsts)
    undone += plan.workshop.visit_minutes / cycles.cycle * (1 - 1 / stretch)
    seen = _visit_gaps(plan.schedule, jobs)[risks.vehicle[risks.firsts]]
    cycle = np.where(np.isnan(seen), cycles.cycle * stretch, seen)
    return VisitCycles(cycles.interval, spacing, cycle, cycles.minutes - undone)


def _visit_gaps(schedule: Schedule, jobs: Jobs) -> Floats:
    """Each vehicle's mean gap between visits. NaN where the schedule holds too few to show a rhythm."""
    problem, count = schedule.problem, len(schedule.problem.free)
    jobs = jobs.take((jobs.day >= SETTLING_DAYS) & (jobs.day < problem.days))
    vehicle, day = np.divmod(
        np.unique(problem.tasks.vehicle[jobs.task] * problem.days + jobs.day), problem.days
    )
    within = np.diff(vehicle) == 0
    gaps, days = (np.bincount(vehicle[1:], each, count) for each in (within, within * np.diff(day)))
    return np.where(gaps >= FEWEST_GAPS, days / np.maximum(gaps, 1), np.nan)


def _late_gaps(plan: Plan, jobs: Jobs) -> Floats:
    """0 for a node with no late job. One that is due and never finds room counts as seen once a year."""
    days, demand, count = plan.work.problem.days, plan.demand, len(plan.risks)
    own = np.flatnonzero(((demand.risk != NONE) & ~demand.renewal)[jobs.task])
    packages, inspected = nodes_inspected(plan, demand, jobs.task)
    jobs, risk = jobs.take(np.r_[own, packages]), np.r_[demand.risk[jobs.task[own]], inspected]
    due = np.maximum(jobs.due, plan.schedule.costs.first_due[jobs.task])
    delay = np.where(jobs.day == NO_DAY, days, jobs.day) - due
    done = np.bincount(risk, jobs.day != NO_DAY, count)
    gaps = plan.choice.cycles.interval + np.bincount(risk, delay, count) / np.maximum(done, 1)
    return np.where(np.bincount(risk, delay > 0, count), np.where(done, gaps, YEAR_DAYS), 0)
