import pytest

from depot.workshop import orders
from depot.workshop.models import JobReport, WorkOrder
from fleet.models import Incident, Reading, Service

JSON = {"Accept": "application/json"}


@pytest.fixture
def order(yard):
    return yard.release("101", 0)


@pytest.fixture
def send(order, client_as):
    client = client_as("mechanic")

    def send(code, **entry):
        entry["job"] = order.jobs.get(equipment__code=code).pk
        return client.post(f"/jobs/{order.pk}/report/", entry, headers=JSON).json()

    return send


def test_the_list_keeps_to_one_trade_and_to_work_in_hand(yard, order, client_as):
    yard.write("equipment", {"code": "BR", "trade": "Fitter"}, {"code": "DR", "trade": "Electrician"})
    yard.write("incidents", {"vehicle": "104", "equipment": "BR", "kind": "failure", "date": yard.day(0)})
    yard.release("102", 1)
    client = client_as("mechanic")

    def listed(query=""):
        return [(str(r.order.vehicle), len(r.jobs)) for r in client.get(f"/jobs/{query}").context["to_do"]]

    assert listed() == [("104", 1), ("101", 2)]
    assert listed("?trade=electrician") == listed() == [("101", 1)]
    assert [each.line.name for each in client.get(f"/jobs/{order.pk}/").context["own"]] == ["Door drive"]


def test_the_card_and_the_sheet_instruct_and_give_no_statistics(yard, order, client_as):
    yard.write("equipment", {"code": "BR", "instructions": "Check the <hoses>"})
    past = {"vehicle": "101", "equipment": "BR", "kind": "fault", "remedy": "repair"}
    yard.write("incidents", *(past | {"date": yard.day(-n), "note": f"{n} days ago"} for n in (20, 200)))
    client = client_as("mechanic")
    card, sheet = (client.get(url).text for url in (f"/jobs/{order.pk}/", f"/work-orders/{order.pk}/sheet/"))
    assert "20 days ago" in card and "200 days ago" not in card
    why = client.get(f"/work-orders/{order.pk}/").context["lines"][0].reason
    for page in (card, sheet):
        assert "Check the &lt;hoses&gt;" in page and "at least 3" in page and why[:20] not in page
    assert "<form" not in client_as("viewer").get(f"/jobs/{order.pk}/").text.partition("<main")[2]


def test_a_fault_on_other_equipment_is_that_equipments(send):
    fault = {"node": "1:BR", "fault": "Hose leaks"}
    assert "cannot be deferred" in send("DR", found="deferred", **fault)["problem"]
    assert "held for a repair: Brakes" in send("DR", found="repair", **fault)["verdict"]
    assert Incident.objects.values_list("equipment__code", "under_repair").get() == ("BR", True)


@pytest.mark.parametrize(
    ("entry", "problem"),
    [
        ({"outcome": "done", "fault": "Hose leaks"}, "Choose what became of this fault"),
        ({"found": "open", "node": "1:BR"}, "Say what was found"),
        ({"found": "open", "node": "1:XX", "fault": "Leak"}, "No such equipment"),
        ({"outcome": "done", "minutes": "-1"}, "Minutes: Must be at least 0"),
        ({"outcome": "done", "reading:PAD": "1,200"}, "Reading: Not a number"),
    ],
)
def test_a_bad_entry_is_refused_whole(send, entry, problem):
    assert problem in send("BR", **entry)["problem"]
    assert not (JobReport.objects.exists() or Incident.objects.exists())


def test_a_second_mechanic_sees_the_first_ones_entry_before_replacing_it(send):
    send("DR", found="deferred", node="1:DR", fault="Seal torn", who="first")
    answer = send("DR", outcome="done", who="second")
    assert "first has reported" in answer["problem"] and "Seal torn" in answer["verdict"]
    assert Incident.objects.count() == 1
    assert not send("DR", outcome="done", who="second", seen=answer["seen"])["problem"]


def test_the_card_closes_no_order_with_a_silent_job_and_reopening_keeps_the_entries(yard, order, send):
    last = {"finish": "done", "reading:PAD": "9"}
    assert "The order stays open for: Door drive." in send("BR", **last)["verdict"]
    send("DR", outcome="not_done")
    assert send("BR", **last)["next"] == "/jobs/"
    assert not send("BR", **last)["problem"]
    assert [service.equipment.code for service in Service.objects.filter(order=order.pk)] == ["BR"]
    yard.do(orders.reopen, order.pk, WorkOrder.objects.get().revision)
    assert (Reading.objects.count(), JobReport.objects.count()) == (1, 2)


def test_a_mechanic_cannot_close_a_safety_repair_from_the_card(yard, client_as):
    yard.write("incidents", {"vehicle": "104", "equipment": "BR", "kind": "failure", "date": yard.day(0)})
    repair, client = WorkOrder.objects.get(), client_as("mechanic")
    entry = {"job": repair.jobs.get().pk, "finish": "done"}
    assert "only a planner" in client.post(f"/jobs/{repair.pk}/report/", entry, follow=True).text
    assert "only a planner" in client.post(f"/jobs/{repair.pk}/finish/", follow=True).text
    assert Incident.objects.get().under_repair


def test_a_depot_pinned_to_the_past_works_from_the_card_too(yard, client_as):
    yard.set(as_of=yard.day(-1))
    yard.recompute()
    order, client = yard.release("101", 1), client_as("mechanic")
    for job in order.jobs.all():
        entry = {"job": job.pk, "finish": "done"} | ({"reading:PAD": 2} if job.group == 1 else {})
        page = client.post(f"/jobs/{order.pk}/report/", entry, follow=True).text
    assert "The order for 101 is closed." in page and "held for a repair: Brakes" in page
