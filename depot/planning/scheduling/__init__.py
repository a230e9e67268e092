"""Packs recurring jobs into visits, and visits into days. Days are counted from the day of the analysis."""

from depot.planning.scheduling.best import schedule
from depot.planning.scheduling.problem import NO_BOOKING, NO_DAY, Booking, Jobs, Problem, Restart, Tasks

__all__ = ["NO_BOOKING", "NO_DAY", "Booking", "Jobs", "Problem", "Restart", "Tasks", "schedule"]
