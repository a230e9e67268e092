import numpy as np
import pytest

from reliability.methods.odometer import lifetime_mileage


def mileage(km, days=None, new_meter=(), confirmed=(), entered=np.nan):
    index = np.arange(len(km))
    days = index if days is None else days
    return lifetime_mileage(
        index * 0,
        np.array(days, float),
        np.array(km, float),
        np.isin(index, new_meter),
        np.isin(index, confirmed),
        np.array([entered]),
    )


def suspects(*args, **options):
    return np.flatnonzero(mileage(*args, **options).suspect).tolist()


def test_a_back_dated_reading_takes_its_place():
    result = mileage([5230, 5020], days=[11, 10])
    assert not result.suspect.any()
    assert result.km_per_day[0] == 210


@pytest.mark.parametrize(
    ("km", "expected"),
    [
        ([1000, 1200, 900, 1600], [2]),
        ([51000, 51200, 514000, 51600, 51800], [2]),
        ([51000, 51200, 5140, 51600], [2]),
        ([910000, 51200, 51400, 51600], [0]),
        ([5100, 51200, 51400, 51600], [0]),
        ([51000, 51200, 51400, 516000], [3]),
        ([51000, 51200, 51400, 5160], [3]),
        ([51000, 51200, 5140, 5160, 51800, 52000], [2, 3]),
        ([51000, 51200, 51900, 51600, 51800, 52000], [2]),
        ([51000, 51000, 51000], []),
    ],
)
def test_only_the_odd_readings_are_suspect(km, expected):
    assert suspects(km) == expected


def test_a_meter_change_keeps_the_lifetime_distance():
    result = mileage([180_000, 0, 500], new_meter=[1])
    assert not result.suspect.any()
    assert result.last_km[0] == 180_500
    assert result.meter_offset_at(0, 2) == 180_000


def test_a_meter_changed_on_the_day_of_the_old_ones_last_reading():
    assert mileage([0, 180_000, 500], days=[5, 5, 7], new_meter=[0]).last_km[0] == 180_500


def test_a_second_hand_meter_adds_only_what_it_then_runs():
    assert mileage([180_000, 90_000, 90_400], new_meter=[1]).last_km[0] == 180_400


def test_two_readings_on_one_day_give_a_finite_daily_run():
    assert mileage([1100, 1000], days=[3, 3]).km_per_day[0] == 100


def test_a_confirmed_reading_stands():
    assert suspects([1000, 1200, 9000, 9200, 9400]) == [0, 1]
    assert suspects([1000, 1200, 9000, 9200, 9400], confirmed=[2]) == []


def test_the_meter_shows_0_at_entry_into_service():
    result = mileage([20_000], days=[100], entered=0)
    assert result.km_at(0, 25) == 5000
    assert result.km_per_day[0] == pytest.approx(200)


def test_a_vehicle_bought_with_mileage_keeps_its_readings():
    assert suspects([300_000, 300_200], days=[1, 2], entered=0) == []


def test_one_reading_tells_nothing_of_other_days():
    result = mileage([5000])
    assert result.last_km[0] == 5000
    assert np.isnan(result.km_at(0, 10))
    assert not result.covers(0, 0)


def test_typos_in_a_long_fleet_log_are_found_exactly():
    rng = np.random.default_rng(1)
    vehicle, day = np.divmod(rng.permutation(20 * 1500), 1500)
    true_km = 100_000 + rng.uniform(80, 260, (20, 1500)).cumsum(axis=1)[vehicle, day]
    typo = rng.random(len(day)) < 0.01
    km = np.where(typo, true_km * rng.choice([0.1, 10, 0], len(day)), true_km)
    never = np.zeros(len(day), bool)
    result = lifetime_mileage(vehicle, day.astype(float), km, never, never, np.full(20, np.nan))
    assert np.array_equal(result.suspect, typo)
    assert result.km_at(vehicle, day) == pytest.approx(true_km, abs=300)
