import re

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from icalendar import Calendar

from depot.workshop import holds, orders
from depot.workshop.models import WorkOrder
from fleet.models import Depot, Incident, OdometerReading, Reading, Service

HTMX = {"HX-Request": "true"}
LOG = {"vehicle": "104", "equipment": "door", "kind": "failure", "under_repair": "on"}


def text(response):
    return " ".join(re.sub(r"<[^>]+>", " ", response.text).split())


def visit_url(yard, number, offset):
    return f"/plan/visit/{yard.pk[number]}/{yard.day(offset)}/"


def pages(yard, order):
    day = f"/plan/day/{yard.day(0)}/"
    own = [f"/work-orders/{order.pk}/{part}" for part in ("", "sheet/", "close/")]
    return [
        "/",
        "/plan/",
        "/plan/late/",
        day,
        f"{day}sheets/",
        "/work-orders/",
        visit_url(yard, "102", 1),
        *own,
    ]


def closing_data(order, **changes):
    jobs = {f"job-{job.pk}": job.action for job in order.jobs.all()}
    return {"revision": order.revision, "date": order.day} | jobs | changes


def test_an_empty_depot_is_led_to_the_start(depot, client_as):
    client = client_as("planner")
    assert client.get("/").url == "/start/"
    assert "There is no plan yet" in text(client.get("/plan/"))
    assert client.get("/plan/late/").status_code == client.get("/work-orders/").status_code == 200


def test_today_leads_with_ready_against_the_peak(yard, client_as):
    yard.set(peak_vehicles=3)
    client = client_as("dispatcher")
    assert "3 of 4 vehicles can go out. The peak needs 3: none to spare." in text(client.get("/"))
    page = text(client.post("/today/log/", LOG, follow=True))
    assert "2 of 4 vehicles can go out. The peak needs 3: 1 short." in page
    assert "104 Door drive: failure of" in page


def test_the_board_is_sent_again_only_when_it_has_changed(yard, client_as):
    client = client_as("viewer")
    url = re.search(r'hx-get="([^"]+)"', client.get("/").text)[1]
    assert client.get(url, headers=HTMX).status_code == 204
    yard.recompute()
    assert 'id="lists" hx-swap-oob' in client.get(url, headers=HTMX).text


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"vehicle": "999"}, "No such vehicle"),
        ({"equipment": "d"}, "Which one? Dashboard (DB), Door drive (DR)"),
        ({"position": "2"}, "carries only 1"),
        ({"date": "2199-01-01T10:00"}, "future"),
    ],
)
def test_the_quick_form_explains_and_keeps_what_was_typed(yard, client_as, change, message):
    yard.write("equipment", {"code": "DB", "name": "Dashboard"})
    response = client_as("dispatcher").post("/today/log/", LOG | {"note": "Stuck"} | change, headers=HTMX)
    assert message in text(response)
    assert 'value="Stuck"' in response.text
    assert not Incident.objects.exists()


@pytest.mark.parametrize(
    ("typed", "stored"),
    [
        ({"equipment": "doors", "note": "Stuck"}, ("DR", True, "doors: Stuck")),
        ({"equipment": "", "note": "brake squeals"}, ("BR", True, "brake squeals")),
        ({"equipment": "mast", "position": 2}, ("unsorted", False, "mast")),
    ],
)
def test_any_words_can_be_logged_and_hold_the_vehicle(yard, client_as, typed, stored):
    page = text(client_as("dispatcher").post("/today/log/", LOG | typed, follow=True))
    assert Incident.objects.values_list("equipment__code", "equipment_guessed", "note").get() == stored
    assert "2 of 4 vehicles can go out" in page
    assert ("is a guess" in page) == stored[1]


def test_a_fault_at_release_is_logged_once(yard, client_as):
    client, entry = client_as("dispatcher"), {"vehicle": "104", "equipment": "dr", "kind": "release"}
    assert "Fault logged: Door drive on 104." in text(client.post("/today/log/", entry, headers=HTMX))
    assert "already on record" in text(client.post("/today/log/", entry, headers=HTMX))
    assert Incident.objects.values_list("kind", "found_by", "under_repair").get() == (
        "fault",
        "release",
        False,
    )


def test_release_withdraw_and_repair(yard, client_as):
    client, url = client_as("dispatcher"), f"/today/release/{yard.pk['104']}/"
    client.post("/today/log/", LOG)
    seen = re.findall(r'name="seen" value="([^"]+)"', client.get(url).text)
    page = text(client.post(url, {"reason": "Door locked off", "seen": seen}, follow=True))
    assert "3 of 4" in page and "Door locked off dispatcher-main" in page
    assert "2 of 4" in text(client.post(f"{url}withdraw/", follow=True))
    assert "3 of 4" in text(client.post(f"/today/repaired/{Incident.objects.get().pk}/", follow=True))


def test_a_refused_move_offers_other_days_and_pins_nothing(yard, client_as):
    yard.release("102", 1)
    yard.set(bays=1)
    client, url = client_as("planner"), visit_url(yard, "101", 0)
    response = client.post(visit_url(yard, "103", 2), {"do": "move", "date": yard.day(1)})
    assert "the bays take 1" in text(response)
    assert f'name="date" value="{yard.day(0)}"' in response.text
    assert f'name="date" value="{yard.day(3)}"' not in response.text, "past the brakes' due date"
    assert WorkOrder.objects.count() == 1
    assert "2 jobs now come after" in text(
        client.post(url, {"do": "force", "date": yard.day(1)}, follow=True)
    )
    assert client.get(url).url == f"/work-orders/{WorkOrder.objects.latest('pk').pk}/"


def test_a_stale_page_changes_nothing(yard, client_as):
    client, url = client_as("planner"), visit_url(yard, "101", 0)
    client.post(url, {"do": "release"})
    assert "a work order already" in text(client.post(url, {"do": "move", "date": yard.day(3)}, follow=True))
    order = WorkOrder.objects.get()
    response = client.post(f"/work-orders/{order.pk}/", {"do": "cancel", "revision": order.revision - 1})
    assert "Someone changed" in text(response)
    assert WorkOrder.objects.values_list("day", "status").get() == (yard.day(0), "released")


def test_the_closing_form_writes_once(yard, client_as):
    yard.set(distance_unit="mi")
    client, order = client_as("dispatcher"), yard.release("101", 0)
    brakes, door = (f"job-{job.pk}" for job in order.jobs.all())
    url = f"/work-orders/{order.pk}/close/"
    reading = re.search(r'name="(reading-[\d-]+)"', client.get(url).text)[1]
    data = closing_data(order, odometer=100, **{door: "skip", f"{brakes}-note": "Cracked", reading: 5})
    assert "Choose what became of this fault" in text(client.post(url, data))
    data |= {f"{brakes}-found": "replacement", "other-0": "1:DR", "other-0-found": "open"}
    assert "1 job was not done" in text(client.post(url, data, follow=True))
    assert "Nothing was written again" in text(client.post(url, data))
    assert Service.objects.exclude(equipment=None).get().equipment.code == "BR"
    assert set(Incident.objects.values_list("note", "remedy", "under_repair")) == {
        ("Cracked", "replacement", True),  # until a planner signs it off
        ("", "", True),
    }
    assert (Reading.objects.get().value, OdometerReading.objects.get().odometer_km) == (
        5,
        pytest.approx(160.9344),
    )


def test_late_work_is_shown_with_the_hours_missing(yard, client_as):
    yard.set(peak_vehicles=4)
    yard.recompute()
    page = text(client_as("viewer").get("/plan/"))
    assert page.index("none can be spared") < page.index("Load on the workshop")
    assert re.search(r"The workshop is [\d.]+ h short", page)
    assert "101 1 Brakes; Door drive" in page


def test_a_long_plan_is_shown_in_windows(yard, client_as):
    yard.set(horizon_days=224)
    yard.recompute()
    page = client_as("viewer").get("/plan/", {"from": yard.day(196), "vehicle": "101"}).text
    assert re.findall(r"/plan/visit/\d+/[\d-]+/", page) == [
        visit_url(yard, "101", n) for n in range(196, 224, 7)
    ]


def test_a_moved_visit_keeps_its_calendar_event(yard, client_as):
    def events():
        calendar = Calendar.from_ical(client_as("viewer").get("/plan/plan.ics").content)
        return {str(event["UID"]): event for event in calendar.walk("VEVENT")}

    before = events()
    order = yard.release("101", 0)
    yard.do(orders.move, order.pk, order.revision, yard.day(3))
    after = events()
    assert len(before) == 16 and after.keys() == before.keys()
    [(uid, event)] = [(uid, event) for uid, event in after.items() if event["STATUS"] == "CONFIRMED"]
    assert (event.start, event["SUMMARY"]) == (yard.day(3), "101 in the workshop, 1 h")
    assert event["DESCRIPTION"] == "Brakes: inspection\nDoor drive: inspection"
    assert event["SEQUENCE"] > before[uid]["SEQUENCE"]


def test_orders_are_exported_as_filtered(yard, client_as):
    yard.do(orders.release_days, yard.day(0), yard.day(6))
    lines = client_as("viewer").get("/work-orders/?vehicle=102&format=csv").getvalue().decode().splitlines()
    assert [line.split(",")[1:5] for line in lines[1:]] == [
        ["102", yard.day(1).isoformat(), "released", code] for code in ("BR", "DR")
    ]


def test_roles_and_depots_are_kept_apart(yard, client_as):
    order, incident = (
        yard.release("101", 0),
        yard.do(holds.log_incident, LOG | {"equipment": "DR", "under_repair": True}),
    )
    own = [f"/work-orders/{order.pk}/", visit_url(yard, "102", 1)]
    daily = [f"{own[0]}close/", f"/today/repaired/{incident.pk}/", f"/today/release/{yard.pk['104']}/"]
    for client, urls, status in [
        (client_as("dispatcher"), [*own, "/plan/release/"], 403),
        (client_as("viewer"), [*daily, "/today/log/"], 403),
        (client_as("admin", Depot.objects.create(code="other")), own + daily, 404),
    ]:
        assert {client.post(url).status_code for url in urls} == {status}


def test_users_text_stays_text_and_queries_do_not_grow(yard, client_as):
    def queries():
        counts = []
        for url in pages(yard, order):
            with CaptureQueriesContext(connection) as captured:
                response = client.get(url)
            assert response.status_code == 200 and "<b>x" not in response.text
            counts.append(len(captured))
        return counts

    client, order = client_as("planner"), yard.release("101", 0)
    failure = {
        "equipment": "BR",
        "kind": "failure",
        "date": yard.day(-1),
        "under_repair": True,
        "note": "<b>x",
    }
    yard.write("incidents", failure | {"vehicle": "102"})
    yard.add_overdue_vehicle()
    before = queries()
    numbers = [f"<b>x{n}" for n in range(10)]
    yard.write("equipment", {"code": "BR", "name": "<b>x"})
    yard.write("vehicles", *({"number": number} for number in numbers))
    yard.write("services", *({"vehicle": number, "date": yard.day(-9)} for number in numbers))
    yard.write("incidents", *(failure | {"vehicle": number} for number in numbers))
    yard.recompute()
    yard.do(orders.release_days, yard.day(0), yard.day(0))
    assert queries() == before
