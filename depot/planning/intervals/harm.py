"""What a choice of intervals seeks to lessen, by the day."""

from dataclasses import dataclass

import numpy as np

from depot.planning.intervals.risks import NodeRisks
from depot.planning.scheduling.cost import LATE_DAY_MINUTES
from reliability.methods.arrays import Floats


@dataclass(frozen=True)
class Harm:
    """The cost of failures, and of labour at a wage for each minute."""

    risks: NodeRisks
    wage: float = 0

    def per_day(self, days: Floats) -> Floats:
        """For each node, without its labour."""
        return self.risks.failure_cost * self.risks.failures_per_day(days)

    def ideal(self, job_cost: Floats) -> Floats:
        """The minimum of `per_day`(τ) + job_cost/τ; inf where inspecting never pays."""
        risks = self.risks
        at_present = np.maximum(risks.failure_cost * risks.rate, 1e-100)
        return risks.curves.cheapest_interval(risks.type, job_cost / at_present)


@dataclass(frozen=True, kw_only=True)
class Stretching(Harm):
    """The share by which each node passes an interval, in minutes, weighted by its group as lateness is."""

    days: Floats
    wage: float = 1

    def per_day(self, days: Floats) -> Floats:
        return LATE_DAY_MINUTES[self.risks.group] * np.maximum(days / self.days - 1, 0)

    def ideal(self, job_cost: Floats) -> Floats:
        return np.maximum(self.days, np.sqrt(job_cost * self.days / LATE_DAY_MINUTES[self.risks.group]))
