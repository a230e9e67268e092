"""The intervals as the schedule really keeps them. The stated gain rests on these."""

import numpy as np

from depot.planning.demand.packages import nodes_inspected
from depot.planning.demand.table import NONE
from depot.planning.intervals.cycles import VisitCycles
from depot.planning.plan import Plan
from depot.planning.scheduling import NO_DAY, jobs_of
from reliability.methods.arrays import YEAR_DAYS, Floats


def realised_cycles(plan: Plan) -> VisitCycles:
    """Late work lengthens a node's mean gap. Work that is brought forward earns no credit."""
    risks, cycles = plan.risks, plan.choice.cycles
    spacing = np.maximum(cycles.spacing, _late_gaps(plan))
    stretch = np.minimum.reduceat(spacing, risks.firsts) / np.minimum.reduceat(cycles.spacing, risks.firsts)
    undone = np.add.reduceat(risks.minutes * (1 / cycles.spacing - 1 / spacing), risks.firsts)
    undone += plan.workshop.visit_minutes / cycles.cycle * (1 - 1 / stretch)
    return VisitCycles(cycles.interval, spacing, cycles.cycle * stretch, cycles.minutes - undone)


def _late_gaps(plan: Plan) -> Floats:
    """0 for a node with no late job. One that is due and never finds room counts as seen once a year."""
    days, demand, count = plan.work.problem.days, plan.demand, len(plan.risks)
    jobs = jobs_of(plan.schedule, days)
    own = np.flatnonzero(((demand.risk != NONE) & ~demand.renewal)[jobs.task])
    packages, inspected = nodes_inspected(plan, demand, jobs.task)
    jobs, risk = jobs.take(np.r_[own, packages]), np.r_[demand.risk[jobs.task[own]], inspected]
    due = np.maximum(jobs.due, plan.schedule.costs.first_due[jobs.task])
    delay = np.where(jobs.day == NO_DAY, days, jobs.day) - due
    done = np.bincount(risk, jobs.day != NO_DAY, count)
    gaps = plan.choice.cycles.interval + np.bincount(risk, delay, count) / np.maximum(done, 1)
    return np.where(np.bincount(risk, delay > 0, count), np.where(done, gaps, YEAR_DAYS), 0)
