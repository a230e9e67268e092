"""The failures to expect of each node, if its jobs are done on their planned days."""

from functools import cached_property

import numpy as np

from depot.planning.demand.packages import nodes_inspected
from depot.planning.demand.table import NONE
from depot.planning.plan import Plan
from depot.planning.scheduling import NO_DAY
from reliability.methods.arrays import Floats


class PlannedFailures:
    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        placed = plan.jobs.take(plan.jobs.day != NO_DAY)
        own = np.flatnonzero(plan.demand.risk[placed.task] != NONE)
        packages, inspected = nodes_inspected(plan, plan.demand, placed.task)
        self.done = placed.take(np.r_[own, packages])
        self.risk = np.r_[plan.demand.risk[placed.task[own]], inspected]

    @cached_property
    def first_job(self) -> Floats:
        """Days from now; inf with none planned."""
        return self._first(np.ones(len(self.done), bool))

    @cached_property
    def renewed(self) -> Floats:
        """The day of the first renewal; inf with none planned."""
        return self._first(self.plan.demand.renewal[self.done.task])

    @cached_property
    def warned(self) -> Floats:
        """For each of the history's nodes, the chance of the failure that a fault code foretells."""
        return self.plan.outlook.warnings.node_chances(self.plan.history)

    def _first(self, which: np.ndarray) -> Floats:
        first = np.full(len(self.plan.risks), np.inf)
        np.minimum.at(first, self.risk[which], self.done.day[which].astype(float))
        return first

    def failures(self, days: int) -> Floats:
        """Sudden ones, and the wear that reaches a limit before the node is renewed."""
        plan, risks = self.plan, self.plan.risks
        planned = min(days, plan.workshop.horizon_days)
        as_new = risks.multiple(plan.renewals.interval) * plan.renewals.rate_share
        daily = risks.coming_rate * np.where(
            self.renewed < planned, as_new, risks.multiple(plan.choice.cycles.spacing)
        )
        beyond = daily * (days - planned)
        worn = 1 - self.within_limits(np.minimum(self.renewed, days))
        return self._sudden(planned) + beyond + worn + self.warned[risks.node]

    def uninspected_failures(self, days: int) -> Floats:
        """For each vehicle, those of the types that are counted but never planned."""
        plan, nodes = self.plan, self.plan.history.nodes
        apart = np.array([not facts.inspected for facts in plan.history.types], bool)
        shares = plan.rules.return_share * apart
        failures = days * plan.outlook.defects_per_day * shares[nodes.type] + self.warned * apart[nodes.type]
        return np.bincount(nodes.vehicle, failures, len(plan.history.vehicles)).astype(float)

    def p_no_failure(self) -> Floats:
        days = self.plan.workshop.horizon_days
        unwarned = np.exp(-self._sudden(days)) * self.within_limits(np.minimum(self.renewed, days))
        return unwarned * (1 - self.warned[self.plan.risks.node])

    def within_limits(self, days: Floats) -> Floats:
        by_node = np.zeros(len(self.plan.history.nodes))
        by_node[self.plan.risks.node] = days
        return self.plan.outlook.limit_days_p(by_node)[self.plan.risks.node]

    def _sudden(self, days: int) -> Floats:
        """A gap of g days holds rate · g · curve(g) failures; those of the part already past are left out."""
        plan, risks, count = self.plan, self.plan.risks, len(self.plan.risks)
        today, entered = plan.history.end, plan.history.vehicles.entered[risks.vehicle]
        assumed_last = np.minimum(plan.due.inspection - plan.choice.cycles.interval, today)
        last = np.where(np.isnan(plan.due.last_service), assumed_last, plan.due.last_service) - today
        last = np.where(entered > today, np.minimum(entered - today, days), last)
        past = np.maximum(-last, 0)
        inside = self.done.day < days
        risk = np.r_[np.arange(count), self.risk[inside], np.arange(count)]
        day = np.r_[last, self.done.day[inside], np.full(count, days)]
        order = np.lexsort((day, risk))
        risk, gap = risk[order][1:], np.diff(day[order]) * (np.diff(risk[order]) == 0)
        share = np.where(day[order][:-1] >= self.renewed[risk], plan.renewals.rate_share[risk], 1)
        exposed = np.bincount(risk, share * gap * risks.curves.at(risks.type[risk], gap), count)
        return risks.coming_rate * (exposed - past * risks.multiple(past))
