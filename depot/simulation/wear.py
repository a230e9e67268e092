"""Traction motors that wear: each parameter drifts with distance, and the motor fails at a limit."""

from dataclasses import dataclass, replace

import numpy as np

from depot.simulation.world import DAILY_KM, World
from fleet.starter import MOTOR_PARAMETERS, REGULATION_DAYS, TYPES
from reliability.history import ParameterFacts, Readings
from reliability.methods.arrays import YEAR_DAYS, Floats, Ints, Rows, series_key
from reliability.methods.delay import delay_for_share

MOTOR = next(index for index, kind in enumerate(TYPES) if kind.code == "TM")
PARAMETERS = [
    ParameterFacts(index + 1, p.code, MOTOR, p.nominal, p.lower_limit, p.upper_limit)
    for index, p in enumerate(MOTOR_PARAMETERS)
]
# Assumed: the median distance in which each parameter reaches its limit, and its log-normal scatter.
LIMIT_KM, LIMIT_SCATTER = np.array([240_000.0, 420_000.0, 280_000.0]), 0.35
# The error of a reading, as a share of the way from nominal to limit.
READING_ERROR = 0.03


@dataclass(frozen=True)
class Motors(Rows):
    """Each motor's stay on a vehicle, sorted by vehicle and time."""

    vehicle: Ints
    fitted: Floats
    fails: Floats
    limit_days: Floats  # for each parameter (column)


def _limits_km(rng: np.random.Generator) -> Floats:
    return LIMIT_KM * rng.lognormal(0, LIMIT_SCATTER, len(LIMIT_KM))


def wear_motors(world: World, rng: np.random.Generator) -> Motors:
    stays = []
    for vehicle, day in enumerate(world.vehicles.entered):
        while day < world.end:
            limit_days = _limits_km(rng) / world.daily_km[vehicle]
            if day + limit_days.min() > world.start:
                stays.append((vehicle, day, day + limit_days.min(), limit_days))
            day += limit_days.min()
    return Motors(*map(np.array, zip(*stays, strict=True)))


def without_wear(world: World) -> World:
    """Leave room for the wear failures, so that the motor keeps its published rate and return share."""
    rng = np.random.default_rng(0)
    worn = DAILY_KM * YEAR_DAYS / np.mean([_limits_km(rng).min() for _ in range(2000)])
    total, share = TYPES[MOTOR].rate_per_year, TYPES[MOTOR].return_share
    rates, delays = world.defects_per_day.copy(), world.delay_days.copy()
    rates[MOTOR] *= 1 - worn / total
    delays[MOTOR] = delay_for_share(REGULATION_DAYS, (total * share - worn) / (total - worn))
    return replace(world, defects_per_day=rates, delay_days=delays)


def measure(motors: Motors, vehicle: Ints, at: Floats, rng: np.random.Generator) -> Readings:
    """A reading of each parameter at each of those visits."""
    motor = (
        np.searchsorted(series_key(motors.vehicle, motors.fitted), series_key(vehicle, at), side="right") - 1
    )
    worn = (at - motors.fitted[motor])[:, None] / motors.limit_days[motor]
    nominal = np.array([p.nominal for p in PARAMETERS])
    limit = np.array([p.lower_limit if p.upper_limit is None else p.upper_limit for p in PARAMETERS])
    value = nominal + (limit - nominal) * (worn + rng.normal(0, READING_ERROR, worn.shape))
    return Readings.of(
        vehicle=np.repeat(vehicle, len(PARAMETERS)),
        parameter=np.tile(np.arange(len(PARAMETERS)), len(vehicle)),
        at=np.repeat(at, len(PARAMETERS)),
        value=np.column_stack(
            [value[:, index].round(digits) for index, digits in enumerate((1, 0, 4))]
        ).ravel(),
    )
