import json
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from depot.benchmarks.forecast import covers
from depot.simulation import make_world, simulate_history
from depot.simulation.wear import MOTOR
from reliability.analysis.outlook import node_outlook
from reliability.analysis.types import analyse_types
from reliability.history import (
    Action,
    History,
    Incidents,
    Odometer,
    ParameterFacts,
    Readings,
    Services,
    TypeFacts,
    Vehicles,
)
from reliability.methods.diagnostics.condition import Limits
from reliability.methods.diagnostics.drift import fit_drifts, learn_drift, thinned
from reliability.risk import condition_text, flag_texts, risk_text

END = 20_000
INSULATION = ParameterFacts(1, "INS", 0, nominal=20, lower_limit=3, name="Insulation", unit="MΩ")
# Falls by 0.05 a day, so it is 240 days from its limit at the last reading.
STEADY = list(np.linspace(20, 15, 11))


def motor(values, confirmed=False, parameter=INSULATION, **logs):
    """One motor, read every ten days up to today. `confirmed` is about the last reading."""
    at = END - 10.0 * np.arange(len(values))[::-1]
    readings = Readings.of(at=at, value=values, confirmed=(at == END) & confirmed)
    types = [TypeFacts(1, "TM", group=2)]
    return History(
        END - 400, END, Vehicles.of(id=[1]), types, parameters=[parameter], readings=readings, **logs
    )


def outlook_of(history):
    return node_outlook(history, analyse_types(history, detail=False))


def condition(history):
    return outlook_of(history).details[0].get("condition")


def flags(outlook):
    return " ".join(flag_texts({"outlook": outlook.details[0]}))


def test_the_index_runs_from_one_at_nominal_to_zero_at_either_limit():
    assert Limits(10, 6, 20).condition([5, 6, 8, 10, 15, 20, 30]).tolist() == [0, 0, 0.5, 1, 0.5, 0, 0]
    assert Limits(20, 3, np.inf).condition([11.5, 500]).tolist() == [0.5, 1]


def test_a_nodes_index_is_the_product_and_its_life_the_shortest():
    history = motor(STEADY)
    current = replace(history.readings, parameter=np.ones(11, int), value=np.linspace(220, 250, 11))
    parameters = [INSULATION, ParameterFacts(2, "CUR", 0, 220, upper_limit=280)]
    found = condition(
        replace(history, parameters=parameters, readings=Readings.joined(history.readings, current))
    )
    assert found["index"] == pytest.approx(12 / 17 * 0.5)
    assert (found["parameter"], found["remaining_days"][0]) == ("CUR", pytest.approx(100, abs=1))


def test_with_no_fleet_and_no_wandering_the_drift_is_the_least_squares_line():
    use = np.arange(30) * 7.0
    level = 0.1 + 0.002 * use + np.random.default_rng(0).normal(0, 0.03, 30)
    points = thinned(np.zeros(30, int), use, level, np.zeros(30, bool), 1)
    fleet = learn_drift(points)
    line, covariance = np.polyfit(use - use[-1], level, 1, cov="unscaled")
    drift = fit_drifts(points, fleet)
    assert [drift.speed[0], drift.level[0]] == pytest.approx(line, rel=1e-5)
    assert drift.speed_variance[0] == pytest.approx(covariance[0, 0] * fleet.noise, rel=1e-4)


def test_a_steady_drift_gives_its_crossing_and_work_falls_due_before_it():
    outlook = outlook_of(motor(STEADY))
    median, lower, upper = outlook.details[0]["condition"]["remaining_days"]
    assert outlook.remaining_days[0] == pytest.approx(240, abs=0.5)
    assert lower < outlook.condition_due[0] - END < median < upper
    assert outlook.limit_days_p(outlook.condition_due - END + 0.5) == pytest.approx(0.9, abs=0.02)


def test_sudden_failures_bring_the_work_forward():
    values = np.linspace(10, 4, 11) + 0.4 * np.cos(np.arange(11) * 2)
    failures = Incidents.of(at=[END - 300.0, END - 150], failure=True)
    assert (
        outlook_of(motor(values, incidents=failures)).condition_due < outlook_of(motor(values)).condition_due
    )


def test_the_drift_follows_distance_where_there_is_an_odometer():
    # 200 km a day for 300 days, then 100 km a day; 1 MΩ is lost in each 10,000 km.
    days = END - 10.0 * np.arange(41)[::-1]
    km = np.interp(days, [END - 400, END - 100, END], [0, 60_000, 70_000])
    found = condition(motor(20 - km / 10_000, odometer=Odometer.of(at=days, odometer_km=km)))
    assert found["remaining_km"][0] == pytest.approx(100_000, rel=0.01)
    assert found["remaining_days"][0] == pytest.approx(1000, rel=0.01)


def test_a_standing_vehicle_gets_no_date_and_is_told_why():
    history = motor([*STEADY, *[15] * 12])
    km = np.minimum(np.arange(23), 10) * 2000.0
    runs = Odometer.of(
        at=np.tile(history.readings.at, 2),
        odometer_km=np.r_[km, np.arange(23) * 2000.0],
        vehicle=np.repeat([0, 1], 23),
    )
    found = condition(replace(history, vehicles=Vehicles.of(id=[1, 2]), odometer=runs))
    assert found["remaining_days"] is None
    assert "standing" in condition_text(found)


@pytest.mark.parametrize("place", [0, 1, 5, 9, 10])
@pytest.mark.parametrize("wild", [1.5, 8, 160, 16_000, 0.016])
def test_one_wild_reading_changes_nothing_and_the_last_is_asked_for_again(place, wild):
    values = [*STEADY[:place], wild, *STEADY[place + 1 :]]
    outlook = outlook_of(motor(values))
    assert outlook.remaining_days[0] == pytest.approx(240, abs=1)
    assert not outlook.past_limit[0]
    assert ("confirm it" in flags(outlook)) == (place == 10)


@pytest.mark.parametrize(
    "history", [motor([*STEADY, 2], confirmed=True), motor([*STEADY, 2, 2.2]), motor([2], confirmed=True)]
)
def test_a_confirmed_reading_past_a_limit_is_due_now(history):
    outlook = outlook_of(history)
    assert outlook.past_limit[0] and outlook.condition_due[0] <= END
    assert outlook.remaining_days[0] == 0 and outlook.limit_days_p(0)[0] == 0
    assert "past its limit" in risk_text({"outlook": outlook.details[0], "factor": 1})
    assert flags(outlook) == ""


@pytest.mark.parametrize("factor", [1000, 0.001])
def test_a_wrong_unit_is_not_borne_out_by_repeating_it(factor):
    outlook = outlook_of(motor([*STEADY[:8], *np.multiply(STEADY[8:], factor)]))
    assert outlook.remaining_days[0] == pytest.approx(240, abs=1)
    assert "another unit" in flags(outlook)


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ([4], "too few"),
        ([2], "too few"),
        ([20, 17], "too few"),
        ([20, 19.8, 6], "too few"),
        ([12] * 8, "no clear drift"),
        ([12, 12.6, 11.5, 12.3, 11.7, 12.1], "no clear drift"),
        (STEADY[::-1], "away from its limit"),
    ],
)
def test_with_no_drift_to_show_there_is_no_figure_but_a_reason(values, words):
    outlook = outlook_of(motor(values))
    assert np.isnan(outlook.remaining_days[0]) and np.isinf(outlook.condition_due[0])
    assert words in condition_text(outlook.details[0]["condition"])


def test_a_parameter_with_no_limit_says_so():
    assert "no limit" in condition_text(
        condition(motor(STEADY, parameter=replace(INSULATION, lower_limit=None)))
    )


def test_a_young_series_borrows_the_fleets_speed_and_a_flat_one_keeps_its_own():
    rng = np.random.default_rng(0)
    days = np.arange(30) * 10.0
    speeds = np.r_[0, rng.normal(0.03, 0.003, 12)]
    old = Readings.of(
        vehicle=np.repeat(np.arange(13), 30),
        at=np.tile(END - 290 + days, 13),
        value=(20 - speeds[:, None] * days + rng.normal(0, 0.3, (13, 30))).ravel(),
    )
    young = Readings.of(vehicle=[13, 13], at=[END - 5, END], value=[20.4, 19.4])
    history = replace(motor([]), vehicles=Vehicles.of(id=np.arange(14)), readings=Readings.joined(old, young))
    remaining = outlook_of(history).remaining_days
    assert np.isnan(remaining[0])
    assert remaining[13] == pytest.approx(17 / 0.03, rel=0.2)


@pytest.mark.parametrize(
    "renewal",
    [
        {"services": Services.of(type=[0], at=END - 105, action=Action.REPLACEMENT)},
        {"services": Services.of(type=[0], at=END - 105, action=Action.REPAIR)},
        {"services": Services.of(type=[0], at=END - 100, action=Action.REPLACEMENT)},  # with the new reading
        {"services": Services.of(type=[0], at=END - 110, action=Action.REPLACEMENT)},  # with the old one
        {"incidents": Incidents.of(at=[END - 105], failure=True, replaced=True)},
    ],
)
def test_a_renewal_starts_the_drift_afresh(renewal):
    found = condition(motor([8, 6, 4, 2.5, 2, *STEADY], **renewal))
    assert (found["readings"], found["remaining_days"][0]) == (11, pytest.approx(240, abs=1))


def test_a_renewal_clears_a_limit_and_an_inspection_does_not():
    def after(action):
        return outlook_of(motor([4, 2.5, 2], services=Services.of(type=[0], at=END + 0.4, action=action)))

    assert after(Action.INSPECTION).past_limit[0]
    assert not after(Action.REPLACEMENT).past_limit[0]


def test_a_renewal_that_was_not_logged_moves_the_level_and_keeps_the_speed():
    assert condition(motor([7, 6.5, 6, 5.5, *STEADY]))["remaining_days"][0] == pytest.approx(240, rel=0.02)


@settings(max_examples=30)
@given(st.lists(st.floats(-1e12, 1e12) | st.floats(0, 25), min_size=1, max_size=8), st.booleans())
def test_any_readings_give_plain_figures_and_words(values, confirmed):
    outlook = outlook_of(motor(values, confirmed))
    json.dumps([outlook.details, outlook.sections], allow_nan=False)
    assert not outlook.remaining_days[0] < 0 and not np.isinf(outlook.remaining_days[0])
    assert "Insulation" in condition_text(outlook.details[0]["condition"])


def test_the_bounds_hold_about_nine_in_ten_simulated_motors():
    assert 0.85 < np.mean(covers(vehicles=300, reading_days=21, seed=0)) < 0.95


def test_the_self_test_tells_a_parameter_that_sees_failures_from_one_that_does_not():
    rng = np.random.default_rng(1)
    history = simulate_history(make_world(40, 3, END, rng), rng, mileage=False)
    log = history.readings.take(history.readings.parameter == 0)
    noise = replace(log, parameter=log.parameter + 3, value=rng.normal(0.6, 0.15, len(log)))
    parameters = [*history.parameters, ParameterFacts(4, "NOISE", MOTOR, 0, upper_limit=1)]
    history = replace(history, parameters=parameters, readings=Readings.joined(history.readings, noise))
    test = outlook_of(history).sections["diagnostics"][history.types[MOTOR].id]["self_test"]
    verdicts = {parameter["name"]: parameter["verdict"] for parameter in test["parameters"]}
    assert (verdicts["TM-INS"], verdicts["NOISE"]) == ("warns", "silent")
    failures = history.incidents_of(MOTOR).take(history.incidents_of(MOTOR).failure)
    assert test["unseen"]["value"] == pytest.approx(1 - failures.replaced.mean(), abs=0.2)
    assert 0 < test["curves"]["gap"] < 1


def test_lasers_that_will_fail_rank_first_in_the_forecast_report(
    reference_data, depot, write, command, tmp_path
):
    """Meeker and Escobar's lasers, with an hour taken as a day."""
    path = reference_data / "life-data" / "laser-degradation.csv"
    rows = [line.split(",") for line in path.read_text().splitlines()[1:]]
    first = np.datetime64("2010-01-01")
    readings = tmp_path / "readings.csv"
    lines = [f"{unit},I,{first + int(hours)},{value}" for value, unit, hours in rows]
    readings.write_text("\n".join(["vehicle,parameter,date,value", *lines]))
    write("equipment", {"code": "LASER"})
    write("parameters", {"code": "I", "equipment": "LASER", "nominal": 0, "upper_limit": 10})
    command("import", "readings", readings, "--create-missing", "vehicles")
    command("configure", f"as_of={first + 2001}")
    report = json.loads(command("report", "forecast", "--format", "json"))
    nearest = sorted(report, key=lambda row: row["remaining_days"])[:4]
    crossings = {row["vehicle"]: 2001 + row["remaining_days"] for row in nearest}
    for unit, real in {"110": 3374, "106": 3523, "101": 3781}.items():
        assert crossings[unit] == pytest.approx(real, rel=0.15)
