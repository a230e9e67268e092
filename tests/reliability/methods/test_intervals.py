import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from reliability.methods.delay import (
    delay_for_share,
    fit_delay,
    longest_interval,
    surfacing_share,
)
from reliability.methods.intervals import floor_interval, optimal_interval, running_in_factor, suggest_group

MOTOR_PER_DAY, MOTOR_SHARE = 3.235 / 365.25, 0.218


@pytest.mark.parametrize(
    ("faults", "failures", "days"), [(63, 178.35, 7.30), (76, 165.35, 8.49), (50, 50, 31.0)]
)
def test_published_optimal_intervals(faults, failures, days):
    assert optimal_interval(faults, failures, 3100).value == pytest.approx(days, abs=0.005)


def p_no_failure(defects_per_day, days, delay):
    return np.exp(-defects_per_day * days * surfacing_share(days, delay))


def test_a_log_of_failures_alone_is_split_30_to_70():
    assert optimal_interval(0, 70, 3100).value == pytest.approx(optimal_interval(30, 70, 3100).value)


def test_no_failure_gives_no_optimal_interval():
    assert optimal_interval(12, 0, 3100) is None


def test_optimal_interval_bounds_cover_at_about_the_stated_rate():
    rng, true = np.random.default_rng(1), optimal_interval(60, 20, 3100).value
    fits = [optimal_interval(rng.poisson(60), rng.poisson(20), 3100) for _ in range(2000)]
    assert np.mean([fit.lower < true < fit.upper for fit in fits]) == pytest.approx(0.9, abs=0.025)


def test_the_published_traction_motor():
    delay = delay_for_share(7, MOTOR_SHARE)
    assert delay == pytest.approx(13.625, abs=0.001)
    assert optimal_interval(782, 218, 1000 / MOTOR_PER_DAY).value == pytest.approx(200, abs=0.5)
    assert longest_interval(MOTOR_PER_DAY, delay, 0.9) == pytest.approx(23.0, abs=0.05)


def test_judging_by_the_observed_failure_rate_overstates_the_safe_interval():
    shortcut = -np.log(0.9) / (MOTOR_PER_DAY * MOTOR_SHARE)
    assert shortcut == pytest.approx(54.6, abs=0.05)
    assert p_no_failure(MOTOR_PER_DAY, shortcut, 13.625) == pytest.approx(0.694, abs=0.001)


@given(st.floats(1e-7, 10), st.just(0.0) | st.floats(1e-3, 1e7), st.floats(0.3, 0.98))
def test_the_longest_interval_holds_the_level_exactly(defects, delay, level):
    assert p_no_failure(defects, longest_interval(defects, delay, level), delay) == pytest.approx(
        level, rel=1e-7
    )


def test_surfacing_share_matches_simulated_defects():
    rng = np.random.default_rng(1)
    surfaced = rng.uniform(0, 20, 400_000) + rng.exponential(13.6, 400_000) < 20
    assert surfacing_share(20, 13.6) == pytest.approx(surfaced.mean(), abs=0.003)


def test_the_delay_is_recovered_from_unlike_gaps_with_honest_bounds():
    rng = np.random.default_rng(1)
    fits = []
    for _ in range(200):
        gaps = rng.choice([2.0, 60.0], 400)
        fits.append(fit_delay(gaps, rng.uniform(0, gaps) + rng.exponential(14, 400) < gaps))
    assert np.median([fit.value for fit in fits]) == pytest.approx(14, rel=0.03)
    assert np.mean([fit.lower < 14 < fit.upper for fit in fits]) == pytest.approx(0.9, abs=0.05)


@pytest.mark.parametrize("surfaced", [True, False])
def test_one_defect_gives_a_finite_delay(surfaced):
    fit = fit_delay(np.array([7.0]), np.array([surfaced]))
    assert 0 < fit.lower < fit.value < fit.upper < np.inf


def test_running_in():
    assert running_in_factor(2, 6) == pytest.approx(1.33, abs=0.005)
    assert floor_interval(1.49) == pytest.approx(6, abs=0.05)
    assert floor_interval(None) == floor_interval(0.1) == 1


@pytest.mark.parametrize(
    ("return_share", "long_repairs", "group"),
    [
        (0.15, False, 2),
        (0.149, False, 3),
        (0.05, False, 3),
        (0.049, False, 4),
        (0.01, True, 2),
        (None, False, 3),
    ],
)
def test_suggested_groups(return_share, long_repairs, group):
    assert suggest_group(return_share, long_repairs)[0] == group
