import csv
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

from depot.simulation.lives import weibull_lives
from reliability.methods import BadLives, NoEstimate, fit_life
from reliability.methods.life import laws
from reliability.methods.life.data import Lives, checked
from reliability.methods.life.fitting import fit_law
from reliability.methods.life.likelihood import fit_regular

HANDBOOK = ([54, 187, 216, 240, 244, 335, 361, 373, 375, 386] + [500] * 10, [1] * 10 + [0] * 10)
TRUTHS = [
    (laws.Exponential(100), stats.expon(scale=100)),
    (laws.Weibull(1.7, 100), stats.weibull_min(1.7, scale=100)),
    (laws.Normal(80, 40), stats.truncnorm(-2, np.inf, 80, 40)),
    (laws.Lognormal(4.4, 0.6), stats.lognorm(0.6, scale=np.exp(4.4))),
    (laws.Rayleigh(70), stats.rayleigh(scale=70)),
    (laws.Uniform(20, 160), stats.uniform(20, 140)),
]
each_law = pytest.mark.parametrize(("law", "reference"), TRUTHS, ids=[law.name for law, _ in TRUTHS])


def sample(law, count, rng, truncated=False):
    entry = rng.uniform(0, 80, count) * (rng.random(count) < 0.7) * truncated
    life = law.age_at(law.cumulative_hazard(entry) + rng.exponential(size=count))
    until = entry + rng.uniform(30, 300, count)
    return {"life": np.minimum(life, until), "failed": life <= until, "entry": entry}


def test_the_nist_handbook_example():
    fit = fit_life(*HANDBOOK)
    assert fit.parameters == approx({"shape": 1.7208, "scale": 606.528}, rel=1e-5)
    assert fit.log_likelihood == approx(-75.135, abs=5e-4)


def test_heavy_censoring():
    fit = fit_life([1, 2, 3, 4, 5, 6], [1, 1, 1, 1, 1, 0], count=[1, 1, 1, 1, 1, 100])
    assert fit.parameters == approx({"shape": 1.215545, "scale": 71.8322}, rel=1e-6)


def test_shock_absorbers(reference_data):
    rows = list(csv.DictReader((reference_data / "life-data/shock-absorbers.csv").read_text().splitlines()))
    lives = [float(row["miles"]) for row in rows], [row["event"] == "Failure" for row in rows]
    weibull, lognormal = fit_life(*lives), fit_life(*lives, law="lognormal")
    assert weibull.parameters == approx({"shape": 3.1605, "scale": 27_718.7}, rel=2e-5)
    assert [1 / bound for bound in weibull.bounds["shape"]] == approx([0.4628, 0.2163], abs=1e-4)
    assert lognormal.parameters == approx({"mu": 10.144771, "sigma": 0.530068}, abs=1e-6)
    assert [weibull.log_likelihood, lognormal.log_likelihood] == approx([-123.9954, -124.6085], abs=1e-4)


def test_the_published_traction_motor():
    motor = laws.Weibull(1.104, 874.44)
    assert motor.p(500) == approx(0.58304, abs=1e-5)
    assert motor.gamma_life(0.9) == approx(113.89, abs=0.01)


def test_the_normal_law_gives_no_life_below_zero():
    motor = laws.Normal(816.94, 685.01)
    assert motor.share_cut_off == approx(0.117, abs=5e-4)
    assert motor.p(0) == 1


@each_law
def test_figures_agree_with_scipy(law, reference):
    ages = np.array([1.0, 30, 90, 150])
    assert law.p(ages) == approx(reference.sf(ages))
    assert law.density(ages) == approx(reference.pdf(ages))
    assert law.hazard(ages) == approx(reference.pdf(ages) / reference.sf(ages))
    assert law.mean_life() == approx(reference.mean())
    assert law.gamma_life(0.8, age=50) == approx(reference.isf(0.8 * reference.sf(50)) - 50)
    beyond = np.linspace(50, 3000, 30_001)
    assert law.mean_life(50) == approx(
        np.trapezoid(reference.sf(beyond), beyond) / reference.sf(50), rel=1e-5
    )


@each_law
def test_the_likelihood_is_right_and_at_its_peak_for_any_mix_of_lives(law, reference):
    given = sample(law, 300, np.random.default_rng(1), truncated=True)
    life, entry = given["life"], given["entry"]
    vague = given["failed"] & (np.arange(300) % 2 == 0)
    lower = np.where(vague, np.maximum(np.floor(life / 15) * 15, entry), life)
    upper = np.where(vague, np.ceil(life / 15) * 15, np.where(given["failed"], life, np.inf))
    lives = Lives(entry, lower, upper, np.arange(300) % 3 + 1.0)

    def log_likelihood(parameters):
        tried = laws.law_of(law.name, parameters)
        chance = np.where(lives.exact, tried.density(lower), tried.p(lower) - tried.p(upper))
        return lives.count @ np.log(np.maximum(chance, 1e-300) / tried.p(entry))

    fit = fit_law(lives, law.name)
    assert fit.log_likelihood == approx(log_likelihood(fit.parameters), abs=1e-4)
    for name, value in fit.parameters.items():
        for factor in (0.999, 1.001):
            assert log_likelihood(fit.parameters | {name: value * factor}) < fit.log_likelihood


@each_law
@pytest.mark.parametrize("truncated", [False, True])
def test_estimates_centre_on_the_truth_and_bounds_cover_it(law, reference, truncated):
    rng = np.random.default_rng(2)
    fits = [fit_life(**sample(law, 150, rng, truncated), law=law.name) for _ in range(150)]
    for name, truth in vars(law).items():
        assert np.median([fit.parameters[name] for fit in fits]) == approx(
            truth, rel=0.08 if name == "minimum" else 0.03
        )
        assert 0.82 <= np.mean([fit.bounds[name][0] <= truth <= fit.bounds[name][1] for fit in fits]) <= 0.97
    bands = np.array([fit.p(70.0) for fit in fits])
    assert np.mean((bands[:, 1] <= law.p(70)) & (law.p(70) <= bands[:, 2])) >= 0.82


def test_ignoring_late_entry_would_feign_wear():
    given = sample(laws.Weibull(1.7, 100), 5000, np.random.default_rng(3), truncated=True)
    assert fit_life(**given).parameters["shape"] == approx(1.7, abs=0.06)
    assert fit_life(given["life"], given["failed"]).parameters["shape"] > 1.9


@pytest.mark.parametrize("count", [12, 50_000])
def test_the_fast_weibull_fit_agrees_with_the_general_one(count):
    given = weibull_lives(count, np.random.default_rng(4))
    fast, general = fit_life(*given), fit_regular(checked(*given).lives(), laws.Weibull, 0.9)
    assert fast.parameters == approx(general.parameters, rel=1e-7)
    assert fast.covariance == approx(general.covariance, rel=1e-3)
    assert fast.log_likelihood == approx(general.log_likelihood, rel=1e-9)


@pytest.mark.parametrize("law", laws.LAWS)
@pytest.mark.parametrize("unit", [1e-9, 1000, 1e100])
def test_the_unit_does_not_matter(law, unit):
    plain, scaled = fit_life(*HANDBOOK, law), fit_life(np.array(HANDBOOK[0]) * unit, HANDBOOK[1], law)
    assert np.array(scaled.p(300 * unit)) == approx(np.array(plain.p(300)), rel=1e-3)


@pytest.mark.parametrize("law", laws.LAWS)
def test_zeros_and_ties_do_not_break_a_fit(law):
    fit = fit_life([0, 0, 5, 5, 5, 7, 9, 9, 12, 0], [1] * 9 + [0], law)
    assert 4 < fit.mean_life().value < 8


@pytest.mark.parametrize(
    ("given", "field"),
    [
        ({"life": [1, -1, 2]}, "life"),
        ({"life": [1, None, 2]}, "life"),
        ({"life": [1, np.inf, 2]}, "life"),
        ({"failed": [1, 2, 0]}, "failed"),
        ({"failed": [1, None, 0]}, "failed"),
        ({"entry": [0, 5, 0]}, "entry"),
        ({"count": [1, -1, 1]}, "count"),
        ({"count": [1, 1.5, 1]}, "count"),
    ],
)
def test_impossible_values_are_refused_by_row(given, field):
    with pytest.raises(BadLives, match=f"Row 2, {field}"):
        fit_life(**{"life": [1, 2, 3], "failed": [1, 1, 1]} | given)


@pytest.mark.parametrize("law", ["weibull", "lognormal", "normal", "uniform"])
@pytest.mark.parametrize(
    ("life", "failed", "code"),
    [
        ([1, 2, 9], [0, 0, 1], "no_spread"),
        ([4, 4], [1, 1], "no_spread"),
        ([1, 2], [0, 0], "no_failures"),
        ([], [], "no_failures"),
    ],
)
def test_no_number_is_invented(law, life, failed, code):
    with pytest.raises(NoEstimate) as refusal:
        fit_life(life, failed, law)
    assert refusal.value.code == code


def test_the_best_law_is_exponential_unless_another_is_clearly_better():
    rng = np.random.default_rng(5)
    assert fit_life([98, 99, 100, 101], law=None).law == "exponential"
    assert fit_life(*HANDBOOK, law=None).law == "exponential"
    assert fit_life(rng.lognormal(3, 0.8, 300), law=None).law == "lognormal"
    assert sum(fit_life(rng.exponential(size=80), law=None).law != "exponential" for _ in range(60)) <= 2


@given(
    st.lists(
        st.tuples(
            st.sampled_from([0, 1e-3, 1, 2, 3, 50, 1e7]),
            st.booleans(),
            st.sampled_from([0, 0, 0.5, 1]),
            st.integers(0, 3),
        ),
        min_size=1,
        max_size=8,
    )
)
def test_any_lives_give_finite_figures_or_a_refusal(rows):
    life, failed, late, count = map(np.array, zip(*rows, strict=True))
    for law in laws.LAWS:
        try:
            fit = fit_life(life, failed, law, life * late, count)
        except NoEstimate:
            continue
        assert np.isfinite([fit.log_likelihood, *fit.mean_life(), *fit.gamma_life(0.9), *fit.p(1.0)]).all()
        assert all(
            fit.bounds[name][0] <= value <= fit.bounds[name][1] for name, value in fit.parameters.items()
        )


def test_fitting_needs_no_django():
    code = "import sys, reliability.methods as m; m.fit_life([1, 2]); sys.exit('django' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
