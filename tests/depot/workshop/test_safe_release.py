import re

import pytest
from django.test import Client
from django.utils import timezone

from depot.accounts.tokens import issue_token
from depot.workshop.models import Clearance, WorkOrder
from depot.workshop.sign_off import is_real_reason
from fleet.models import Incident

REASON = "Insulation dried, retested at 0.4 mA"


@pytest.fixture
def defect(yard):
    yard.write("incidents", {"vehicle": "104", "equipment": "BR", "kind": "failure", "date": timezone.now()})
    return Incident.objects.get()


def is_held():
    return Incident.objects.filter(vehicle__number="104", equipment__code="BR", under_repair=True).exists()


def browser_ways(defect, reason):
    order = WorkOrder.objects.get()
    edit = {"vehicle": "104", "equipment": "BR", "kind": "failure", "revision": defect.revision}
    edit |= {"date": defect.at.date(), "time": f"{defect.at:%H:%M}", "under_repair": "1"}
    closing = {"revision": order.revision, "date": defect.at.date(), f"job-{order.jobs.get().pk}": "repair"}
    record = f"/records/incidents/{defect.pk}/"
    return {
        "today": (f"/today/repaired/{defect.pk}/", {"remedy": "repair", "reason": reason}),
        "order": (f"/work-orders/{order.pk}/close/", closing | {"note": reason}),
        "defer": (f"/today/defer/{defect.pk}/", {}),
        "downtime": (record, edit | {"downtime_minutes": 5}),
        "untick": (record, edit | {"under_repair": "0"}),
        "retype": (record, edit | {"equipment": "DR"}),
        "delete": (record, {"delete": "1"}),
    }


def test_no_page_lets_a_dispatcher_end_a_safety_hold(defect, client_as):
    client = client_as("dispatcher")
    for way, (url, data) in browser_ways(defect, REASON).items():
        assert re.search(
            "only a planner|planner must|cannot be deferred", client.post(url, data, follow=True).text
        ), way
        assert is_held(), way


@pytest.mark.parametrize("way", ["today", "order"])
def test_a_planner_signs_off_with_a_real_reason(defect, client_as, way):
    client = client_as("planner")
    assert "Say in a few words" in client.post(*browser_ways(defect, "x")[way]).text
    assert is_held()
    client.post(*browser_ways(defect, REASON)[way])
    order = WorkOrder.objects.get()
    assert (is_held(), order.status, order.note, order.ended_by) == (False, "closed", REASON, "planner-main")


def test_a_dispatcher_may_take_back_a_slip_but_not_log_safety_as_harmless(yard, client_as):
    client = client_as("dispatcher")
    client.post("/today/log/", {"vehicle": "104", "equipment": "BR", "kind": "release"})
    assert is_held()
    client.post(f"/records/incidents/{Incident.objects.get().pk}/", {"delete": "1"})
    assert not Incident.objects.exists()


def test_overruling_takes_a_planner_and_marks_the_vehicle_in_every_list(yard, defect, client_as):
    url, seen = f"/today/release/{yard.pk['104']}/", {"seen": f"failure:{defect.pk}"}
    client_as("dispatcher").post(url, seen | {"reason": REASON})
    planner = client_as("planner")
    planner.post(url, seen | {"reason": "x"})
    assert not Clearance.objects.exists()
    planner.post(url, seen | {"reason": REASON})
    lists = [
        "/?all=ready",
        "/vehicles/",
        f"/vehicles/{yard.pk['104']}/",
        "/plan/",
        "/jobs/",
        f"/shifts/{yard.day(0)}/",
        f"/plan/day/{yard.day(0)}/",
    ]
    for page in (*lists, "/work-orders/", f"/work-orders/{WorkOrder.objects.get().pk}/"):
        assert planner.get(page).text.count("Safety overruled") == 1, page
    planner.post(*browser_ways(defect, REASON)["today"])
    assert "Safety overruled" not in planner.get("/vehicles/").text


def test_a_dispatchers_clearance_ends_when_its_defect_turns_out_to_concern_safety(yard, client_as):
    client = client_as("dispatcher")
    client.post("/today/log/", {"vehicle": "104", "equipment": "DR", "kind": "failure", "under_repair": "on"})
    seen = {"seen": f"failure:{Incident.objects.get().pk}", "reason": "x"}
    assert "Cleared to go out" in client.post(f"/today/release/{yard.pk['104']}/", seen, follow=True).text
    yard.write("equipment", {"code": "DR", "safety_related": True})
    assert "Cleared to go out" not in client.get("/").text


@pytest.mark.parametrize(
    ("strict", "role", "note", "status"),
    [
        (False, "dispatcher", "", 200),
        (False, "mechanic", REASON, 400),
        (True, "dispatcher", REASON, 400),
        (True, "planner", "ok", 400),
        (True, "planner", REASON, 200),
    ],
)
def test_the_api_keeps_its_rights_unless_the_depot_says_otherwise(yard, defect, strict, role, note, status):
    yard.set(safe_release_in_api=strict)
    api = Client(headers={"Authorization": f"Bearer {issue_token(yard.depot, 'system', role, 'test')}"})
    url = f"/api/v1/visits/{WorkOrder.objects.get().pk}/close/"
    assert api.post(url, {"note": note}, "application/json").status_code == status
    if strict and is_held():
        api.patch(f"/api/v1/incidents/~{defect.pk}/", {"downtime_minutes": 5}, "application/json")
    assert is_held() == (status == 400)


def test_what_passes_for_a_reason():
    assert all(map(is_real_reason, [REASON, "Towed to the works", "Колодки заменены"]))
    assert not any(
        map(is_real_reason, ["", "x", "ok ok ok ok ok ok", "aaaaaa bbbbbb", "1234567890 123", "asdfghjkl"])
    )
