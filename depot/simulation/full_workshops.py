"""Nearly full workshops, each built around a schedule in which nothing is late."""

from collections import defaultdict
from dataclasses import fields
from datetime import timedelta
from math import ceil

import numpy as np

from depot.planning.scheduling import Problem, Tasks
from depot.planning.scheduling.limits import BAYS, INTAKE, LABOUR, Effort, Limit, load
from depot.planning.shifts import Opening
from depot.simulation.small_cases import MONDAY, TRADES, problem_of

DAYS, TASKS_EACH = 28, 12


def full_workshop(rng: np.random.Generator, vehicles: int, fullness: float, with_shifts: bool) -> Problem:
    """Each vehicle has a hidden weekly or fortnightly slot, and the workshop is cut to what those take.

    Due dates and intervals are up to three days later and longer than the hidden visits, so that they do not
    give the schedule away: work that waits for its due date meets a workshop that is closed or full.
    """
    shifts = ("day", "night") if with_shifts else (None,)
    slots = [(day, shift) for day in range(DAYS) if day % 7 < 5 for shift in shifts]
    visits: dict[tuple[int, str | None], dict[int, list[Effort]]] = {
        slot: defaultdict(list) for slot in slots
    }
    rows = []
    for vehicle in range(vehicles):
        cycle = int(rng.choice([7, 7, 14]))
        first, shift = slots[vehicle % (5 * len(shifts))]
        first += 7 * int(rng.integers(cycle // 7))
        for task in range(TASKS_EACH):
            every = cycle if task < 3 else int(rng.choice([cycle, 14, 28]))
            day = first + cycle * int(rng.integers(every // cycle))
            job = Effort(
                float(rng.choice([5, 10, 15, 30])), 1, rng.choice(TRADES) * with_shifts, rng.random() < 0.7
            )
            rows.append((vehicle, rng.integers(1, 5), *job, day + rng.integers(4), every + rng.integers(3)))
            for when in range(day, DAYS, every):
                visits[when, shift][vehicle].append(job)
    tasks = Tasks.of(
        **dict(zip((column.name for column in fields(Tasks)), zip(*rows, strict=True), strict=False))
    )
    openings = [_cut_to(list(own.values()), *slot, fullness, vehicles) for slot, own in visits.items()]
    return problem_of(tasks, openings, DAYS)


def _cut_to(visits: list[list[Effort]], day: int, shift: str | None, fullness: float, fleet: int) -> Opening:
    used = load(visits, 10)
    room, date = (
        defaultdict(float, {limit: amount / fullness for limit, amount in used.items()}),
        MONDAY + timedelta(day),
    )
    if shift is None:
        return Opening(date, None, labour_minutes=room[LABOUR], intake=ceil(room[INTAKE]))
    skilled = {trade: room[Limit("trade", trade)] for trade in TRADES[1:]}
    spare = (room[LABOUR] - sum(skilled.values())) / len(skilled)
    length = max(10 + sum(job.minutes for job in jobs) for jobs in visits) / fullness
    crews = {trade: max((minutes + spare) / length, 1) for trade, minutes in skilled.items()}
    needed = fleet - ceil(room[INTAKE]) if shift == "day" else 0
    return Opening(
        date, shift, length, room[LABOUR], crews, room[BAYS], np.inf, needed, float(shift == "day")
    )
