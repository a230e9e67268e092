"""Failures and labour of a simulated depot that follows the plan's own dates for two years."""

from collections.abc import Iterator
from copy import copy
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.special import stdtrit

from depot.benchmarks.tools import Measurement
from depot.planning.workshop import Workshop
from depot.simulation import World, make_world, simulate_history
from depot.simulation.defects import Defects, draw_defects, incidents_under
from depot.simulation.fleets import PUBLISHED
from depot.simulation.following import Knowledge, Learner, follow, rates_and_delay
from depot.simulation.world import demo_workshop
from reliability.analysis.types import TypeResult
from reliability.history import History
from reliability.methods.arrays import YEAR_DAYS, Floats

FIRST_DAY = 20_000
# Each set of dates is also scored on so many more draws of the same defects, to take luck out of the gain.
DRAWS = 30
WEEKLY, NORMS, PRODUCT = "weekly round", "norms", "product"
RATE_ORACLE, ORACLE = "oracle of rates", "oracle of rates and delays"


class Scenario(NamedTuple):
    name: str
    planners: tuple[str, ...] = (WEEKLY, PRODUCT)
    delay_shape: float = 1
    miss_share: float = 0
    vehicles: int = 100
    years_before: float = 4
    days: int = 728
    replan_days: int = 28
    seeds: int = 4


SCENARIOS = (
    Scenario("As modelled", (WEEKLY, NORMS, PRODUCT, RATE_ORACLE, ORACLE)),
    Scenario("Delays of Weibull shape 2, a fifth missed", delay_shape=2, miss_share=0.2, seeds=3),
    Scenario("30 vehicles replanned daily for 20 weeks", vehicles=30, days=140, replan_days=1, seeds=3),
    Scenario("30 vehicles, a year of records", vehicles=30, years_before=1, days=364),
    Scenario("6 vehicles, a year of records", vehicles=6, years_before=1, days=364),
)


class Outcome(NamedTuple):
    """Per vehicle and year."""

    logged_failures: float
    failures: float
    hours: float
    # Estimate over truth, from the records made under the plan alone.
    rate_ratio: float
    delay_ratio: float


def run(quick: bool) -> Iterator[Measurement]:
    for scenario in SCENARIOS:
        if quick:
            scenario = scenario._replace(vehicles=6, years_before=1, days=28, replan_days=14, seeds=2)
        trials = [trial(scenario, seed) for seed in range(1, scenario.seeds + 1)]
        yield from _figures(
            scenario, {name: np.array([each[name] for each in trials]).T for name in trials[0]}
        )


def trial(scenario: Scenario, seed: int) -> dict[str, Outcome]:
    """Every planner starts from the same records of a weekly round, and meets the same defects."""
    rng = np.random.default_rng(seed)
    fleet = replace(PUBLISHED, delay_shape=scenario.delay_shape, missed_share=scenario.miss_share)
    world = make_world(scenario.vehicles, scenario.years_before, FIRST_DAY, rng, fleet=fleet)
    until = world.end + scenario.days
    before = simulate_history(world, rng, reading_days=None, mileage=False)
    defects = draw_defects(world, rng, world.end - 56, until)
    further = draw_defects(world, rng, world.end - 56, until, DRAWS)
    workshop, learner = Workshop(**demo_workshop(scenario.vehicles)), Learner()
    types, outlook = learner(before)
    rates = world.defects_per_day[before.nodes.type, before.nodes.vehicle]
    true_rates = replace(outlook, defects_per_day=rates, defects_per_day_upper=rates)
    true_types = [_with_delay(result, delay) for result, delay in zip(types, world.delay_days, strict=True)]
    planners: dict[str, tuple[str, Knowledge]] = {
        WEEKLY: ("regulation", lambda history: (types, outlook)),
        NORMS: ("norms", copy(learner)),
        PRODUCT: ("", copy(learner)),
        RATE_ORACLE: ("", lambda history: (_refitted(types, history), true_rates)),
        ORACLE: ("", lambda history: (true_types, true_rates)),
    }
    outcomes = {}
    for name in scenario.planners:
        policy, knowledge = planners[name]
        if name == WEEKLY:
            # It learns nothing and always has room, so one plan serves throughout.
            after = follow(before, defects, until, Workshop(policy=policy), knowledge, scenario.days)
        else:
            settings = replace(workshop, policy=policy)
            after = follow(before, defects, until, settings, knowledge, scenario.replan_days)
        outcomes[name] = _outcome(replace(after, start=world.end), further, world, workshop)
    return outcomes


def _with_delay(result: TypeResult, days: float) -> TypeResult:
    """Known exactly, so that the norms need no margin of doubt."""
    delay = dict.fromkeys(("value", "lower", "upper"), days)
    return result | {"inspection": result["inspection"] | {"delay_days": delay}}


def _refitted(types: list[TypeResult], history: History) -> list[TypeResult]:
    return [result | rates_and_delay(history, type) for type, result in enumerate(types)]


def _outcome(history: History, further: Defects, world: World, workshop: Workshop) -> Outcome:
    vehicle_years = len(history.vehicles) * (history.end - history.start) / YEAR_DAYS
    done = history.services.take(history.services.at >= history.start)
    visits = len(set(zip(done.vehicle.tolist(), done.at.tolist(), strict=True)))
    types, log = (
        [rates_and_delay(history, type) for type in range(len(history.types))],
        history.counted_incidents,
    )
    delays = np.array([(result["inspection"]["delay_days"] or {}).get("value", np.nan) for result in types])
    weights = np.bincount(log.type[log.failure], minlength=len(types)) * ~np.isnan(delays)
    rates = sum(result["rates"]["per_year"]["value"] for result in types) / YEAR_DAYS
    return Outcome(
        logged_failures=log.failure.sum() / vehicle_years,
        failures=incidents_under(history, further, history.start).failure.sum() / DRAWS / vehicle_years,
        hours=(done.downtime_minutes.sum() + visits * workshop.visit_minutes) / 60 / vehicle_years,
        rate_ratio=rates / world.defects_per_day.mean(axis=1).sum(),
        delay_ratio=np.exp(np.average(np.nan_to_num(np.log(delays / world.delay_days)), weights=weights)),
    )


def _figures(scenario: Scenario, columns: dict[str, Floats]) -> Iterator[Measurement]:
    results = {name: dict(zip(Outcome._fields, values, strict=True)) for name, values in columns.items()}
    weekly, gains = results[WEEKLY], {}
    for name, result in results.items():
        label = f"{scenario.name}, {name}"
        yield Measurement(f"{label}: failures a vehicle-year, as logged", _bounded(result["logged_failures"]))
        yield Measurement(f"{label}: failures a vehicle-year, expected", _bounded(result["failures"]))
        yield Measurement(f"{label}: hours a vehicle-year", _bounded(result["hours"], 1))
        if name != WEEKLY:
            gains[name] = 100 * (1 - result["failures"] / weekly["failures"])
            aims = ("above 0", "at most 100") if name == PRODUCT else ("", "")
            yield Measurement(f"{label}: fewer failures, %", _bounded(gains[name], 1), aims[0])
            labour = _bounded(100 * result["hours"] / weekly["hours"], 1)
            yield Measurement(f"{label}: labour, % of the weekly round's", labour, aims[1])
    if ORACLE in results:
        for oracle in (RATE_ORACLE, ORACLE):
            share = _bounded(100 * gains[PRODUCT] / gains[oracle], 0)
            yield Measurement(f"{scenario.name}: share of the gain of the {oracle}, %", share, "at least 90")
        for name in ("rate", "delay"):
            ratio = _bounded(results[PRODUCT][f"{name}_ratio"], 3)
            yield Measurement(f"{scenario.name}: {name} fitted under the plan, over the true one", ratio, "1")


def _bounded(values: Floats, decimals: int = 2) -> str:
    """The mean over the seeds, with its 90% bounds."""
    margin = stdtrit(len(values) - 1, 0.95) * values.std(ddof=1) / np.sqrt(len(values))
    mean, lower, upper = (f"{values.mean() + shift:.{decimals}f}" for shift in (0, -margin, margin))
    return f"{mean} ({lower} to {upper})"
