"""The other published rules for the inspection interval. They are shown for comparison; no plan uses them."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.optimize import brentq

from reliability.methods.arrays import Floats

PUBLISHED_FLEET = 100
MeanReliability = Callable[[Any], Floats]


def linked_interval(first_rate: float, second_rate: float) -> float | None:
    """For linked times to a fault and from it to a failure. It holds only for ρ = λ₁/λ₂ below 2."""
    ratio = first_rate / second_rate
    return (ratio + 1) * math.log1p(ratio) / (ratio**2 * second_rate) if ratio < 2 else None


def peak_fault_chance(fault_share: float) -> float:
    """P_max = z(1 − z)^((1 − z)/z). The rule's interval is this over λ."""
    return fault_share * (1 - fault_share) ** ((1 - fault_share) / fault_share)


def published_share_factor(share: float) -> float:
    """(2z − 1)/ln(z/(1 − z)), the interval times λ as published. It is the optimum upside down."""
    return 0.5 if share == 0.5 else (2 * share - 1) / math.log(share / (1 - share))


def share_factor(share: float) -> float:
    """The optimal interval times λ = λ₁ + λ₂, for z = λ₁/λ."""
    return 1 / published_share_factor(share)


def mean_reliability(ratio: Any) -> Floats:
    """P̄ = (1 − e^(−x))/x for a fleet inspected in turn, with x the interval over the mean life."""
    return -np.expm1(-ratio) / ratio


def published_mean_reliability(ratio: Any) -> Floats:
    """The same as published, for 100 vehicles. Its series is summed wrongly, so it comes out too low."""
    fleet = PUBLISHED_FLEET
    edges = np.exp(ratio * (1 - fleet) / fleet) + np.exp(-ratio)
    return np.expm1(-ratio) / (2 * fleet * np.expm1(-ratio / fleet)) * edges


def ratio_for(reliability: float, formula: MeanReliability = mean_reliability) -> float:
    """The interval, as a share of the mean life, that gives that mean reliability."""
    return math.exp(brentq(lambda log: formula(math.exp(log)) - reliability, -30, 30))
