"""The fault codes that a simulated fleet sends: a few that tell of a defect, amid many idle ones."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from depot.simulation.world import World
from reliability.history.tables import Table
from reliability.methods.alerts.episodes import Episodes, episodes_of
from reliability.methods.arrays import YEAR_DAYS, Floats, Ints

IDLE_CODES_EACH = 20
# Of an idle code, on an average vehicle. Some vehicles send it far more often than others.
IDLE_EPISODES_A_YEAR, IDLE_SPREAD = 2.0, 1.0
# A code that is on is sent again about this often.
REPEAT_DAYS = 0.7
ECHOED_SHARE = 0.5


class Sensor(NamedTuple):
    """It sets its code for some of one equipment type's defects, and now and then for none."""

    code: str
    equipment: str
    sensed_share: float
    false_per_year: float
    text: str = ""


@dataclass(frozen=True)
class Alerts(Table):
    code: Ints  # an index into `code_names`
    vehicle: Ints
    at: Floats

    def episodes(self, names: list[str]) -> dict[str, Episodes]:
        own = {name: self.take(self.code == code) for code, name in enumerate(names)}
        return {name: episodes_of(sent.vehicle, sent.at, sent.at) for name, sent in own.items()}


def code_names(sensors: tuple[Sensor, ...]) -> list[str]:
    """The sensors' own codes come first."""
    idle = range(IDLE_CODES_EACH * len(sensors))
    return [sensor.code for sensor in sensors] + [f"{520_000 + 37 * n}:{n % 14 + 1}" for n in idle]


def repeated(first: Alerts, until: Floats) -> Alerts:
    """Each alert, and its repeats up to its own time."""
    count = np.maximum(np.ceil((until - first.at) / REPEAT_DAYS), 0).astype(np.int64)
    turn = np.arange(count.sum()) - np.repeat(np.cumsum(count) - count, count)
    sent = first.take(np.repeat(np.arange(len(first)), count))
    return Alerts(sent.code, sent.vehicle, sent.at + turn * REPEAT_DAYS)


def idle_alerts(world: World, sensors: tuple[Sensor, ...], rng: np.random.Generator, until: float) -> Alerts:
    """All that no defect causes. Busy vehicles send more of it, and every third idle code comes in winter."""
    idle = IDLE_CODES_EACH * len(sensors)
    yearly = np.r_[[sensor.false_per_year for sensor in sensors], np.full(idle, IDLE_EPISODES_A_YEAR)]
    habit = rng.gamma(IDLE_SPREAD**-2, IDLE_SPREAD**2, (len(yearly), len(world.use)))
    counts = rng.poisson(yearly[:, None] * habit * world.use * (until - world.first_day) / YEAR_DAYS)
    code, vehicle = np.divmod(np.repeat(np.arange(counts.size), counts.ravel()), len(world.use))
    at = rng.uniform(world.first_day[vehicle], until)
    wintry = (code >= len(sensors)) & (code % 3 == 0)
    first = Alerts(code, vehicle, at).take(~wintry | (np.cos(2 * np.pi * at / YEAR_DAYS) > 0))
    return repeated(first, first.at + rng.exponential(REPEAT_DAYS, len(first)))


def echo_alerts(sensors: tuple[Sensor, ...], vehicle: Ints, failed_at: Floats) -> Alerts:
    """The first idle code is also set by breakdowns, some minutes before they are logged."""
    echoed = failed_at * 1000 % 1 < ECHOED_SHARE
    return Alerts.of(vehicle=vehicle[echoed], at=failed_at[echoed] - 0.01, code=len(sensors))
