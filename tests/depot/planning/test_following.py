from dataclasses import replace

import numpy as np

from depot.planning.plan import make_plan
from depot.planning.workshop import Workshop
from depot.simulation import make_world, simulate_history
from depot.simulation.world import demo_workshop
from reliability.analysis.outlook import node_outlook
from reliability.history import Incidents
from tests.depot.planning.fleets import TODAY, analysed


def test_one_new_incident_does_not_reshuffle_the_week():
    rng = np.random.default_rng(1)
    history = simulate_history(make_world(40, 2, TODAY, rng), rng, reading_days=None, mileage=False)
    workshop = Workshop(horizon_days=7, **demo_workshop(40))

    def week(history):
        types = analysed(history)[0]
        plan = make_plan(history, types, node_outlook(history, types, detail=False), workshop)
        return set(zip(plan.risks.vehicle[plan.jobs.task].tolist(), plan.jobs.day.tolist(), strict=True))

    before = week(history)
    for vehicle in (3, 17, 30):
        failure = Incidents.of(vehicle=[vehicle], type=vehicle % 20, at=TODAY + 0.3, failure=True)
        after = week(replace(history, incidents=Incidents.joined(history.incidents, failure)))
        assert len(before - after) <= 0.1 * len(before)
