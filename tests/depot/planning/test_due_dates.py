import json
from collections import Counter
from datetime import date, timedelta

import pytest

from depot.operation.recompute import recompute
from depot.workshop.models import KeptDates
from fleet.configuration import configure
from fleet.errors import Refused

OCTOBER = date(2025, 10, 1)


@pytest.fixture
def report(depot, write, command):
    """report("forecast", as_of=...) changes those settings first."""
    write("vehicles", *({"number": str(number)} for number in range(101, 115)))
    write("equipment", {"code": "BR", "group": 1, "regulation_days": 14})

    def report(name, /, **settings):
        configure(depot, settings, "test", "command")
        return json.loads(command("report", name, "--format", "json"))

    configure(
        depot, {"as_of": OCTOBER, "records_from": "2024-10-01", "policy": "regulation"}, "test", "command"
    )
    return report


def due(report, **settings):
    return {row["vehicle"]: row["due_on"] for row in report("forecast", **settings)}


def test_overdue_work_does_not_clear_itself(depot, write, report):
    write("services", {"vehicle": "101", "date": "2025-09-10"})
    for _ in range(2):
        recompute(depot)
        job = next(job for job in report("schedule") if job["vehicle"] == "101")
        assert (job["date"], job["due_on"], job["late"]) == ("2025-10-01", "2025-09-24", True)
    depot.runs.all().delete()
    assert due(report)["101"] == due(report, as_of="2025-10-09")["101"] == "2025-09-24"
    write("services", {"vehicle": "101", "date": "2025-10-08"})
    assert due(report)["101"] == "2025-10-22"


def test_a_learnt_interval_that_grows_moves_no_overdue_or_assumed_date(write, report):
    write("equipment", {"code": "BR", "group": 4, "regulation_days": None})
    write("services", {"vehicle": "101", "date": "2025-01-10"})
    days = (OCTOBER - timedelta(3 * n + 1) for n in range(120))
    rows = ({"vehicle": str(101 + n % 14), "date": day} for n, day in enumerate(days))
    kinds = ("fault", "fault", "failure")
    write("incidents", *(row | {"equipment": "BR", "kind": kinds[n % 3]} for n, row in enumerate(rows)))
    first = due(report, policy="norms")
    assert first["101"] < "2025-10-01"
    fewer = ({"vehicle": str(101 + n % 14), "date": OCTOBER + timedelta(10 * n)} for n in range(15))
    write("incidents", *(row | {"equipment": "BR", "kind": "fault"} for row in fewer))
    assert due(report, as_of="2026-03-01") == first
    KeptDates.objects.update(nodes=None)
    afresh = due(report, name="With no dates kept")
    assert afresh["101"] > first["101"]


def test_after_early_work_the_next_is_counted_from_it(write, report):
    write("services", {"vehicle": "101", "date": "2025-09-17"})
    assert due(report, as_of="2025-09-28")["101"] == "2025-10-01"
    write("services", {"vehicle": "101", "date": "2025-09-29"})
    assert due(report, as_of="2025-10-02")["101"] == "2025-10-13"


def test_assumed_dates_are_staggered_and_never_slip(depot, write, report):
    first = due(report)
    assert all("2025-10-01" <= day <= "2025-10-15" for day in first.values())
    assert max(Counter(first.values()).values()) <= 2
    write("vehicles", {"number": "100"})
    for as_of in ("2025-10-01", "2025-10-02", "2025-03-01", "2025-10-20"):
        now = due(report, as_of=as_of)
        assert as_of < "2025-10" or {number: now[number] for number in first} == first
    assert not any(own["overdue"] or own["overdue_safety"] for own in recompute(depot).result("fleet"))


def test_assumed_dates_move_earlier_with_the_interval(write, report):
    first = due(report)
    write("equipment", {"code": "BR", "regulation_days": 3})
    assert all(day <= min(first[number], "2025-10-04") for number, day in due(report).items())


def test_a_run_during_loading_leaves_no_trace(write, report):
    report("schedule", policy="norms")
    failures = ({"vehicle": str(101 + n % 5), "date": OCTOBER - timedelta(9 * n + 1)} for n in range(30))
    write("incidents", *(row | {"equipment": "BR", "kind": "failure"} for row in failures))
    after_two_runs = report("schedule")
    KeptDates.objects.all().delete()
    assert report("schedule", name="The same records, at once") == after_two_runs


def test_a_learnt_interval_holds_a_vehicle_only_once_the_regulation_would(depot, write, report):
    write("services", {"vehicle": "101", "date": "2025-09-25"})
    write(
        "incidents",
        *(
            {"vehicle": "101", "equipment": "BR", "kind": "failure", "date": OCTOBER - timedelta(n + 9)}
            for n in range(60)
        ),
    )
    for as_of, held in (("2025-10-01", 0), ("2025-10-09", 0), ("2025-10-10", 1)):
        configure(depot, {"as_of": as_of, "policy": "norms"}, "test", "command")
        own = recompute(depot).result("fleet")[0]
        assert (len(own["overdue"]), len(own["overdue_safety"])) == (1, held)


def test_a_vehicle_is_planned_for_from_its_entry(depot, write, report):
    entries = {"new": "2025-10-04", "later": "2025-10-29"}
    write("vehicles", *({"number": number, "in_service_from": day} for number, day in entries.items()))
    write("incidents", {"vehicle": "101", "equipment": "BR", "kind": "failure", "date": "2025-05-05"})
    failures = {row["vehicle"]: row["expected_failures"] for row in report("forecast")}
    assert "later" not in failures and failures["new"] == pytest.approx(failures["102"] * 25 / 28, rel=0.01)
    assert [job["date"] for job in report("schedule") if job["vehicle"] == "new"] == ["2025-10-18"]
    assert due(report, as_of="2025-10-06")["new"] == "2025-10-18"


def test_few_days_of_dates_are_kept(report):
    for day in range(14):
        report("forecast", as_of=OCTOBER + timedelta(day))
    assert KeptDates.objects.exclude(nodes__isnull=True).count() == 10
    assert KeptDates.objects.filter(nodes__isnull=True).get().as_of == OCTOBER


def test_a_peak_above_the_fleet_is_refused(report):
    with pytest.raises(Refused, match="than the fleet has: 14"):
        report("schedule", peak_vehicles=15)


def test_the_command_explains_a_plan_with_no_room(report, command):
    assert all(job["date"] is None and job["late"] for job in report("schedule", peak_vehicles=14))
    assert "none can be spared" in command.notes
