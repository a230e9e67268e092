"""Every form that two people can save tells the second, and keeps what the first saved."""

import re
from datetime import date, timedelta
from html import unescape

import pytest

from depot.accounts.models import Membership
from depot.operation.recompute import recompute
from fleet.models import EquipmentType, Incident, OdometerReading, Reading, Service
from reliability.models import Scenario
from tests.fleet.views.test_editing import form_values

TOLD = "after you opened"


@pytest.fixture
def people(write, client_as):
    write("vehicles", {"number": "101"})
    write("equipment", {"code": "TM"})
    return client_as("planner"), client_as("admin")


def hidden(response, *names):
    """What the page's forms would send back under these names."""
    found = re.findall(r'type="hidden" name="(\w+)" value="([^"]*)"', response.text)
    return {name: unescape(value) for name, value in found if name in (names or ("opened_at",))}


def opened(client, url):
    return form_values(client, url) | hidden(client.get(url))


def test_settings(depot, people):
    first, second = people
    page = opened(second, "/settings/")
    first.post("/settings/", page | {"bays": 6, "records_from": "2024-01-01"})
    # A refusal for another reason must not make the page seem newer than it is.
    page |= hidden(second.post("/settings/", page | {"confidence": 5}))
    answer = second.post("/settings/", page | {"visit_minutes": 25})
    assert "planner-main changed this" in answer.text and "Meanwhile set to: 6." in answer.text
    depot.refresh_from_db()
    assert (depot.bays, depot.visit_minutes) == (6, 10)
    shown = {field.name: "" if field.value() is None else field.value() for field in answer.context["form"]}
    assert second.post("/settings/", shown | hidden(answer)).status_code == 302
    depot.refresh_from_db()
    assert (depot.bays, str(depot.records_from), depot.visit_minutes) == (6, "2024-01-01", 25)


def test_a_second_click_on_settings_and_other_peoples_records_are_no_conflict(write, people):
    page = opened(people[0], "/settings/") | {"bays": 6}
    write("vehicles", {"number": "102"})
    assert [people[0].post("/settings/", page).status_code for _ in range(2)] == [302, 302]


def test_the_hours_of_the_plan_and_a_types_life_law(demo, client_as):
    first, second, url = client_as("planner"), client_as("admin"), "/plan/what-if/"
    page = hidden(second.get(url))
    first.post(url, page | {"hours": 5})
    assert TOLD in second.post(url, page | {"hours": 9}, follow=True).text
    demo.refresh_from_db()
    assert demo.inspection_hours_per_day == 5

    kind = EquipmentType.objects.get(code="TM")
    page = hidden(second.get(url := f"/equipment/{kind.pk}/life/"))
    first.post(url, page | {"law": "weibull"})
    assert TOLD in second.post(url, page | {"law": "normal"}, follow=True).text
    assert EquipmentType.objects.get(code="TM").life_law == "weibull"


def test_the_question_of_safety(people):
    first, second = people
    page = hidden(second.get("/equipment/safety/"), "opened_at", "asked")
    first.post("/equipment/safety/", page)
    assert TOLD in second.post("/equipment/safety/", page | {"safety": page["asked"]}).text
    assert EquipmentType.objects.get().safety_related is False


def test_deleting_a_changed_record_and_saving_a_deleted_one(write, people):
    first, second = people
    write("incidents", {"vehicle": "101", "equipment": "TM", "kind": "fault", "date": "2025-03-01"})
    url = f"/records/incidents/{Incident.objects.get().pk}/"
    page = opened(second, url)
    first.post(url, page | {"note": "Not a repeat"})
    assert TOLD in second.post(url, page | {"delete": ""}, follow=True).text
    first.post(url, opened(first, url) | {"delete": ""})
    assert "planner-main deleted this" in second.post(url, page | {"cause": "wear"}, follow=True).text


def test_confirming_a_reading_that_was_corrected_meanwhile(depot, write, people):
    entry = {"vehicle": "101", "date": depot.today}
    write("parameters", {"code": "R", "equipment": "TM", "nominal": 20, "lower_limit": 3})
    write("readings", entry | {"parameter": "R", "value": 0.2})
    write(
        "odometer", *({"vehicle": "101", "date": f"2025-03-0{n}", "odometer": 100 * n} for n in range(1, 6))
    )
    write("odometer", {"vehicle": "101", "date": "2025-03-06", "odometer": 600_000})
    recompute(depot)
    bench, quality = (hidden(people[1].get(url)) for url in ("/test-bench/?vehicle=101", "/data-quality/"))
    write("readings", entry | {"parameter": "R", "value": 2})
    write("odometer", {"vehicle": "101", "date": "2025-03-06", "odometer": 600})
    reading, odometer = Reading.objects.get(), OdometerReading.objects.latest("at")
    assert TOLD in people[1].post(f"/test-bench/confirm/{reading.pk}/", bench, follow=True).text
    url = re.search(rf'action="([^"]*/{odometer.pk}/)"', people[1].get("/data-quality/").text)[1]
    assert TOLD in people[1].post(url, quality | {"new_meter": ""}, follow=True).text
    assert not Reading.objects.get().confirmed and not OdometerReading.objects.latest("at").new_meter


def test_a_scenario(demo, client_as):
    first, second, url = client_as("planner"), client_as("admin"), "/availability/"
    saving = {"scenario_name": "Winter", "save": ""}
    first.post(url, saving | {"needed": "1"})
    pk = Scenario.objects.get().pk
    page = hidden(second.get(url, {"scenario": pk}), "from", "opened_at")
    first.post(url, page | saving | {"needed": "2"})
    tried = second.post(url, page | {"needed": "3"}, follow=True)
    draft = re.search(r'id="inputs".*?name="opened_at" value="(\d+)"', tried.text, re.DOTALL)
    assert draft and draft[1] == page["opened_at"]
    assert TOLD in second.post(url, page | saving | {"needed": "3"}, follow=True).text
    assert TOLD in second.post(f"/scenarios/{pk}/delete/", page, follow=True).text
    assert Scenario.objects.get().inputs == {"needed": 2}


def test_a_role(member, people):
    admin, viewer = people[1], Membership.objects.get(user=member("viewer"))
    page = hidden(admin.get("/people/"), "was")
    admin.post(f"/people/{viewer.pk}/", page | {"role": "planner"})
    assert TOLD in admin.post(f"/people/{viewer.pk}/", page | {"role": "dispatcher"}, follow=True).text
    assert Membership.objects.get(pk=viewer.pk).role == "planner"


def test_removing_a_serial_unit_that_was_moved_meanwhile(people, write):
    first, second = people
    write("vehicles", {"number": "102"})
    fitting = {"equipment": "TM", "serial": "u1", "position": 1}
    url = first.post("/units/fit/", fitting | {"vehicle": "101", "date": date.today() - timedelta(9)}).url
    page = hidden(second.get(url), "fitting") | {"date": date.today()}
    first.post(url, {"date": date.today() - timedelta(3)})
    first.post("/units/fit/", fitting | {"vehicle": "102", "date": date.today() - timedelta(2)})
    services = Service.objects.count()
    assert TOLD in second.post(url, page, follow=True).text
    assert Service.objects.count() == services
    second.post(url, page | hidden(second.get(url), "fitting"))
    assert Service.objects.count() == services + 1
