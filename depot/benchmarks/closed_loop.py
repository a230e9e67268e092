"""Failures and labour of a simulated depot that follows the plan's own dates for two years."""

from collections.abc import Iterator
from copy import deepcopy
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.special import stdtrit

from depot.benchmarks.tools import Measurement
from depot.planning.workshop import Workshop
from depot.simulation import World, make_world, simulate_history
from depot.simulation.following import Knowledge, follow, incidents_under, learn
from depot.simulation.world import Defects, demo_workshop
from reliability.analysis.outlook import Outlook
from reliability.analysis.types import TypeResult
from reliability.history import History
from reliability.methods.arrays import YEAR_DAYS, Floats

FIRST_DAY = 20_000
REPLAN_DAYS = 14
# Each set of dates is also scored on so many more draws of the same defects, to take luck out of the gain.
DRAWS = 30
WEEKLY, NORMS, PRODUCT, ORACLE = "weekly round", "norms", "product", "oracle"


class Size(NamedTuple):
    vehicles: int
    years_before: float
    days: int
    seeds: int


class Truth(NamedTuple):
    name: str
    delay_shape: float
    miss_share: float
    planners: tuple[str, ...]


FULL, QUICK = Size(50, 4, 728, 5), Size(6, 1, 28, 2)
TRUTHS = (
    Truth("As modelled", 1, 0, (WEEKLY, NORMS, PRODUCT, ORACLE)),
    Truth("Weibull delays of shape 2, one fault in five missed", 2, 0.2, (WEEKLY, PRODUCT)),
    Truth("Weibull delays of shape 0.7, one fault in five missed", 0.7, 0.2, (WEEKLY, PRODUCT)),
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
    size = QUICK if quick else FULL
    for truth in TRUTHS:
        trials = [trial(truth, size, seed) for seed in range(1, size.seeds + 1)]
        yield from _figures(
            truth, {name: np.array([each[name] for each in trials]).T for name in truth.planners}
        )


def trial(truth: Truth, size: Size, seed: int) -> dict[str, Outcome]:
    """Every planner starts from the same records of a weekly round, and meets the same defects."""
    rng = np.random.default_rng(seed)
    world = make_world(size.vehicles, size.years_before, FIRST_DAY, rng)
    world = replace(world, delay_shape=truth.delay_shape, miss_share=truth.miss_share)
    until = world.end + size.days
    defects = world.defects(rng, world.start, until)
    before = simulate_history(world, rng, reading_days=None, mileage=False)
    before = replace(before, incidents=incidents_under(before, defects))
    further = replace(world, defects_per_day=DRAWS * world.defects_per_day).defects(
        rng, world.end - 365, until
    )
    workshop, oracle = Workshop(**demo_workshop(size.vehicles)), _oracle(world, before)
    planners = {
        WEEKLY: ("regulation", oracle),
        NORMS: ("norms", learn),
        PRODUCT: ("", learn),
        ORACLE: ("", oracle),
    }
    outcomes = {}
    for name in truth.planners:
        policy, knowledge = planners[name]
        after = follow(before, defects, until, replace(workshop, policy=policy), knowledge, REPLAN_DAYS)
        outcomes[name] = _outcome(replace(after, start=world.end), further, world, workshop)
    return outcomes


def _oracle(world: World, history: History) -> Knowledge:
    """Knows each node's rate and each type's delay, with no margin of doubt in the norms."""
    types, outlook = deepcopy(learn(history))
    for result, delay in zip(types, world.delay_days, strict=True):
        result["inspection"]["delay_days"] = dict.fromkeys(("value", "lower", "upper"), delay)
    rates = world.defects_per_day[history.nodes.type, history.nodes.vehicle]
    known: tuple[list[TypeResult], Outlook] = (
        types,
        replace(outlook, defects_per_day=rates, defects_per_day_upper=rates),
    )
    return lambda history: known


def _outcome(history: History, further: Defects, world: World, workshop: Workshop) -> Outcome:
    vehicle_years = len(history.vehicles) * (history.end - history.start) / YEAR_DAYS
    done = history.services.take(history.services.at >= history.start)
    visits = len(set(zip(done.vehicle.tolist(), done.at.tolist(), strict=True)))
    types, log = learn(history)[0], history.counted_incidents
    delays = np.array([(result["inspection"]["delay_days"] or {}).get("value", np.nan) for result in types])
    weights = np.bincount(log.type[log.failure], minlength=len(types)) * ~np.isnan(delays)
    rates = sum(result["rates"]["per_year"]["value"] for result in types) / YEAR_DAYS
    return Outcome(
        logged_failures=log.failure.sum() / vehicle_years,
        failures=incidents_under(history, further).failure.sum() / DRAWS / vehicle_years,
        hours=(done.downtime_minutes.sum() + visits * workshop.visit_minutes) / 60 / vehicle_years,
        rate_ratio=rates / world.defects_per_day.mean(axis=1).sum(),
        delay_ratio=np.exp(np.average(np.nan_to_num(np.log(delays / world.delay_days)), weights=weights)),
    )


def _figures(truth: Truth, columns: dict[str, Floats]) -> Iterator[Measurement]:
    results = {name: dict(zip(Outcome._fields, values, strict=True)) for name, values in columns.items()}
    weekly, gains = results[WEEKLY], {}
    for name, result in results.items():
        label = f"{truth.name}, {name}"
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
        share = _bounded(100 * gains[PRODUCT] / gains[ORACLE], 0)
        yield Measurement(f"{truth.name}: share of the oracle's gain, %", share, "at least 90")
        for name in ("rate", "delay"):
            ratio = _bounded(results[PRODUCT][f"{name}_ratio"], 3)
            yield Measurement(f"{truth.name}: {name} fitted under the plan, over the true one", ratio, "1")


def _bounded(values: Floats, decimals: int = 2) -> str:
    """The mean over the seeds, with its 90% bounds."""
    margin = stdtrit(len(values) - 1, 0.95) * values.std(ddof=1) / np.sqrt(len(values))
    mean, lower, upper = (f"{values.mean() + shift:.{decimals}f}" for shift in (0, -margin, margin))
    return f"{mean} ({lower} to {upper})"
