import numpy as np
import pytest
from scipy.integrate import quad
from scipy.stats import norm

from reliability.methods.trial import (
    LIKELY_EFFECT,
    critical_value,
    draw_arms,
    matched_sets,
    own_rates,
    rate_ratios,
)


def last(sets, on_plan, failures, running=True):
    failures = np.array(failures, float).reshape(len(sets), -1)
    running = np.broadcast_to(running, failures.shape)
    return [each[-1] for each in rate_ratios(np.array(sets), np.array(on_plan, bool), failures, running, 0.9)]


def test_vehicles_are_paired_within_their_model_by_rate():
    model, rate = np.array([0, 1, 0, 1, 0, 0, 2, 3]), np.array([9, 1, 1, 9, 8, 2, 5, 6.0])
    sets = matched_sets(model, rate, 0.5)
    pairs = {tuple(np.flatnonzero(sets == each)) for each in sets}
    assert pairs == {(0, 4), (2, 5), (1, 3), (6, 7)}


@pytest.mark.parametrize("share", [0.1, 0.25, 0.4, 0.5, 0.75])
def test_every_set_has_both_arms_and_every_vehicle_a_fair_chance(share):
    rng = np.random.default_rng(1)
    model = np.repeat([0, 1, 2, 3], [41, 31, 29, 1])
    sets = matched_sets(model, rng.random(len(model)), share)
    draws = np.array([draw_arms(sets, share, rng) for _ in range(400)])
    for arms in draws[:20]:
        assert set(sets[arms]) == set(sets[~arms]) == set(sets)
        assert arms.sum() == pytest.approx(share * len(model), abs=1.5)
    chance = draws.mean(axis=0)
    assert chance == pytest.approx((np.bincount(sets, chance) / np.bincount(sets))[sets], abs=0.1)


def test_the_ratio_is_mantel_and_haenszels():
    """Doll and Hill's doctors: 1.42 for smokers, by five age groups (Rothman, Modern Epidemiology)."""
    deaths = [(32, 2), (104, 12), (206, 28), (186, 28), (102, 31)]
    size = np.ravel([(52407, 18790), (43248, 10673), (28612, 5710), (12663, 2585), (5317, 1462)])
    failures = np.repeat(np.ravel(deaths) / size, size)
    sets, exposed = np.repeat(np.arange(10) // 2, size), np.repeat(np.arange(10) % 2 == 0, size)
    assert last(sets, exposed, failures)[0] == pytest.approx(1.42, abs=0.005)


@pytest.mark.parametrize("error", [0.03, 0.1, 0.5])
def test_the_bounds_lie_where_the_mixture_of_likelihoods_reaches_ten(error):
    reach = error * float(critical_value(np.array(error**2), 10**7, 0.9))
    mixed = quad(lambda x: norm.pdf(reach, x, error) * norm.pdf(x, 0, LIKELY_EFFECT), -3, 3, points=[reach])
    assert mixed[0] / norm.pdf(reach, 0, error) == pytest.approx(10, rel=1e-3)


def test_a_failure_counts_only_while_its_partner_runs():
    running = np.array([[1, 1], [1, 0], [1, 1], [1, 1]], bool)
    assert last([0, 0, 1, 1], [1, 0, 1, 0], [[2, 50], [3, 0], [1, 1], [2, 3]], running)[0] == 0.5


def test_one_bad_vehicle_is_no_difference_however_long_it_runs():
    sets, on_plan = np.arange(20) // 2, np.arange(20) % 2
    _, lower, upper = last(sets, on_plan, [5000] + [1000] * 19)
    assert lower < 1 < upper
    assert last(sets, on_plan, [1400, 1000] * 10)[2] < 1


def test_an_arm_with_no_failure_still_has_one_bound():
    sets, on_plan = np.arange(200) // 2, np.arange(200) % 2
    value, lower, upper = last(sets, on_plan, [3, 0] * 100)
    assert (value, lower) == (0, 0) and 0 < upper < 0.2
    assert np.isnan(last(sets, on_plan, [0] * 200)).all()


def test_failures_that_come_in_threes_are_seen_to_clump():
    failures, days = np.random.default_rng(1).poisson(5, (300, 4)), np.full((300, 4), 180.0)
    clumping = [own_rates(times * failures, days, np.zeros(300, int)).clumping for times in (1, 3)]
    assert clumping == pytest.approx([1, 3], rel=0.15)
