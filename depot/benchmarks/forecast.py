"""How well failures and remaining life are forecast.

The public logs are read from the folder that DEPOT_REFERENCE_DATA names; without it they are skipped.
"""

import csv
import io
import os
from collections.abc import Iterator
from datetime import date
from pathlib import Path
from typing import Any

import numpy as np
from django.core.management import call_command

from depot.benchmarks.tools import Measurement, scratch_database
from depot.simulation import make_world, simulate_history, wear
from depot.simulation.past import with_wear
from fleet.models import Depot
from reliability.analysis.diagnostics.conditions import conditions
from reliability.analysis.diagnostics.remaining import wear_of
from reliability.analysis.diagnostics.tracks import tracks_of
from reliability.analysis.forecast.backtest import backtest
from reliability.history import History, ParameterFacts, Readings, TypeFacts, Vehicles, to_day
from reliability.history.loading import load_history

SIMULATED_END = to_day(date(2025, 1, 1))
LASER_HOURS, LASER_LIMIT = 2000, 10


def run(quick: bool) -> Iterator[Measurement]:
    if folder := os.environ.get("DEPOT_REFERENCE_DATA"):
        yield from _toronto(Path(folder) / "toronto-trams", quick)
        yield from _lasers(Path(folder) / "life-data" / "laser-degradation.csv")
    else:
        yield Measurement("Toronto trams and lasers", "skipped: DEPOT_REFERENCE_DATA is not set")
    vehicles, seeds = (20, 1) if quick else (100, 5)
    for name, alike in (("Simulated, vehicles differ", False), ("Simulated, vehicles alike", True)):
        yield from _scores(name, [_simulated(vehicles, seed, alike) for seed in range(seeds)])
    for reading_days in (7, 14, 56):
        covered = np.concatenate([covers(2 * vehicles, reading_days, seed) for seed in range(seeds)])
        name = f"Remaining life inside its 90% bounds, read every {reading_days} days"
        yield Measurement(name, f"{covered.mean():.1%} of {len(covered)}", "about 90%")


def _scores(name: str, results: list[Any]) -> Iterator[Measurement]:
    """Of several fleets, the mean."""
    figures = (("deviance_removed", 3), ("lift", 2), ("predicted_over_observed", 2))
    for method in ("forecast", "baseline", "one_rate"):
        means = (f"{np.mean([r[method][key] for r in results]):.{digits}f}" for key, digits in figures)
        yield Measurement(f"{name}, {method}: deviance removed, lift, total", ", ".join(means))


def _simulated(vehicles: int, seed: int, alike: bool) -> Any:
    rng = np.random.default_rng(seed)
    world = make_world(vehicles, 2, SIMULATED_END, rng, alike)
    return backtest(simulate_history(world, rng, reading_days=None, mileage=False))


def _toronto(folder: Path, quick: bool) -> Iterator[Measurement]:
    mechanical = ["--only", "Incident=Mechanical", "--set", "equipment=Mechanical"]
    coded = [folder / "delays-2025-jan-sep.csv", "--only", "Code=ET*", "--map", "equipment=Code"]
    from_log = ["--create-missing", "vehicles,equipment"]
    logs: dict[str, tuple[str, str, list[Any]]] = {
        str(year): (
            f"{year}-01-01",
            f"{year + 1}-01-01",
            [folder / f"delays-{year}.xlsx", *mechanical, *from_log],
        )
        for year in (2018, 2019, 2020)
    }
    logs["2025"] = ("2025-01-01", "2025-10-01", [*coded, *from_log])
    logs["2025 with its fleet list"] = ("2025-01-01", "2025-10-01", [*coded, "--create-missing", "equipment"])
    with scratch_database():
        for index, (name, (start, end, log)) in enumerate(list(logs.items())[: 1 if quick else None]):
            depot = Depot.objects.create(code=f"toronto-{index}")
            _call(depot, "configure", "time_zone=America/Toronto", f"records_from={start}", f"as_of={end}")
            if from_log[-1] not in log:
                _call(depot, "import", "vehicles", folder / "vehicles.csv")
            _call(depot, "import", "incidents", *log, "--set", "kind=failure", "--skip-bad")
            yield from _scores(f"Toronto {name}", [backtest(load_history(depot))])


def _call(depot: Depot, *words: Any) -> None:
    call_command(*map(str, words), depot=depot.code, stdout=io.StringIO(), stderr=io.StringIO())


def _remaining(history: History) -> dict[int, Any]:
    """By node: the median days to a limit and their bounds, where there are any."""
    tracks = tracks_of(history)
    found = conditions(history, tracks, wear_of(history, tracks))
    return {
        node: condition["remaining_days"] for node, condition in found.items() if condition["remaining_days"]
    }


def _lasers(path: Path) -> Iterator[Measurement]:
    """An hour of the test is taken as a day."""
    with path.open() as file:
        rows = [[float(row[name]) for name in ("unit", "hours", "increase")] for row in csv.DictReader(file)]
    unit, hours, increase = np.transpose(rows)
    units, vehicle = np.unique(unit, return_inverse=True)
    history = History(
        0,
        LASER_HOURS,
        Vehicles.of(id=units),
        [TypeFacts(1, "laser")],
        parameters=[ParameterFacts(1, "increase", 0, nominal=0, upper_limit=LASER_LIMIT)],
        readings=Readings.of(vehicle=vehicle, at=hours, value=increase).take(hours <= LASER_HOURS),
    )
    ranked = sorted(_remaining(history).items(), key=lambda item: item[1][0])
    for rank, (node, left) in enumerate(ranked, 1):
        own = vehicle == node
        if increase[own].max() >= LASER_LIMIT:
            real = np.interp(LASER_LIMIT, increase[own], hours[own])
            median, lower, upper = np.add(left, LASER_HOURS)
            found = f"rank {rank}, {median:.0f} h ({lower:.0f} to {upper:.0f}), {median / real - 1:+.1%}"
            yield Measurement(f"Laser {units[node]:.0f}, crossing at {real:.0f} h", found, "rank 4, 15%")


def covers(vehicles: int, reading_days: float, seed: int) -> list[bool]:
    """For each simulated motor with a remaining life, whether its bounds hold the day that it will fail."""
    rng = np.random.default_rng(seed)
    world = make_world(vehicles, 3, SIMULATED_END, rng)
    motors = wear.wear_motors(world, rng)
    history = with_wear(simulate_history(world, rng, reading_days=None), world, motors, reading_days, rng)
    truth = motors.fails[motors.fails >= world.end] - world.end
    return [
        lower <= truth[history.nodes.vehicle[node]] <= (np.inf if upper is None else upper)
        for node, (_median, lower, upper) in _remaining(history).items()
    ]
