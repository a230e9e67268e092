"""The benchmark `trial`, in small."""

from functools import partial

import numpy as np
import pytest

from depot.benchmarks.trial import false_differences, gains_found
from depot.simulation.trials import FLEETS, TrialFleet, simulate_trial
from depot.trial.words import outlook_sentence, result_sentence


@pytest.mark.parametrize("fleet", ["small", "unruly"])
def test_monthly_looks_seldom_show_a_difference_that_is_not_there(fleet):
    assert false_differences(partial(simulate_trial, FLEETS[fleet]), 50, months=24) <= 5


def test_the_stated_time_finds_a_true_gain():
    found, months = gains_found(partial(simulate_trial, FLEETS["usual"]), 40, most_months=8)
    assert len(months) == 40 and found >= 30


def test_retiring_the_vehicles_that_fail_does_not_bias_the_ratio():
    fleet = TrialFleet(200, 10, past_years=0.5, spread=0.7, season=0.5, turnover=0.6)
    ratios = [simulate_trial(fleet, 0.3, 12, seed).monthly.value[-1] for seed in range(30)]
    assert np.exp(np.log(ratios).mean()) == pytest.approx(0.7, abs=0.035)


def test_a_small_fleet_is_told_that_it_cannot_show_a_small_gain():
    usual, small = (simulate_trial(FLEETS[name], 0.2, 1, 0).design for name in ("usual", "small"))
    assert f"needs about {usual.months(0.2)} months" in outlook_sentence(usual)
    assert "may well fail" in outlook_sentence(small)


@pytest.mark.parametrize(
    ("figures", "words"),
    [
        ((0.7, 0.5, 0.9), "30% fewer failures on the line than those on the regulation (10% to 50% fewer)"),
        ((0.7, 0.4, 1.1), "between 60% fewer failures on the line and 10% more"),
        ((None, 1.5, None), "at least 50% more"),
        ((0.5, 0.01, 30), "too few"),
    ],
)
def test_only_bounds_that_exclude_no_change_are_called_a_difference(figures, words):
    assert words in result_sentence(dict(zip(("ratio", "ratio_lower", "ratio_upper"), figures, strict=True)))
