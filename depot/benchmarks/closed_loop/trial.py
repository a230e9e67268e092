"""One simulated depot's next year, under its round, under the plan and under an oracle's plan."""

from dataclasses import replace
from itertools import chain
from typing import NamedTuple

import numpy as np

from depot.benchmarks.closed_loop.oracle import oracle_of
from depot.planning.intervals.gain import YearlyFailures, gain_of
from depot.planning.plan import Plan
from depot.planning.sections.realised import realised_cycles
from depot.planning.workshop import Workshop
from depot.simulation import Fleet, World, simulate
from depot.simulation.defects import Defects, draw_defects, found_at
from depot.simulation.following import Learner, follow
from depot.simulation.rounds import rounds_kept
from depot.simulation.world import demo_workshop
from reliability.history import History, Services

# Dates are scored on further draws of the defects, over so many vehicles, to take luck out of the gain.
SCORED_VEHICLES = 2400
# Defects that arose this long before the year may still be there when it begins.
RUN_UP_DAYS = 56


class Scenario(NamedTuple):
    fleet: Fleet
    seeds: int = 10
    days: int = 364
    replan_days: int = 91
    limited: bool = False  # by the hours and bays of the demo's workshop


class Outcome(NamedTuple):
    """In percent of the round's failures, hours or visits."""

    gain: float
    hours: float
    visits: float
    claim: float
    claim_lower: float
    oracle_gain: float
    cautious_oracle_gain: float


def trial(scenario: Scenario, seed: int) -> Outcome:
    """The claim is that of the first plan: what the depot is promised on the day that it leaves its round."""
    fleet, rng = scenario.fleet, np.random.default_rng([seed, 1])
    world, before = simulate(fleet, seed)
    since, until = world.end - RUN_UP_DAYS, world.end + scenario.days
    defects = draw_defects(world, rng, since, until)
    harmful = replace(world, harmless_per_day=0 * world.harmless_per_day)
    further = draw_defects(harmful, rng, since, until, copies=SCORED_VEHICLES // fleet.vehicles)
    further = further.take((further.surfaces >= world.end) & (further.surfaces < until))
    workshop = Workshop(**demo_workshop(fleet.vehicles, fleet)) if scenario.limited else Workshop()
    rounds = Services.joined(before.services, rounds_kept(world, before, until))
    usual = _Year.of(replace(before, end=until, services=rounds), world, further, workshop)

    def oracle_gain(cautious: bool) -> float:
        # It has nothing to learn, so one plan serves throughout.
        oracle = oracle_of(world, first[0], cautious)
        [(_, after)] = follow(before, defects, until, workshop, oracle, scenario.days)
        return _Year.of(after, world, further, workshop).against(usual)[0]

    steps = follow(before, defects, until, workshop, Learner(), scenario.replan_days)
    first = next(steps)
    *_, (_, after) = chain([first], steps)
    achieved = _Year.of(after, world, further, workshop).against(usual)
    return Outcome(*achieved, *_claim(first[0]), oracle_gain(cautious=False), oracle_gain(cautious=True))


def _claim(plan: Plan) -> tuple[float, float]:
    yearly = YearlyFailures(plan.risks, plan.types)
    share = gain_of(yearly, plan.choice.cycles, realised_cycles(plan), plan.workshop)["saved_share"]
    return (100 * share["value"], 100 * share["lower"]) if share else (0, 0)


class _Year(NamedTuple):
    failures: int
    minutes: float
    visits: int

    @classmethod
    def of(cls, history: History, world: World, further: Defects, workshop: Workshop) -> "_Year":
        done = history.services.take(history.services.at >= world.end)
        visits = len(set(zip(done.vehicle.tolist(), done.at.tolist(), strict=True)))
        # A whole round's minutes already hold its visit's.
        overhead_minutes = (visits - (done.type < 0).sum()) * workshop.visit_minutes
        failures = int((further.surfaces <= found_at(history, further)).sum())
        return cls(failures, done.downtime_minutes.sum() + overhead_minutes, visits)

    def against(self, usual: "_Year") -> tuple[float, float, float]:
        """The gain, the hours and the visits."""
        failures, minutes, visits = 100 * np.array(self) / usual
        return 100 - failures, minutes, visits
