"""A simulated depot that has lately left its weekly round for the plan."""

from dataclasses import replace

import numpy as np

from depot.planning.plan import make_plan
from depot.planning.workshop import Workshop
from depot.simulation import wear
from depot.simulation.defects import draw_defects, incidents_under
from depot.simulation.following import Learner, inspections_done
from depot.simulation.past import with_repairs
from depot.simulation.world import World, demo_workshop
from reliability.history import Action, History, Incidents, Services


def switched_to_plan(history: History, world: World, days: int, rng: np.random.Generator) -> History:
    """Replaces the rounds and defects of the last days. Mileage, readings and wear stay."""
    before = history.until(history.end - days)
    plan = make_plan(
        before,
        *Learner()(before),
        Workshop(horizon_days=days, **demo_workshop(len(world.vehicles), world.fleet)),
    )
    services, log = history.services, history.incidents
    kept = services.take((services.at < before.end) | (services.action != Action.INSPECTION))
    done = inspections_done(plan, days, world.round_hour)
    history = replace(history, services=Services.joined(kept, done))
    defects = draw_defects(wear.without_wear(world), rng, before.end - world.fleet.round_days, world.end)
    recent = incidents_under(history, defects, since=before.end)
    log = Incidents.joined(log.take((log.at < before.end) | log.replaced), recent)
    return replace(history, incidents=with_repairs(log, world, rng))
