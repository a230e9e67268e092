"""Ordinary accidents around work orders and holds."""

import re

import pytest

from depot.accounts.tokens import issue_token
from depot.workshop import holds, orders
from depot.workshop.dispatch import availability_by_day
from depot.workshop.models import OrderJob, WorkOrder
from fleet.access import Role
from fleet.configuration import configure
from fleet.models import Incident, OdometerReading, Parameter, Reading, Service, Vehicle


def close(client, order, **changes):
    url = f"/work-orders/{order.pk}/close/"
    form = client.get(url).context["form"]
    typed = {field.name: field.value() or "" for field in form}
    typed |= {f"job-{job.pk}": job.action for job in order.jobs.all()}
    return client.post(url, typed | changes, follow=True)


def ticks(response):
    return re.findall(r'name="checked" value="(\w+)"', response.text)


def services_since(yard, offset):
    found = Service.objects.filter(vehicle=yard.pk["101"], at__date__gte=yard.day(offset))
    return sorted((code or "", action) for code, action in found.values_list("equipment__code", "action"))


@pytest.mark.parametrize(
    ("logged", "stored", "found"),
    [
        ({"equipment": "BR"}, [("BR", "inspection"), ("DR", "inspection")], 1),
        ({"equipment": "BR", "action": "repair"}, [("BR", "repair"), ("DR", "inspection")], 1),
        ({}, [("", "inspection")], 2),
        ({"action": "repair"}, [("", "repair"), ("BR", "inspection"), ("DR", "inspection")], 0),
    ],
)
def test_a_service_logged_while_its_order_is_open_is_not_written_again(
    yard, client_as, logged, stored, found
):
    order, client = yard.release("101", 0), client_as("dispatcher")
    yard.write("services", {"vehicle": "101", "date": yard.day(-1), "note": "by hand"} | logged)
    page = close(client, order, downtime_minutes=50).text
    assert services_since(yard, -1) == stored
    assert page.count("Already in the log") == found
    downtimes = Service.objects.filter(vehicle=yard.pk["101"]).values_list("downtime_minutes", flat=True)
    assert sum(filter(None, downtimes)) == pytest.approx(50)


def test_a_late_entry_of_an_earlier_round_is_not_the_orders_work(yard):
    order = yard.release("101", 0)
    yard.write("services", {"vehicle": "101", "date": yard.day(-6)})
    yard.close(order)
    assert len(services_since(yard, 0)) == 2


def test_a_replacement_is_written_beside_a_logged_inspection(yard):
    order = yard.release("101", 0)
    yard.write("services", {"vehicle": "101", "date": yard.day(0), "equipment": "BR"})
    yard.close(order, jobs=[orders.JobDone(order.jobs.get(equipment__code="BR").pk, "replacement")])
    assert services_since(yard, 0) == [("BR", "inspection"), ("BR", "replacement")]


def test_one_logged_service_answers_one_order(yard):
    first, second = yard.release("101", 0), yard.release("101", 7)
    yard.write("services", {"vehicle": "101", "date": yard.day(0)})
    yard.close(second)
    yard.close(first)
    answered = OrderJob.objects.filter(logged_service_id__isnull=False)
    assert set(answered.values_list("order", flat=True)) == {first.pk}


def test_the_closed_orders_link_leads_to_its_vehicles_services(yard, client_as):
    client = client_as("dispatcher")
    page = close(client, yard.release("101", 0)).text
    link = re.search(r'href="([^"]+)">To correct a service', page)[1]
    assert len(client.get(link).context["lines"]) == 3


def test_a_holiday_entered_after_release(yard, client_as):
    order, client = yard.release("102", 1), client_as("viewer")
    pages = ("/plan/", "/work-orders/", f"/work-orders/{order.pk}/")
    assert not any("The workshop is closed on" in client.get(page).text for page in pages)
    configure(yard.depot, {"holidays": str(yard.day(1))}, "test", "command")
    assert all("The workshop is closed on" in client.get(page).text for page in pages)
    yard.do(orders.move, order.pk, order.revision, yard.day(2))
    assert not any("The workshop is closed on" in client.get(page).text for page in pages)


def test_two_types_of_one_name_hold_a_vehicle_each_for_itself(yard):
    def held():
        (standing,) = (s for s in availability_by_day(yard.depot, yard.run)[0].kept_in if s.vehicle == "105")
        return standing.holds

    yard.write("equipment", {"code": "DR", "name": "Brakes", "group": 1})
    yard.add_overdue_vehicle()
    assert [hold.equipment for hold in held()] == ["Brakes (BR)", "Brakes (DR)"]
    with pytest.raises(orders.Conflict, match="new reason to hold it"):
        yard.do(holds.release_vehicle, yard.pk["105"], "Needed", [held()[0].key])
    order = yard.release("105", 0)
    order.jobs.filter(equipment__code="DR").delete()
    yard.close(order)
    assert [hold.equipment for hold in held()] == ["Brakes (DR)"]


def test_closing_asks_before_it_stores_doubtful_values(yard, client_as):
    yard.write("odometer", {"vehicle": "101", "date": yard.day(-2), "odometer": 534_600})
    order, client = yard.release("101", 0), client_as("dispatcher")
    pad = f"reading-{Parameter.objects.get().pk}-1"
    asked = close(client, order, odometer=5_349_060, **{pad: 0.2})
    assert "0.2 mm is below the limit of 3 mm" in asked.text and "does not fit 534,600" in asked.text
    assert WorkOrder.objects.get().is_open and not Reading.objects.exists()
    again = close(client, order, odometer=534_906, checked=ticks(asked), **{pad: 0.3})
    assert len(ticks(again)) == 1 and not Reading.objects.exists()
    close(client, order, odometer=534_906, checked=ticks(again), **{pad: 0.3})
    assert Reading.objects.values_list("value", "confirmed").get() == (0.3, True)
    assert OdometerReading.objects.latest("at").odometer_km == 534_906


def test_a_program_that_closes_an_order_is_warned(yard, client):
    order = yard.release("101", 0)
    yard.write("services", {"vehicle": "101", "date": yard.day(0), "equipment": "DR"})
    answer = client.post(
        f"/api/v1/visits/{order.pk}/close/",
        {"readings": [{"parameter": "PAD", "value": 0.2}]},
        "application/json",
        headers={"Authorization": f"Bearer {issue_token(yard.depot, 'rig', Role.DISPATCHER, 'test')}"},
    ).json()
    (warning,) = answer["warnings"]
    assert (answer["status"], warning["id"], warning["field"]) == (
        "closed",
        f"~{Reading.objects.get().pk}",
        "value",
    )
    assert [job["already_logged"] for job in answer["jobs"]] == [False, True]


@pytest.mark.parametrize("headers", [{}, {"HX-Request": "true"}])
def test_the_quick_form_asks_about_a_slip_in_the_year(yard, client_as, headers):
    client = client_as("dispatcher")
    typed = {"vehicle": "101", "equipment": "BR", "kind": "failure", "under_repair": "on"}
    typed["date"] = f"{yard.day(-365)}T08:00"
    asked = client.post("/today/log/", typed, headers=headers)
    assert "under repair ever since" in asked.text and not Incident.objects.exists()
    client.post("/today/log/", typed | {"checked": ticks(asked)}, headers=headers)
    assert Incident.objects.get().under_repair


def test_a_vehicle_with_nothing_to_draw_gets_a_sentence(yard, client_as):
    yard.write("equipment", *({"code": code, "regulation_days": 200} for code in ("BR", "DR")))
    yard.write("vehicles", {"number": "105"})
    yard.write("services", {"vehicle": "105", "date": yard.day(-60)})
    yard.recompute()
    page = client_as("viewer").get(f"/vehicles/{Vehicle.objects.get(number='105').pk}/").text
    assert "no visit within the plan" in page and 'class="chart' not in page


def test_an_order_of_260_jobs_is_closed_by_its_form(yard, client_as):
    yard.write("equipment", *({"code": f"T{n}", "group": 3, "regulation_days": 7} for n in range(258)))
    yard.recompute()
    order = yard.release("101", 0)
    assert "Jobs done: 260" in close(client_as("dispatcher"), order).text
    assert len(services_since(yard, 0)) == 260
