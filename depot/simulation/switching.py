"""A simulated depot that has lately left its weekly round for the plan."""

from dataclasses import replace

import numpy as np

from depot.planning.plan import make_plan
from depot.planning.workshop import Workshop
from depot.simulation import wear
from depot.simulation.following import Learner, incidents_under, inspections_done
from depot.simulation.weekly import CAUSE_SHARES, CAUSES, with_repairs
from depot.simulation.world import World, demo_workshop
from fleet.starter import REGULATION_DAYS
from reliability.history import Action, History, Incidents, Services


def switched_to_plan(history: History, world: World, days: int, rng: np.random.Generator) -> History:
    """Replaces the rounds and sudden defects of the last days. Mileage, readings and wear stay."""
    before = history.until(history.end - days)
    plan = make_plan(
        before, *Learner()(before), Workshop(horizon_days=days, **demo_workshop(len(world.vehicles)))
    )
    services, log = history.services, history.incidents
    kept = services.take((services.at < before.end) | (services.action != Action.INSPECTION))
    history = replace(history, services=Services.joined(kept, inspections_done(plan, days)))
    defects = wear.without_wear(world).defects(rng, before.end - REGULATION_DAYS, world.end)
    recent = incidents_under(replace(history, start=before.end), defects)
    recent = replace(recent, cause=rng.choice(CAUSES, len(recent), p=CAUSE_SHARES).astype(object))
    log = Incidents.joined(log.take((log.at < before.end) | log.replaced), recent)
    return replace(history, incidents=with_repairs(log, world, rng))
