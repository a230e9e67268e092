import numpy as np
import pytest
from scipy import stats

from reliability.methods import economics
from reliability.methods.economics import DowntimeCost, ReliabilityCost, Stoppages, rate_ratio


def test_annuity():
    assert economics.annuity(0.1, 10) == pytest.approx(0.162745, abs=5e-7)
    assert economics.annuity(0, 10) == pytest.approx(0.1)


def test_the_best_downtime_ratio():
    hours = economics.reduced_hours(0.12, 12)
    cost = DowntimeCost(200_000, 0.15, 0.1, 2, 30, hours)
    assert hours == pytest.approx(57_457.0, abs=0.05)
    assert cost.best_ratio() == pytest.approx(0.015590, abs=5e-7)
    assert cost.total(0.15) - cost.total(cost.best_ratio()) == pytest.approx(165_422.7, abs=0.05)


@pytest.mark.parametrize("seed", range(30))
def test_cost_rises_on_both_sides_of_each_optimum(seed):
    rng = np.random.default_rng(seed)
    price, elasticity, around = 10 ** rng.uniform(2, 6), rng.uniform(0.02, 2), np.array([0.99, 1.01])
    level = ReliabilityCost(10 ** rng.uniform(-2, 3), rng.uniform(1, 60), 400, price, elasticity, 0.16)
    best = level.best_failures_per_year()
    assert (level.total(best * around) > level.total(best)).all()
    downtime = DowntimeCost(price, rng.uniform(0.01, 0.5), elasticity, 2, 60, 50_000)
    assert (downtime.total(downtime.best_ratio() * around) > downtime.total(downtime.best_ratio())).all()


def test_yearly_effect_and_payback():
    failures = Stoppages(20, 400, 5), Stoppages(10, 400, 4)
    overhauls = Stoppages(0.5, 3000, 40), Stoppages(0.25, 3000, 40)
    # An hour of this vehicle's capital costs 0.1 · 87,600 / 8,760 = 1.
    effect = economics.yearly_effect(failures, overhauls, 30, 87_600, 0.1)
    assert effect == pytest.approx((4000 + 60, 750 + 10 * 31, 60 * 30))
    assert effect.payback_years(13_840) == pytest.approx(2)
    assert economics.yearly_effect(failures[::-1], overhauls, 30, 87_600, 0.1).payback_years(1) is None


def test_testability():
    assert economics.testability_coefficient(3, 1) == 0.75
    assert economics.testability_standard(4, 800_000, 5) == pytest.approx(0.001)


def test_the_rate_ratio_has_the_exact_conditional_bounds():
    low, high = stats.binomtest(17, 47).proportion_ci(0.9)
    assert rate_ratio(30, 10, 17, 20) == pytest.approx((17 / 60, low / (1 - low) / 2, high / (1 - high) / 2))
    assert rate_ratio(0, 10, 3, 10).upper is None
    assert rate_ratio(0, 10, 0, 10) is None
    assert rate_ratio(3, 10, 0, 0) is None


def test_the_bounds_of_the_rate_ratio_cover_the_truth():
    counts = np.random.default_rng(1).poisson([30, 30], (1000, 2))
    ratios = [rate_ratio(before, 10, after, 20) for before, after in counts]
    assert np.mean([ratio.lower <= 0.5 <= ratio.upper for ratio in ratios]) >= 0.9
