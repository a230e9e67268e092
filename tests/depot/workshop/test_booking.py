import pytest

from depot.workshop import orders
from depot.workshop.models import WorkOrder
from depot.workshop.timetable import fleet_summary, load_slots
from fleet.errors import Refused
from fleet.models import ChangeItem, Depot, Vehicle
from fleet.records import changing


def slots(yard, number, last=6):
    found = load_slots(yard.depot, yard.run, fleet_summary(yard.run), yard.day(0), yard.day(last))
    return sorted(((s.day - yard.day(0)).days, s.status) for s in found if s.vehicle_id == yard.pk[number])


def test_releasing_days_takes_proposed_and_pinned_visits_once(yard):
    yard.do(orders.pin_visit, yard.pk["102"], yard.day(1))
    released = yard.do(orders.release_days, yard.day(0), yard.day(1), who="planner")
    assert sorted((o.vehicle.number, o.status, o.released_by) for o in released) == [
        ("101", "released", "planner"),
        ("102", "released", "planner"),
    ]
    assert yard.do(orders.release_days, yard.day(0), yard.day(1)) == []
    order = WorkOrder.objects.get(vehicle__number="101")
    assert (order.minutes, [job.equipment.code for job in order.jobs.all()]) == (60, ["BR", "DR"])
    assert ChangeItem.objects.filter(kind="work_orders", record_id=order.pk).count() == 1


def test_a_moved_visit_is_not_released_again_from_the_older_run(yard):
    order = yard.do(orders.pin_visit, yard.pk["101"], yard.day(0))
    yard.do(orders.move, order.pk, order.revision, yard.day(3))
    assert slots(yard, "101") == [(3, "pinned")]
    assert yard.do(orders.release_days, yard.day(0), yard.day(0)) == []
    yard.recompute()
    assert yard.visits("101")[0] == (yard.day(3).isoformat(), order.pk)
    assert slots(yard, "101") == [(3, "pinned")]


def test_a_coming_vehicle_takes_orders_from_its_entry_on(yard):
    yard.write("vehicles", {"number": "new", "in_service_from": yard.day(3)})
    yard.pk["new"] = Vehicle.objects.get(number="new").pk
    yard.recompute()
    order = yard.release("new", 10)
    with pytest.raises(Refused, match="Choose a day of the plan"):
        yard.do(orders.move, order.pk, order.revision, yard.day(2))


def test_a_cancelled_order_is_proposed_again(yard):
    order = yard.release("101", 0)
    yard.recompute()
    yard.do(orders.cancel, order.pk, order.revision, "No fitter")
    yard.recompute()
    assert slots(yard, "101") == [(0, "proposed")]
    assert yard.release("101", 0).pk != order.pk


def test_two_people_cannot_overwrite_each_other(yard):
    order = yard.release("101", 0)
    yard.do(orders.move, order.pk, order.revision, yard.day(1))
    for service, more in (
        (orders.move, [yard.day(2)]),
        (orders.cancel, []),
        (orders.close, [orders.Closing()]),
    ):
        with pytest.raises(orders.Conflict, match="Someone changed"):
            yard.do(service, order.pk, order.revision, *more)
    order.refresh_from_db()
    assert (order.day, order.status) == (yard.day(1), "released")


@pytest.mark.parametrize(
    ("settings", "explanation"),
    [
        ({"labour_hours_per_day": 1.5}, "would take 2.0 h, and the workshop has 1.5 h"),
        ({"bays": 1}, ": 2, and the bays take 1"),
        ({"peak_vehicles": 3}, ": 2, and the peak needs 3"),
        (None, "The workshop is closed"),
    ],
)
def test_a_move_past_a_limit_is_explained_and_can_be_overruled(yard, settings, explanation):
    order = yard.release("101", 0)
    yard.release("102", 1)
    yard.set(**settings or {"holidays": yard.day(1).isoformat()})
    with pytest.raises(orders.OverLimit, match=explanation):
        yard.do(orders.move, order.pk, order.revision, yard.day(1))
    assert yard.do(orders.move, order.pk, order.revision, yard.day(1), despite_limits=True).day == yard.day(1)


def test_proposals_make_way_for_a_moved_visit(yard):
    yard.set(bays=1)
    yard.recompute()
    order = yard.do(orders.release_days, yard.day(0), yard.day(0))[0]
    yard.do(orders.move, order.pk, order.revision, yard.day(1))
    yard.recompute()
    found = load_slots(yard.depot, yard.run, fleet_summary(yard.run), yard.day(1), yard.day(1))
    assert [slot.order_id for slot in found] == [order.pk]


@pytest.mark.parametrize(
    ("offset", "why"), [(-1, "a day of the plan"), (28, "a day of the plan"), (7, "already has")]
)
def test_some_moves_cannot_be_overruled(yard, offset, why):
    order = yard.release("101", 0)
    yard.release("101", 7)
    with pytest.raises(Refused, match=why):
        yard.do(orders.move, order.pk, order.revision, yard.day(offset), despite_limits=True)


def test_a_vehicle_retired_since_the_run_gets_no_order(yard):
    Vehicle.objects.filter(number="103").update(retired_on=yard.day(1))
    assert [o.vehicle.number for o in yard.do(orders.release_days, yard.day(2), yard.day(2))] == ["104"]


def test_an_open_order_of_a_past_day_is_todays_work(yard):
    order = yard.release("101", 0)
    WorkOrder.objects.update(day=yard.day(-2))
    yard.recompute()
    assert slots(yard, "101") == [(0, "released")]
    assert yard.visits("101")[0][1] == order.pk


def test_another_depots_order_is_out_of_reach(yard):
    order = yard.release("101", 0)
    with (
        pytest.raises(Refused, match="No such"),
        changing(Depot.objects.create(code="b"), "x", "form") as batch,
    ):
        orders.cancel(batch, order.pk, order.revision)
