from concurrent.futures import ThreadPoolExecutor
from datetime import date
from threading import Barrier

import pytest
from django.db import connection

from depot.workshop import orders
from depot.workshop.commitments import load_commitments
from depot.workshop.orders import Finding, JobDone, Measurement
from fleet.erasing import erase_depot
from fleet.errors import Refused
from fleet.models import Incident, OdometerReading, Reading, Service, Vehicle


def written(model=Service):
    return model.objects.exclude(equipment=None).order_by("pk")


def test_closing_writes_what_was_done_found_and_measured(yard):
    order = yard.release("101", 0)
    brakes, door = order.jobs.all()
    yard.close(
        order,
        jobs=[JobDone(brakes.pk, "replacement", "S-9"), JobDone(door.pk)],
        findings=[Finding("DR", remedy="repair", note="Loose belt")],
        readings=[Measurement("PAD", 4.5)],
        odometer_km=1200,
        downtime_minutes=100,
    )
    assert list(written().values_list("equipment__code", "action", "serial", "downtime_minutes")) == [
        ("BR", "replacement", "S-9", 60),
        ("DR", "inspection", "", 40),
    ]
    fault = Incident.objects.get()
    assert (fault.kind, fault.found_by, fault.under_repair) == ("fault", "inspection", False)
    assert fault.at == written()[0].at
    assert (Reading.objects.get().value, OdometerReading.objects.get().odometer_km) == (4.5, 1200)
    assert load_commitments(yard.depot).closed_today == {yard.pk["101"]: 60}


def test_two_jobs_on_one_node_with_one_outcome_are_one_service(yard):
    order = yard.release("101", 0)
    first = order.jobs.get(equipment__code="BR")
    node = {"equipment": first.equipment, "position": 1, "group": 1}
    second = order.jobs.create(**node, action="repair", minutes=60, reason={"code": "condition"})
    yard.close(
        order,
        jobs=[JobDone(first.pk, "replacement", "S-9"), JobDone(second.pk, "replacement")],
        downtime_minutes=90,
    )
    assert written().values_list("serial", "downtime_minutes", "by_condition").get() == (
        "S-9",
        pytest.approx(90),
        True,
    )


def test_early_work_is_counted_from_the_day_it_was_done(yard):
    assert yard.due("103")["BR"] == yard.day(2).isoformat()
    yard.close(yard.release("103", 2))
    yard.recompute()
    assert yard.due("103")["BR"] == yard.day(7).isoformat()


def test_a_job_left_undone_stays_overdue_with_its_first_date(yard):
    yard.add_overdue_vehicle()
    order = yard.release("105", 0)
    yard.close(order, jobs=[JobDone(order.jobs.get(equipment__code="BR").pk)])
    for _ in range(2):
        yard.recompute()
        assert yard.due("105") == {"BR": yard.day(7).isoformat(), "DR": yard.day(-3).isoformat()}


def test_a_bad_part_stores_nothing_and_is_named(yard):
    order = yard.release("101", 0)
    job = order.jobs.first().pk
    for closing, field in [
        ({"findings": [Finding("DR"), Finding("Mast")]}, "findings.1.equipment"),
        ({"readings": [Measurement("PAD", float("nan"))]}, "readings.0.value"),
        ({"findings": [Finding("DR")], "jobs": [JobDone(job, "polish")]}, "jobs.0.action"),
        ({"jobs": [JobDone(job), JobDone(job)]}, "jobs.1.id"),
        ({"jobs": []}, "jobs"),
        ({"done_on": yard.day(1)}, "date"),
        ({"done_on": date(1999, 1, 1)}, "date"),
        ({"downtime_minutes": -5}, "downtime_minutes"),
    ]:
        with pytest.raises(Refused) as refusal:
            yard.close(order, **closing)
        assert refusal.value.field == field
    order.refresh_from_db()
    assert (order.status, written().count(), Incident.objects.count()) == ("released", 0, 0)


def test_a_pinned_order_must_be_released_first(yard):
    with pytest.raises(Refused, match="Issue"):
        yard.close(yard.do(orders.pin_visit, yard.pk["101"], yard.day(0)))


@pytest.mark.django_db(transaction=True)
def test_of_two_people_closing_at_once_only_one_writes(yard):
    order, start = yard.release("101", 0), Barrier(2)

    def close(note):
        start.wait()
        try:
            return yard.close(order, findings=[Finding("DR", note=note)]).status
        except orders.Conflict:
            return "conflict"
        finally:
            connection.close()

    with ThreadPoolExecutor(2) as pool:
        assert sorted(pool.map(close, ["one", "other"])) == ["closed", "conflict"]
    assert (written().count(), Incident.objects.count()) == (2, 1)


@pytest.mark.django_db(transaction=True)
def test_of_two_people_adding_or_reopening_at_once_only_one_does(yard):
    order, start = yard.release("101", 0), Barrier(2)

    def both(service, *args):
        def attempt(who):
            start.wait()
            try:
                return yard.do(service, order.pk, order.revision, *args, who=who).status
            except orders.Conflict:
                return "conflict"
            finally:
                connection.close()

        with ThreadPoolExecutor(2) as pool:
            return sorted(pool.map(attempt, ["one", "other"]))

    assert both(orders.add_jobs, [orders.NewJob("DR", action="repair")]) == ["conflict", "released"]
    order.refresh_from_db()
    order = yard.close(order)
    assert written().count() == 3
    assert both(orders.reopen) == ["conflict", "released"]
    assert (written().count(), order.jobs.count()) == (0, 3)


def test_a_depot_pinned_to_the_past_does_not_ask_for_closed_work_again(yard):
    yard.set(as_of=yard.day(-2))
    yard.recompute()
    order = yard.close(yard.release("101", 2))
    assert order.done_on == yard.day(2)
    yard.recompute()
    assert yard.visits("101")[:2] == [(yard.day(2).isoformat(), order.pk), (yard.day(9).isoformat(), None)]


def test_a_depot_with_orders_can_be_erased(yard):
    yard.close(yard.release("101", 0))
    erase_depot(yard.depot)
    assert not Vehicle.objects.exists()
