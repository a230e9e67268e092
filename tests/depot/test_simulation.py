import numpy as np
import pytest

from depot.simulation import make_world, simulate_history
from fleet.models import EquipmentType, Incident, OdometerReading, Reading, Service
from fleet.starter import TYPES
from reliability.analysis.inspection import inspection_of
from reliability.analysis.rates import rates_of


def simulate(seed, vehicles=150, years=4, **options):
    rng = np.random.default_rng(seed)
    world = make_world(vehicles, years, 20_000, rng)
    return world, simulate_history(world, rng, **options)


def test_records_show_the_published_rates_and_return_shares():
    _, history = simulate(1)
    for index, published in enumerate(TYPES):
        rates = rates_of(history, index)
        count = rates.faults + rates.failures
        assert rates.per_year.value == pytest.approx(published.rate_per_year, rel=4 / count**0.5)
        assert rates.return_share.value == pytest.approx(published.return_share, abs=2 / count**0.5)


def test_the_analysis_recovers_the_true_delays():
    world, history = simulate(2, reading_days=None, mileage=False)
    fits = [inspection_of(history, index, rates_of(history, index)) for index in range(len(TYPES))]
    assert {fit.basis for fit in fits} == {"services"}
    covered = [
        f.delay_days.lower < h < f.delay_days.upper for f, h in zip(fits, world.delay_days, strict=True)
    ]
    assert sum(covered) >= 15


def test_a_seed_gives_one_fleet():
    first, again, other = (simulate(seed, 5, 1)[1].incidents.at for seed in (3, 3, 4))
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)


def test_every_simulated_record_is_stored(demo):
    rng = np.random.default_rng(1)
    history = simulate_history(make_world(6, 1, (demo.today.toordinal() - 719_163), rng), rng)
    assert EquipmentType.objects.count() == 20
    stored = [model.objects.count() for model in (Incident, Service, OdometerReading, Reading)]
    assert stored == [
        len(history.incidents),
        len(history.services),
        len(history.odometer),
        len(history.readings),
    ]
