import numpy as np
from pytest import approx
from scipy import stats

from depot.simulation.lives import weibull_lives
from reliability.methods.life.data import Lives, checked
from reliability.methods.life.empirical import empirical_curve, histogram, steps_of
from reliability.methods.life.laws import Weibull
from reliability.methods.life.regression import Logistic, logistic_smoothing, median_ranks, rank_regression


def test_kaplan_meier_and_its_band_agree_with_scipy():
    life, failed = weibull_lives(80, np.random.default_rng(1))
    life = np.ceil(life / 50)
    curve = empirical_curve(steps_of(checked(life, failed).lives()), life.max())
    reference = stats.ecdf(stats.CensoredData.right_censored(life, failed == 0)).sf
    assert curve.p == approx(reference.evaluate(curve.x), abs=1e-6)
    at_risk = [(life >= age).sum() for age in curve.x[1:3]]
    ended = [((life == age) & (failed == 1)).sum() for age in curve.x[1:3]]
    greenwood = sum(d / (r * (r - d)) for d, r in zip(ended, at_risk, strict=True)) ** 0.5
    assert curve.lower[2] == approx(
        curve.p[2] ** np.exp(1.644854 * greenwood / -np.log(curve.p[2])), abs=1e-5
    )


def test_a_late_life_is_at_risk_only_after_its_entry():
    steps = steps_of(checked([2, 4, 6, 8], [1, 1, 1, 0], entry=[0, 0, 3, 5]).lives())
    assert steps.at_risk.tolist() == [2, 2, 2]


def test_turnbull_shares_a_vague_life_among_the_spans_that_it_covers():
    lives = Lives(np.zeros(3), np.array([0.0, 1, 0]), np.array([1.0, 2, 2]), np.array([3.0, 1, 4]))
    assert steps_of(lives).p == approx([0.25, 0], abs=1e-3)


def test_turnbull_recovers_a_law_from_spans_and_late_entry():
    rng, law = np.random.default_rng(2), Weibull(2, 100)
    entry, phase = rng.uniform(0, 60, 6000) * (rng.random(6000) < 0.5), rng.uniform(0, 20, 6000)
    life = law.age_at(law.cumulative_hazard(entry) + rng.exponential(size=6000))
    upper = np.ceil((life - phase) / 20) * 20 + phase
    steps = steps_of(Lives(entry, np.maximum(upper - 20, entry), upper, np.ones(6000)))
    assert steps.p == approx(law.p(steps.age), abs=0.04)


def test_ranks_are_adjusted_for_censoring():
    lives = checked([10, 20, 30, 40, 50], [1, 0, 1, 0, 1]).lives()
    # By Johnson's rule: 1, then 1 + (6 − 1)/4, then 2.25 + (6 − 2.25)/2.
    assert median_ranks(lives, steps_of(lives)).q == approx((np.array([1, 2.25, 4.125]) - 0.3) / 5.4)


def test_rank_regression_finds_the_law_that_the_points_lie_on():
    lives = checked(Weibull(1.5, 800).age_at(-np.log(1 - (np.arange(1, 21) - 0.3) / 20.4))).lives()
    ranks = median_ranks(lives, steps_of(lives))
    assert rank_regression("weibull", ranks) == (approx({"shape": 1.5, "scale": 800}), approx(1))
    assert 0.9 < rank_regression("uniform", ranks).r < 0.999


def test_the_histogram_and_its_moments():
    result = histogram(checked([2, 4, 6, 100], [1, 1, 1, 0], count=[1, 2, 1, 1]).lives())
    assert result.counts.sum() == 4
    assert result[2:] == approx((4, np.std([2, 4, 4, 6], ddof=1), np.std([2, 4, 4, 6], ddof=1) / 4))


def test_logistic_smoothing_recovers_its_own_curve():
    truth, age = Logistic(1.02, 0.1, 40_000, 9000), np.linspace(0, 90_000, 30)
    assert logistic_smoothing(age, truth.p(age)) == approx(truth, rel=1e-4)
