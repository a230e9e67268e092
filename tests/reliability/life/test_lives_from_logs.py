from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from depot.simulation import make_world, simulate_history
from depot.simulation.lives import repaired_lives
from reliability.analysis.ages import expected_incidents, node_ages
from reliability.analysis.life import results
from reliability.analysis.life.observed import observe
from reliability.analysis.types import analyse_type, analyse_types
from reliability.history import (
    Action,
    History,
    Incidents,
    ModelFacts,
    Odometer,
    Services,
    TypeFacts,
    Vehicles,
)
from reliability.methods.life.laws import LAWS, Exponential, Weibull

MOTOR = TypeFacts(1, "TM")


def fleet(count=1, start=0, end=100, entered=0, types=(MOTOR,), carried=None, **logs):
    vehicles = Vehicles.of(
        id=np.arange(count) + 1, number=[str(n) for n in range(count)], entered=entered, model=0
    )
    return History(start, end, vehicles, list(types), [ModelFacts(1, "T", fitments=carried or {})], **logs)


def failures(*days, **columns):
    return Incidents.of(at=days, **{"failure": True} | columns)


def services(*rows):
    """Each is (day, vehicle, action, serial), of the first type."""
    at, vehicle, action, serial = zip(*rows, strict=True)
    return Services.of(at=at, vehicle=vehicle, action=action, serial=serial, type=0)


def daily_run(count, km, end=100):
    return Odometer.of(
        vehicle=np.repeat(np.arange(count), 2), at=[0, end] * count, odometer_km=[0, km * end] * count
    )


def lives_of(history, type=0, whole=False):
    lives = observe(history, type, whole).lives
    return [
        (e, low, up if up < np.inf else None)
        for e, low, up in np.c_[lives.entry, lives.lower, lives.upper].round(3).tolist()
    ]


def logged(repeats, until, **columns):
    ended = repeats.lives.ended
    log = failures(*(repeats.worn + repeats.lives.lower)[ended], vehicle=repeats.node[ended], **columns)
    return fleet(repeats.node.max() + 1, end=until, incidents=log)


@pytest.fixture(scope="module")
def weekly():
    rng = np.random.default_rng(1)
    return simulate_history(
        make_world(100, 3, 20_000, rng, alike=True), rng, reading_days=None, mileage=False
    )


def test_lives_run_from_entry_or_repair_and_the_last_is_censored():
    assert lives_of(fleet(2, incidents=failures(10, 25))) == [
        (0, 10, 10),
        (0, 15, 15),
        (0, 75, None),
        (0, 100, None),
    ]


def test_a_preventive_replacement_censors_and_an_inspection_does_nothing():
    log = services((20, 0, Action.INSPECTION, ""), (40, 0, Action.REPLACEMENT, ""))
    assert lives_of(fleet(incidents=failures(70), services=log)) == [
        (0, 40, None),
        (0, 30, 30),
        (0, 30, None),
    ]


def test_a_replacement_on_the_day_of_a_failure_is_its_remedy():
    history = fleet(incidents=failures(40.5), services=services((40, 0, Action.REPLACEMENT, "")))
    assert lives_of(history) == [(0, 40.5, 40.5), (0, 59.5, None)]
    assert analyse_type(history, 0).lives.censored == 1


def test_a_life_begun_before_the_records_enters_late_or_counts_only_toward_rates():
    known = fleet(
        start=50, entered=np.nan, incidents=failures(70), services=services((20, 0, Action.REPLACEMENT, ""))
    )
    assert lives_of(known) == [(30, 50, 50), (0, 30, None)]
    for entered in (np.nan, -3000):
        unknown = fleet(start=50, entered=entered, incidents=failures(70))
        assert lives_of(unknown) == [(0, 30, None)]
        assert analyse_type(unknown, 0).lives.parameters == {"scale": approx(50)}


def test_late_entry_of_a_whole_fleet_does_not_feign_wear():
    rng, law = np.random.default_rng(2), Weibull(1.7, 1000)
    entry = rng.uniform(0, 800, 3000)
    left = law.age_at(law.cumulative_hazard(entry) + rng.exponential(size=3000)) - entry
    history = fleet(
        3000,
        end=400,
        entered=-entry,
        incidents=failures(*left[left < 400], vehicle=np.flatnonzero(left < 400)),
    )
    history = replace(history, vehicles=replace(history.vehicles, retired=left))
    assert analyse_type(history, 0, detail=False).lives.weibull.shape.value == approx(1.7, abs=0.15)


def test_distance_is_used_where_it_is_known_and_an_incidents_own_odometer_wins():
    history = fleet(incidents=failures(10, 30, odometer_km=[np.nan, 3500]), odometer=daily_run(1, 100))
    assert lives_of(history) == [(0, 1000, 1000), (0, 2500, 2500), (0, 6500, None)]
    assert analyse_type(fleet(3, incidents=failures(10), odometer=daily_run(1, 100)), 0).lives.unit == "days"


def test_a_fault_arose_in_the_gap_before_its_inspection():
    rounds = Services.of(at=np.arange(0, 101, 10))
    history = fleet(incidents=failures(30, 30, 54, failure=[False, False, True]), services=rounds)
    assert lives_of(history) == [(0, 20, 30), (0, 20, 30), (6, 46, None)]
    assert analyse_type(history, 0).lives.ended == 3


@pytest.mark.parametrize("known", ["services", "regulation", "nothing"])
def test_a_constant_rate_under_a_weekly_round_is_exponential(weekly, known):
    history = weekly if known == "services" else replace(weekly, services=Services.of())
    if known == "nothing":
        history = replace(history, types=[replace(facts, regulation_days=None) for facts in history.types])
    lives = [result.lives for result in analyse_types(history, detail=False)]
    assert {life.law for life in lives} == {"exponential"}
    shapes = [life.weibull.shape for life in lives]
    assert np.mean([shape.value for shape in shapes]) == approx(1, abs=0.02)
    assert sum(shape.lower < 1 < shape.upper for shape in shapes) >= 15


def test_wear_is_still_seen_through_a_weekly_round():
    rng = np.random.default_rng(3)
    found = np.cumsum(np.ceil(120 * rng.weibull(2.5, (150, 20)) / 7) * 7, axis=1)
    vehicle, turn = np.nonzero(found < 1000)
    history = fleet(150, end=1000, incidents=Incidents.of(at=found[vehicle, turn], vehicle=vehicle))
    lives = analyse_type(history, 0).lives
    assert lives.wearing
    assert [estimate.value for estimate in lives.weibull] == approx([2.5, 120], rel=0.06)


def test_rare_inspections_do_not_blur_exact_failures():
    rng = np.random.default_rng(4)
    history = logged(repaired_lives(40, 1.0, rng, Weibull(2.5, 50), watched=1500), 1500)
    log = replace(history.incidents, failure=rng.random(len(history.incidents)) > 0.02)
    lives = analyse_type(
        replace(history, incidents=log, types=[replace(MOTOR, regulation_days=365)]), 0
    ).lives
    assert lives.weibull.shape.value == approx(2.5, rel=0.1)


def test_mixed_vehicles_are_reported_as_neither_running_in_nor_poor_repair():
    history = logged(repaired_lives(200, 1.0, np.random.default_rng(5), Exponential(60), variance=0.6), 500)
    result = analyse_type(history, 0)
    lives, sections = result.lives, result.sections
    assert lives.weibull.shape.upper < 0.95
    assert (lives.law, sections["life"]["choice"]["reason"]) == ("exponential", "mixing")
    assert (lives.restoration_factor, sections["repairs"]["trend"]["fit"]["verdict"]) == (None, "steady")


def test_service_at_an_unknown_age_still_tells_good_nodes_from_bad():
    repeats = repaired_lives(3000, 1.0, np.random.default_rng(9), Exponential(150), variance=0.6)
    history = logged(repeats, 500)
    history = replace(history, vehicles=replace(history.vehicles, entered=np.full(3000, -2000.0)))
    repairs = analyse_type(history, 0).sections["repairs"]
    law = repairs["mixing"]["law"]
    assert (law["shape"], law["scale"], law["variance"]) == approx((1, 150, 0.6), rel=0.07)
    assert repairs["restoration"] is None


def test_a_few_quick_repeats_do_not_set_the_law_of_a_fleet_of_unknown_age():
    first = np.linspace(1, 250, 50)
    log = failures(*first, *(first[:10] + np.geomspace(0.01, 20, 10)), vehicle=[*range(50), *range(10)])
    result = analyse_type(fleet(250, end=273, entered=np.nan, incidents=log), 0)
    assert result.sections["life"]["choice"]["reason"] == "repeats"
    assert result.lives.parameters == {"scale": approx(250 * 273 / 60)}


def test_poor_repair_shows_in_the_factor_the_ages_and_the_forecast():
    history = logged(repaired_lives(150, 0.6, np.random.default_rng(6)), 500)
    before = history.until(450)
    types = analyse_types(before)
    lives, last = types[0].lives, before.incidents.at[before.incidents.vehicle == 0].max()
    assert lives.restoration_factor == approx(0.6, abs=0.12)
    assert lives.wearing
    assert node_ages(before, types)[0] == approx(450 - lives.restoration_factor * last)
    assert expected_incidents(before, types, 50).sum() == approx(
        (history.incidents.at >= 450).sum(), rel=0.12
    )


def test_a_worn_node_expects_more_than_a_new_one():
    history = logged(
        repaired_lives(100, 1.0, np.random.default_rng(7), Weibull(3.5, 200)), 500, replaced=True
    )
    types = analyse_types(history)
    ages, expected = node_ages(history, types), expected_incidents(history, types, 10)
    assert expected[ages.argmax()] > 50 * expected[ages.argmin()]
    assert types[0].sections["repairs"]["reason"] == "all_replaced"


def test_a_unit_keeps_its_age_when_it_moves():
    moves = services(
        (10, 0, Action.REPLACEMENT, "a1"), (30, 0, Action.REMOVAL, "A1"), (50, 1, Action.REPLACEMENT, "A1")
    )
    history = fleet(2, end=60, services=moves, odometer=daily_run(2, 100, 60), incidents=failures(5))
    types = analyse_types(history)
    (unit,) = types[0].sections["units"]
    assert (unit["km"], unit["days"], [stay["vehicle"] for stay in unit["stays"]]) == (3000, 30, ["0", "1"])
    assert node_ages(history, types) == approx([np.nan, 3000], nan_ok=True)
    assert lives_of(history)[-1] == (2000, 3000, None)


def test_a_unit_that_failed_comes_back_repaired_but_not_new():
    moves = services((10, 0, Action.REPLACEMENT, "A"), (50, 1, Action.REPLACEMENT, "A"))
    observed = observe(fleet(2, services=moves, incidents=failures(30, replaced=True)), 0)
    assert (observed.lives.lower[-1], observed.repeats(worn=True).worn[-1]) == (50, 20)


def test_an_assembly_is_analysed_whole_and_by_part_and_takes_its_parts_along():
    types = (MOTOR, TypeFacts(2, "rotor", parent=0), TypeFacts(3, "bearing", parent=0))
    moves = services((0, 0, Action.REPLACEMENT, "A"), (60, 1, Action.REPLACEMENT, "A"))
    history = fleet(
        2, types=types, incidents=failures(20, 50, 90, type=[1, 2, 1], vehicle=[0, 0, 1]), services=moves
    )
    assert [life for life in lives_of(history, 1) if life[2]] == [(0, 20, 20), (40, 70, 70)]
    assert [life for life in lives_of(history, whole=True) if life[2]] == [
        (0, 20, 20),
        (0, 30, 30),
        (10, 40, 40),
    ]


def test_lives_are_not_guessed_where_positions_are_missing():
    history = logged(repaired_lives(50, 1.0, np.random.default_rng(8)), 500)
    result = analyse_type(replace(history, models=[ModelFacts(1, "T", fitments={0: 2})]), 0)
    assert (result.lives.law, result.lives.wearing) == ("exponential", False)
    assert result.sections["life"]["choice"]["reason"] == "no_positions"


def test_a_failed_fit_costs_only_its_own_type(monkeypatch, caplog):
    monkeypatch.setattr(results, "observe", lambda history, type: observe(history, type) if type else 1 / 0)
    types = analyse_types(fleet(types=(MOTOR, TypeFacts(2, "door")), incidents=failures(10, 20, type=[0, 1])))
    assert [result.lives.law for result in types] == [None, "exponential"]
    assert "TM" in caplog.text


def random_history(rng):
    count, types = rng.integers(1, 4), [TypeFacts(1, "whole"), TypeFacts(2, "part", parent=0)]
    types = [
        replace(t, life_law=rng.choice(["", "", *LAWS]), regulation_days=rng.choice([None, 7, 200]))
        for t in types
    ]

    def rows(most):
        size = rng.integers(most)
        days = rng.integers(0, 101, size) // (step := rng.choice([1, 25])) * step + rng.choice([0, 0.4], size)
        return {"at": days, "vehicle": rng.integers(count, size=size)}, size

    (first, a), (second, b), (third, _) = rows(30), rows(10), rows(12)
    history = fleet(
        count,
        start=rng.choice([0, 40, 100]),
        entered=rng.choice([np.nan, -500, 0, 30], count),
        types=types,
        carried={0: rng.integers(1, 3), 1: rng.choice([1, 2, 4])},
        incidents=Incidents.of(
            **first,
            type=rng.integers(2, size=a),
            failure=rng.random(a) < rng.choice([0, 0.7, 1]),
            replaced=rng.random(a) < 0.2,
            position=1,
        ),
        services=Services.of(
            **second,
            type=rng.integers(2, size=b),
            action=rng.integers(5, size=b),
            serial=rng.choice(["", "A", "B"], b),
            position=1,
        ),
        odometer=Odometer.of(**third, odometer_km=third["at"] * rng.choice([0, 100])),
    )
    return replace(
        history, vehicles=replace(history.vehicles, retired=rng.choice([np.inf, np.inf, 70], count))
    )


def test_any_history_gives_a_result(caplog):
    for seed in range(20, 45):
        history = random_history(np.random.default_rng(seed))
        types = analyse_types(history)
        assert not caplog.text, seed
        assert not (node_ages(history, types) < 0).any()
        assert (expected_incidents(history, types, 28) >= 0).all()
