"""A planner that is told the truth, and is held to the same limits as the product."""

from dataclasses import replace

from depot.planning.plan import Plan
from depot.simulation import World
from depot.simulation.following import Knowledge
from reliability.methods.rates import Estimate


def oracle_of(world: World, plan: Plan) -> Knowledge:
    nodes = plan.history.nodes
    rates = world.defects_per_day[nodes.type, nodes.vehicle]
    outlook = replace(plan.outlook, defects_per_day=rates, defects_per_day_upper=rates)
    types = [
        result._replace(inspection=result.inspection._replace(delay_days=Estimate(days, days, days)))
        for result, days in zip(plan.types, world.delay_days, strict=True)
    ]
    return lambda history: (types, outlook)
