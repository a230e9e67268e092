import numpy as np
import pytest
from scipy.stats import binomtest

from reliability.methods.rates import rate, share


@pytest.mark.parametrize(
    ("count", "lower", "upper"),
    [(0, 0, 0.029957), (1, 0.000513, 0.047439), (10, 0.054254, 0.169622), (323, 2.940177, 3.541649)],
)
def test_bounds_match_the_chi_squared_table(count, lower, upper):
    assert rate(count, 100) == pytest.approx((count / 100, lower, upper), abs=1e-6)


@pytest.mark.parametrize("expected", [0.3, 2, 7.5, 40, 900])
def test_90_percent_bounds_cover_the_true_rate_at_least_90_percent_of_the_time(expected):
    counts, times = np.unique(np.random.default_rng(1).poisson(expected, 200_000), return_counts=True)
    covered = [
        bounds.lower <= expected / 50 <= bounds.upper for bounds in (rate(count, 50) for count in counts)
    ]
    assert np.average(covered, weights=times) >= 0.9


def test_no_exposure_gives_no_rate():
    assert rate(3, 0) is None
    assert share(0, 0) is None


@pytest.mark.parametrize(("count", "total"), [(0, 5), (5, 5), (218, 1000)])
def test_share_bounds_match_scipy(count, total):
    assert share(count, total)[1:] == pytest.approx(
        tuple(binomtest(count, total).proportion_ci(0.9)), abs=1e-9
    )
