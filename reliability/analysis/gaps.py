"""The gaps between an equipment type's services, and where its incidents fall in them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from reliability.analysis.habits import regulation_days
from reliability.history import History, Incidents
from reliability.history.tables import Action
from reliability.methods.arrays import Flags, Floats, Ints, series_key
from reliability.methods.timing import DAY_KINDS, SERVICE_DAY, Watch

SHORTEST_GAP_DAYS = 1 / 24
# A fault dated this close to a service may be that service's own finding.
LATE_ENTRY_DAYS = 2
# Later than so many usual gaps after a logged service, another has probably gone unlogged.
WATCHED_GAPS = 3
WATCH_STEPS = 20
# The share of failures that must have a time before the hours of a service's day are told apart.
TIMED_SHARE = 0.9
_INSTANT_DAYS = 1e-5
_THURSDAY = 3  # day 0 of the analysis' calendar


@dataclass(frozen=True)
class Gaps:
    """A row for each day on which a node was serviced, sorted by node and time. Each begins a gap."""

    history: History
    type: int
    node: Ints
    at: Floats
    inspected: bool  # a log of repairs and replacements alone is no inspection calendar

    @classmethod
    def of(cls, history: History, type: int) -> "Gaps":
        node, at, action = history.service_times(type)
        first_of_day = np.diff(series_key(node, np.floor(at)), prepend=-np.inf) != 0
        inspected = bool((action <= Action.ADJUSTMENT).any())
        return cls(history, type, node[first_of_day], at[first_of_day], inspected)

    @cached_property
    def days(self) -> Floats:
        """The length of each gap; NaN while it is open."""
        return np.where(np.diff(self.node, append=-1) == 0, np.diff(self.at, append=np.nan), np.nan)

    @cached_property
    def usual_days(self) -> float | None:
        completed = self.days[~np.isnan(self.days)]
        return float(np.median(completed)) if len(completed) else None

    @cached_property
    def _regulation_days(self) -> float:
        return regulation_days(self.history, self.type, self.usual_days) or np.nan

    @cached_property
    def _too_long_days(self) -> float:
        regulation, usual = self._regulation_days, self.usual_days
        return 2 * np.fmax(regulation, usual if usual and (self.inspected or np.isnan(regulation)) else 0)

    @cached_property
    def holes(self) -> Flags:
        """Gaps in which inspections went on but were not logged.

        Those hold a long stretch with no service of the vehicle at all, inside which faults were still found.
        """
        history, holes = self.history, np.zeros(len(self.at), bool)
        if not (self.days > self._too_long_days).any():
            return holes
        log, edges = history.counted_incidents, np.r_[-np.inf, history.service_days, np.inf]
        found = ~log.failure & ~log.at_release
        days = series_key(log.vehicle[found], np.floor(log.at[found]))
        stretch = np.searchsorted(edges, days)
        inside = np.minimum(days - edges[stretch - 1], edges[stretch] - days) > LATE_ENTRY_DAYS
        unlogged = np.zeros(len(edges), bool)
        unlogged[stretch[inside]] = True
        unlogged[1:] &= np.diff(edges) > self._too_long_days
        starts = np.searchsorted(edges, series_key(history.nodes.vehicle[self.node], np.floor(self.at)))
        holes[:-1] = np.diff(np.cumsum(unlogged)[starts]) > 0
        return holes & ~np.isnan(self.days)

    def _holding(self, node: Ints, at: Floats, starts: Floats) -> Ints:
        """The gap in which each moment lies; -1 before its node's first service."""
        row = np.searchsorted(series_key(self.node, starts), series_key(node, at), side="right") - 1
        return np.where(np.append(self.node, -1)[row] == node, row, -1)

    def _of_incidents(self, log: Incidents) -> Ints:
        """A fault logged on a service's day was found by it, whatever the clock said."""
        at = np.where(log.failure | log.at_release, log.at, np.floor(log.at) - _INSTANT_DAYS)
        return self._holding(log.node, at, self.at)

    def around(self, log: Incidents) -> tuple[Floats, Flags]:
        """The length of each incident's gap, or NaN; and whether the service log gave it.

        Where a node's service log starts late or never, or has a hole, the regulation stood meanwhile.
        """
        row = self._of_incidents(log)
        days = np.maximum(np.append(self.days, np.nan)[row], SHORTEST_GAP_DAYS)
        first = np.searchsorted(self.node, log.node)
        first_at = np.where(np.append(self.node, -1)[first] == log.node, np.append(self.at, 0)[first], np.inf)
        late_start = first_at - self.history.nodes.start[log.node] > self._too_long_days
        unlogged = np.where(row < 0, late_start, np.append(self.holes, False)[row])
        return np.where(unlogged, self._regulation_days, days), ~unlogged & ~np.isnan(days)

    def found_by_inspection(self, log: Incidents) -> Flags:
        """Faults of which the log says so, or that lie within two days of a service of their node."""
        days, edges = series_key(log.node, np.floor(log.at)), series_key(self.node, np.floor(self.at))
        near = np.searchsorted(edges, days + LATE_ENTRY_DAYS, "right") > np.searchsorted(
            edges, days - LATE_ENTRY_DAYS
        )
        return ~log.failure & ~log.at_release & (log.at_inspection | near)

    @cached_property
    def watched(self) -> Flags:
        """The gaps that the timing of failures is read from. An open one may be a vehicle that has left."""
        return ~np.isnan(self.days) & ~self.holes & self.inspected

    def finds(self, log: Incidents) -> int:
        """The faults that inspections found in the gaps watched."""
        return int(
            (np.append(self.watched, False)[self._of_incidents(log)] & self.found_by_inspection(log)).sum()
        )

    def watch(self, failures: Incidents) -> Watch | None:
        """Day by day through each gap. None where no gap was completed while a vehicle was running.

        A service's day ends the gap before it, unless services and failures both have times.
        """
        if not self.usual_days or not self.watched.any():
            return None
        running, own = self.history.running, self.history.nodes_of(self.type)
        day, reach = np.floor(self.at).astype(np.int64), int(WATCHED_GAPS * np.ceil(self.usual_days))
        split = (self.at % 1 > 0) & ((failures.at % 1 > 0).sum() >= TIMED_SHARE * len(failures))
        length = np.where(self.watched, np.diff(day, append=0), -1)
        edges = np.unique(np.r_[0, np.geomspace(1, reach + 1, WATCH_STEPS).round()])
        step_of = np.searchsorted(edges, np.arange(reach + 1), "right") - 1
        shape = (own.stop - own.start, DAY_KINDS, len(edges) - 1)

        def tally(row: Ints, since: Ints, amount: Floats | None = None) -> Floats:
            unsplit = (since == length[row]) & ~split.take(row + 1, mode="clip")
            kind = np.where(unsplit, SERVICE_DAY, (day[row] + since + _THURSDAY) % 7)
            cell = ((self.node[row] - own.start) * shape[1] + kind) * shape[2] + step_of[since]
            return np.bincount(cell, amount, np.prod(shape)).reshape(shape).astype(float)

        counts = np.minimum(length, reach) + 1
        row, firsts = np.repeat(np.arange(len(day)), counts), np.cumsum(counts) - counts
        since = np.arange(len(row)) - firsts[row]
        column = np.clip(day[row] + since - running.first_day, -1, running.shares.shape[1] - 1)
        share = running.shares[self.history.nodes.vehicle[self.node][row], column]
        before = np.where(split, running.share_before(self.at), 1)
        opening, closing = np.flatnonzero(counts), np.flatnonzero(self.watched & (length <= reach))
        share[firsts[opening]] = np.maximum(share[firsts[opening]] - before[opening], 0)
        last = firsts[closing] + length[closing]
        share[last] = np.minimum(share[last], before[closing + 1])
        if not share.any():
            return None

        # A repair is often stamped with the time of the failure that called for it.
        starts = np.where(split, self.at + _INSTANT_DAYS, day + 1 - _INSTANT_DAYS)
        failed = self._holding(failures.node, failures.at, starts)
        failed_since = np.floor(failures.at).astype(np.int64) - day[failed]
        seen = (failed >= 0) & self.watched[failed] & (failed_since <= reach)
        seen_failures = tally(failed[seen], failed_since[seen])
        # A vehicle that failed was running, whatever its downtime says.
        exposure = np.maximum(tally(row, since, share), 1e-2 * seen_failures)
        by_day = np.bincount(since, share, reach + 1) + 1e-9
        since_days = np.bincount(step_of, by_day * np.arange(reach + 1)) / np.bincount(step_of, by_day)
        served = float((self.at[split] % 1).mean()) if split.any() else running.mean_time_of_day
        since_days += running.mean_time_of_day - served
        since_days[0] = (1 - served) / 2
        burst_days = max(self.usual_days / 5, 1)
        dispersion = _dispersion(failures.take(seen), seen_failures, exposure, burst_days)
        return Watch(exposure, seen_failures, since_days, self.usual_days, dispersion)


def _dispersion(failures: Incidents, counts: Floats, exposure_days: Floats, burst_days: float) -> float:
    """The variance of a count over its mean, from how many more failures follow closely than by chance."""
    keys = series_key(failures.node, failures.at)
    pairs = (np.searchsorted(keys, keys + burst_days, "right") - np.arange(len(keys)) - 1).sum()
    count, days = counts.sum(axis=(1, 2)), exposure_days.sum(axis=(1, 2))
    by_chance = (count * (count - 1) * burst_days / np.maximum(days, 2 * burst_days)).sum()
    return float(1 + 2 * max(pairs - by_chance, 0) / max(len(keys), 1))
