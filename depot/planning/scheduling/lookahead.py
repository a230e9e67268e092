"""Which jobs must come forward to today, because the days ahead cannot hold them."""

import math
from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from depot.planning.scheduling.problem import TOLERANCE, Problem, Tasks
from reliability.methods.arrays import Flags, Floats, Ints

VISITS_AHEAD = 6


class Foreseen(NamedTuple):
    turn: int  # 0 for a vehicle's next visit
    vehicle: int
    minutes: float


def crowded_out(problem: Problem, tasks: Tasks, today: int) -> Ints:
    """Rows of `tasks`, most pressing first. Their `due` and `last` are as today's work leaves them."""
    visits, next_jobs, next_day = _foresee(problem, tasks, today)
    vehicles = [visit.vehicle for visit in _overflow(problem, visits, today) if visit.turn == 0]
    rows = np.flatnonzero(next_jobs & np.isin(tasks.vehicle, vehicles) & (tasks.last < today))
    return rows[np.argsort(next_day[rows], kind="stable")]


def _foresee(problem: Problem, tasks: Tasks, today: int) -> tuple[dict[int, list[Foreseen]], Flags, Ints]:
    """The coming visits by day, if room were no object; and the jobs and day of each vehicle's first."""
    visits: dict[int, list[Foreseen]] = defaultdict(list)
    count, turns = len(problem.free), []
    earliest = np.full(count, today + 1)
    for turn in range(VISITS_AHEAD):
        last_day = problem.last_days(tasks.vehicle, tasks.due)
        day = np.full(count, problem.days)
        np.minimum.at(day, tasks.vehicle, last_day)
        day = np.maximum(day, earliest)
        joins = problem.joins(tasks, last_day, day[tasks.vehicle]) & (day < problem.days)[tasks.vehicle]
        turns.append((joins, day[tasks.vehicle]))
        if not joins.any():
            break
        minutes, longest = np.bincount(tasks.vehicle, tasks.minutes * joins, count), np.zeros(count)
        np.maximum.at(longest, tasks.vehicle, tasks.minutes * joins)
        coming = np.flatnonzero(minutes)
        parts = _parts(problem, minutes[coming].astype(float), longest[coming])
        coming, size = np.repeat(coming, parts), np.repeat(minutes[coming] / parts, parts)
        for vehicle, when, work in zip(coming.tolist(), day[coming].tolist(), size.tolist(), strict=True):
            visits[when].append(Foreseen(turn, vehicle, work + problem.visit_minutes))
        tasks = replace(tasks, due=np.where(joins, day[tasks.vehicle] + tasks.interval, tasks.due))
        earliest = day + 1
    return visits, *turns[0]


def _parts(problem: Problem, minutes: Floats, longest_job: Floats) -> Ints:
    """Into how many days a visit must be split."""
    room = problem.minutes.max() - problem.visit_minutes + TOLERANCE
    if math.isinf(room):
        return np.ones(len(minutes), np.int64)
    per_day = np.maximum(room // longest_job, 1) * longest_job
    return np.where(minutes <= room, 1, np.ceil(minutes / per_day - TOLERANCE)).astype(np.int64)


def _overflow(problem: Problem, visits: dict[int, list[Foreseen]], today: int) -> list[Foreseen]:
    """Packs the days from the last one backward. What a day cannot hold is offered to the one before."""
    carried: list[Foreseen] = []
    for day in range(max(visits, default=today), today, -1):
        minutes, intake = float(problem.minutes[day]) + TOLERANCE, float(problem.intake[day])
        # Only a vehicle's next visit can come forward today, so later ones have first call on the room.
        waiting, carried = sorted(carried + visits.get(day, []), key=lambda visit: -visit.turn), []
        for visit in waiting:
            if intake >= 1 and visit.minutes <= minutes:
                minutes, intake = minutes - visit.minutes, intake - 1
            else:
                carried.append(visit)
    return carried
