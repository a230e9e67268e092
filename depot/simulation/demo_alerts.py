"""The demo's fault codes. They are drawn after its incidents, and change nothing that happened."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime, timedelta

import numpy as np

from depot.simulation.alerts import Alerts, Sensor, code_names, echo_alerts, idle_alerts, repeated
from depot.simulation.texts import ALERT_TEXTS
from depot.simulation.world import World
from fleet.records import Row
from reliability.history import History
from reliability.methods.arrays import YEAR_DAYS

MEAN_LEAD_DAYS = {"MC": 4.0, "VR": 5.0, "DOOR": 2.5}
# Of the vehicles, those on which each sensor's code came on last night.
WARNED_SHARE = 0.015


def demo_sensors() -> tuple[Sensor, ...]:
    return (
        Sensor("1208:3", "MC", 0.6, 0.4, str(ALERT_TEXTS["MC"])),
        Sensor("168:2", "VR", 0.6, 0.3, str(ALERT_TEXTS["VR"])),
        Sensor("3412:7", "DOOR", 0.5, 1.5, str(ALERT_TEXTS["DOOR"])),
    )


def demo_alerts(history: History, world: World, rng: np.random.Generator) -> Iterator[Row]:
    """Those of the last year, oldest first."""
    types = {facts.code: type for type, facts in enumerate(history.types)}
    sensors = tuple(sensor for sensor in demo_sensors() if sensor.equipment in types)
    world = replace(world, start=max(world.start, world.end - round(YEAR_DAYS)))
    failures = history.incidents.take(history.incidents.failure & (history.incidents.at > world.start))
    parts = [idle_alerts(world, sensors, rng, world.end), echo_alerts(sensors, failures.vehicle, failures.at)]
    for code, sensor in enumerate(sensors):
        own = failures.take(
            (failures.type == types[sensor.equipment]) & (rng.random(len(failures)) < sensor.sensed_share)
        )
        lead = rng.gamma(6, MEAN_LEAD_DAYS[sensor.equipment] / 6, len(own))
        parts.append(repeated(Alerts.of(vehicle=own.vehicle, at=own.at - lead, code=code), own.at))
        warned = np.flatnonzero(rng.random(len(history.vehicles)) < WARNED_SHARE)
        parts.append(Alerts.of(vehicle=warned, at=world.end - rng.uniform(0.1, 0.4, len(warned)), code=code))
    alerts, names = Alerts.joined(*parts), code_names(sensors)
    alerts = alerts.take((alerts.at >= world.first_day[alerts.vehicle]) & (alerts.at < world.end))
    alerts = alerts.take(np.argsort(alerts.at))
    for code, vehicle, at in zip(alerts.code.tolist(), alerts.vehicle, alerts.at.tolist(), strict=True):
        yield {
            "vehicle": history.vehicles.number[vehicle],
            "code": names[code],
            "date": datetime(1970, 1, 1) + timedelta(at),
            "text": sensors[code].text if code < len(sensors) else "",
        }
