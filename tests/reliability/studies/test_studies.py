import json
import random

import pytest

from depot.operation.recompute import recompute
from reliability.results import latest_run
from reliability.studies import STUDIES
from reliability.studies.facts import Facts
from reliability.views.studies.pages import CHARTS


@pytest.fixture
def study(depot):
    def study(name, **given):
        depot.refresh_from_db()
        return STUDIES[name](Facts(depot, latest_run(depot)), given)

    return study


def test_availability_counts_corrective_and_preventive_downtime(logged, study):
    peak = study("peak")
    first, second = peak.rows()
    assert (first["availability"], second["availability"]) == pytest.approx((1 - 36 / 2400, 1 - 12 / 2400))
    assert (first["stop_rate_per_hour"], first["return_rate_per_hour"]) == pytest.approx((4 / 2364, 4 / 36))
    assert first["availability_lower"] < first["availability"] < first["availability_upper"]
    assert (peak.chance, peak.smallest, peak.reserve) == (pytest.approx(0.985 * 0.995), 3, 1)


def test_typed_figures_need_no_records(study):
    peak = study("peak", needed="40", **{"vehicles:": "73", "availability:": "0.694"})
    assert (peak.chance, peak.smallest) == (pytest.approx(0.99702, abs=5e-6), 71)
    typed = {"downtime_ratio": 0.15, "repair_per_hour": 30, "upkeep_per_hour": 2, "price": 200_000}
    assert study("downtime-ratio", **typed).saving == pytest.approx(165_422.7, abs=0.05)
    assert "no best ratio" in study("downtime-ratio", **typed | {"repair_per_hour": 1}).problem


def test_a_log_without_downtime_is_no_data_and_not_full_availability(depot, write, study):
    write("vehicles", {"number": "1"})
    write("equipment", {"code": "DR"})
    write("incidents", {"vehicle": "1", "equipment": "DR", "kind": "failure", "date": "2025-01-01"})
    recompute(depot)
    for name in ("peak", "states", "systems", "measures", "downtime-ratio", "improvement"):
        assert study(name).problem.startswith("No data.")
        assert "import the downtime" in study(name).problem
    assert "cost of a failure" in study("reliability-cost").problem


def test_states_of_one_vehicle(logged, study):
    rows = {row["state"]: row for row in study("states", vehicle="1", duty_hours="12").rows()}
    hours = {"running": 1182, "waiting": 1182, "failed": 18, "repair": 6, "scheduled": 12}
    assert {state: row["hours"] for state, row in rows.items() if row["hours"]} == hours
    assert rows["running"]["rate_to_failed"] == pytest.approx(3 / 1182)
    assert all(row["steady_share"] == pytest.approx(row["share"]) for row in rows.values())
    quicker = study("states", vehicle="1", wait_hours="3")
    assert quicker.steady_ready == pytest.approx(2364 / (2400 - 9))
    assert "no vehicle with this number" in study("states", vehicle="9").problem


def test_blocks_follow_the_records(logged, study):
    def whole(**block):
        return study("systems", **block).diagram.whole

    assert whole(equipment="dr").up == pytest.approx(1 - 24 / 4800)
    assert whole(equipment="dr").mean_stop_hours == pytest.approx(8)
    assert whole(vehicle_model=None).up == pytest.approx(0.99)
    assert whole(fleet_needs=None) == pytest.approx(whole(series=[{"vehicle_model": m} for m in "AB"]))
    assert "No failure is on record" in study("systems", equipment="TM").problem
    assert "only 2" in study("systems", fleet_needs=3).problem


def test_testability_under_the_plan(logged, study):
    checks = 365.25 / latest_run(logged).section("intervals").popitem()[1]["interval_days"]
    typed = {"equipment": "TM", "inspection_minutes:TM": 20, "access_minutes:TM": 15}
    rows = {row["equipment"]: row for row in study("testability", model="A", **typed).rows()}
    assert [rows[key]["coefficient"] for key in ("DR", "TM", None)] == pytest.approx([0.75, 0.25, 35 / 60])
    assert rows[None]["standard"] == pytest.approx(1 / (500 * 10))
    assert rows["TM"]["hours_saved_per_year"] == pytest.approx(checks * 15 / 60 / 2)
    assert study("testability", **typed | {"access_minutes:TM": 25}).contradictory == ["TM"]


def test_before_and_after(logged, study):
    found = study("before-after", date="2025-01-21", equipment="DR")
    assert (found.before.incidents, found.after.incidents) == (2, 1)
    assert found.before.years == pytest.approx(40 / 365.25)
    assert (found.ratio.value, found.verdict) == (pytest.approx((1 / 80) / (2 / 20)), "unclear")
    assert study("before-after", date="2025-01-21", window_days="5").before.incidents == 1
    assert study("before-after", date="2026-01-01").problem.startswith("No data")


@pytest.mark.parametrize(
    ("typed", "reason"),
    [
        ("90", "share of one"),
        ("-0.1", "between 0 and 1"),
        ("0,9", "written like 1234.5"),
        ("nan", "Must be a number"),
    ],
)
def test_a_bad_figure_is_explained(study, typed, reason):
    assert reason in study("peak", **{"availability:": typed}).problem


def test_any_figures_within_their_limits_give_an_answer_or_a_reason(logged):
    facts, rng = Facts(logged, latest_run(logged)), random.Random(1)
    for name, charts in CHARTS.items():
        numbers = [entry for entry in STUDIES[name](facts, {}).inputs if entry.kind == "number"]
        answered = 0
        for _ in range(12 if name == "peak" else 40):
            given = {entry.key: rng.choice(entry.range[:2]) for entry in numbers if rng.random() < 0.5}
            study = STUDIES[name](facts, given)
            if not study.problem:
                json.dumps(list(study.rows()), allow_nan=False, default=str)
                assert study.headlines() and charts(study)
                answered += 1
        assert answered, name
