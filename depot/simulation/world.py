"""The truth behind one simulated depot: a fleet's figures, dealt out to vehicles that differ."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from depot.simulation.fleets import PUBLISHED, Fleet
from reliability.history import TypeFacts, Vehicles
from reliability.methods.arrays import YEAR_DAYS, Floats

# Coefficients of variation of the defect rate: between vehicles, and between the nodes of one vehicle.
VEHICLE_SPREAD, NODE_SPREAD = 0.35, 0.5
DAILY_KM = 170.0
ROUND_HOUR = 9
MODELS = (("T-12", "trolleybus"), ("T-12 low floor", "trolleybus"), ("TB-12", "battery_trolleybus"))


@dataclass(frozen=True)
class World:
    """Rates are by type (row) and vehicle (column); `TrueType` says what each is."""

    fleet: Fleet
    start: float
    end: float
    vehicles: Vehicles
    types: list[TypeFacts]
    use: Floats  # how busy each vehicle is; 1 on average
    daily_km: Floats
    defects_per_day: Floats
    sudden_per_day: Floats
    harmless_per_day: Floats
    delay_days: Floats  # the mean, by type
    round_hour: int = ROUND_HOUR  # when planned work begins

    @property
    def first_day(self) -> Floats:
        return np.maximum(self.vehicles.entered, self.start)

    @property
    def delay_scale_days(self) -> Floats:
        return self.delay_days / math.gamma(1 + 1 / self.fleet.delay_shape)


def demo_workshop(vehicles: int, fleet: Fleet = PUBLISHED) -> dict[str, Any]:
    """A quarter more hours than the round takes, and bays for more than two visits a week."""
    return {
        "labour_hours_per_day": max(
            8, math.ceil(1.25 * vehicles * fleet.round_minutes / 60 / fleet.round_days)
        ),
        "bays": math.ceil(0.4 * vehicles),
        "peak_vehicles": int(0.6 * vehicles),
    }


def make_world(
    vehicles: int,
    years: float,
    end: float,
    rng: np.random.Generator,
    alike: bool = False,
    fleet: Fleet = PUBLISHED,
) -> World:
    """A depot whose records run for `years` up to the day `end`. With `alike`, only use differs."""
    start = end - round(years * YEAR_DAYS)
    entered = np.sort(np.floor(start - rng.uniform(30, 8 * YEAR_DAYS, vehicles)))
    newest = vehicles // 25
    entered[vehicles - newest :] = np.sort(np.floor(rng.uniform(start, (start + end) / 2, newest)))
    use = rng.lognormal(0, fleet.busy_spread, vehicles) if fleet.busy_spread else np.ones(vehicles)
    use /= use.mean()
    factor = np.tile(use, (len(fleet.types), 1))
    if not alike:
        factor *= rng.gamma(VEHICLE_SPREAD**-2, 1, vehicles) * rng.gamma(NODE_SPREAD**-2, 1, factor.shape)
        factor /= factor.mean(axis=1, keepdims=True)
    yearly = np.array([(kind.defects, kind.sudden, kind.harmless) for kind in fleet.types])
    defects, sudden, harmless = yearly.T[:, :, None] / YEAR_DAYS * factor
    return World(
        fleet=fleet,
        start=start,
        end=end,
        vehicles=Vehicles.of(
            id=np.arange(vehicles) + 1,
            number=[str(1001 + index) for index in range(vehicles)],
            entered=entered,
            model=np.arange(vehicles) * len(MODELS) // vehicles,
        ),
        types=[
            TypeFacts(
                id=index + 1,
                code=kind.code,
                name=str(kind.name or kind.code),
                group=kind.group,
                safety_related=kind.group == 1,
                regulation_days=fleet.round_days,
                inspection_minutes=kind.minutes,
                running_in_days=kind.running_in_days,
            )
            for index, kind in enumerate(fleet.types)
        ],
        use=use,
        daily_km=DAILY_KM * use * rng.uniform(0.8, 1.2, vehicles),
        defects_per_day=defects,
        sudden_per_day=sudden,
        harmless_per_day=harmless,
        delay_days=np.array([kind.delay_days for kind in fleet.types], float),
    )
