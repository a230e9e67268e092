from dataclasses import replace

import numpy as np
import pytest

from depot.simulation import FLEETS, Fleet, TrueType, simulate
from depot.simulation.defects import Defects, incidents_under
from depot.simulation.rounds import TOWING_DAYS
from reliability.history import History, Services, TypeFacts, Vehicles
from reliability.methods.arrays import YEAR_DAYS, series_key
from reliability.methods.delay import surfacing_share

DOORS = TrueType("doors", 2, defects=12, delay_days=5)
SUDDEN = TrueType("inverter", 2, sudden=6, harmless=9)


def yearly(history, rows):
    return rows.sum() / (history.vehicle_end - history.vehicle_start).sum() * YEAR_DAYS


def gaps(history):
    return np.diff(history.services.at)[np.diff(history.services.vehicle) == 0]


def test_a_defect_is_found_unless_it_is_missed_or_surfaces_first():
    services = Services.of(vehicle=[0, 0], at=[11, 18])
    history = History(0, 20, Vehicles.of(id=[1, 2]), [TypeFacts(1, "doors")], services=services)
    rows = [(0, 10, 15, 0), (0, 10, 15, 1), (0, 10, 19, 1), (1, 10, 15, 0), (0, 19, 23, 0)]
    vehicle, arises, surfaces, missed = np.array(rows).T
    defects = Defects(vehicle, 0 * vehicle, arises, surfaces, missed, vehicle >= 0, 0 * vehicle)
    log = incidents_under(history, defects, since=0)
    assert list(zip(log.at, log.failure, strict=True)) == [(11, False), (15, True), (18, False), (15, True)]


def test_each_sort_of_defect_leaves_its_own_records():
    _, history = simulate(Fleet((DOORS, SUDDEN)), seed=1)
    log = history.incidents
    share = float(surfacing_share(7, 5))
    found = [
        yearly(history, (log.type == type) & (log.failure == flag)) for type in (0, 1) for flag in (1, 0)
    ]
    assert found == pytest.approx([12 * share, 12 * (1 - share), 6, 9], rel=0.08)
    since_round = (log.at - history.start - log.vehicle - 9 / 24) % 7
    early = [(since_round[log.failure & (log.type == type)] < 1).mean() for type in (0, 1)]
    assert early == pytest.approx([surfacing_share(1, 5) / 7 / share, 1 / 7], abs=0.025)


@pytest.mark.parametrize("share", [0.5, 1])
def test_faults_go_unlogged_but_failures_never(share):
    _, history = simulate(Fleet((SUDDEN,), unlogged_share=share), seed=1)
    failure = history.incidents.failure
    assert [yearly(history, failure), yearly(history, ~failure)] == pytest.approx(
        [6, 9 * (1 - share)], rel=0.08
    )


def test_rounds_slip():
    days = gaps(simulate(Fleet((DOORS,), round_days=14, slip_days=2), seed=1)[1])
    assert days.min() == 14 and days.mean() == pytest.approx(16, abs=0.1)


def test_a_breakdown_brings_the_round_forward_and_a_fault_does_not():
    _, history = simulate(Fleet((DOORS,), vehicles=20, brought_forward_share=1, missed_share=0.2), seed=1)
    log, rounds = history.incidents, history.services
    failures = log.take(log.failure & (log.at < history.end - 1))
    keys = series_key(rounds.vehicle, rounds.at)
    following = np.searchsorted(keys, series_key(failures.vehicle, failures.at))
    assert (rounds.at[following] - failures.at).max() == pytest.approx(TOWING_DAYS)
    early = np.flatnonzero((np.diff(keys) < 6) & (rounds.at[1:] < history.end - 1)) + 1
    assert len(early) > 100 and set(early) <= set(following)


def test_busy_vehicles_fail_more_and_are_serviced_more():
    _, history = simulate(Fleet((SUDDEN,) * 5, busy_spread=0.4), seed=1)
    counts = [np.bincount(log.vehicle) for log in (history.incidents, history.services)]
    assert np.corrcoef(*counts)[0, 1] > 0.5


@pytest.mark.parametrize("name", FLEETS)
def test_every_named_fleet_says_what_is_safety_related(name):
    _, history = simulate(replace(FLEETS[name], vehicles=3, years=1), seed=1)
    assert len(history.incidents) and {facts.safety_related for facts in history.types} == {True, False}
