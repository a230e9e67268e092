import numpy as np
import pytest

from reliability.analysis.downtime import Logged
from reliability.analysis.studies import study_sections
from reliability.history import (
    Action,
    History,
    Incidents,
    ParameterFacts,
    Readings,
    Services,
    TypeFacts,
    Vehicles,
)
from reliability.methods.availability.states import Spells, hours_by_state, steady_state, timeline


def fleet_of(**logs):
    """One vehicle, in service from day 0 to day 10."""
    parameters = [ParameterFacts(1, "INS", 0, 20, lower_limit=3)]
    history = History(0, 10, Vehicles.of(id=[1], number=["1"]), [TypeFacts(1, "TM")], [], parameters, **logs)
    return study_sections(history)["studies"][0]["fleet"]


def test_a_failure_waits_and_is_then_repaired():
    fleet = fleet_of(incidents=Incidents.of(at=[1], failure=True, downtime_minutes=300, repair_minutes=60))
    assert fleet["hours"] == [235, 0, 0, 0, 0, 4, 1]
    assert fleet["moves"][Logged.FAILED][Logged.FAILURE_REPAIR] == 1
    assert (fleet["stops"], fleet["squared_stop_hours"]) == (1, pytest.approx(25))


def test_overlapping_downtime_counts_once_and_only_inside_the_period():
    fleet = fleet_of(
        incidents=Incidents.of(at=[-1, 5, 9.5], failure=True, downtime_minutes=[1500, 60, 1440]),
        services=Services.of(at=[5, 5, 7], downtime_minutes=180, by_condition=[False, False, True]),
    )
    assert fleet["hours"] == [221, 0, 2, 3, 0, 0, 14]


def test_a_failure_with_no_downtime_takes_the_mean_and_an_open_repair_lasts_until_now():
    minutes, still_open = [120, np.nan, np.nan], [False, False, True]
    log = Incidents.of(at=[1, 2, 9], failure=True, downtime_minutes=minutes, under_repair=still_open)
    fleet = fleet_of(incidents=log)
    assert fleet["hours"][Logged.FAILURE_REPAIR] == 28
    assert (fleet["failures"], fleet["timed_failures"]) == (3, 1)


def test_a_reading_past_its_limit_is_critical_until_the_next_reading_or_repair():
    fleet = fleet_of(
        readings=Readings.of(at=[1, 2, 4, 8, 9], value=[2, 10, 2, 20, 1]),
        services=Services.of(at=[4.5, 6], action=[Action.INSPECTION, Action.REPLACEMENT], type=0),
    )
    assert fleet["hours"][Logged.CRITICAL] == (1 + 2 + 1) * 24


@pytest.mark.parametrize("seed", range(5))
def test_the_timeline_agrees_with_a_day_by_day_walk(seed):
    rng = np.random.default_rng(seed)
    since = rng.integers(0, 90, 60).astype(float)
    spells = Spells(rng.integers(0, 3, 60), rng.integers(0, 4, 60), since, since + rng.integers(0, 10, 60))
    days = np.full((3, 100), -1)
    for index in np.argsort(spells.state):
        days[spells.owner[index], int(since[index]) : int(spells.until[index])] = spells.state[index]
    expected = 24 * (days[:, :, None] == np.arange(4)).sum(axis=1)
    assert hours_by_state(timeline(spells), 3, 4) == pytest.approx(expected)


def test_steady_state():
    assert steady_state(np.array([[0, 0.031], [0.065, 0]]))[0] == pytest.approx(0.67708, abs=5e-6)
    rates = np.random.default_rng(1).random((6, 6)) * (1 - np.eye(6))
    shares = steady_state(rates)
    assert shares @ rates == pytest.approx(shares * rates.sum(axis=1))


def test_a_chain_with_no_way_back_has_no_steady_state():
    assert steady_state(np.array([[0, 1.0], [0, 0]])) is None
    assert steady_state(np.zeros((2, 2))) is None
