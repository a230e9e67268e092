"""A written regime for the simulated depot, with the services that it has left in the log."""

from dataclasses import replace

import numpy as np

from depot.simulation.texts import PACKAGE_CODES, PACKAGE_NAMES
from depot.simulation.world import World
from reliability.history import Action, History, Services
from reliability.history.tables import PackageFacts

FIRST, SECOND, TEST = range(3)
ROUNDS_TO_A_SECOND = 13
# Assumed: what the second service adds to the round, and the yearly test.
SECOND_EXTRA_MINUTES, TEST_MINUTES = 120, 90


def with_regime(history: History, world: World) -> History:
    """The round is the habit TO-1, and every thirteenth the mandatory TO-2. The test finds nothing."""
    log, packages = history.services, _packages(history, world)
    package = np.where((log.type < 0) & (log.action == Action.INSPECTION), FIRST, -1)
    since = history.end - ROUNDS_TO_A_SECOND * world.fleet.round_days
    for vehicle in range(len(history.vehicles)):
        rounds = np.flatnonzero((log.vehicle == vehicle) & (package == FIRST))
        rounds = rounds[np.argsort(-log.at[rounds])]
        # The newest lies anywhere within its interval, so that the fleet falls due evenly.
        newest = vehicle % max(int(np.count_nonzero(log.at[rounds] >= since)), 1)
        package[rounds[newest::ROUNDS_TO_A_SECOND]] = SECOND
    services = Services.joined(replace(log, package=package), _tests(history, world))
    return replace(history, packages=packages, services=services)


def _packages(history: History, world: World) -> list[PackageFacts]:
    days, everything = round(world.fleet.round_days), tuple(range(len(history.types)))
    first, second, test = (
        PackageFacts(pk, str(code), str(name))
        for pk, code, name in zip((1, 2, 3), PACKAGE_CODES, PACKAGE_NAMES, strict=True)
    )
    first, second = replace(first, types=everything), replace(second, types=everything)
    minutes = sum(kind.minutes for kind in history.types) + SECOND_EXTRA_MINUTES
    return [
        replace(first, every_days=days, every_km=3000, mandatory=False),
        replace(
            second, every_days=ROUNDS_TO_A_SECOND * days, every_km=20_000, includes=(FIRST,), minutes=minutes
        ),
        replace(test, every_days=365, fixed_dates=True, safety_related=True, minutes=TEST_MINUTES),
    ]


def _tests(history: History, world: World) -> Services:
    """On each anniversary of a vehicle's entry into service, the last before the log included."""
    entered = history.vehicles.entered.astype(np.int64).astype("datetime64[D]")
    month = entered.astype("datetime64[M]")
    years = np.arange(1, (history.end - history.vehicles.entered.min()) // 365 + 1, dtype=np.int64)
    days = ((month[:, None] + 12 * years) + (entered - month)[:, None]).astype(float)
    vehicle, year = np.nonzero((days >= min(world.start, history.end - 366)) & (days < history.end))
    return Services.of(vehicle=vehicle, at=days[vehicle, year] + world.round_hour / 24, package=TEST)
