from datetime import timedelta
from random import Random

import pytest
from django.utils import timezone

from depot.accounts.tokens import issue_token
from depot.operation import quick, sweep
from depot.operation.recompute import complete, current_run, recompute
from depot.reports import all_reports
from depot.simulation import fill_depot
from depot.workshop.dispatch import availability_by_day
from fleet.configuration import configure
from fleet.models import Change, Depot, EquipmentType, Parameter, Vehicle
from reliability.analysis.types import analyse_types
from reliability.results import latest_run, start_run


@pytest.fixture(autouse=True)
def no_pause(monkeypatch):
    monkeypatch.setattr(sweep, "QUIET_SECONDS", 0)


def rows(run, report):
    return list(all_reports()[report].rows(run))


def holds(run):
    today = availability_by_day(run.depot, run)[0]
    return {
        each.vehicle: sorted((hold.cause, hold.equipment) for hold in each.holds)
        for each in today.standings
        if each.holds
    }


def replanned(depot):
    assert quick.replan(depot.pk)
    depot.refresh_from_db()
    run = latest_run(depot)
    assert (run.is_behind, run.is_final) == (False, False)
    return run


def failure(depot, vehicle=0, **more):
    number, code = Vehicle.objects.filter(depot=depot)[vehicle].number, EquipmentType.objects.first().code
    return {
        "vehicle": number,
        "equipment": code,
        "date": timezone.now().isoformat(),
        "kind": "failure",
    } | more


def random_record(depot, chance, turn):
    vehicle = chance.choice(list(Vehicle.objects.filter(depot=depot).order_by("key")))
    parameter = chance.choice(list(Parameter.objects.filter(depot=depot).order_by("key")))
    entry = {
        "vehicle": vehicle.number,
        "date": str(depot.today - timedelta(days=chance.choice([0, 1, 1, 9]))),
    }
    node = entry | {"equipment": parameter.equipment.code, "position": 1}
    km = latest_run(depot).result("mileage", vehicle.pk)["km_today"]
    return [
        ("incidents", node | {"kind": "failure"}),
        ("services", node | {"action": "repair"}),
        ("incidents", node | {"kind": "failure", "under_repair": True}),
        ("odometer", entry | {"date": str(depot.today), "odometer": round(km) + 50 + turn}),
        (
            "readings",
            entry
            | {
                "date": str(depot.today),
                "parameter": parameter.code,
                "position": 1,
                "value": parameter.nominal * chance.uniform(0.9, 1.1),
            },
        ),
    ][turn % 5]


def with_room(run):
    return all(
        load["capacity"] is None or load["used"] <= load["capacity"] + 1e-6
        for shift in run.result("plan")["shifts"]
        for load in shift["loads"]
    )


@pytest.mark.parametrize("seed", [1, 2])
def test_quick_runs_agree_with_a_full_one_and_leave_no_trace(depot, write, seed):
    twin, chance = Depot.objects.create(code="twin"), Random(seed)
    for each in (depot, twin):
        fill_depot(each, vehicles=5, years=1, seed=seed)
        recompute(each)
    for turn in range(6):
        kind, record = random_record(depot, chance, turn)
        write(kind, record)
        write(kind, record, to=twin)
        shown = replanned(depot)
        assert with_room(shown)
    full = recompute(twin)
    for report in ("rates", "mileage"):
        assert rows(shown, report) == [pytest.approx(row) for row in rows(full, report)]
    assert holds(shown) == holds(full) != {}
    pairs = zip(
        *(sorted(rows(run, "forecast"), key=lambda row: row["vehicle"]) for run in (shown, full)), strict=True
    )
    alike = [
        (a["due_on"], b["due_on"])
        for a, b in pairs
        if (a["interval_days"], a["limited_by"]) == (b["interval_days"], b["limited_by"])
        and a["limited_by"] != "diagnostics"
    ]
    assert len(alike) > 50 and all(a == b for a, b in alike)

    assert sweep.catch_up(depot.pk) and latest_run(depot).is_final
    for report in ("rates", "forecast", "intervals", "schedule"):
        assert rows(latest_run(depot), report) == rows(full, report)
    assert holds(latest_run(depot)) == holds(full)


def test_one_failure_redoes_one_vehicle_and_the_totals_follow(demo, write):
    base, record = latest_run(demo), failure(demo, under_repair=True)
    write("incidents", record)
    run, pk = replanned(demo), Vehicle.objects.get(number=record["vehicle"]).pk
    assert [*run.own_results.filter(section="visits").values_list("subject_id", flat=True)] == [pk]
    assert sum(row["failures"] for row in rows(run, "rates")) == 1 + sum(
        row["failures"] for row in rows(base, "rates")
    )
    before, after = (
        {row["id"]: row["failures_28_days"] for row in each.result("fleet")} for each in (base, run)
    )
    assert after.pop(pk) != before.pop(pk) and after == before
    visits, summary = [visit for own in run.section("visits").values() for visit in own], run.result("plan")
    assert summary["jobs"] == sum(len(visit["jobs"]) for visit in visits)
    assert sum(day["minutes"] for day in summary["days"]) == pytest.approx(
        sum(visit["minutes"] for visit in visits if visit["date"])
    )


def test_a_repair_takes_its_room_from_other_vehicles(demo, write):
    configure(demo, {"bays": 1}, "test", Change.Source.COMMAND)
    today = str(demo.today)

    def called_in(run):
        return {
            row["vehicle"] for row in run.result("fleet") if any(v["date"] == today for v in row["visits"])
        }

    (booked,) = called_in(recompute(demo))
    other = Vehicle.objects.exclude(number=booked).first().number
    write("incidents", failure(demo, under_repair=True) | {"vehicle": other})
    assert called_in(replanned(demo)) == {other}


def test_a_change_of_set_up_or_old_or_many_records_wait_for_the_full_run(demo, write, monkeypatch):
    write("vehicles", {"number": "new"})
    write("incidents", failure(demo))
    assert not quick.replan(demo.pk)
    recompute(demo)
    write("incidents", failure(demo, date=str(demo.today - timedelta(days=380))))
    assert not quick.replan(demo.pk)
    recompute(demo)
    monkeypatch.setattr(quick, "MOST_VEHICLES", 1)
    write("incidents", failure(demo, 1), failure(demo, 2))
    assert not quick.replan(demo.pk)


def test_a_full_run_that_ends_later_does_not_hide_a_newer_record(demo, write):
    def analyse(history):
        write("incidents", failure(demo), to=Depot.objects.get())
        assert quick.replan(demo.pk)
        return analyse_types(history)

    slow = complete(start_run(demo), analyse, remember=False)
    demo.refresh_from_db()
    assert latest_run(demo).revision == slow.revision + 1
    assert current_run(demo).base is None


def test_readers_are_told_what_a_quick_run_has_left(demo, write, client, client_as):
    write("incidents", failure(demo))
    replanned(demo)
    token = {"Authorization": f"Bearer {issue_token(demo, 'reader', 'viewer', 'test')}"}
    answers = {
        name: client.get(f"/api/v1/reports/{name}/", headers=token).json() for name in ("rates", "months")
    }
    assert [(each["behind"], each["provisional"]) for each in answers.values()] == [
        (False, True),
        (True, True),
    ]
    planner = client_as("planner")
    assert "The plan has the latest records" in planner.get("/plan/").text
    assert [planner.get(f"/freshness/{query}").json()["behind"] for query in ("", "?final")] == [False, True]
