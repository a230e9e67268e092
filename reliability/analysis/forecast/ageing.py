"""What a node's age adds to what its record already says."""

from typing import NamedTuple

import numpy as np

from reliability.analysis.ages import expected_incidents
from reliability.analysis.forecast.signs import RECORD_DAYS, counts_since
from reliability.analysis.life.summary import LifeSummary
from reliability.analysis.types import TypeResult
from reliability.history import History
from reliability.methods.arrays import Flags, Floats
from reliability.methods.forecast.credibility import NodeRates

# No unit is so new that it cannot fail.
LEAST_FACTOR = 0.05
# The assumed variance of a life law's error about the whole fleet's rate.
LAW_VARIANCE = 0.03


class AgeFactors(NamedTuple):
    """For each span of days (row) and node, the multiple of its rate that its type's law expects."""

    now: Floats  # at its virtual age
    new: Floats  # of a new part in its place


def age_factors(history: History, types: list[TypeResult], rates: NodeRates, days: Floats) -> AgeFactors:
    factors = AgeFactors(*np.ones((2, len(days), len(history.nodes))))
    alike = not (rates.differences.vehicle or rates.differences.node)
    aged = [type for type, result in enumerate(types) if _age_matters(result.lives, alike)]
    if not aged:
        return factors
    by_law, if_new = (expected_incidents(history, types, days, new) / days[:, None] for new in (False, True))
    recent, _ = counts_since(history, history.end - RECORD_DAYS)
    for type in aged:
        own = history.nodes_of(type)
        working = history.in_service[history.nodes.vehicle[own]]
        for span in range(len(days)):
            if working.any() and by_law[span, own][working].any() and rates.per_day[own].all():
                factors.now[span, own], factors.new[span, own] = _beyond_record(
                    by_law[span, own], if_new[span, own], rates.per_day[own], working, recent[own].sum()
                )
    return factors


def _age_matters(lives: LifeSummary, alike: bool) -> bool:
    """Vehicles that differ feign a falling hazard, and their records have already said so."""
    if own := lives.node_law:
        return alike or own.shape > 1
    if lives.law in (None, "exponential"):
        return False
    return alike or bool(lives.weibull and lives.weibull.shape.value > 1)


def _beyond_record(
    by_law: Floats, if_new: Floats, by_record: Floats, working: Flags, incidents: float
) -> AgeFactors:
    law_mean, record_mean = by_law[working].mean(), by_record[working].mean()
    age, no_age = (np.log(np.maximum(rate / law_mean, LEAST_FACTOR)) for rate in (by_law, if_new))
    # An old or hard-run node also has the worse record. The part that both tell counts once.
    spread = np.var(age[working])
    shared = np.cov(age[working], np.log(by_record[working]), bias=True)[0, 1] / spread if spread else 0
    untold = 1 - np.clip(shared, 0, 1)
    factors = np.exp(age * untold)
    factors *= record_mean / (factors * by_record)[working].mean()
    # The law also knows how old the whole fleet is. It sets the level where age sways the rate far more
    # than the law could err, or where the last year had too few incidents to do so.
    trust = max(spread / (spread + LAW_VARIANCE), 1 / (1 + LAW_VARIANCE * incidents))
    factors *= (law_mean / record_mean) ** trust
    return AgeFactors(factors, factors * np.exp((no_age - age) * untold))
