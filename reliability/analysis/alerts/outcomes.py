"""What befell each equipment type while the vehicles were sending codes."""

import numpy as np

from reliability.history import History, Incidents
from reliability.methods.alerts.episodes import Events
from reliability.methods.alerts.exposure import Exposure
from reliability.methods.alerts.foretelling import Outcomes
from reliability.methods.alerts.screening import Screen
from reliability.methods.arrays import series_key

# A fault this soon after a service of its node is that service's find.
FIND_DAYS = 2


class Observed:
    def __init__(self, history: History, since: float, until: float) -> None:
        """From the start of one day to the start of another."""
        self._history, self._since, self._until = history, since, until
        days, everyone = np.arange(since, until), np.arange(len(history.vehicles))[:, None]
        serving = (history.vehicle_start[:, None] <= days) & (days < history.vehicle_end[:, None])
        self._present = serving & ~history.idle.holds(everyone, days)
        self.vehicle_days = int(self._present.sum())
        self._log = self._within(history.counted_incidents)
        self.failure_counts = np.bincount(self._log.type[self._log.failure], minlength=len(history.types))

    def _within(self, log: Incidents) -> Incidents:
        return log.take((log.at >= self._since) & (log.at < self._until))

    def screen(self) -> Screen:
        """Its columns are the types' failures, and then their faults."""
        log, types = self._log, len(self._history.types)
        log = log.take(np.argsort(series_key(log.vehicle, log.at)))
        column = log.type + types * ~log.failure
        return Screen(Events(log.vehicle, log.at), column, 2 * types, Exposure(self._since, self._present))

    def outcomes(self, type: int) -> Outcomes:
        log = self._log.take(self._log.type == type)
        failures = Events.of(log.vehicle[log.failure], log.at[log.failure])
        return Outcomes(
            failures,
            *self._looks(type, log.take(~log.failure & ~log.at_release)),
            Exposure(self._since, self._present, failures.at),
        )

    def _looks(self, type: int, faults: Incidents) -> tuple[Events, Events]:
        """Every look, one a day, and those that found a fault. These take the fault's own time."""
        node, at, _action = self._history.service_times(type)
        inside = (at >= self._since) & (at < self._until)
        served = Events.of(self._history.nodes.vehicle[node[inside]], at[inside])
        day = np.floor(faults.at)
        after_service = served.count(faults.vehicle, day - FIND_DAYS, day + 0.9999) > 0
        found = faults.take(faults.at_inspection | after_service)
        finds = _one_a_day(Events.of(found.vehicle, found.at))
        day = np.floor(served.at)
        blank = _one_a_day(served.take(finds.count(served.vehicle, day, day + 0.9999) == 0))
        return Events.of(np.r_[blank.vehicle, finds.vehicle], np.r_[blank.at, finds.at]), finds


def _one_a_day(events: Events) -> Events:
    return events.take(np.diff(series_key(events.vehicle, np.floor(events.at)), prepend=-np.inf) != 0)
