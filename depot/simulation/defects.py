"""What goes wrong in a simulated depot, and what its services make of that."""

from dataclasses import dataclass

import numpy as np

from depot.simulation.world import World
from reliability.history import History, Incidents
from reliability.methods.arrays import Flags, Floats, Ints, Rows, series_key

CAUSES, CAUSE_SHARES = (
    np.array(["wear", "operation", "manufacture", "design"], object),
    (0.45, 0.35, 0.12, 0.08),
)


@dataclass(frozen=True)
class Defects(Rows):
    """One that gives no warning surfaces as it arises, and a harmless one never does."""

    vehicle: Ints
    type: Ints
    arises: Floats
    surfaces: Floats  # unless an inspection finds it first
    missed: Ints  # how many inspections overlook it
    logged: Flags  # if it is found
    cause: Ints


def draw_defects(
    world: World, rng: np.random.Generator, since: float, until: float, copies: int = 1
) -> Defects:
    """Those that arise in a period, in so many copies of the depot."""
    fleet, first = world.fleet, np.clip(world.vehicles.entered, since, until)
    rates = np.array([world.defects_per_day, world.sudden_per_day, world.harmless_per_day])
    counts = rng.poisson(copies * rates * (until - first))
    sort, kind, vehicle = np.unravel_index(np.repeat(np.arange(counts.size), counts.ravel()), counts.shape)
    arises, count = rng.uniform(first[vehicle], until), len(kind)
    delay = world.delay_scale_days[kind] * rng.exponential(size=count) ** (1 / fleet.delay_shape)
    return Defects(
        vehicle=vehicle,
        type=kind,
        arises=arises,
        surfaces=arises + np.choose(sort, [delay, 0, np.inf]),
        missed=rng.geometric(1 - fleet.missed_share, count) - 1
        if fleet.missed_share
        else np.zeros_like(kind),
        logged=rng.random(count) >= fleet.unlogged_share if fleet.unlogged_share else np.ones(count, bool),
        cause=rng.choice(len(CAUSES), count, p=CAUSE_SHARES),
    )


def found_at(history: History, defects: Defects) -> Floats:
    """When the history's services would find each defect, were it not to surface first; inf for never."""
    found = np.full(len(defects), np.inf)
    for type in range(len(history.types)):
        (node, served_at, _), own = history.service_times(type), np.flatnonzero(defects.type == type)
        served, vehicle = history.nodes.vehicle[node], defects.vehicle[own]
        following = np.searchsorted(series_key(served, served_at), series_key(vehicle, defects.arises[own]))
        finder = np.minimum(following + defects.missed[own], len(served))
        same_vehicle = np.append(served, -1)[finder] == vehicle
        found[own] = np.where(same_vehicle, np.append(served_at, np.inf)[finder], np.inf)
    return found


def incidents_under(history: History, defects: Defects, since: float) -> Incidents:
    """The faults and failures that are logged from that day on, under the history's services."""
    found = found_at(history, defects)
    failure, at = defects.surfaces <= found, np.minimum(defects.surfaces, found)
    kept = (at >= since) & (at < history.end) & (failure | defects.logged)
    return Incidents.of(
        vehicle=defects.vehicle[kept],
        type=defects.type[kept],
        at=at[kept],
        failure=failure[kept],
        at_inspection=~failure[kept],
        cause=CAUSES[defects.cause[kept]],
    )
