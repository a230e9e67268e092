from dataclasses import replace

import numpy as np
import pytest

from depot.simulation import make_world, simulate_history
from reliability.analysis.outlook import node_outlook
from reliability.analysis.types import analyse_types
from reliability.history import Action, History, Incidents, ModelFacts, Services, TypeFacts, Vehicles
from reliability.risk import flag_texts, risk_text

START, END = 19_000, 19_728


def outlook_of(history):
    return node_outlook(history, analyse_types(history, detail=False))


def stored(outlook, node):
    return {"factor": outlook.factor[node], "outlook": outlook.details[node]}


def fleet(per_year, until=END, **columns):
    """One type, with failures at those rates up to each vehicle's day `until`."""
    rng = np.random.default_rng(1)
    until = np.broadcast_to(until, len(per_year))
    vehicle = np.repeat(np.arange(len(per_year)), rng.poisson(np.array(per_year) * (until - START) / 365.25))
    log = Incidents.of(vehicle=vehicle, at=rng.uniform(START, until[vehicle]), failure=True)
    vehicles = Vehicles.of(id=np.arange(len(per_year)) + 1, **columns)
    return History(START, END, vehicles, [TypeFacts(1, "DOOR")], incidents=log)


def with_failures(history, vehicle, *days):
    more = Incidents.of(at=days, vehicle=vehicle, failure=True)
    return replace(history, incidents=Incidents.joined(history.incidents, more))


def simulated(alike):
    rng = np.random.default_rng(3)
    world = make_world(40, 2, END, rng, alike)
    return world, simulate_history(world, rng, reading_days=None, mileage=False)


def test_own_rates_are_nearer_the_truth_than_the_fleets_or_the_raw_count():
    world, history = simulated(alike=False)
    truth, nodes = world.defects_per_day, history.nodes
    outlook = outlook_of(history)
    raw = np.bincount(history.counted_incidents.node, minlength=len(nodes)) / (nodes.end - nodes.start)
    error = np.mean((outlook.defects_per_day - truth.ravel()) ** 2)
    assert error < 0.9 * np.mean((raw - truth.ravel()) ** 2)
    assert error < 0.4 * np.mean((truth.mean(axis=1, keepdims=True) - truth) ** 2)
    assert outlook.defects_per_day.sum() == pytest.approx(truth.sum(), rel=0.05)
    assert (outlook.defects_per_day_upper >= outlook.defects_per_day).all()


def test_identical_vehicles_get_the_same_rate():
    assert outlook_of(simulated(alike=True)[1]).factor == pytest.approx(1, abs=0.15)


def test_a_bad_vehicle_stands_out_and_the_reason_gives_its_count():
    history = fleet([16] + [4] * 30)
    outlook = outlook_of(history)
    count = ((history.incidents.vehicle == 0) & (history.incidents.at >= END - 365)).sum()
    assert outlook.factor.argmax() == 0
    assert 1.8 < outlook.factor[0] < 4
    assert f"last 365 days: {count}," in risk_text(stored(outlook, 0))


def test_a_new_vehicle_starts_from_its_model():
    model, entered = [0] * 20 + [1] * 20 + [0, 1], [START] * 40 + [END] * 2
    history = fleet([2] * 20 + [10] * 20 + [0, 0], model=model, entered=entered)
    outlook = outlook_of(replace(history, models=[ModelFacts(1, "A"), ModelFacts(2, "B")]))
    assert outlook.defects_per_day[-2:] * 365.25 == pytest.approx([2, 10], rel=0.25)
    assert "no record yet" in risk_text(stored(outlook, 41))


def test_vehicles_that_left_unannounced_stop_adding_to_the_forecast():
    until = np.r_[np.linspace(START + 200, END - 90, 30), [END] * 30]
    history = fleet([20] * 60, until)
    per_year = outlook_of(history).defects_per_day * history.in_service * 365.25
    assert per_year[:30].mean() < 1.5
    assert per_year[30:].mean() == pytest.approx(20, rel=0.15)


def test_a_log_that_has_stopped_does_not_pass_for_a_faultless_fleet():
    per_year = outlook_of(fleet([10] * 30, END - 60)).defects_per_day * 365.25
    assert per_year.mean() > 8


def test_age_raises_the_rate_of_equipment_that_wears_out():
    rng = np.random.default_rng(2)
    ends = START + np.cumsum(300 * rng.weibull(4, (60, 8)), axis=1)
    vehicle, at = np.nonzero(ends < END)[0], ends[ends < END]
    log = Incidents.of(vehicle=vehicle, at=at, failure=True, replaced=True)
    outlook = outlook_of(replace(fleet([0] * 60, entered=START), incidents=log))
    age = END - np.where(ends < END, ends, 0).max(axis=1)
    truth = (((age + 28) / 300) ** 4 - (age / 300) ** 4) / 28
    old = age > 150
    assert outlook.defects_per_day[old].sum() == pytest.approx(truth[old].sum(), rel=0.3)
    assert outlook.factor[age < 60].max() < 0.3
    assert "age" in risk_text(stored(outlook, int(age.argmax())))


@pytest.mark.parametrize("history", [fleet([0, 0]), fleet([3]).until(START), replace(fleet([0]), types=[])])
def test_no_records_give_finite_figures(history):
    outlook = outlook_of(history)
    assert not outlook.defects_per_day.any()
    assert np.isfinite(outlook.defects_per_day_upper).all()


@pytest.mark.parametrize(
    ("days", "text"),
    [
        ((END - 9.5, END - 4.2), "Repeat failure on 1 Jan 2024, 5 days after a repair."),
        ((END - 4.6, END - 4.2), "Repeat failure on 1 Jan 2024, the day of its repair."),
        ((END - 4.21, END - 4.2), None),  # logged twice
        ((END - 90, END - 4.2), None),
        ((END - 95, END - 90), None),
    ],
)
def test_a_failure_soon_after_a_repair_is_flagged(days, text):
    outlook = outlook_of(with_failures(fleet([0] + [1] * 20), 0, *days))
    assert flag_texts(stored(outlook, 0)) == ([text] if text else [])


def test_a_failure_soon_after_a_planned_replacement_is_flagged():
    history = with_failures(fleet([0] + [1] * 20), 0, END - 2)
    work = Services.of(vehicle=[0], type=0, at=END - 3, action=Action.REPLACEMENT)
    assert "1 day after" in flag_texts(stored(outlook_of(replace(history, services=work)), 0))[0]


def test_a_jump_is_judged_against_the_nodes_own_past():
    history = fleet([1, 60] + [1] * 30)
    outlook = outlook_of(with_failures(history, 0, END - 26, END - 18, END - 10, END - 2))
    assert [node for node, details in outlook.details.items() if "jump" in details] == [0]
    assert any("jumped: 4 incidents in 28 days" in text for text in flag_texts(stored(outlook, 0)))
