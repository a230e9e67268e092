"""The scheduler's distance from the optimum, its late jobs in nearly full workshops, and its time."""

import time
from collections.abc import Iterator
from itertools import product

import numpy as np

from depot.benchmarks.tools import (
    LARGE_VEHICLES,
    USUAL_VEHICLES,
    Measurement,
    peak_megabytes,
    scratch_database,
)
from depot.operation.planner import plan_sections
from depot.planning.scheduling import Costs, Problem, jobs_of, quick_schedule, solve
from depot.planning.stored import Commitments
from depot.simulation import make_world, simulate_history
from depot.simulation.full_workshops import DAYS, full_workshop
from depot.simulation.small_cases import least_cost, small_problem
from depot.simulation.world import demo_workshop
from fleet.models import Depot
from reliability.analysis.outlook import node_outlook
from reliability.analysis.types import analyse_types
from reliability.history import to_day
from reliability.results import publish, start_run


def run(quick: bool) -> Iterator[Measurement]:
    yield from _gaps([small_problem(np.random.default_rng(seed)) for seed in range(10 if quick else 200)])
    for vehicles in (50,) if quick else (50, USUAL_VEHICLES):
        yield from _full(vehicles, (0.9,) if quick else (0.9, 0.925, 0.95), seeds=1 if quick else 5)
    sizes = (10, 100) if quick else (USUAL_VEHICLES, LARGE_VEHICLES)
    with scratch_database():
        usual, large = (_plan_seconds(vehicles, years=1 if quick else 4) for vehicles in sizes)
    yield Measurement(f"Plan for {sizes[0]} vehicles, with storing", f"{usual:.2f} s", "5 s")
    yield Measurement(f"Plan for {sizes[1]} vehicles, with storing", f"{large:.2f} s")
    yield Measurement("Ten times the size takes", f"{large / usual:.1f} times as long", "12 times")
    yield Measurement("Peak memory, with the simulator's", f"{peak_megabytes():.0f} MB", "2 GB")


def _full(vehicles: int, fullness: tuple[float, ...], seeds: int) -> Iterator[Measurement]:
    late, count, times = 0, 0, []
    for seed, (share, with_shifts, _) in enumerate(product(fullness, (False, True), range(seeds))):
        problem = full_workshop(np.random.default_rng(seed), vehicles, share, with_shifts)
        started = time.process_time()
        jobs = jobs_of(solve(problem), DAYS)
        times.append(time.process_time() - started)
        late, count = late + int(jobs.late.sum()), count + len(jobs)
    name = f"{len(times)} nearly full workshops of {vehicles} vehicles"
    yield Measurement(f"{name}: late jobs", f"{late} of {count}", "0")
    yield Measurement(f"{name}: the slowest", f"{max(times):.1f} s", "5 s")


def _gaps(problems: list[Problem]) -> Iterator[Measurement]:
    best = np.array([least_cost(problem) for problem in problems])
    for name, method, aim in (
        ("The scheduler", solve, "2%"),
        ("Before the solver", lambda problem: quick_schedule(Costs(problem)), ""),
    ):
        gaps = np.array([method(problem).cost for problem in problems]) / best - 1
        yield Measurement(
            f"{name}, above the optimum: the worst of {len(gaps)} small cases", f"{gaps.max():.1%}", aim
        )
        yield Measurement(f"{name}, above the optimum: the median", f"{np.median(gaps):.1%}")


def _plan_seconds(vehicles: int, years: float) -> float:
    """Processor time, the better of two runs. The records stay in memory, since only the plan is timed."""
    depot, rng = (
        Depot.objects.create(code=f"bench-{vehicles}", **demo_workshop(vehicles)),
        np.random.default_rng(1),
    )
    history = simulate_history(make_world(vehicles, years, to_day(depot.today), rng), rng)
    types = analyse_types(history, detail=False)
    outlook, times = node_outlook(history, types), []
    for _ in range(2):
        started = time.process_time()
        sections, _plan = plan_sections(depot, history, types, outlook, Commitments())
        publish(start_run(depot), sections)
        times.append(time.process_time() - started)
    return min(times)
