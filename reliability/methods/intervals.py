"""The optimal interval, the service groups and the floor that running-in sets."""

import math

from scipy.special import ndtri

from reliability.methods.rates import Estimate

REQUIRED_P = {1: 0.98, 2: 0.90, 3: 0.80, 4: 0.50}
FULL_CYCLE_DAYS = 224.0
# The typical split of incidents, assumed where a log holds failures only.
ASSUMED_FAULTS_PER_FAILURE = 30 / 70
RUNNING_IN_MULTIPLE = 4


def optimal_interval(
    faults: float, failures: float, exposure_days: float, confidence: float = 0.9
) -> Estimate | None:
    """td_opt = ln(λ₁/λ₂)/(λ₁−λ₂), in days: when a node is likeliest to hold a fault and no failure.

    There is no finite value without a failure. The bounds are normal on the log scale.
    """
    if not failures or not exposure_days > 0:
        return None
    ratio = faults / failures if faults else ASSUMED_FAULTS_PER_FAILURE  # T₂/T₁
    value = exposure_days / (failures * (1 + ratio)) * _stretch(ratio)
    variance = 1 / (faults + failures)
    if faults:
        elasticity = math.log(_stretch(ratio * 1.001) / _stretch(ratio / 1.001)) / (2 * math.log(1.001))
        variance += elasticity**2 * (1 / faults + 1 / failures)
    spread = math.exp(ndtri((1 + confidence) / 2) * math.sqrt(variance))
    return Estimate(value, value / spread, value * spread)


def _stretch(ratio: float) -> float:
    """td_opt as a multiple of T₁."""
    return 1.0 if ratio == 1 else ratio * math.log(ratio) / (ratio - 1)


def floor_interval(running_in_days: float | None) -> float:
    return max(1.0, RUNNING_IN_MULTIPLE * (running_in_days or 0))


def running_in_factor(running_in_days: float, interval_days: float) -> float:
    """The mean rate as a multiple of the normal one, when each service starts it at three times that."""
    if interval_days >= running_in_days:
        return 1 + running_in_days / interval_days
    return 3 - interval_days / running_in_days


def suggest_group(
    return_share: float | None, long_repairs: bool, group_2_share: float = 0.15, group_4_share: float = 0.05
) -> tuple[int, str]:
    """The group that the records point to, and a code for why. Never 1: safety is a judgement."""
    if return_share is None:
        return 3, "no_incidents"
    if return_share >= group_2_share:
        return 2, "many_failures"
    if long_repairs:
        return 2, "long_repairs"
    return (4, "few_failures") if return_share < group_4_share else (3, "some_failures")
