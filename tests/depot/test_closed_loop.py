from dataclasses import replace

import numpy as np
import pytest

from depot.benchmarks.closed_loop.oracle import true_surfacing
from depot.benchmarks.closed_loop.trial import Scenario, trial
from depot.simulation import FLEETS, simulate
from depot.simulation.defects import draw_defects, found_at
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


@pytest.mark.parametrize("round_days", [3, 14])
def test_the_oracles_curve_is_what_befalls_the_simulated_defects(round_days):
    fleet = replace(FLEETS["mixed"], vehicles=10, years=2, round_days=round_days, slip_days=0)
    world, history = simulate(replace(fleet, types=fleet.types[:3]), seed=1)
    warned = replace(
        world, sudden_per_day=0 * world.sudden_per_day, harmless_per_day=0 * world.harmless_per_day
    )
    defects = draw_defects(warned, np.random.default_rng(1), world.start, world.end - 200, copies=200)
    failed = defects.surfaces <= found_at(history, defects)
    shares = np.bincount(defects.type, failed) / np.bincount(defects.type)
    assert shares == pytest.approx(true_surfacing(world, np.array([round_days]))[:, 0], abs=0.01)


def test_a_mixed_fleet_gains_what_it_was_promised_and_less_than_an_oracle():
    outcome = short("mixed", vehicles=30)
    assert 5 < outcome.claim_lower < outcome.gain < outcome.oracle_gain
    assert outcome.cautious_oracle_gain < outcome.oracle_gain


def test_one_fleet_of_the_benchmark_can_be_run(command):
    rows = command("bench", "--fleet", "no warning", "--quick").splitlines()
    assert "| no warning: true gain, % | 0.0 (0.0 to 0.0) |  |" in rows
    assert not any("mixed" in row for row in rows)
