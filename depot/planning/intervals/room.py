"""What a choice of cycles must allow for where the workshop is nearly full."""

from collections.abc import Callable

import numpy as np

from depot.planning.intervals.cycles import VisitCycles
from depot.planning.workshop import Workshop

# Visits do not fall evenly on the days, so a choice of cycles that filled every bay would run late.
USABLE_INTAKE = 0.9
VISIT_SURCHARGES = (0, 5, 10, 15, 25, 40, 100, 300, 10_000)
# Twice-weekly visits cannot spread over a short week. Past these shares of the bays and of the hours on
# the days that they can use, the scheduler must bring many forward, and each adds a visit.
FREQUENT_DAYS, FREQUENT_INTAKE, FREQUENT_HOURS = 3.5, 0.75, 0.6
# The share of the hours that this then takes in simulated five-day depots, at two degrees of crowding.
CROWDING, RESERVES = (1.2, 1.5), (0, 0.1)


def visit_surcharge(rota_at: Callable[[float], VisitCycles], workshop: Workshop) -> float:
    """The least that brings the visits within the workshop's room, or as near as the limits allow."""

    def fullness(extra: float) -> float:
        cycles = rota_at(extra)
        return max(
            cycles.visits_per_day / (USABLE_INTAKE * _intake(cycles, workshop)), _crowding(cycles, workshop)
        )

    if fullness(0) <= 1:
        return 0
    target = max(1, 1.02 * fullness(VISIT_SURCHARGES[-1]))
    return next(extra for extra in VISIT_SURCHARGES if fullness(extra) <= target)


def reserve_share(cycles: VisitCycles, workshop: Workshop) -> float:
    """The share of a budget to keep for work that will be brought forward."""
    return float(np.interp(_crowding(cycles, workshop), CROWDING, RESERVES))


def _intake(cycles: VisitCycles, workshop: Workshop) -> float:
    """For each calendar day."""
    return max(float(workshop.intake(len(cycles.cycle))), 1) * workshop.working_share


def _crowding(cycles: VisitCycles, workshop: Workshop) -> float:
    """Frequent visits against the room that they can use; 0 where every working day suits them."""
    usable, frequent = workshop.twice_weekly_share, cycles.cycle <= FREQUENT_DAYS
    if not 0 < usable < 1:
        return 0
    bays = (1 / cycles.cycle[frequent]).sum() / _intake(cycles, workshop)
    hours = cycles.minutes[frequent].sum() / (workshop.minutes_per_day * workshop.working_share)
    return float(max(bays / FREQUENT_INTAKE, hours / FREQUENT_HOURS) / usable)
