"""What is taken for a hole or an absence, on seeded logs whose truth is known."""

from dataclasses import replace

import numpy as np
import pytest

from reliability.history import History, Incidents, Odometer, Periods, Services, TypeFacts, Vehicles
from reliability.history.coverage import opening

START, YEAR = 18_000, 365


def poisson(random, per_year, years):
    """The vehicle and time of each event, for vehicles with those rates."""
    vehicle = np.repeat(np.arange(len(per_year)), random.poisson(per_year * years))
    return vehicle, START + random.uniform(0, years * YEAR, len(vehicle))


def rounds(vehicles, every, first, last):
    days = np.arange(START + first, START + last, every)
    return np.repeat(vehicles, len(days)), np.tile(days, len(vehicles))


def history(count, years, incidents=((), ()), services=((), ()), **more):
    incidents = Incidents.of(vehicle=incidents[0], at=incidents[1], failure=True)
    services, end = Services.of(vehicle=services[0], at=services[1]), START + years * YEAR
    return History(
        opening(incidents.at, services.at, end),
        end,
        Vehicles.of(id=range(count)),
        [TypeFacts(1, "door")],
        incidents=incidents,
        services=services,
        start_stated=False,
        end_stated=False,
        **more,
    )


def joined(*logs):
    return [np.concatenate(columns) for columns in zip(*logs, strict=True)]


@pytest.mark.parametrize("vehicles", [1, 3, 10, 60])
@pytest.mark.parametrize("per_year", [0.05, 0.5, 3, 8, 30])
def test_ordinary_silences_are_exposure(vehicles, per_year):
    for seed in range(15):
        random, years = np.random.default_rng(seed), [1, 4, 10][seed % 3]
        # In every other fleet, some vehicles are far more reliable than the rest.
        rates = per_year * (random.gamma(3, 1 / 3, vehicles) if seed % 2 else np.ones(vehicles))
        services = rounds(np.arange(vehicles), 182, 0, years * YEAR) if seed % 5 < 2 else ((), ())
        log = history(vehicles, years, poisson(random, rates, years), services)
        assert len(log.idle) == 0, seed
        assert len(log.counted_incidents) == len(log.incidents), seed


def test_a_fleet_that_grew_has_no_holes_in_its_thin_years():
    random = np.random.default_rng(1)
    vehicle, at = poisson(random, np.full(100, 4), 6)
    kept = (vehicle == 0) | (at > START + 5 * YEAR)
    assert len(history(100, 6, (vehicle[kept], at[kept])).silences) == 0


def test_seasons_are_not_holes():
    vehicle, at = poisson(np.random.default_rng(1), np.full(20, 20), 5)
    winter = (at - START) % YEAR < 90
    assert len(history(20, 5, (vehicle[winter], at[winter])).idle) == 0


@pytest.mark.parametrize("missing", [(400, 460), (365, 730)])
def test_a_missing_stretch_is_left_out_and_hides_no_vehicle(missing):
    vehicle, at = poisson(np.random.default_rng(1), np.full(50, 8), 3)
    kept = (at < START + missing[0]) | (at > START + missing[1])
    log = history(50, 3, (vehicle[kept], at[kept]))
    assert len(log.inferred) == 0
    assert log.exposed_days(0) == pytest.approx(3 * YEAR - np.ptp(missing), abs=6)


def test_several_strays_do_not_hide_each_other():
    strays = [0, 1, 2, 3], START + np.array([-7000, -3500, -400, 4 * YEAR])
    log = history(20, 5, joined(poisson(np.random.default_rng(1), np.full(20, 10), 2), strays))
    assert len(log.incidents) - len(log.counted_incidents) == 4
    assert log.exposed_days(0) == pytest.approx(2 * YEAR, abs=8)


def test_with_incidents_alone_only_a_silence_of_over_a_year_counts():
    vehicle, at = poisson(np.random.default_rng(1), np.full(20, 40), 3)
    kept = at < START + np.select([vehicle == 0, vehicle == 1], [3 * YEAR - 340, 3 * YEAR - 400], np.inf)
    log = history(20, 3, (vehicle[kept], at[kept]))
    assert log.inferred.vehicle.tolist() == np.flatnonzero(~log.in_service).tolist() == [1]


def test_an_overdue_vehicle_loses_exposure_but_keeps_its_work():
    log = history(
        5, 2, services=joined(rounds([1, 2, 3, 4], 7, 0, 2 * YEAR), rounds([0], 7, 0, 2 * YEAR - 200))
    )
    assert log.exposed_days(0) == pytest.approx(2 * YEAR - 200, abs=7)
    assert log.present(log.end).all()


def test_a_routine_log_that_goes_on_for_one_vehicle_says_nothing_of_the_rest():
    log = history(20, 4, services=joined(rounds(np.arange(1, 20), 7, 0, 900), rounds([0], 7, 0, 4 * YEAR)))
    assert len(log.inferred) == 0


def test_a_recorded_absence_explains_a_silence():
    services = joined(rounds([1, 2], 7, 0, 3 * YEAR), rounds([0], 7, 0, YEAR))
    away = Periods.of(vehicle=[0], start=START + YEAR, end=START + 3 * YEAR - 3)
    assert not history(3, 3, services=services).in_service[0]
    assert len(history(3, 3, services=services, absences=away).inferred) == 0


def test_a_meter_that_stands_while_the_vehicle_fails_is_only_stuck():
    vehicle, at = rounds([0, 1], 30, 0, YEAR)
    odometer = Odometer.of(vehicle=vehicle, at=at, odometer_km=50_000 + vehicle * (at - START) * 200)
    standing = history(2, 1, services=(vehicle, at), odometer=odometer)
    assert standing.in_service.tolist() == [False, True]
    failing = replace(standing, incidents=Incidents.of(vehicle=[0], at=START + 100, failure=True))
    assert len(failing.idle) == 0
