"""From records to due dates, by the commands that a depot uses."""

import pytest

from depot.planning.packages.done import packages_done
from reliability.history.loading import load_history
from tests.depot.regime.conftest import day

pytestmark = pytest.mark.usefixtures("fleet")
YEARLY = {"code": "TEST", "every_days": 365}


def read(write, field, *pairs):
    write("odometer", *({"vehicle": "101", "date": day(at), field: value} for at, value in pairs))


def when(row):
    return row["due_on"], row["due_by"], row["overdue"]


def test_distance_that_has_been_run_is_overdue_since_the_day_it_passed(write, done, due):
    write("packages", {"code": "B", "every_km": 10_000, "every_days": 180})
    done("B", -60, odometer=100_000)
    read(write, "odometer", (-1, 117_405))
    row = due("B")
    # 295 km a day pass 10,000 km on the 34th day.
    assert when(row) == (day(-27), "km", True)
    assert (row["due_km"], row["km_left"], row["last_done"]) == (110_000, -7700, day(-60))


def test_the_date_moves_as_readings_arrive_and_waits_out_an_absence(write, done, due):
    write("packages", {"code": "B", "every_km": 10_000, "every_days": 180})
    done("B", -20)
    read(write, "odometer", (-20, 50_000), (-10, 50_400))
    assert when(due("B")) == (day(160), "days", False)
    read(write, "odometer", (-4, 54_000))
    assert when(due("B")) == (day(20), "km", False)
    write("absences", {"vehicle": "101", "from": day(5), "until": day(14)})
    assert when(due("B")) == (day(30), "km", False)


def test_running_hours_are_not_days(write, done, due):
    write("packages", {"code": "OIL", "every_hours": 500})
    done("OIL", -30)
    read(write, "hours", (-30, 8000), (-10, 8200))
    assert (*when(due("OIL")), due("OIL")["hours_left"]) == (day(20), "hours", False, 200)


def test_only_its_own_service_resets_a_package(write, done, due):
    write("packages", YEARLY, {"code": "TO-1", "every_days": 7, "equipment": "*"})
    done("TEST", -370)
    done("TO-1", -1)
    write(
        "services",
        {"vehicle": "101", "date": day(-2)},
        {"vehicle": "101", "date": day(-3), "action": "repair"},
    )
    assert when(due("TEST")) == (day(-5), "days", True)


def test_a_yearly_test_is_planned_once_a_year_under_the_default_policy(write, done, settle, report):
    settle(horizon_days=365)
    write("packages", YEARLY | {"equipment": "*"})
    done("TEST", -355)
    jobs = [(row["date"], row["action"], row["package"], row["equipment"]) for row in report("schedule")]
    assert jobs == [(day(10), "package", "TEST", None)]


@pytest.mark.parametrize(
    ("fixed", "services", "expected"),
    [
        (True, ["2023-10-01", "2024-10-01", "2025-09-10"], "2026-10-01"),
        (True, ["2023-10-01", "2024-11-20"], "2025-10-01"),
        (False, ["2024-10-01", "2025-09-10"], "2026-09-10"),
    ],
)
def test_fixed_dates_keep_their_day(write, due, fixed, services, expected):
    write("packages", YEARLY | {"fixed_dates": fixed})
    write("services", *({"vehicle": "101", "package": "TEST", "date": date} for date in services))
    assert due("TEST")["due_on"] == expected


def test_a_package_counts_from_one_that_includes_it_at_any_depth(write, done, due):
    nested = [("A", 7, None), ("B", 28, "A"), ("C", 112, "B")]
    write("packages", *({"code": c, "every_days": days, "includes": inner} for c, days, inner in nested))
    done("C", -3)
    done("A", -1)
    assert [due(code)["due_on"] for code in "ABC"] == [day(6), day(25), day(109)]


def test_a_package_is_for_its_model_alone(write, report):
    write("vehicles", {"number": "201", "model": "Tram"})
    write("packages", YEARLY | {"model": "tram"})
    assert [row["vehicle"] for row in report("due")] == ["201"]


def test_with_no_service_on_record_a_new_vehicle_counts_from_its_entry(write, report):
    write(
        "vehicles",
        {"number": "102", "in_service_from": day(-100)},
        {"number": "103", "in_service_from": day(-999)},
    )
    write("packages", YEARLY)
    rows = {row["vehicle"]: row for row in report("due")}
    assert (rows["102"]["due_on"], rows["102"]["assumed"]) == (day(265), False)
    for unknown in (rows["101"], rows["103"]):
        assert (unknown["assumed"], unknown["overdue"]) == (True, False)
        assert day(0) <= unknown["due_on"] < day(365)


def test_a_limit_of_distance_with_no_odometer_is_told_and_still_planned(write, done, due, report, command):
    write("packages", {"code": "A", "every_km": 3000}, {"code": "B", "every_km": 3000, "every_days": 20})
    done("A", -5)
    done("B", -5)
    assert (due("A")["due_on"], due("A")["assumed"], due("B")["due_on"]) == (day(10), True, day(15))
    assert {"A", "B"} <= {row["package"] for row in report("schedule")}
    assert "no meter reading" in command.notes


def test_tolerance_only_decides_what_was_on_time(depot, write, done, due):
    write("packages", {"code": "A", "every_days": 20})
    for offset in (-66, -44, -21):
        done("A", offset)
    log = packages_done(load_history(depot))
    assert (log.judged.tolist(), log.on_time.tolist()) == ([False, True, True], [False, True, False])
    assert when(due("A")) == (day(-1), "days", True)
