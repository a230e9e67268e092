"""The work that was waiting when each month ended."""

from collections.abc import Iterator

import numpy as np

from depot.monthly.calendar import Months
from depot.monthly.stored import PackageEntry
from depot.planning.packages.counting import Counter, counters
from depot.planning.shifts import DAY_MINUTES
from reliability.history import History, to_date
from reliability.methods.arrays import series_key


def overdue_packages(history: History, months: Months) -> list[list[PackageEntry]]:
    """For each month. Only mandatory ones: the plan may have replaced any other."""
    found: list[list[PackageEntry]] = [[] for _ in range(len(months))]
    for counter in counters(history):
        if counter.package.mandatory or counter.package.safety_related:
            for month, entry in _overdue(counter, months):
                found[month].append(entry)
    return found


def _overdue(counter: Counter, months: Months) -> Iterator[tuple[int, PackageEntry]]:
    history, package, log = counter.history, counter.package, counter.services
    ends = months.edges[1:]
    vehicle, month = np.nonzero(history.present(ends - 1) & history.has_package(package)[:, None])
    row = np.searchsorted(series_key(log.vehicle, log.at), series_key(vehicle, ends[month])) - 1
    served = np.append(log.vehicle, -1)[row] == vehicle
    since = np.where(served, np.append(log.at, 0)[row], history.vehicles.entered[vehicle])
    reached = counter.due_after(vehicle, np.nan_to_num(since))
    # As in the list of what is due: with no known past, it is overdue one interval after it was entered.
    unknown = ~served & (np.isnan(since) | (reached.day < package.entered))
    due = np.where(unknown, package.entered + counter.interval(vehicle).day, reached.day)
    for index in np.flatnonzero((due < np.minimum(ends, history.end)[month]) & ~reached.guessed):
        pk = int(history.vehicles.id[vehicle[index]])
        yield int(month[index]), PackageEntry(pk, package.code, to_date(due[index]).isoformat())


def open_defects(history: History, months: Months, deferred_ids: list[int]) -> list[list[int]]:
    """Incident ids for each month. A deferred defect that has been closed since has left no date of it."""
    log = history.incidents
    still_open = log.under_repair | np.isin(log.id, deferred_ids)
    closed = np.where(still_open, np.inf, log.at + np.nan_to_num(log.downtime_minutes) / DAY_MINUTES)
    kept = np.minimum(closed, history.vehicles.retired[log.vehicle])
    return [log.id[(log.at < end) & (kept > end)].tolist() for end in months.edges[1:]]
