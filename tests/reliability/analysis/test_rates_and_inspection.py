from dataclasses import replace

import numpy as np
import pytest

from reliability.analysis.inspection import inspection_of
from reliability.analysis.outlook import node_outlook
from reliability.analysis.quality import quality_sections, record_warnings
from reliability.analysis.rates import rates_of
from reliability.analysis.types import analyse_types
from reliability.history import History, Incidents, ModelFacts, Odometer, Services, TypeFacts, Vehicles
from reliability.history.tables import Action
from reliability.methods.delay import surfacing_share

NAN = np.nan


def history(at=(), failure=True, days=365, services=(), vehicles=None, incident=None, facts=None, **more):
    return History(
        0,
        days,
        vehicles or Vehicles.of(id=[1], number="1"),
        [TypeFacts(1, "TM", **(facts or {}))],
        incidents=Incidents.of(at=at, id=np.arange(len(at)) + 1, failure=failure, **(incident or {})),
        services=Services.of(at=services),
        **more,
    )


def inspect(*args, **options):
    records = history(*args, **options)
    return inspection_of(records, 0, rates_of(records, 0))


def test_the_quiet_months_count():
    assert 365.25 / rates_of(history([10, 20]), 0).failures_per_year.value == pytest.approx(182.5)


def test_exposure_follows_entry_retirement_and_quantity():
    vehicles = Vehicles.of(
        id=[1, 2, 3, 4], entered=[NAN, 100, -50, 500], retired=[np.inf, np.inf, 65, np.inf], model=0
    )
    rates = rates_of(history(vehicles=vehicles, models=[ModelFacts(1, "Long", fitments={0: 2})]), 0)
    assert rates.exposure_years * 365.25 == pytest.approx(2 * (365 + 265 + 65))
    assert rates.nodes == 4


def test_the_rate_by_distance_counts_only_vehicles_with_mileage():
    odometer = Odometer.of(at=[0, 365], odometer_km=[1000, 51_000])
    records = history(
        [5, 6], vehicles=Vehicles.of(id=[1, 2]), incident={"vehicle": [0, 1]}, odometer=odometer
    )
    rates = rates_of(records, 0)
    assert (rates.exposure_km, rates.per_1000_km.value) == pytest.approx((50_000, 1 / 50))
    assert rates_of(history([5]), 0).exposure_km is None


def test_an_open_repair_is_a_failure_without_a_repair_time():
    rates = rates_of(history([5, 6], incident={"downtime_minutes": [90, NAN]}), 0)
    assert (rates.failures, rates.mean_downtime_minutes) == (2, 90)


def test_with_no_service_log_the_regulation_is_the_gap():
    result = inspect(np.linspace(0, 364, 10_000), np.arange(10_000) < 2180, facts={"regulation_days": 7})
    assert result.basis == "regulation"
    assert result.delay_days.value == pytest.approx(13.625, rel=0.001)


def test_a_fault_logged_on_a_services_day_belongs_to_the_gap_that_it_ends():
    # Failures and faults fall in the long gap; the fault's clock time is after the service's.
    result = inspect([50, 100.6], [True, False], services=[0, 100, 102])
    assert surfacing_share(100, result.delay_days.value) == pytest.approx(0.5)


def test_the_open_gap_is_left_out_since_its_faults_are_not_yet_found():
    result = inspect([5, 7, 300], [True, False, True], services=[0, 7])
    assert surfacing_share(7, result.delay_days.value) == pytest.approx(0.5)


def test_the_regulation_stands_for_the_years_before_a_service_log_begins():
    result = inspect([10, 20, 30], [True, False, False], services=[360], facts={"regulation_days": 7})
    assert result.basis == "regulation"
    assert surfacing_share(7, result.delay_days.value) == pytest.approx(1.5 / 4)


def test_faults_found_at_release_surfaced_but_are_not_failures():
    count = np.arange(1000)
    at_release = (count >= 100) & (count < 400)
    result = inspect(
        count / 3, count < 100, incident={"at_release": at_release}, facts={"regulation_days": 7}
    )
    assert surfacing_share(7, result.delay_days.value) == pytest.approx(0.4, abs=0.001)
    assert result.failure_share.value == 0.25


@pytest.mark.parametrize(
    ("failure", "facts", "basis"),
    [([True, True], {"regulation_days": 7}, "no_faults"), ([True, False], {}, "no_gaps")],
)
def test_without_faults_or_gaps_every_defect_is_taken_to_surface(failure, facts, basis):
    result = inspect([10, 20], failure, facts={"group": 2, **facts})
    assert (result.basis, result.delay_days) == (basis, None)
    assert result.td_norm_days == pytest.approx(-np.log(0.9) * 365 / 6.2958, rel=1e-4)


def test_no_incident_still_gives_a_norm_and_no_exposure_gives_none():
    assert inspect().td_opt_days is None
    assert inspect().td_norm_days > 0
    assert inspect(days=0).td_norm_days is None


@pytest.mark.parametrize(
    ("facts", "expected"),
    [
        ({}, (2, 2, True)),
        ({"safety_related": False}, (2, 2, False)),
        ({"safety_related": True}, (1, 1, False)),
        ({"group": 1}, (1, 1, False)),
        ({"group": 4}, (4, 2, False)),
    ],
)
def test_groups(facts, expected):
    result = inspect([10], facts=facts)
    assert (result.group, result.suggested_group, result.provisional) == expected


def test_a_log_that_stops_early_is_warned_of():
    assert [warning["code"] for warning in record_warnings(history([300]))] == ["quiet"]
    assert record_warnings(history([340])) == []


def test_quality_lists():
    days = np.arange(365)
    km = 50_000 + 200 * np.r_[days, days[:300]]
    km[7] //= 10
    odometer = Odometer.of(
        id=np.arange(665), vehicle=np.arange(665) // 365, at=np.r_[days, days[:300]], odometer_km=km
    )
    records = history([5, 5.01, 9], vehicles=Vehicles.of(id=[1, 2], number=["1", "2"]), odometer=odometer)
    quality = quality_sections(records)["quality"][0]
    assert quality["suspects"] == [{"id": 7, "expected_km": 51_400, "cause": "digit"}]
    assert quality["duplicates"] == [[1, 2]]
    assert [silent["vehicle"] for silent in quality["silent"]] == ["2"]


def weekly_round(days, defects, seed=1):
    """When each defect was seen, and whether as a failure, with a mean delay of 13.6 days."""
    rng = np.random.default_rng(seed)
    arose = rng.uniform(0, days - 7, defects)
    failed_at, found_at = arose + rng.exponential(13.6, defects), np.ceil(arose / 7) * 7
    return np.minimum(failed_at, found_at), failed_at < found_at


@pytest.mark.parametrize("regulation", [7, None])
def test_a_hole_in_the_service_log_does_not_flatter_inspection(regulation):
    rounds = np.arange(0, 731, 7)
    logged = rounds[(rounds < 200) | (rounds > 500)]
    result = inspect(
        *weekly_round(731, 5000), days=731, services=logged, facts={"regulation_days": regulation}
    )
    assert result.delay_days.value == pytest.approx(13.6, rel=0.1)


def test_a_log_of_replacements_alone_is_not_the_inspection_calendar():
    records = history(*weekly_round(731, 5000), days=731, facts={"regulation_days": 7})
    records = replace(records, services=Services.of(at=[0, 240, 480, 720], action=Action.REPLACEMENT, type=0))
    assert inspection_of(records, 0, rates_of(records, 0)).delay_days.value == pytest.approx(13.6, rel=0.1)


def test_like_nodes_share_the_incidents_that_name_no_position():
    rng = np.random.default_rng(1)
    records = history(
        rng.uniform(0, 730, 600),
        days=730,
        vehicles=Vehicles.of(id=np.arange(20), number=[str(n) for n in range(20)], model=0, entered=0),
        incident={"vehicle": rng.integers(20, size=600)},
        models=[ModelFacts(1, "Long", fitments={0: 2})],
    )
    types = analyse_types(records)
    first, second = node_outlook(records, types).defects_per_day.reshape(20, 2).T
    assert first == pytest.approx(second)
    assert first.mean() == pytest.approx(600 / 40 / 730, rel=0.1)
    assert types[0].lives.law == "exponential"
    assert {"code": "unplaced", "count": 600} in record_warnings(records)
