import math

import numpy as np
import pytest

from reliability.methods.availability.measures import Flow, Measures, RepairLaw, WeibullLife, coefficient

LIFE = WeibullLife(1000)
CYCLES = 300_000


@pytest.mark.parametrize(
    ("law", "standby", "buffer"),
    [
        ("exponential", (0.22120, 0.22120), (0.60653, 0.60653)),
        ("lognormal", (0.18773, 0.23270), (0.57658, 0.59531)),
    ],
)
def test_standby_and_buffer(law, standby, buffer):
    repair = RepairLaw(2, law, 1)
    assert coefficient("standby_hours", 0.5, repair, LIFE) == pytest.approx(standby, abs=5e-6)
    assert coefficient("buffer_hours", 1, repair, LIFE) == pytest.approx(buffer, abs=5e-6)


@pytest.mark.parametrize(("shape", "expected"), [(1, (0.39347, 1)), (3, (0.08516, 0.17410))])
def test_renewal(shape, expected):
    found = coefficient("renewal_hours", 500, RepairLaw(2), WeibullLife(1000, shape))
    assert found == pytest.approx(expected, abs=5e-6)


def draw_repairs(rng, law, mean, spread):
    if law == "exponential":
        return rng.exponential(mean, CYCLES)
    if law == "lognormal":
        return rng.lognormal(math.log(mean) - spread**2 / 2, spread, CYCLES)
    drawn = rng.normal(1, spread, 2 * CYCLES)
    kept = drawn[drawn > 0][:CYCLES]
    return kept * mean / kept.mean()


def simulate(measures, mean_life, mean_repair):
    """Runs the block from event to event. Returns its share of time down, and its stops an hour."""
    rng, shape = np.random.default_rng(7), measures.life_shape
    life, standby_life = rng.weibull(shape, (2, CYCLES)) * mean_life / math.gamma(1 + 1 / shape)
    run = np.minimum(life, measures.renewal_hours or np.inf)
    repair = draw_repairs(rng, measures.repair_law, mean_repair, measures.repair_spread) * (run == life)
    outage = repair
    if measures.standby_hours or measures.standby_run_hours:
        holds = standby_life >= (measures.standby_run_hours or 0)
        outage = np.where(holds, np.minimum(repair, measures.standby_hours or 0), repair)
    stop = np.maximum(outage - (measures.buffer_hours or 0), 0)
    idle = np.minimum(run, measures.restart_hours or 0)
    hours = (run + repair).sum()
    return (stop + idle).sum() / hours, ((stop > 0) & (idle < run)).sum() / hours


@pytest.mark.parametrize("law", ["exponential", "lognormal", "normal"])
@pytest.mark.parametrize(
    "taken",
    [
        {"standby_hours": 0.5},
        {"buffer_hours": 1},
        {"renewal_hours": 15},
        {"restart_hours": 8},
        {"standby_run_hours": 12},
        {"standby_hours": 0.5, "buffer_hours": 1, "standby_run_hours": 15},
        {"standby_hours": 2, "buffer_hours": 1, "renewal_hours": 18, "standby_run_hours": 12},
    ],
)
def test_exact_factors_agree_with_an_event_simulation(law, taken):
    measures = Measures(**taken, repair_law=law, repair_spread=0.8, life_shape=2.5)
    flow = measures.apply(Flow.of_rates(1 / 20, 1 / 2))
    assert (flow.down, flow.stops_per_hour) == pytest.approx(simulate(measures, 20, 2), rel=0.02)


def test_the_published_factor_is_the_product_of_the_coefficients():
    factor = Measures(standby_hours=0.5, buffer_hours=1).published_factor(Flow.of_rates(1 / 1000, 1 / 2))
    assert factor == pytest.approx(0.22120 * 0.60653, rel=1e-4)


@pytest.mark.parametrize("law", ["exponential", "lognormal", "normal"])
@pytest.mark.parametrize("shape", [0.2, 20])
@pytest.mark.parametrize("hours", [1e-9, 1e9])
def test_extreme_figures_stay_probabilities(law, shape, hours):
    for name in Measures(1, 1, 1, 1, 1).taken:
        for rates in ((1e-12, 1e6), (1e6, 1e-12), (1, 1)):
            flow = Measures(**{name: hours}, repair_law=law, life_shape=shape).apply(Flow.of_rates(*rates))
            assert 0 <= flow.down <= 1
            assert 0 <= flow.stops_per_hour < math.inf
