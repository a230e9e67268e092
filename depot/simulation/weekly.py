"""The records that a simulated depot leaves under a weekly round."""

from dataclasses import replace

import numpy as np

from depot.simulation import wear
from depot.simulation.world import MODELS, ROUND_HOUR, ROUND_MINUTES, World
from fleet.starter import REGULATION_DAYS
from reliability.history import Action, History, Incidents, ModelFacts, Odometer, Services
from reliability.methods.arrays import Floats, Ints, series_key

METER_HOUR = 23
CAUSES, CAUSE_SHARES = ("wear", "operation", "manufacture", "design"), (0.45, 0.35, 0.12, 0.08)
MISTYPED_SHARE = 1e-4


def simulate_history(
    world: World, rng: np.random.Generator, reading_days: float | None = 14, mileage: bool = True
) -> History:
    """With `reading_days`, the motors wear and are measured that often; with None, all defects are sudden."""
    vehicle, at = _every(world, REGULATION_DAYS, ROUND_HOUR)
    history = History(
        world.start,
        world.end,
        world.vehicles,
        world.types,
        [ModelFacts(index + 1, name, kind) for index, (name, kind) in enumerate(MODELS)],
        incidents=_sudden(wear.without_wear(world) if reading_days else world, rng),
        services=Services.of(vehicle=vehicle, at=at, downtime_minutes=ROUND_MINUTES),
        odometer=_odometer(world, rng) if mileage else Odometer.of(),
    )
    if reading_days:
        history = with_wear(history, world, wear.wear_motors(world, rng), reading_days, rng)
    return replace(history, incidents=with_repairs(history.incidents, world, rng))


def _every(world: World, days: float, hour: int) -> tuple[Ints, Floats]:
    """Each vehicle's turns at that interval, spread over the days."""
    turns = np.arange(int((world.end - world.start) / days) + 1) * days
    offset = np.arange(len(world.vehicles)) % int(days)
    day = np.floor(world.start + offset[:, None] + turns)
    vehicle, turn = np.nonzero((day >= world.first_day[:, None]) & (day < world.end))
    return vehicle, day[vehicle, turn] + hour / 24


def _sudden(world: World, rng: np.random.Generator) -> Incidents:
    defects = world.defects(rng, world.start - REGULATION_DAYS, world.end)
    first_round = world.start + defects.vehicle % REGULATION_DAYS + ROUND_HOUR / 24
    next_round = first_round + np.ceil((defects.arises - first_round) / REGULATION_DAYS) * REGULATION_DAYS
    failure = defects.surfaces < next_round
    at = np.where(failure, defects.surfaces, next_round)
    cause = rng.choice(CAUSES, len(at), p=CAUSE_SHARES)
    log = Incidents.of(
        vehicle=defects.vehicle,
        type=defects.type,
        at=at,
        failure=failure,
        at_inspection=~failure,
        cause=cause,
    )
    return log.take((at >= world.start) & (at < world.end))


def with_wear(
    history: History, world: World, motors: wear.Motors, reading_days: float, rng: np.random.Generator
) -> History:
    worn = motors.take(motors.fails < world.end)
    failures = Incidents.of(
        vehicle=worn.vehicle, type=wear.MOTOR, at=worn.fails, failure=True, replaced=True, cause="wear"
    )
    fittings = Services.of(
        vehicle=motors.vehicle,
        type=wear.MOTOR,
        at=motors.fitted,
        action=Action.REPLACEMENT,
        serial=[f"M-{number + 1:05}" for number in range(len(motors))],
    )
    return replace(
        history,
        parameters=wear.PARAMETERS,
        incidents=Incidents.joined(history.incidents, failures),
        services=Services.joined(history.services, fittings),
        readings=wear.measure(motors, *_every(world, reading_days, ROUND_HOUR), rng),
    )


def with_repairs(log: Incidents, world: World, rng: np.random.Generator) -> Incidents:
    log = log.take(np.argsort(series_key(log.type, log.at), kind="stable"))
    usual_minutes = rng.uniform(50, 130, len(world.types))[log.type]
    repair = np.ceil(
        usual_minutes * np.where(log.failure, 1 + 4 * log.replaced, 0.4) * rng.lognormal(0, 0.6, len(log))
    )
    downtime = repair + np.where(log.failure, np.ceil(rng.lognormal(5, 0.9, len(log))), 0)
    still_open = log.failure & (log.at + downtime / 1440 > world.end)
    return replace(
        log,
        id=np.arange(len(log)) + 1,
        repair_minutes=np.where(still_open, np.nan, repair),
        downtime_minutes=np.where(still_open, np.nan, downtime),
        under_repair=still_open,
    )


def _odometer(world: World, rng: np.random.Generator) -> Odometer:
    vehicle, at = _every(world, 1, METER_HOUR)
    total = np.cumsum(world.daily_km[vehicle] * rng.uniform(0.6, 1.4, len(at)))
    before = np.r_[0, total][np.searchsorted(vehicle, vehicle)]
    km = np.round(total - before + ((world.first_day - world.vehicles.entered) * world.daily_km)[vehicle])
    lost_digit = rng.random(len(km)) < MISTYPED_SHARE
    return Odometer.of(vehicle=vehicle, at=at, odometer_km=np.where(lost_digit, km // 10, km))
