"""A planner that is told each node's true rates and each type's true curve.

It plans with the product's own policy and scheduler, and holds the groups' norms on the true curves.
"""

from dataclasses import replace

import numpy as np
from scipy.special import gammainc

from depot.planning.plan import Plan
from depot.simulation import World
from depot.simulation.following import Knowledge
from reliability.analysis.effect import Effect
from reliability.analysis.types import TypeResult
from reliability.methods.arrays import Floats
from reliability.methods.curves import CURVE_DAYS, Curve

# A defect that more inspections than this overlook is too rare to count.
MOST_MISSES = 12


def oracle_of(world: World, plan: Plan, cautious: bool = False) -> Knowledge:
    """A `cautious` one also stays within the ceilings that the plan drew from the textbook curve."""
    nodes = plan.history.nodes
    at_round = true_surfacing(world, np.array([float(world.fleet.round_days)]))
    failures_per_day = (world.sudden_per_day + world.defects_per_day * at_round)[nodes.type, nodes.vehicle]
    worst_rate = plan.outlook.defects_per_day_upper if cautious else np.zeros(len(nodes))
    outlook = replace(
        plan.outlook, defects_per_day=failures_per_day, defects_per_day_upper=worst_rate, ageing=None
    )
    types = [
        _told(result, (truth.sudden + truth.defects * surfacing) / (truth.sudden + truth.defects * usual))
        for result, truth, surfacing, usual in zip(
            plan.types, world.fleet.types, true_surfacing(world, CURVE_DAYS), at_round, strict=True
        )
    ]
    return lambda history: (types, outlook)


def true_surfacing(world: World, interval_days: Floats) -> Floats:
    """The share of defects that become failures, by type (rows) and interval (columns).

    One that k inspections overlook waits between k and k + 1 intervals to be found.
    """
    shape, missed = world.fleet.delay_shape, world.fleet.missed_share
    misses = np.arange(MOST_MISSES + 1)
    waits = np.arange(MOST_MISSES + 2) * interval_days[:, None] / world.delay_scale_days[:, None, None]
    # The integral of the Weibull delay's survival, up to each wait.
    survived_days = world.delay_days[:, None, None] * gammainc(1 / shape, waits**shape)
    return (1 - np.diff(survived_days) / interval_days[:, None]) @ ((1 - missed) * missed**misses)


def _told(result: TypeResult, multiple: Floats) -> TypeResult:
    """The return share is 1, since the oracle's outlook holds failures alone."""
    evidence = "shown" if multiple[-1] > multiple[0] else "none"
    effect = Effect(evidence, "timing", Curve.flat()._replace(mean=multiple), return_share=1)
    return result._replace(inspection=result.inspection._replace(effect=effect))
