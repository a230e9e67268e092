from dataclasses import replace

import numpy as np

from depot.benchmarks.closed_loop.trial import Scenario, trial
from depot.simulation import FLEETS, simulate
from depot.simulation.rounds import rounds_kept


def short(name, **size):
    return trial(Scenario(replace(FLEETS[name], **size), days=112, replan_days=56), seed=1)


def test_the_round_compared_with_goes_on_from_each_vehicles_last():
    world, history = simulate(replace(FLEETS["mixed"], vehicles=30, years=1), seed=1)
    kept = rounds_kept(world, history, history.end + 28)
    first, last = kept.at.reshape(30, 4)[:, 0], history.last_service[history.nodes_of(0)]
    assert np.array_equal(first, np.maximum(last + 7, history.end + 9 / 24))
    assert (first > last + 7).any()


def test_following_the_plan_beats_the_weekly_round_for_its_hours():
    outcome = short("unlike", vehicles=30)
    assert outcome.gain > 0.8 * outcome.oracle_gain > 20
    assert 90 < outcome.hours < 102


def test_one_fleet_of_the_benchmark_can_be_run(command):
    rows = command("bench", "--fleet", "no warning", "--quick").splitlines()
    assert "| no warning: true gain, % | 0.0 (0.0 to 0.0) |  |" in rows
    assert not any("mixed" in row for row in rows)
