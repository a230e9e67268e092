"""The episodes of watched codes that nothing has closed yet."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from reliability.analysis.alerts.learning import Verdict
from reliability.analysis.alerts.watches import CHECK, Watch
from reliability.history import History
from reliability.methods.alerts.episodes import Episodes, Events, day_end, echoes
from reliability.methods.alerts.foretelling import LEAD_LEVELS
from reliability.methods.arrays import Flags, Floats

CHECKED_CHANCE = 0.05


class OpenWarning(NamedTuple):
    """An alert names no position, so the warning is of all the vehicle's nodes of the type."""

    watch: Watch
    vehicle: int  # indices into the history
    type: int
    start: float
    chance: float  # of a failure still to come, if nobody looks
    due: float  # the day of its check, from today on

    def reason(self, history: History) -> dict[str, Any]:
        """`reliability.alerts.words` puts it into words."""
        watch, facts = self.watch, history.types[self.type]
        reason = {
            "code": "alert",
            "alert": watch.code,
            "name": facts.name or facts.code,
            "ruled": watch.ruled,
        }
        if not watch.finding or watch.finding.verdict != Verdict.FORETELLS:
            return reason
        evidence = watch.finding.evidence
        return reason | {
            "foretold": evidence.failures_foretold,
            "failures": evidence.failures,
            "found": evidence.faults_found,
            "lead_days": evidence.lead_days,
        }


@dataclass(frozen=True)
class Warnings:
    watches: Sequence[Watch] = ()
    open: Sequence[OpenWarning] = ()
    heard: Flags | None = None  # for each vehicle, whether it sends codes; None: all do

    def checks_per_day(self, history: History) -> Floats:
        """For each node, those to expect of the codes that mostly earn one."""
        expected: defaultdict[int, float] = defaultdict(float)
        for watch in self.watches:
            if watch.ruled or watch.chance >= CHECKED_CHANCE:
                expected[watch.equipment_id] += watch.episodes_per_day
        by_type = np.array([expected[facts.id] for facts in history.types], float)
        # The rates are averages over the whole fleet, its silent vehicles included.
        return by_type[history.nodes.type] * (self.heard is None or self.heard.any())

    def caught_shares(self, history: History) -> Floats:
        """For each node, the share of its failures that checks will now be in time to prevent."""
        shares: defaultdict[int, float] = defaultdict(float)
        for watch in self.watches:
            if watch.chance >= CHECKED_CHANCE:
                shares[watch.equipment_id] = max(shares[watch.equipment_id], watch.caught_share)
        by_node = np.array([shares[facts.id] for facts in history.types], float)[history.nodes.type]
        return by_node if self.heard is None else by_node * self.heard[history.nodes.vehicle]

    def node_chances(self, history: History) -> Floats:
        """For each node. Codes that come together tell of one failure, so the likeliest counts."""
        chances = np.zeros(history.quantities.shape)
        for warning in self.open:
            cell = warning.type, warning.vehicle
            chances[cell] = max(chances[cell], warning.chance / history.quantities[cell])
        return chances[history.nodes.type, history.nodes.vehicle]


def warnings_of(
    history: History, watches: Sequence[Watch], recent: Mapping[str, Episodes], heard: Flags | None = None
) -> Warnings:
    """`recent` must reach back over each watch's window. The warning that is due first comes first."""
    index = {facts.id: type for type, facts in enumerate(history.types)}
    found = [
        warning
        for watch in watches
        if watch.code in recent
        for warning in _still_open(history, watch, index[watch.equipment_id], recent[watch.code])
    ]
    return Warnings(watches, sorted(found, key=lambda warning: (warning.due, -warning.chance)), heard)


def _still_open(history: History, watch: Watch, type: int, episodes: Episodes) -> list[OpenWarning]:
    vehicle = episodes.vehicle
    current = day_end(episodes.last) + watch.window_days > history.end
    carried = history.in_service[vehicle] & (history.quantities[type, vehicle] > 0)
    episodes = episodes.take(current & carried & (episodes.start > _last_attention(history, type)[vehicle]))
    if watch.ruled != CHECK:
        log = history.incidents_of(type)
        log = log.take(log.failure)
        episodes = episodes.take(~echoes(episodes, Events.of(log.vehicle, log.at)))
    # Of a vehicle's several episodes the first sets the date, and the last says how much is still to fear.
    first = episodes.take(np.diff(episodes.vehicle, prepend=-1) != 0)
    last = episodes.take(np.diff(episodes.vehicle, append=-1) != 0)
    due = np.maximum(np.floor(first.start + watch.check_days), history.end)
    columns = (first.vehicle, first.start, _chance_left(watch, last, history.end), due)
    rows = zip(*(column.tolist() for column in columns), strict=True)
    return [OpenWarning(watch, own, type, start, chance, day) for own, start, chance, day in rows]


def _last_attention(history: History, type: int) -> Floats:
    """Each vehicle's last service or incident of the type. With no time, it came after that day's alerts."""
    last, nodes = np.full(len(history.vehicles), -np.inf), history.nodes_of(type)
    log = history.incidents_of(type)
    np.fmax.at(last, history.nodes.vehicle[nodes], day_end(history.last_service[nodes]))
    np.fmax.at(last, log.vehicle, day_end(log.at))
    return last


def _chance_left(watch: Watch, episodes: Episodes, today: float) -> Floats:
    """By Bayes' rule. Checks hide the long leads, so the share to come is half that seen, half even."""
    waited = np.maximum(today - episodes.start, 0)
    to_come = 1 - waited / (day_end(episodes.last) - episodes.start + watch.window_days)
    if watch.finding and (leads := watch.finding.evidence.leads):
        to_come = (to_come + 1 - np.interp(waited, leads, LEAD_LEVELS, left=0)) / 2
    return watch.chance * to_come / (1 - watch.chance * (1 - to_come))
