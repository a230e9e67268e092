"""What the packages mean for each node: how often they inspect it, and the labour that they add."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from depot.planning.packages.calendar import PackageDates
from reliability.analysis.habits import OWN_ROUNDS_SHARE, usual_gap
from reliability.history import History
from reliability.history.tables import Table
from reliability.methods.arrays import Flags, Floats, Ints


@dataclass(frozen=True)
class Regime:
    """The packages of a fleet, and the nodes planned for."""

    history: History
    dates: PackageDates
    node: Ints

    @cached_property
    def inspects(self) -> tuple[Ints, Ints]:
        """Pairs of a row of `dates` and a row of `node` that it inspects."""
        history, pairs = self.history, [np.empty((2, 0), np.int64)]
        for index, package in enumerate(history.packages):
            own, row_of = np.flatnonzero(self.dates.package == index), np.full(len(history.vehicles), -1)
            row_of[self.dates.vehicle[own]] = own
            rows = row_of[history.nodes.vehicle[self.node]]
            nodes = np.flatnonzero((rows >= 0) & np.isin(history.nodes.type[self.node], package.types))
            pairs.append(np.array([rows[nodes], nodes]))
        rows, nodes = np.hstack(pairs)
        return rows, nodes

    @cached_property
    def habit(self) -> Flags:
        """The rows that individual intervals may replace. None stands in for safety work, or for a wash."""
        optional = np.array([not (p.mandatory or p.safety_related) for p in self.history.packages], bool)
        return optional[self.dates.package] & np.isin(np.arange(len(self.dates)), self.inspects[0])

    def least(self, values: Floats, among: Flags) -> Floats:
        """For each node, the least value of those rows that inspect it; inf where none does."""
        (rows, nodes), least = self.inspects, np.full(len(self.node), np.inf)
        np.minimum.at(least, nodes, np.where(among, values, np.inf)[rows])
        return least

    def jobs_a_day(self, among: Flags) -> Floats:
        """For each row, if only those are done. A package is not done apart when a larger one is."""
        dates, packages = self.dates, self.history.packages
        days = np.full((len(packages), len(self.history.vehicles)), np.inf)
        days[dates.package[among], dates.vehicle[among]] = dates.interval[among]
        larger = np.full(days.shape, np.inf)
        for index, package in enumerate(packages):
            np.minimum.at(larger, list(package.includes), days[index])
        reset = larger[dates.package, dates.vehicle]
        between = np.where(np.isfinite(reset), reset, dates.interval)
        return among * (np.ceil(between / dates.interval) - np.isfinite(reset)) / between


@dataclass(frozen=True)
class PackageRounds(Table):
    """A row for each node planned for. Days are inf where no package inspects it."""

    mandatory_days: Floats = field(metadata={"blank": np.inf})
    written_days: Floats = field(metadata={"blank": np.inf})  # with the habits
    # A day's package labour beyond what its inspections would take alone, shared among a vehicle's nodes.
    mandatory_minutes: Floats = field(metadata={"blank": 0})
    written_minutes: Floats = field(metadata={"blank": 0})


def package_rounds(regime: Regime, regulation_days: Floats, visit_minutes: float) -> PackageRounds:
    """`regulation_days` is each type's own interval."""
    history, dates, count = regime.history, regime.dates, len(regime.history.vehicles)
    nodes = history.nodes.take(regime.node)
    minutes = np.array([facts.minutes for facts in history.types])[nodes.type]

    def rounds(among: Flags) -> tuple[Floats, Floats]:
        days = regime.least(dates.interval, among)
        labour = np.bincount(dates.vehicle, regime.jobs_a_day(among) * dates.minutes, count)
        # Visits that the nodes' own cycle does not count, such as those of a daily check.
        visits, counted = np.zeros((2, count))
        np.maximum.at(visits, dates.vehicle, among / dates.interval)
        np.maximum.at(counted, nodes.vehicle, 1 / np.minimum(days, regulation_days[nodes.type]))
        extra = labour + visit_minutes * np.maximum(visits - counted, 0)
        return days, extra[nodes.vehicle] / np.bincount(nodes.vehicle)[nodes.vehicle] - minutes / days

    mandatory, written = rounds(~regime.habit), rounds(np.ones(len(dates), bool))
    return PackageRounds(mandatory[0], written[0], mandatory[1], written[1])


def own_regulation(regime: Regime, regulation_days: Floats) -> Floats:
    """Each type's interval apart from the packages. The gap between package services is not one."""
    history, own = regime.history, regulation_days.copy()
    written = regime.least(regime.dates.interval, np.ones(len(regime.dates), bool))
    types = history.nodes.type[regime.node]
    for type in np.unique(types[np.isfinite(written)]).tolist():
        if history.types[type].regulation_days is None:
            logged = usual_gap(history, type)
            apart = logged and logged.days <= OWN_ROUNDS_SHARE * np.median(written[types == type])
            own[type] = round(logged.days) if logged and apart else np.inf
    return own
