"""The packages that were done, and whether each came in time."""

from dataclasses import dataclass

import numpy as np

from depot.planning.packages.counting import Counter, counters
from reliability.history import History
from reliability.history.tables import Table
from reliability.methods.arrays import Flags, Floats, Ints, series_key


@dataclass(frozen=True)
class PackagesDone(Table):
    """A row for each vehicle, package and day. One that was done within a larger package has none."""

    vehicle: Ints
    package: Ints
    day: Floats
    judged: Flags  # an earlier service, and a limit that can be counted, say when it was due
    on_time: Flags  # judged, and within its tolerance


def packages_done(history: History) -> PackagesDone:
    return PackagesDone.joined(PackagesDone.of(), *map(_done, counters(history)))


def _done(counter: Counter) -> PackagesDone:
    log = counter.services
    days, first = np.unique(series_key(log.vehicle, np.floor(log.at)), return_index=True)
    own = np.isin(days, series_key(log.vehicle, np.floor(log.at))[log.package == counter.index])
    log = log.take(first)
    due = counter.due_after(log.vehicle, np.roll(log.at, 1), counter.package.tolerance_percent / 100)
    judged = (np.diff(log.vehicle, prepend=-1) == 0) & ~due.guessed
    day = np.floor(log.at)
    done = PackagesDone.of(
        vehicle=log.vehicle, package=counter.index, day=day, judged=judged, on_time=judged & (day <= due.day)
    )
    return done.take(own)
