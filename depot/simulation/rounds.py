"""When a simulated depot really does its round of each vehicle."""

import math
from bisect import bisect_left
from collections.abc import Iterator

import numpy as np

from depot.simulation.defects import Defects
from depot.simulation.world import World
from reliability.history import History, Services

# From a breakdown to the round that it brings forward.
TOWING_DAYS = 2 / 24


def rounds_done(world: World, defects: Defects, since: float, rng: np.random.Generator) -> Services:
    """The vehicles' first turns are spread over the days of one round."""
    fleet = world.fleet
    urgent = defects.take(slice(0))
    if fleet.brought_forward_share:
        urgent = defects.take(rng.random(len(defects)) < fleet.brought_forward_share)
        urgent = urgent.take(np.argsort(urgent.surfaces))
    times = []
    for vehicle, use in enumerate(world.use):
        own = urgent.take((urgent.vehicle == vehicle) & (urgent.surfaces < world.end))
        gaps = _gaps(max(round(fleet.round_days / use), 1), fleet.slip_days, rng)
        times.append(_times(since + vehicle % fleet.round_days, world, gaps, own))
    log = Services.of(
        vehicle=np.repeat(np.arange(len(times)), [len(each) for each in times]),
        at=np.concatenate(times),
        downtime_minutes=fleet.round_minutes,
    )
    return log.take((log.at >= world.vehicles.entered[log.vehicle]) & (log.at < world.end))


def rounds_kept(world: World, history: History, until: float) -> Services:
    """The rounds that follow the history's, each on its day; one that is overdue is done at once."""
    fleet, last = world.fleet, np.full(len(world.vehicles), -np.inf)
    np.maximum.at(last, history.services.vehicle, np.floor(history.services.at))
    turns = np.arange(0, until - history.end, fleet.round_days)
    day = np.maximum(last + fleet.round_days, history.end)[:, None] + turns
    vehicle, turn = np.nonzero(day < until)
    at = day[vehicle, turn] + world.round_hour / 24
    return Services.of(vehicle=vehicle, at=at, downtime_minutes=fleet.round_minutes)


def _gaps(days: int, slip_days: float, rng: np.random.Generator) -> Iterator[int]:
    while True:
        yield days + (rng.geometric(1 / (1 + slip_days)) - 1 if slip_days else 0)


def _times(first_day: float, world: World, gaps: Iterator[int], urgent: Defects) -> list[float]:
    """One vehicle's rounds. An urgent defect that gets as far as a failure brings the next one forward."""
    done: list[float] = []
    due = first_day + world.round_hour / 24

    def advance(until: float) -> None:
        nonlocal due
        while due < until:
            done.append(due)
            due = math.floor(due) + next(gaps) + world.round_hour / 24

    for arises, surfaces, missed in zip(urgent.arises, urgent.surfaces, urgent.missed, strict=True):
        advance(surfaces)
        if len(done) - bisect_left(done, arises) <= missed:
            due = min(due, surfaces + TOWING_DAYS)
    advance(world.end)
    return done
