"""A trial from start to result, by the command and the pages."""

import json
from datetime import date, timedelta

import pytest
from django.core.management import CommandError

from depot.operation.recompute import recompute
from depot.workshop.models import Trial

START = date(2025, 1, 1)
NUMBERS = [str(number) for number in range(101, 121)]


def day(offset):
    return START + timedelta(offset)


def failures(vehicles, offsets):
    return (
        {"vehicle": v, "equipment": "DR", "kind": "failure", "date": day(at)}
        for v in vehicles
        for at in offsets
    )


@pytest.fixture
def fleet(depot, write, command):
    command("configure", f"records_from={day(-300)}", f"as_of={START}", "assume_inspection_works=yes")
    write("vehicles", *({"number": number, "model": "AB"[int(number) % 2]} for number in NUMBERS))
    same = {"group": 3, "regulation_days": 20, "inspection_minutes": 30}
    write("equipment", {"code": "DR", **same}, {"code": "TM", **same})
    write("incidents", *(row for n in NUMBERS for row in failures([n], range(-290 + int(n) % 20, 0, 25))))
    write("services", *({"vehicle": number, "date": day(-1)} for number in NUMBERS))


@pytest.fixture
def report(command):
    return lambda name: json.loads(command("report", name, "--format", "json"))


def intervals(report, vehicles):
    return {row["interval_days"] for row in report("forecast") if row["vehicle"] in vehicles}


def test_a_trial_from_start_to_result(fleet, command, write, report, client_as):
    assert report("trial") == []
    assert "The plan expects" in command("trial", "start", "--dry-run")
    assert "To show 30% fewer failures" in command("trial", "start", "--seed", 1)
    plan, controls = (row["vehicles"] for row in report("trial"))
    assert (len(plan), sorted(plan + controls)) == (10, NUMBERS)
    assert intervals(report, controls) == {20} and min(intervals(report, plan)) < 20

    write("vehicles", {"number": "200", "in_service_from": day(50)})
    write("incidents", *failures(plan, range(5, 200, 20)), *failures(controls, range(0, 200, 10)))
    write("incidents", *failures(["200"], range(60, 200, 10)))
    write("services", *({"vehicle": v, "date": day(at)} for v in controls for at in range(19, 200, 20)))
    command("configure", f"as_of={day(200)}")
    first, second = report("trial")
    assert [(row["arm"], row["failures"]) for row in (first, second)] == [("plan", 100), ("regulation", 200)]
    assert first["ratio_lower"] < first["ratio"] == 0.5 < first["ratio_upper"] < 1
    assert second["exposure_years"] == pytest.approx(10 * 200 / 365.25)
    assert [second[key] for key in ("labour_hours", "done_share", "in_time_share")] == pytest.approx(
        [100, 1, 1]
    )
    assert (first["done_share"], intervals(report, ["200"])) == (0, {20})
    assert "A trial is running" in client_as("viewer").get("/plan/").text
    page = client_as("viewer").get("/trial/").text
    assert "had 50% fewer failures" in page and "differ much from the schedule" in page and "chart" in page

    assert "had 50% fewer failures" in command("trial", "stop")
    write("incidents", *failures(plan, range(200, 230, 3)))
    command("configure", f"as_of={day(230)}")
    assert report("trial")[0] == first | {"stopped_on": str(day(200))}
    assert "A trial is running" not in client_as("viewer").get("/plan/").text


def test_a_seed_repeats_the_draw_and_a_stopped_trial_leaves_no_trace(fleet, command, report):
    before, arms = report("forecast"), []
    for seed in (1, 1, 2):
        command("trial", "start", "--seed", seed, "--share", 0.2)
        arms.append(report("trial")[0]["vehicles"])
        command("trial", "stop")
    assert arms[0] == arms[1] != arms[2] and len(arms[0]) == 4
    assert report("forecast") == before


@pytest.mark.parametrize(
    ("words", "advice"),
    [
        (["stop"], "No trial is running"),
        (["start", "--share", "50"], "between a tenth"),
        (["start", "--share", "nan"], "between a tenth"),
        (["start", "--seed", "-1"], "whole number"),
        (["start"], "Too few vehicles"),
    ],
)
def test_what_cannot_be_done_is_refused(depot, write, command, words, advice):
    write("vehicles", *({"number": number} for number in NUMBERS[: 3 if words == ["start"] else 4]))
    with pytest.raises(CommandError, match=advice):
        command("trial", *words)
    assert not Trial.objects.exists()


def test_trials_cannot_overlap_and_a_look_back_sees_none(fleet, command, report):
    command("trial", "start")
    with pytest.raises(CommandError, match="Stop it first"):
        command("trial", "start")
    command("merge", "vehicles", "101", "102")
    plan, controls = (row["vehicles"] for row in report("trial"))
    assert len(plan + controls) == 19
    command("configure", f"as_of={day(-5)}")
    assert report("trial") == [] and intervals(report, controls) != {20}
    for action, advice in (("start", "Stop it first"), ("stop", "Move that day first")):
        with pytest.raises(CommandError, match=advice):
            command("trial", action)


def test_a_depot_with_no_records_is_promised_nothing(depot, write, command, report):
    write("vehicles", *({"number": number} for number in NUMBERS))
    said = command("trial", "start")
    assert "No regulation is known" in said and "month" not in said
    assert [row["ratio"] for row in report("trial")] == [None, None]


@pytest.mark.browser
def test_a_planner_starts_and_stops_one(fleet, depot, page, log_in):
    depot.refresh_from_db()
    recompute(depot)
    log_in("planner")
    page.goto("/trial/")
    page.get_by_label("Vehicles on the plan").select_option("0.25")
    with page.expect_navigation():
        page.get_by_role("button", name="Show").click()
    page.get_by_role("button", name="Start the trial").click()
    page.get_by_text("The trial has started.").wait_for()
    recompute(depot)
    page.reload()
    assert "too few failures so far" in page.inner_text("main")
    assert page.get_by_role("row", name="Vehicles").inner_text().split() == ["Vehicles", "6", "14"]
    page.get_by_text("Stop the trial").click()
    page.get_by_role("button", name="Stop", exact=True).click()
    page.get_by_text("The trial is stopped.").wait_for()
    assert Trial.objects.get().stopped_on == START
