import json

import pytest

from depot.operation.deliveries.webhooks import add_webhook
from depot.workshop import holds, orders
from fleet.errors import Refused
from fleet.models import Change, Depot, Incident
from fleet.records import INCIDENTS, changing, save_all
from fleet.records.undo import undo


def failure(yard, number):
    return {
        "vehicle": number,
        "equipment": "DR",
        "date": yard.day(-1),
        "kind": "failure",
        "under_repair": True,
    }


def brief(messages):
    return [(event, data["vehicle"]) for event, data in messages]


def test_a_failure_holds_once_and_its_repair_frees(yard, queued):
    yard.write("incidents", failure(yard, "103"))
    (ordered, _repair), (event, data) = queued()
    assert ordered == "order.released"
    assert (event, data["depot"], data["vehicle"], data["state"]) == ("vehicle.held", "main", "103", "held")
    assert data["reasons"][0]["text"].startswith("Door drive: failure of")
    yard.write("vehicles", {"number": "200"})
    assert queued() == []
    yard.do(holds.mark_repaired, Incident.objects.get().pk)
    assert brief(queued()) == [("order.closed", "103"), ("vehicle.ready", "103")]


def test_a_write_that_is_taken_back_sends_nothing_and_an_undo_frees(yard, queued, depot):
    with pytest.raises(Refused), changing(depot, "test", Change.Source.IMPORT) as batch:
        save_all(batch, INCIDENTS, [failure(yard, "103"), failure(yard, "no such")])
    assert queued() == []
    with changing(depot, "test", Change.Source.IMPORT) as batch:
        save_all(batch, INCIDENTS, [failure(yard, "103")])
    undo(depot, batch.change.pk, "test")
    assert brief(queued()) == [("order.released", "103"), ("vehicle.held", "103"), ("vehicle.ready", "103")]


def test_a_write_whose_message_cannot_be_stored_is_not_stored_either(yard, webhook, monkeypatch):
    monkeypatch.setattr("depot.operation.deliveries.events.store", lambda *message: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        yard.write("incidents", failure(yard, "103"))
    assert not Incident.objects.exists()


def test_a_dispatchers_release_and_its_withdrawal(yard, queued):
    yard.write("incidents", failure(yard, "103"))
    yard.do(holds.release_vehicle, yard.pk["103"], "Door locked", [f"failure:{Incident.objects.get().pk}"])
    yard.do(holds.withdraw_release, yard.pk["103"])
    states = [data["state"] for event, data in queued() if event.startswith("vehicle.")]
    assert states == ["held", "released", "held"]


def test_a_repaired_vehicle_that_is_due_in_the_workshop_is_ready_only_after_that(yard, queued):
    order = yard.release("101", 0)
    yard.write("incidents", failure(yard, "101"))
    yard.do(holds.mark_repaired, Incident.objects.get().pk)
    assert [event for event, _data in queued()] == [*["order.released"] * 2, "vehicle.held", "order.closed"]
    yard.close(order)
    assert [event for event, _data in queued()] == ["order.closed", "vehicle.ready"]


def test_a_run_holds_a_vehicle_whose_safety_work_is_overdue(yard, queued, webhook):
    yard.add_overdue_vehicle()
    ((event, data),) = queued()
    assert (event, data["vehicle"], data["reasons"][0]["cause"]) == ("vehicle.held", "105", "overdue")
    published = json.loads(webhook.deliveries.latest("pk").body)
    assert (published["type"], published["data"]["run"]) == ("plan.published", yard.run.pk)


def test_an_order_is_announced_when_released_moved_and_closed_but_not_when_pinned(yard, queued):
    order = yard.do(orders.pin_visit, yard.pk["102"], yard.day(1))
    assert queued() == []
    order = yard.do(orders.release, order.pk, order.revision)
    yard.close(yard.do(orders.move, order.pk, order.revision, yard.day(0)))
    messages = queued()
    assert [(event, data["id"], data["date"]) for event, data in messages] == [
        ("order.released", str(order.pk), str(yard.day(1))),
        ("order.released", str(order.pk), str(yard.day(0))),
        ("order.closed", str(order.pk), str(yard.day(0))),
    ]
    assert {job["done"] for job in messages[-1][1]["jobs"]} == {"inspection"}


def test_a_new_receiver_hears_of_present_holds_and_only_of_its_events_and_depot(yard, depot, receiver):
    other = add_webhook(Depot.objects.create(code="other"), receiver.url, "test", loopback_allowed=True)
    yard.write("incidents", failure(yard, "103"))
    own = add_webhook(depot, receiver.url, "test", ["vehicle.held"], loopback_allowed=True)
    yard.do(holds.mark_repaired, Incident.objects.get().pk)
    yard.release("101", 0)
    yard.recompute()
    assert [delivery.event for delivery in own.deliveries.all()] == ["vehicle.held"]
    assert not other.deliveries.exists()
