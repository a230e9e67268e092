import pytest
from pytest import approx

from reliability.methods import rules
from reliability.methods.intervals import optimal_interval


def test_the_peak_chance_of_a_fault():
    peaks = [rules.peak_fault_chance(share) for share in (0.1, 0.3, 0.5, 0.7, 0.9)]
    assert peaks == approx([0.039, 0.131, 0.25, 0.418, 0.697], abs=5e-4)


def test_the_published_share_rule_is_the_optimum_upside_down():
    assert rules.published_share_factor(1 / 3) == approx(0.481, abs=5e-4)
    assert rules.published_share_factor(0.5) == approx(rules.published_share_factor(0.500001))
    first, second = 100 / 3100, 1 / (3100 / 70 - 31)
    assert rules.share_factor(0.3) / (first + second) == approx(optimal_interval(30, 70, 3100).value)


def test_linked_times_hold_only_below_a_ratio_of_two():
    assert rules.linked_interval(0.1, 0.1) == approx(13.863, abs=1e-3)
    assert rules.linked_interval(0.2, 0.1) is None


def test_mean_reliability_corrected_and_as_published():
    assert rules.mean_reliability(3.5 / 20.9) == approx(0.921, abs=5e-4)
    assert rules.published_mean_reliability(3.5 / 20.9) == approx(0.780, abs=5e-4)
    assert 3.5 / rules.ratio_for(0.92075) == approx(20.9, abs=0.01)


@pytest.mark.parametrize(("reliability", "days"), [(0.1, 2.164), (0.5, 7.424), (0.9, 49.392), (0.99, 518.79)])
def test_the_published_table(reliability, days):
    assert 3.5 / rules.ratio_for(reliability, rules.published_mean_reliability) == approx(days, rel=0.003)
