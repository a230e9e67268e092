from datetime import timedelta

import pytest
from django.utils import timezone

from depot.workshop import holds
from depot.workshop.dispatch import availability_by_day
from depot.workshop.orders import Conflict, Finding
from fleet.errors import Refused
from fleet.models import ChangeItem, Incident

FAILURE = {"vehicle": "104", "equipment": "DR", "kind": "failure"}


def states(yard, offset=0):
    day = availability_by_day(yard.depot, yard.run, offset + 1)[offset]
    return {standing.vehicle: standing.state for standing in day.standings}


def test_visits_take_vehicles_on_their_days_until_closed(yard):
    yard.set(peak_vehicles=3)
    days = availability_by_day(yard.depot, yard.run, 4)
    assert [(day.ready, day.spare) for day in days] == [(3, 0), (3, 0), (2, -1), (4, 1)]
    yard.close(yard.release("101", 0))
    assert states(yard) == {}


def test_a_logged_failure_holds_at_once_and_until_repaired(yard):
    incident = yard.do(holds.log_incident, FAILURE | {"date": timezone.now() - timedelta(minutes=90)})
    assert states(yard)["104"] == states(yard, 5)["104"] == "held"
    yard.do(holds.mark_repaired, incident.pk, "replacement")
    incident.refresh_from_db()
    assert (incident.downtime_minutes, incident.remedy) == (90, "replacement")
    assert "104" not in states(yard)
    with pytest.raises(Conflict):
        yard.do(holds.mark_repaired, incident.pk)


def test_a_repair_in_a_pinned_past_gets_no_downtime_from_the_clock(yard):
    yard.set(as_of=yard.day(-3))
    incident = yard.do(holds.log_incident, FAILURE | {"date": yard.day(0), "under_repair": True})
    yard.do(holds.mark_repaired, incident.pk)
    assert Incident.objects.values_list("under_repair", "downtime_minutes").get() == (False, None)


def test_an_old_failure_with_no_downtime_holds_nothing(yard):
    yard.write("incidents", FAILURE | {"date": yard.day(-3)})
    assert "104" not in states(yard)


def test_a_fault_left_open_at_closing_holds(yard):
    yard.close(yard.release("101", 0), findings=[Finding("DR", under_repair=True)])
    assert states(yard) == {"101": "held"}


def test_a_second_click_in_the_next_minute_stores_no_copy(yard):
    yard.do(holds.log_incident, FAILURE | {"date": timezone.now() - timedelta(minutes=1)})
    with pytest.raises(holds.Repeat):
        yard.do(holds.log_incident, FAILURE)
    yard.do(holds.log_incident, FAILURE | {"note": "The rear one too"})
    assert Incident.objects.count() == 2


@pytest.mark.parametrize("pinned", [False, True])
def test_overdue_safety_work_holds_until_it_is_closed(yard, pinned):
    yard.set(as_of=yard.day(0) if pinned else None)
    yard.add_overdue_vehicle()
    assert states(yard)["105"] == "held"
    assert "105" not in states(yard, 1)
    yard.close(yard.release("105", 0))
    assert "105" not in states(yard)
    yard.recompute()
    assert "105" not in states(yard)


def test_a_vehicle_with_no_service_on_record_is_not_held(yard):
    yard.write("vehicles", {"number": "106"})
    yard.recompute()
    yard.set(as_of=yard.day(10))
    yard.recompute()
    assert (states(yard)["101"], states(yard)["106"]) == ("held", "workshop")


def test_an_old_reading_past_a_safety_limit_holds_until_the_repair(yard):
    reading = {"vehicle": "104", "parameter": "PAD", "date": yard.day(-9), "value": 2, "confirmed": True}
    yard.write("readings", reading)
    yard.recompute()
    held = [s for s in availability_by_day(yard.depot, yard.run)[0].standings if s.state == "held"]
    assert [(s.vehicle, s.holds[0].text) for s in held] == [
        ("104", "Brakes: a reading is past a safety limit.")
    ]
    order = yard.release("104", 0)
    assert order.jobs.filter(equipment__code="BR", action="repair").exists()
    yard.close(order)
    yard.recompute()
    assert "104" not in states(yard)


def test_a_release_covers_one_day_and_only_what_was_seen(yard):
    first, pk = yard.do(holds.log_incident, FAILURE), yard.pk["104"]
    with pytest.raises(Refused, match="Say why"):
        yard.do(holds.release_vehicle, pk, " ", [f"failure:{first.pk}"])
    with pytest.raises(Conflict, match="Door drive"):
        yard.do(holds.release_vehicle, pk, "Door locked off", [])
    yard.do(holds.release_vehicle, pk, "Door locked off", [f"failure:{first.pk}"])
    assert (states(yard)["104"], states(yard, 1)["104"]) == ("released", "held")
    assert ChangeItem.objects.get(kind="clearances").after["reason"] == "Door locked off"
    yard.do(holds.log_incident, FAILURE | {"equipment": "BR"})
    assert states(yard)["104"] == "held"


def test_vehicles_count_only_while_in_service(yard):
    yard.write(
        "vehicles",
        {"number": "102", "retired_on": yard.day(1)},
        {"number": "9", "in_service_from": yard.day(2)},
    )
    days = availability_by_day(yard.depot, yard.run, 3)
    assert [len(day.in_service) for day in days] == [4, 3, 4]
    assert days[1].ready == 3
