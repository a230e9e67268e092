"""What a policy must know of each equipment type and of each node in service."""

from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from depot.planning.intervals.limits import Limits, limits, whole_days
from depot.planning.packages.rounds import PackageRounds
from reliability.analysis.forecast.own_rates import SPAN_DAYS
from reliability.analysis.outlook import Outlook
from reliability.analysis.types import TypeResult, curves_of, return_shares
from reliability.history import History
from reliability.history.tables import Texts
from reliability.methods.arrays import Flags, Floats, Ints, Rows
from reliability.methods.curves import Curves
from reliability.methods.delay import longest_interval
from reliability.methods.intervals import FULL_CYCLE_DAYS


@dataclass(frozen=True)
class TypeRules(Rows):
    """A row for each of `History.types`. A span that is not known, or does not apply, is inf."""

    group: Ints
    required_p: Floats
    minutes: Floats
    failure_cost: Floats  # the median of the others where it is not given; 1 where none is
    return_share: Floats
    helps: Flags  # looking sooner is shown, or assumed, to prevent failures
    judged: Flags  # the records say something of what another interval would do
    guarded: Flags  # it is, or may be, safety-related
    may_stretch: Flags  # past the regulation
    # The textbook curve at its worst, on which the norm rests. With a delay of 0 every defect surfaces.
    failure_share_upper: Floats
    delay_lower: Floats
    optimal: Floats
    norm: Floats
    floor: Floats
    max_days: Floats
    regulation: Floats  # as set, or else the usual gap in the service log


@dataclass(frozen=True)
class NodeRisks(Rows):
    """A row for each node planned for, sorted by vehicle, type and position."""

    node: Ints
    type: Ints
    vehicle: Ints
    group: Ints
    minutes: Floats
    # Failures a day at the gaps on record: over the coming weeks, and over the longest interval allowed.
    coming_rate: Floats
    rate: Floats
    checks_per_day: Floats  # that fault codes will call for
    failure_cost: Floats  # less the share of failures that those checks prevent anyway
    helps: Flags
    judged: Flags
    optimal: Floats
    # The longest interval that holds the group's level: at the upper bounds, and at the best estimate.
    norm: Floats
    likely_norm: Floats
    floor: Floats
    max_days: Floats
    regulation: Floats
    shortest: Floats
    longest: Floats
    longest_by: Texts
    utmost: Floats  # the longest, in a workshop that cannot carry the norms
    trade: Texts
    needs_bay: Flags
    rounds: PackageRounds
    curves: Curves

    def take(self, which: Any) -> Self:
        columns = {field.name: getattr(self, field.name)[which] for field in fields(self)[:-2]}
        return replace(self, rounds=self.rounds.take(which), **columns)

    @property
    def limits(self) -> Limits:
        return Limits(self.shortest, self.longest, self.longest_by)

    @property
    def regulated(self) -> Flags:
        return np.isfinite(self.regulation)

    @property
    def forced(self) -> Flags:
        """Where a norm brings the node in sooner than the regulation does."""
        return self.regulated & (self.longest < np.floor(self.regulation))

    @cached_property
    def firsts(self) -> Ints:
        """The row at which each vehicle's nodes begin."""
        return np.flatnonzero(np.diff(self.vehicle, prepend=-1))

    @cached_property
    def owner(self) -> Ints:
        """Each node's vehicle, as an index into `firsts`."""
        return np.cumsum(np.diff(self.vehicle, prepend=-1) != 0) - 1

    def between_packages(self, days: Floats) -> Floats:
        """The even gaps into which that interval cuts the time between a node's mandatory packages.

        With a package every 28 days, 12 becomes 9⅓. And 25 would only add an inspection, so it becomes 28.
        """
        inspected = np.isfinite(self.rounds.mandatory_days)
        if not inspected.any():
            return days
        gap = np.where(inspected, self.rounds.mandatory_days, 1)
        parts = np.minimum(np.where(1.5 * days > gap, 1, np.ceil(gap / days - 1e-9)), gap // self.shortest)
        return np.where(inspected, gap / np.maximum(parts, np.ceil(gap / self.longest)), days)

    def multiple(self, interval_days: Floats) -> Floats:
        """Each node's failures at that interval, as a multiple of those at the gaps on record."""
        return self.curves.at(self.type, interval_days)

    def failures_per_day(self, interval_days: Floats) -> Floats:
        return self.rate * self.multiple(interval_days)


def type_rules(history: History, types: list[TypeResult]) -> TypeRules:
    def column(values: Any, blank: float = np.inf) -> Floats:
        return np.array([blank if value is None else value for value in values], float)

    inspections = [result.inspection for result in types]
    costs = column((facts.failure_cost for facts in history.types), np.nan)
    priced = costs[costs > 0]
    regulation = column(facts.regulation_days for facts in history.types)
    max_days = column(facts.max_days for facts in history.types)
    usual = np.where(
        np.isfinite(regulation), regulation, column(i.logged_gap_days for i in inspections).round()
    )
    effects = [result.inspection.effect for result in types]
    group = np.array([i.group for i in inspections], np.int64)
    # With no failure of any type on record, there is nothing to judge an interval by.
    failed = any(result.rates.failures for result in types)
    judged = np.array([failed and effect.source != "nothing" for effect in effects], bool)
    guarded = (group == 1) | np.array(
        [i.provisional or t.safety_related for i, t in zip(inspections, history.types, strict=True)], bool
    )
    return TypeRules(
        group=group,
        required_p=column(i.required_p for i in inspections),
        minutes=column(facts.minutes for facts in history.types),
        failure_cost=np.where(np.isnan(costs), np.median(priced), costs)
        if len(priced)
        else np.ones(len(costs)),
        return_share=return_shares(types),
        helps=np.array([effect.evidence in ("shown", "assumed") for effect in effects], bool),
        judged=judged,
        guarded=guarded,
        may_stretch=judged & (~guarded | np.isfinite(max_days)),
        failure_share_upper=column(i.failure_share.upper for i in inspections),
        delay_lower=column(i.delay_days.lower if i.delay_days else 0 for i in inspections),
        optimal=column(i.td_opt_days and i.td_opt_days.value for i in inspections),
        norm=column(i.td_norm_days for i in inspections),
        floor=column(i.td_floor_days for i in inspections),
        max_days=max_days,
        regulation=np.where(np.isfinite(usual), np.minimum(np.maximum(usual, 1), max_days), np.inf),
    )


def planned_vehicles(history: History, horizon_days: int) -> Flags:
    """Those that are present on some day of the horizon."""
    return np.asarray(history.present(history.end + np.arange(horizon_days)).any(axis=1))


def planned_nodes(history: History, horizon_days: int) -> Ints:
    nodes, inspected = history.nodes, np.array([facts.inspected for facts in history.types], bool)
    node = np.flatnonzero(planned_vehicles(history, horizon_days)[nodes.vehicle] & inspected[nodes.type])
    return node[np.argsort(nodes.vehicle[node], kind="stable")]


def with_new_parts(outlook: Outlook) -> Outlook:
    share = outlook.new_part_share
    return replace(
        outlook,
        defects_per_day=outlook.defects_per_day * share,
        defects_per_day_upper=outlook.defects_per_day_upper * share,
        factor=outlook.factor * share,
        ageing=outlook.new_part_ageing,
    )


def node_risks(
    history: History,
    node: Ints,
    types: list[TypeResult],
    rules: TypeRules,
    outlook: Outlook,
    rounds: PackageRounds | None = None,
) -> NodeRisks:
    rounds = PackageRounds.of(written_days=np.full(len(node), np.inf)) if rounds is None else rounds
    type, curves = history.nodes.type[node], curves_of(types)
    rule, ageing = rules.take(type), outlook.ageing_of(node)
    written = np.where(
        np.isfinite(rounds.written_days), np.minimum(rounds.written_days, rule.max_days), np.inf
    )
    rule = replace(rule, regulation=np.minimum(rule.regulation, written))
    rate = outlook.defects_per_day[node] * rule.return_share
    worst_rate = outlook.defects_per_day_upper[node] * rule.failure_share_upper
    norm = _over_itself(
        ageing, lambda by: longest_interval(worst_rate * by, rule.delay_lower, rule.required_p)
    )
    likely_norm = _over_itself(ageing, lambda by: curves.longest_interval(type, rate * by, rule.required_p))
    broken = np.isfinite(rule.regulation) & (likely_norm < np.floor(rule.regulation))
    allowed = limits(
        floor=rule.floor,
        norm=np.minimum(norm, likely_norm),
        forced=np.where(broken & rule.helps, likely_norm, np.inf),
        regulation=rule.regulation,
        max_days=rule.max_days,
        safety=rule.group == 1,
        may_stretch=rule.may_stretch,
        package_days=rounds.mandatory_days,
    )
    return NodeRisks(
        node=node,
        type=type,
        vehicle=history.nodes.vehicle[node],
        group=rule.group,
        minutes=rule.minutes,
        checks_per_day=outlook.warnings.checks_per_day(history)[node],
        coming_rate=rate,
        rate=rate * outlook.ageing_over(node, allowed.longest),
        failure_cost=rule.failure_cost * (1 - outlook.warnings.caught_shares(history)[node]),
        helps=rule.helps,
        judged=rule.judged,
        optimal=_over_itself(ageing, lambda by: rule.optimal / np.maximum(outlook.factor[node] * by, 1e-9)),
        norm=norm,
        likely_norm=likely_norm,
        floor=np.ceil(rule.floor - 1e-9),
        max_days=rule.max_days,
        regulation=rule.regulation,
        shortest=allowed.shortest,
        longest=allowed.longest,
        longest_by=allowed.longest_by,
        utmost=np.maximum(allowed.longest, _without_norms(rule, rounds)),
        trade=np.array([facts.trade for facts in history.types], object)[type],
        needs_bay=np.array([facts.needs_bay for facts in history.types], bool)[type],
        rounds=rounds,
        curves=curves,
    )


def _without_norms(rule: TypeRules, rounds: PackageRounds) -> Floats:
    """Safety work, and work that the records cannot judge, never passes the regulation for want of room."""
    regulation = np.where(np.isfinite(rule.regulation), rule.regulation, 0)
    kept = rule.guarded | ((regulation > 0) & ~rule.judged)
    days = np.where(kept, regulation, np.maximum(regulation, FULL_CYCLE_DAYS))
    return np.minimum(whole_days(np.minimum(days, rule.max_days)), rounds.mandatory_days)


def _over_itself(ageing: Floats, interval_at: Callable[[Floats], Floats]) -> Floats:
    """The longest interval that a rule allows at the rate expected over that same interval.

    A part that will wear out in two months may be allowed 138 days at this month's rate, but not at the rate
    of those 138 days.
    """
    if (ageing == 1).all():
        return interval_at(ageing[0])
    allowed = np.minimum([interval_at(by) for by in ageing], np.r_[SPAN_DAYS[:-1], np.inf][:, None])
    return np.where(allowed > np.r_[0, SPAN_DAYS[:-1]][:, None], allowed, 0).max(axis=0)
