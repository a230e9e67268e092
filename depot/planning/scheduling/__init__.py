"""Packs recurring jobs into visits, and visits into shifts."""

from depot.planning.scheduling.cost import Costs
from depot.planning.scheduling.improving import improve
from depot.planning.scheduling.jobs import NO_BOOKING, NO_DAY, NO_SLOT, Jobs, jobs_of
from depot.planning.scheduling.problem import Booking, Cover, Problem, Tasks
from depot.planning.scheduling.quick import quick_schedule
from depot.planning.scheduling.timetables import Schedule

__all__ = [
    "NO_BOOKING",
    "NO_DAY",
    "NO_SLOT",
    "Booking",
    "Costs",
    "Cover",
    "Jobs",
    "Problem",
    "Schedule",
    "Tasks",
    "improve",
    "jobs_of",
    "quick_schedule",
    "solve",
]


def solve(problem: Problem) -> Schedule:
    schedule = quick_schedule(Costs(problem))
    improve(schedule)
    return schedule
