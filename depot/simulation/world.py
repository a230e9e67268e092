"""The truth behind a simulated depot.

Rates and return shares are the published ones of the starter catalogue. How vehicles differ, how far
they run and what repairs take are assumptions.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from fleet.starter import REGULATION_DAYS, TYPES
from reliability.history import TypeFacts, Vehicles
from reliability.methods.arrays import YEAR_DAYS, Floats, Ints, Rows
from reliability.methods.delay import delay_for_share

# Coefficients of variation of the defect rate: between vehicles, and between the nodes of one vehicle.
VEHICLE_SPREAD, NODE_SPREAD = 0.35, 0.5
DAILY_KM = 170.0
ROUND_HOUR, ROUND_MINUTES = 9, 210
MODELS = (("T-12", "trolleybus"), ("T-12 low floor", "trolleybus"), ("TB-12", "battery_trolleybus"))


@dataclass(frozen=True)
class Defects(Rows):
    vehicle: Ints
    type: Ints
    arises: Floats
    surfaces: Floats  # unless an inspection comes first
    missed: Ints  # how many inspections overlook it


@dataclass(frozen=True)
class World:
    start: float
    end: float
    vehicles: Vehicles
    types: list[TypeFacts]
    daily_km: Floats
    defects_per_day: Floats  # by type (row) and vehicle (column)
    delay_days: Floats  # the mean, by type
    delay_shape: float = 1  # of a Weibull law; 1 is the exponential one that the product assumes
    miss_share: float = 0  # the chance that an inspection overlooks a defect

    @property
    def first_day(self) -> Floats:
        return np.maximum(self.vehicles.entered, self.start)

    def defects(self, rng: np.random.Generator, since: float, until: float) -> Defects:
        """Those that arise in a period."""
        first = np.clip(self.vehicles.entered, since, until)
        counts = rng.poisson(self.defects_per_day * (until - first))
        kind, vehicle = np.divmod(np.repeat(np.arange(counts.size), counts.ravel()), len(first))
        arises = rng.uniform(first[vehicle], until)
        scale = self.delay_days[kind] / math.gamma(1 + 1 / self.delay_shape)
        delay = scale * rng.exponential(size=len(kind)) ** (1 / self.delay_shape)
        missed = rng.geometric(1 - self.miss_share, len(kind)) - 1 if self.miss_share else np.zeros_like(kind)
        return Defects(vehicle, kind, arises, arises + delay, missed)


def demo_workshop(vehicles: int) -> dict[str, Any]:
    """A quarter more hours than the weekly round takes, and bays for more than two visits a week."""
    return {
        "labour_hours_per_day": max(8, math.ceil(1.25 * vehicles * ROUND_MINUTES / 60 / 7)),
        "bays": math.ceil(0.4 * vehicles),
        "peak_vehicles": int(0.6 * vehicles),
    }


def make_world(
    vehicles: int, years: float, end: float, rng: np.random.Generator, alike: bool = False
) -> World:
    """A fleet whose records run for `years` up to the day `end`. With `alike`, no vehicle differs."""
    start = end - round(years * YEAR_DAYS)
    entered = np.sort(np.floor(start - rng.uniform(30, 8 * YEAR_DAYS, vehicles)))
    newest = vehicles // 25
    entered[vehicles - newest :] = np.sort(np.floor(rng.uniform(start, (start + end) / 2, newest)))
    factor = np.ones((len(TYPES), vehicles))
    if not alike:
        factor *= rng.gamma(VEHICLE_SPREAD**-2, 1, vehicles) * rng.gamma(NODE_SPREAD**-2, 1, factor.shape)
        factor /= factor.mean(axis=1, keepdims=True)
    return World(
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
                name=str(kind.name),
                group=kind.group,
                regulation_days=REGULATION_DAYS,
                running_in_days=kind.running_in_days,
            )
            for index, kind in enumerate(TYPES)
        ],
        daily_km=DAILY_KM * rng.uniform(0.8, 1.2, vehicles),
        defects_per_day=np.array([[kind.rate_per_year] for kind in TYPES]) / YEAR_DAYS * factor,
        delay_days=np.array([delay_for_share(REGULATION_DAYS, kind.return_share) for kind in TYPES]),
    )
