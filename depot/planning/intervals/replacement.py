"""The age at which it pays to replace a wearing part."""

import math
from typing import NamedTuple

from scipy.optimize import brentq
from scipy.special import gammainc

from depot.planning.stored import Replacement
from reliability.analysis.types import TypeResult
from reliability.history import TypeFacts

DEFAULT_REPLACEMENT_MINUTES = 60.0
# An age that only one part in a thousand reaches would change nothing.
_LAST_HAZARD = math.log(1000)


class BestAge(NamedTuple):
    age: float
    saving: float  # as a share of the cost of running each part to its end


def best_age(shape: float, scale: float, replacement_cost: float, incident_cost: float) -> BestAge | None:
    """The minimum of (c_p·P(T) + c·Q(T)) / ∫₀ᵀP under a Weibull law; None where there is none."""
    if shape <= 1 or incident_cost <= replacement_cost:
        return None
    mean = math.gamma(1 + 1 / shape)

    def use(hazard: float) -> float:
        return mean * gammainc(1 / shape, hazard)

    def slope(log_hazard: float) -> float:
        hazard = math.exp(log_hazard)
        gain = shape * hazard ** (1 - 1 / shape) * use(hazard) + math.expm1(-hazard)
        return gain - replacement_cost / (incident_cost - replacement_cost)

    low, high = -60.0, math.log(_LAST_HAZARD)
    if not slope(low) < 0 < slope(high):
        return None
    hazard = math.exp(brentq(slope, low, high))
    cost = incident_cost - (incident_cost - replacement_cost) * math.exp(-hazard)
    return BestAge(scale * hazard ** (1 / shape), float(1 - cost / use(hazard) / (incident_cost / mean)))


def replacement_of(facts: TypeFacts, result: TypeResult) -> Replacement:
    lives, share = result.lives, result.rates.return_share
    answer: Replacement = {"verdict": "not_wearing", "age": None, "unit": lives.unit, "saving": None}
    if not (lives.wearing and lives.weibull and share):
        return answer
    if not (facts.failure_cost and facts.replacement_cost):
        return answer | {"verdict": "no_costs"}
    # A life may end in a fault, which costs no more than a planned replacement.
    incident_cost = share.value * facts.failure_cost + (1 - share.value) * facts.replacement_cost
    shape, scale = lives.weibull.shape.value, lives.weibull.scale.value
    if best := best_age(shape, scale, facts.replacement_cost, incident_cost):
        return answer | {"verdict": "pays", "age": best.age, "saving": best.saving}
    return answer | {"verdict": "does_not_pay"}
