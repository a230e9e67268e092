"""What a policy must know of each equipment type and of each node in service."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from depot.planning.intervals.limits import Limits, limits, whole_days
from reliability.analysis.outlook import Outlook
from reliability.analysis.types import TypeResult
from reliability.history import History
from reliability.history.tables import Texts
from reliability.methods.arrays import Flags, Floats, Ints, Rows
from reliability.methods.delay import longest_interval, surfacing_share


@dataclass(frozen=True)
class Kinds(Rows):
    """A row for each of `History.types`. A span that is not known, or does not apply, is inf."""

    group: Ints
    required_p: Floats
    minutes: Floats
    failure_cost: Floats  # the median of the others where it is not given; 1 where none is
    failure_share: Floats
    failure_share_upper: Floats
    delay: Floats  # 0 where nothing shows what inspection achieves
    delay_lower: Floats
    optimal: Floats
    norm: Floats
    floor: Floats
    max_days: Floats
    regulation: Floats  # as set, or else the usual gap in the service log
    regulation_cap: Floats  # where the delay is unknown, nothing justifies a longer interval

    @property
    def limits(self) -> Limits:
        return limits(self.floor, self.norm, self.max_days, self.regulation_cap, self.group == 1)


@dataclass(frozen=True)
class Needs(Rows):
    """A row for each node planned for, sorted by vehicle, type and position. Spans are whole days."""

    node: Ints
    type: Ints
    vehicle: Ints
    group: Ints
    minutes: Floats
    threats_per_day: Floats  # the failures that there would be with no inspection
    failure_cost: Floats
    delay: Floats
    optimal: Floats
    norm: Floats
    floor: Floats
    max_days: Floats
    regulation: Floats
    shortest: Floats
    longest: Floats
    longest_by: Texts

    @property
    def limits(self) -> Limits:
        return Limits(self.shortest, self.longest, self.longest_by)

    @property
    def regulated(self) -> Flags:
        return np.isfinite(self.regulation)

    @cached_property
    def firsts(self) -> Ints:
        """The row at which each vehicle's nodes begin."""
        return np.flatnonzero(np.diff(self.vehicle, prepend=-1))

    @cached_property
    def owner(self) -> Ints:
        """Each node's vehicle, as an index into `firsts`."""
        return np.cumsum(np.diff(self.vehicle, prepend=-1) != 0) - 1

    def failures_per_day(self, interval_days: Floats) -> Floats:
        return self.threats_per_day * surfacing_share(interval_days, self.delay)


def kinds_of(history: History, types: list[TypeResult]) -> Kinds:
    def column(values: Any, blank: float = np.inf) -> Floats:
        return np.array([blank if value is None else value for value in values], float)

    def found(key: str, bound: str = "", blank: float = np.inf) -> Floats:
        values = (result["inspection"][key] for result in types)
        return column((value[bound] if bound and value else value for value in values), blank)

    costs = column((facts.failure_cost for facts in history.types), np.nan)
    priced = costs[costs > 0]
    regulation = column(facts.regulation_days for facts in history.types)
    max_days = column(facts.max_days for facts in history.types)
    delay = found("delay_days", "value", 0)
    usual = np.where(np.isfinite(regulation), regulation, found("logged_gap_days").round())
    return Kinds(
        group=found("group").astype(np.int64),
        required_p=found("required_p"),
        minutes=column(facts.minutes for facts in history.types),
        failure_cost=np.where(np.isnan(costs), np.median(priced), costs)
        if len(priced)
        else np.ones(len(costs)),
        failure_share=found("failure_share", "value"),
        failure_share_upper=found("failure_share", "upper"),
        delay=delay,
        delay_lower=found("delay_days", "lower", 0),
        optimal=found("td_opt_days", "value"),
        norm=found("td_norm_days"),
        floor=found("td_floor_days"),
        max_days=max_days,
        regulation=np.where(np.isfinite(usual), np.minimum(np.maximum(usual, 1), max_days), np.inf),
        regulation_cap=np.where(delay > 0, np.inf, regulation),
    )


def planned_vehicles(history: History, horizon_days: int) -> Flags:
    """Those that are present on some day of the horizon."""
    return history.present(history.end + np.arange(horizon_days)).any(axis=1)


def planned_nodes(history: History, horizon_days: int) -> Ints:
    node = np.flatnonzero(planned_vehicles(history, horizon_days)[history.nodes.vehicle])
    return node[np.argsort(history.nodes.vehicle[node], kind="stable")]


def with_new_parts(outlook: Outlook) -> Outlook:
    share = outlook.new_part_share
    return replace(
        outlook,
        defects_per_day=outlook.defects_per_day * share,
        defects_per_day_upper=outlook.defects_per_day_upper * share,
        factor=outlook.factor * share,
    )


def needs_of(history: History, node: Ints, kinds: Kinds, outlook: Outlook) -> Needs:
    nodes = history.nodes
    kind = kinds.take(nodes.type[node])
    worst_rate = outlook.defects_per_day_upper[node] * kind.failure_share_upper
    norm = longest_interval(worst_rate, kind.delay_lower, kind.required_p)
    floor = np.ceil(kind.floor - 1e-9)
    allowed = limits(
        floor, whole_days(norm), whole_days(kind.max_days), whole_days(kind.regulation_cap), kind.group == 1
    )
    return Needs(
        node=node,
        type=nodes.type[node],
        vehicle=nodes.vehicle[node],
        group=kind.group,
        minutes=kind.minutes,
        threats_per_day=outlook.defects_per_day[node] * kind.failure_share,
        failure_cost=kind.failure_cost,
        delay=kind.delay,
        optimal=kind.optimal / np.maximum(outlook.factor[node], 1e-9),
        norm=norm,
        floor=floor,
        max_days=kind.max_days,
        regulation=kind.regulation,
        shortest=allowed.shortest,
        longest=allowed.longest,
        longest_by=allowed.longest_by,
    )
