from datetime import timedelta

import pytest
from django.test import Client
from django.utils import timezone

from depot.accounts.tokens import issue_token
from depot.workshop import holds, orders
from depot.workshop.dispatch import availability_by_day
from depot.workshop.models import OrderJob, WorkOrder
from depot.workshop.orders import Finding, JobDone, JobEntry, Measurement, NewJob
from depot.workshop.repeats import recurrence_of
from fleet.errors import Refused
from fleet.models import Change, Incident, Reading, Service, Vehicle
from fleet.records import INCIDENTS, KINDS, READINGS, VEHICLES, delete, read_rows, save
from fleet.records.undo import undo

FAILURE = {"vehicle": "104", "equipment": "DR", "kind": "failure"}


def state(yard, number):
    standings = availability_by_day(yard.depot, yard.run)[0].standings
    return next((standing.state for standing in standings if standing.vehicle == number), "ready")


def fail(yard, minutes_ago=90, **row):
    yard.do(holds.log_incident, FAILURE | {"date": timezone.now() - timedelta(minutes=minutes_ago)} | row)
    return Incident.objects.latest("pk")


def repair_order():
    return WorkOrder.objects.get(is_repair=True)


def logs(yard):
    return {
        name: [row | {"revision": 0} for row in read_rows(yard.depot, kind)] for name, kind in KINDS.items()
    }


def undo_last(yard):
    undo(yard.depot, Change.objects.exclude(source="undo").filter(undone_at=None).latest("pk").pk, "test")


def test_a_fresh_failure_in_a_file_opens_an_order_and_undo_takes_both(yard, command, tmp_path):
    file, now = tmp_path / "log.csv", f"{timezone.now():%Y-%m-%d %H:%M}"
    old = [f"104,DR,{yard.day(-2 - days)} 10:00,failure" for days in range(60)]
    file.write_text("\n".join(["vehicle,equipment,date,kind", *old, f"104,DR,{now},failure"]))
    command("import", "incidents", file)
    assert [(job.action, job.order.status) for job in OrderJob.objects.all()] == [("repair", "released")]
    undo_last(yard)
    assert not WorkOrder.objects.exists()


@pytest.mark.parametrize("ending", [{"downtime_minutes": 40}, {"under_repair": False}])
def test_ending_the_hold_in_the_log_closes_the_order_and_undo_reopens_it(yard, ending):
    yard.do(save, INCIDENTS, ending, fail(yard).pk)
    assert (repair_order().status, state(yard, "104")) == ("closed", "ready")
    undo_last(yard)
    assert (repair_order().status, repair_order().jobs.get().done, state(yard, "104")) == (
        "released",
        "",
        "held",
    )


def test_closing_the_order_ends_the_hold_and_writes_no_second_record(yard):
    incident = fail(yard)
    yard.do(orders.record_job, OrderJob.objects.get().pk, JobEntry("done", minutes=35, action="replacement"))
    yard.close(repair_order())
    incident.refresh_from_db()
    assert (incident.downtime_minutes, incident.repair_minutes, incident.remedy) == (90, 35, "replacement")
    assert (state(yard, "104"), Incident.objects.count(), Service.objects.count()) == ("ready", 1, 4)


def test_an_order_follows_its_incident_to_another_vehicle_and_into_deletion(yard):
    yard.write("vehicles", {"number": "140"})
    incident = fail(yard)
    yard.do(save, INCIDENTS, {"vehicle": "140"}, incident.pk)
    assert repair_order().vehicle.number == "140"
    with pytest.raises(orders.Conflict, match="held for this repair"):
        yard.do(orders.cancel, repair_order().pk, repair_order().revision)
    yard.do(holds.mark_repaired, incident.pk)
    yard.do(delete, INCIDENTS, incident.pk)
    yard.do(delete, VEHICLES, Vehicle.objects.get(number="140").pk)
    assert not WorkOrder.objects.exists()


def test_a_repair_takes_the_workshops_hours_but_not_its_vehicles_visit(yard):
    fail(yard, vehicle="101")
    yard.recompute()
    assert {(str(yard.day(0)), None), (str(yard.day(0)), repair_order().pk)} <= set(yard.visits("101"))
    yard.set(labour_hours_per_day=1.2)
    yard.recompute()
    assert (str(yard.day(0)), None) not in yard.visits("101")


def test_nearly_due_work_is_offered_for_the_same_stay(yard):
    incident, order = fail(yard), repair_order()
    offered = orders.offered_jobs(yard.depot, order)
    assert sorted(job.equipment.code for job in offered.values()) == ["BR", "DR"]
    yard.do(orders.add_offered, order.pk, order.revision, list(offered))
    with pytest.raises(orders.Conflict):
        yard.do(orders.add_offered, order.pk, order.revision, list(offered))
    yard.do(holds.mark_repaired, incident.pk)
    assert (state(yard, "104"), repair_order().minutes) == ("workshop", 10 + 60 + 30 + 20)
    yard.close(repair_order())
    yard.recompute()
    assert set(yard.due("104").values()) == {str(yard.day(7))}


def test_a_deferred_defect_rides_each_next_visit_until_it_is_closed(yard):
    incident = fail(yard, vehicle="102")
    yard.do(holds.defer, incident.pk)
    assert (state(yard, "102"), WorkOrder.objects.count()) == ("ready", 0)
    later = yard.do(orders.pin_visit, yard.pk["102"], yard.day(8))
    order = yard.release("102", 1)
    assert [each.jobs.filter(incident_id=incident.pk).count() for each in (order, later)] == [1, 0]
    yard.close(order, jobs=[JobDone(job.pk) for job in order.jobs.filter(incident_id=None)])
    assert Incident.objects.get().deferred
    assert later.jobs.filter(incident_id=incident.pk).exists()
    yard.do(orders.release, later.pk, WorkOrder.objects.get(pk=later.pk).revision)
    yard.close(WorkOrder.objects.get(pk=later.pk))
    assert Incident.objects.values_list("deferred", "remedy", "downtime_minutes").get() == (
        False,
        "repair",
        90,
    )


def test_a_safety_defect_is_not_deferred_and_one_that_becomes_so_holds(yard):
    with pytest.raises(Refused, match="cannot be deferred"):
        fail(yard, equipment="BR", deferred=True)
    fail(yard, deferred=True)
    assert state(yard, "104") == "ready"
    yard.write("equipment", {"code": "DR", "group": 1})
    assert (state(yard, "104"), repair_order().jobs.get().needs_sign_off) == ("held", True)


@pytest.mark.parametrize(("code", "expected"), [("PAD", ("held", False)), ("GAP", ("ready", True))])
def test_a_reading_past_its_limit_raises_one_defect_which_goes_with_its_correction(yard, code, expected):
    yard.write("parameters", {"code": "GAP", "equipment": "DR", "nominal": 12, "lower_limit": 3})
    reading = {"vehicle": "104", "parameter": code, "value": 2}
    yard.write("readings", reading | {"date": yard.day(-30)})
    assert not Incident.objects.exists()
    yard.write("readings", reading | {"date": yard.day(-1)})
    yard.write("readings", reading | {"date": yard.day(-1), "confirmed": True})
    assert (state(yard, "104"), Incident.objects.get().deferred) == expected
    yard.do(save, READINGS, {"value": 12}, Reading.objects.latest("at").pk)
    assert not Incident.objects.exists() and not WorkOrder.objects.exists()


@pytest.mark.parametrize("by_order", [False, True])
def test_the_repair_of_a_reading_past_its_limit_satisfies_the_analysis_too(yard, by_order):
    yard.write(
        "readings",
        {"vehicle": "104", "parameter": "PAD", "date": yard.day(-1), "value": 2, "confirmed": True},
    )
    yard.recompute()
    if by_order:
        yard.close(repair_order())
    else:
        yard.write("services", {"vehicle": "104", "equipment": "BR", "date": yard.day(0), "action": "repair"})
    yard.recompute()
    assert (state(yard, "104"), repair_order().status) == ("ready", "closed")


def test_a_plain_hold_keeps_a_vehicle_in_and_is_no_incident(yard):
    hold = yard.do(holds.place_hold, {"vehicle": "104", "reason": "Accident"})
    assert (state(yard, "104"), Incident.objects.count(), WorkOrder.objects.count()) == ("held", 0, 0)
    yard.do(holds.end_hold, hold.pk)
    assert state(yard, "104") == "ready"


def test_a_repeat_says_what_was_done_last_time(yard):
    assert recurrence_of(fail(yard, 5 * 1440, under_repair=True, note="Will not shut")) is None
    entry = JobEntry("done", who="Shift 2", note="Belt tightened")
    yard.do(orders.record_job, OrderJob.objects.get().pk, entry)
    yard.close(repair_order())
    text = recurrence_of(fail(yard, 0)).text
    assert "5 days before" in text and "Repair; Shift 2; Will not shut; Belt tightened" in text


def test_a_planner_makes_an_order_and_changes_its_jobs(yard):
    order = yard.do(orders.create, yard.pk["104"], yard.day(0), [NewJob("brakes", action="adjustment")])
    order = yard.do(orders.add_jobs, order.pk, order.revision, [NewJob("DR", minutes=5)])
    with pytest.raises(Refused, match="already"):
        yard.do(orders.add_jobs, order.pk, order.revision, [NewJob("DR")])
    order = yard.do(orders.remove_job, order.pk, order.revision, order.jobs.first().pk)
    assert (order.minutes, order.jobs.get().equipment.code) == (15, "DR")
    with pytest.raises(Refused, match="only job"):
        yard.do(orders.remove_job, order.pk, order.revision, order.jobs.get().pk)
    yard.set(bays=1)
    with pytest.raises(orders.OverLimit):
        yard.do(orders.create, yard.pk["103"], yard.day(0), [NewJob("DR")])


def test_reopening_takes_back_exactly_what_the_closing_wrote(yard):
    order = yard.release("101", 0)
    yard.write("services", {"vehicle": "101", "equipment": "DR", "date": yard.day(0)})
    before = logs(yard)
    found = {"findings": [Finding("DR", under_repair=True)], "readings": [Measurement("PAD", 2)]}
    order = yard.close(order, odometer_km=500, downtime_minutes=50, note="Done", **found)
    assert WorkOrder.objects.filter(is_repair=True).count() == 2
    reopened = yard.do(orders.reopen, order.pk, order.revision)
    assert logs(yard) == before
    assert list(WorkOrder.objects.values_list("status", "note", "done_on")) == [("released", "", None)]
    with pytest.raises(orders.Conflict, match="not closed"):
        yard.do(orders.reopen, order.pk, reopened.revision)


def test_reopening_a_repair_that_a_file_ended_leaves_the_files_other_rows(yard):
    fail(yard, id="a")
    row = {"id": "a", "date": Incident.objects.get().at, "downtime_minutes": 30}
    yard.write("incidents", FAILURE | row, FAILURE | {"date": yard.day(-9)})
    yard.do(orders.reopen, repair_order().pk, repair_order().revision)
    assert (state(yard, "104"), Incident.objects.count(), repair_order().status) == ("held", 2, "released")


def test_reopening_is_refused_with_the_cause_until_later_work_is_taken_back(yard):
    first = yard.close(yard.release("101", 0), findings=[Finding("DR", under_repair=True)])
    repair = yard.close(repair_order())
    with pytest.raises(orders.Conflict, match=f"work order {repair.pk} has since been worked on"):
        yard.do(orders.reopen, first.pk, first.revision)
    yard.do(orders.reopen, repair.pk, repair.revision)
    yard.do(save, INCIDENTS, {"cause": "wear"}, Incident.objects.get().pk, who="ana")
    with pytest.raises(orders.Conflict, match="ana changed one of its records"):
        yard.do(orders.reopen, first.pk, first.revision)
    undo_last(yard)
    yard.do(orders.reopen, first.pk, first.revision)
    assert not Incident.objects.exists()


def test_an_order_is_made_reported_closed_and_reopened_through_the_api(yard):
    def post(role, path, **body):
        headers = {"Authorization": f"Bearer {issue_token(yard.depot, role, role, 'test')}"}
        return Client(headers=headers).post(f"/api/v1/visits/{path}", body, "application/json")

    new = {"vehicle": "104", "date": yard.day(0), "jobs": [{"equipment": "DR", "action": "repair"}]}
    assert post("planner", "", **new | {"jobs": [{"equipment": "XX"}]}).status_code == 400
    order = post("planner", "", **new).json()
    assert post("planner", "", **new).status_code == 409
    found = {"outcome": "found", "note": "Hose chafed", "equipment": "BR", "who": "fitter"}
    assert post("mechanic", f"{order['id']}/report/", job=order["jobs"][0]["id"], **found).status_code == 200
    before = logs(yard)
    assert post("mechanic", f"{order['id']}/close/").json()["status"] == "closed"
    assert (Service.objects.get(order=order["id"]).done_by, state(yard, "104")) == ("fitter", "held")
    assert [post("planner", f"{order['id']}/reopen/").status_code for _twice in range(2)] == [200, 409]
    assert logs(yard) == before
