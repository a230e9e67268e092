import csv
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from depot.simulation.lives import repaired_lives
from reliability.methods.life.laws import Exponential, Uniform, Weibull
from reliability.methods.life.recurrence import DIFFERING, NodeLikelihood, Unaged, fit_restoration, mixing_of
from reliability.methods.life.renewal import expected_renewals, expected_repairs
from reliability.methods.life.trend import Watch, mean_cumulative, power_law_trend


def watch_of(repeats, until):
    ended, nodes = repeats.lives.ended, repeats.node.max() + 1
    return Watch(
        np.zeros(nodes),
        np.full(nodes, until),
        repeats.node[ended],
        (repeats.worn + repeats.lives.lower)[ended],
    )


@pytest.mark.parametrize("variance", [0, 0.3])
def test_a_known_restoration_factor_is_recovered_and_covered(variance):
    rng = np.random.default_rng(1)
    fits = [fit_restoration(repaired_lives(40, 0.7, rng, variance=variance)) for _ in range(50)]
    for name, truth in (("factor", 0.7), ("shape", 2.5), ("scale", 100)):
        value, lower, upper = np.array([getattr(fit, name) for fit in fits]).T
        assert np.median(value) == approx(truth, rel=0.04)
        assert np.mean((lower <= truth) & (truth <= upper)) >= 0.8
    assert all(fit.incomplete for fit in fits)


def test_a_mixed_fleet_is_not_taken_for_poor_repair():
    repeats = repaired_lives(300, 1.0, np.random.default_rng(2), variance=0.5)
    assert fit_restoration(repeats, differing=False).shape.upper < 2.3
    fit = fit_restoration(repeats)
    assert not fit.incomplete
    assert fit.shape.value == approx(2.5, abs=0.15)


def test_without_ageing_the_lives_cannot_tell():
    rng = np.random.default_rng(3)
    assert [fit_restoration(repaired_lives(60, 0.5, rng, Exponential(80), variance=v)) for v in (0, 0.5)] == [
        None,
        None,
    ]


@pytest.mark.parametrize(
    ("law", "variance", "verdict"),
    [
        (Exponential(60), 0.6, (True, False)),
        (Weibull(0.7, 60), 0, (False, True)),
        (Weibull(0.7, 60), 0.6, (True, True)),
    ],
)
def test_mixing_is_told_from_running_in(law, variance, verdict):
    mixing = mixing_of(repaired_lives(200, 1.0, np.random.default_rng(4), law, variance=variance))
    assert (mixing.differ, mixing.age_matters) == verdict
    assert mixing.law.variance == approx(variance, abs=0.15)


def test_the_derivatives_match_the_likelihood():
    repeats = repaired_lives(20, 0.5, np.random.default_rng(5), variance=0.4)
    likelihood = NodeLikelihood(replace(repeats, unaged=Unaged(np.arange(22) % 2.0, np.linspace(0, 2, 22))))
    likelihood.fit(0.4, DIFFERING)
    point = likelihood.start * [1.02, 0.9, 1.3]
    _, gradient, curvature = likelihood._objective(point)
    for axis, nudge in enumerate(np.eye(3) * 1e-5):
        above, below = likelihood._objective(point + nudge), likelihood._objective(point - nudge)
        assert (above[0] - below[0]) / 2e-5 == approx(gradient[axis], rel=1e-5)
        assert (above[1] - below[1]) / 2e-5 == approx(curvature[axis], rel=1e-5)


def test_valve_seats(reference_data):
    rows = list(csv.DictReader((reference_data / "life-data/valve-seats.csv").read_text().splitlines()))
    last = {row["engine"]: float(row["days"]) for row in rows if row["event"] == "end"}
    events = [row for row in rows if row["event"] != "end"]
    node = np.array([list(last).index(row["engine"]) for row in events])
    watch = Watch(
        np.zeros(41), np.array([*last.values()]), node, np.array([float(row["days"]) for row in events])
    )
    assert mean_cumulative(watch, np.array([400, 653])).value == approx([0.6585, 1.5427], abs=1e-4)


def test_the_halfbeak_diesel(reference_data):
    rows = list(csv.DictReader((reference_data / "life-data/halfbeak-diesel.csv").read_text().splitlines()))
    ages = np.array([float(row["hours"]) for row in rows])
    trend = power_law_trend(Watch(ages[:1], ages[-1:], np.zeros(len(ages) - 2, int), ages[1:-1]))
    assert (trend.shape.value, trend.scale.value) == approx((2.7603, 5.4473), abs=1e-4)
    assert trend.verdict == "wearing_out"


def test_with_equal_watches_the_cumulative_mean_has_the_error_of_a_mean():
    watch = watch_of(repaired_lives(50, 1.0, np.random.default_rng(6), variance=0.5), 500)
    counts, curve = np.bincount(watch.node, minlength=50), mean_cumulative(watch, np.array([500.0]))
    assert curve.value == approx(counts.mean())
    assert np.log(curve.upper / curve.value) == approx(1.644854 * counts.std() / 50**0.5 / counts.mean())


@pytest.mark.parametrize(("shape", "verdict"), [(0.7, "running_in"), (1, "steady"), (1.4, "wearing_out")])
def test_the_trend(shape, verdict):
    repeats = repaired_lives(60, 0.0, np.random.default_rng(7), Weibull(shape, 60), variance=0.4)
    assert power_law_trend(watch_of(repeats, 500)).verdict == verdict


@pytest.mark.parametrize("law", [Exponential(100), Weibull(3, 100), Weibull(0.7, 100)])
def test_expected_renewals_match_a_simulation(law):
    ends = repaired_lives(20_000, 1.0, np.random.default_rng(8), law, watched=250).lives.ended_count
    assert expected_renewals(law, np.zeros(1), np.array([250.0])) == approx(ends / 20_000, rel=0.03)


def test_expected_repairs_match_a_simulation():
    ends = repaired_lives(5000, 0.5, np.random.default_rng(9), watched=250).lives.ended_count
    expected = expected_repairs(Weibull(2.5, 100), 0.5, np.zeros(1), np.zeros(1), np.array([250.0]))
    assert expected == approx(ends / 5000, rel=0.1)


def test_a_node_past_the_longest_life_is_due_at_once():
    assert expected_renewals(Uniform(50, 100), np.array([10.0, 500]), np.full(2, 5.0)) == approx([0, 1])
