"""The records that a simulated depot leaves under its round."""

from dataclasses import replace

import numpy as np

from depot.simulation import wear
from depot.simulation.defects import draw_defects, incidents_under
from depot.simulation.fleets import Fleet
from depot.simulation.rounds import rounds_done
from depot.simulation.world import MODELS, World, make_world
from reliability.history import Action, History, Incidents, ModelFacts, Odometer, Services
from reliability.methods.arrays import Floats, Ints, series_key

METER_HOUR = 23
MISTYPED_SHARE = 1e-4


def simulate(fleet: Fleet, seed: int, end: float = 20_000) -> tuple[World, History]:
    """A depot of the fleet's own size, with incidents and services alone."""
    rng = np.random.default_rng(seed)
    world = make_world(fleet.vehicles, fleet.years, end, rng, fleet=fleet)
    return world, simulate_history(world, rng, reading_days=None, mileage=False)


def simulate_history(
    world: World, rng: np.random.Generator, reading_days: float | None = 14, mileage: bool = True
) -> History:
    """With `reading_days`, the published fleet's motors also wear, and are measured that often."""
    # The depot was at work before its records begin.
    since = world.start - world.fleet.round_days
    defects = draw_defects(wear.without_wear(world) if reading_days else world, rng, since, world.end)
    rounds = rounds_done(world, defects, since, rng)
    models = [ModelFacts(index + 1, name, kind) for index, (name, kind) in enumerate(MODELS)]
    history = History(world.start, world.end, world.vehicles, world.types, models, services=rounds)
    history = replace(
        history,
        incidents=incidents_under(history, defects, world.start),
        services=rounds.take(rounds.at >= world.start),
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
        readings=wear.measure(motors, *_every(world, reading_days, world.round_hour), rng),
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
