import numpy as np
import pytest
from scipy.stats import binomtest

from reliability.methods.change import rate_change


def called(mean, spread, months, later, factor=1.0, trials=1000):
    """The share of simulated depots in which a change is called. `spread` is the weather's."""
    rng, found = np.random.default_rng(1), 0
    for _ in range(trials):
        exposure = rng.uniform(0.8, 1.2, months)
        rates = (
            mean * rng.lognormal(0, spread, months) * np.r_[np.ones(months - later), np.full(later, factor)]
        )
        ratio = rate_change(rng.poisson(rates * exposure).astype(float), exposure, later)
        found += bool(ratio and (ratio.lower > 1 or (ratio.upper or np.inf) < 1))
    return found / trials


@pytest.mark.parametrize("mean, spread", [(2, 0), (50, 0), (50, 0.3), (1000, 0.15)])
@pytest.mark.parametrize("months, later", [(4, 1), (13, 1), (24, 12)])
def test_no_change_is_called_one_about_once_in_ten_at_most(mean, spread, months, later):
    # 0.12 is two standard errors above 0.1.
    assert called(mean, spread, months, later) < 0.12


def test_a_real_change_is_found():
    assert called(100, 0.05, 13, 1, factor=0.6) > 0.9
    assert called(50, 0.1, 24, 12, factor=0.75) > 0.9


def test_steady_months_get_the_exact_binomial_bounds():
    ratio = rate_change(np.array([10.0, 10, 10, 20]), np.ones(4), 1)
    lower, upper = binomtest(20, 50).proportion_ci(0.9)
    assert ratio == pytest.approx((2, 3 * lower / (1 - lower), 3 * upper / (1 - upper)))


def test_too_few_months_tell_nothing():
    assert rate_change(np.array([10.0, 0, 10, 90]), np.array([1.0, 0, 1, 1]), 1) is None
    assert rate_change(np.array([10.0, 10, 10, 0]), np.array([1.0, 1, 1, 0]), 1) is None


def test_a_lone_failure_in_a_sliver_of_a_month_gives_no_upper_bound():
    ratio = rate_change(np.array([1.0, 0, 0, 1]), np.array([0.01, 30, 30, 30]), 1)
    assert ratio.lower < 1 and ratio.upper is None
