import re
from datetime import timedelta

import pytest

from depot.operation.recompute import recompute
from depot.workshop import orders
from depot.workshop.draft import is_draft
from depot.workshop.models import WorkOrder
from fleet.models import EquipmentType, Vehicle
from fleet.records import changing

URL = "/equipment/safety/"


@pytest.fixture
def planner(depot, write, client_as):
    """Doors are looked at every 10 days and are due today; no one has said so, or anything of the brakes."""
    write("vehicles", {"number": "101"})
    write("equipment", {"code": "DR"}, {"code": "BR"}, {"code": "OTHER", "inspected": False})
    doors = {"vehicle": "101", "equipment": "DR"}
    write("services", *(doors | {"date": depot.today - timedelta(days)} for days in (10, 20, 30, 50)))
    write("services", doors | {"date": depot.today - timedelta(12), "action": "repair"})
    return client_as("planner")


def answer(planner, **given):
    keys = dict(EquipmentType.objects.values_list("code", "pk"))
    data = {name.format(**keys): str(value).format(**keys) for name, value in given.items()}
    return planner.post(URL, {"whole": "yes", "asked": [keys["DR"], keys["BR"]]} | data)


def said(*names):
    return {code: rest for code, *rest in EquipmentType.objects.values_list("code", *names)}


@pytest.fixture
def day(depot, write, planner):
    write("equipment", {"code": "DR", "regulation_days": 10})
    depot.policy = "regulation"
    depot.save(update_fields=["policy"])
    return recompute(depot).result("visits", Vehicle.objects.get().pk)[0]["date"]


def test_the_gap_between_logged_inspections_is_offered(planner):
    lines = planner.get(URL).context["form"].lines
    assert {line.type.code: line.days.value() for line in lines} == {"BR": None, "DR": 10}


def test_a_package_says_how_often_its_equipment_is_inspected(depot, write, planner):
    write("packages", {"code": "A", "every_days": 7, "equipment": "DR"})
    assert f'name="days-{EquipmentType.objects.get(code="DR").pk}"' not in planner.get(URL).text
    answer(planner, usual_days=30)
    assert said("regulation_days") == {"DR": [None], "BR": [30], "OTHER": [None]}
    assert not is_draft(depot)


def test_a_type_that_is_no_equipment_is_offered_as_only_counted(write, planner):
    write("equipment", {"code": "NTF", "name": "No trouble found"})
    lines = planner.get(URL).context["form"].lines
    assert [line.type.code for line in lines if line.only_counted.value()] == ["NTF"]


def test_both_answers_end_the_draft(depot, planner):
    assert planner.get("/start/plan/").url == URL
    answer(planner, safety="{BR}", usual_days=30, **{"days-{DR}": 10, "minutes-{DR}": 25})
    assert said("safety_related", "regulation_days", "inspection_minutes") == {
        "DR": [False, 10, 25],
        "BR": [True, 30, None],
        "OTHER": [None, None, None],
    }
    assert planner.get("/start/plan/").url == "/plan/"


@pytest.mark.parametrize(("days", "message"), [("", "Give the days"), ("0", "above zero"), ("x", "a number")])
def test_a_missing_or_bad_interval_saves_nothing(planner, days, message):
    assert message in answer(planner, safety="{BR}", **{"days-{DR}": 10, "days-{BR}": days}).text
    assert said("safety_related", "regulation_days")["DR"] == [None, None]


@pytest.mark.parametrize(("choice", "inspected"), [("rest_uninspected", True), ("counted-{BR}", False)])
def test_no_regular_inspection_is_an_answer_too(depot, planner, choice, inspected):
    answer(planner, **{"days-{DR}": 10, choice: "on"})
    depot.refresh_from_db()
    assert not is_draft(depot)
    assert said("regulation_days", "inspected")["BR"] == [None, inspected]


def test_the_browser_releases_nothing_from_a_draft(planner, day):
    visit = f"/plan/visit/{Vehicle.objects.get().pk}/{day}/"
    for url in ("/plan/", f"/plan/day/{day}/", visit):
        page = planner.get(url).text
        assert "This plan is a draft" in page
        assert not re.search(r"<button[^>]*>Issue", page)
    assert (
        "Nothing was issued" in planner.post("/plan/release/", {"first": day, "last": day}, follow=True).text
    )
    assert "Nothing was issued" in planner.post(visit, {"do": "release"}).text
    pinned = planner.post(visit, {"do": "pin"}).url
    planner.post(pinned, {"do": "release", "revision": WorkOrder.objects.get().revision})
    assert WorkOrder.objects.get().status == "pinned"
    answer(planner, usual_days=30)
    planner.post("/plan/release/", {"first": day, "last": day})
    assert WorkOrder.objects.get().status == "released"


def test_a_program_may_release_and_the_depot_is_then_past_its_draft(depot, planner, day):
    assert is_draft(depot)
    with changing(depot, "test", "api") as batch:
        assert orders.release_days(batch, depot.today, depot.today + timedelta(27))
    assert "This plan is a draft" not in planner.get("/plan/").text


def test_a_log_that_ended_long_ago_is_offered_its_own_end(depot, write, client_as):
    planner = client_as("planner")
    write("vehicles", {"number": "101"})
    write("services", {"vehicle": "101", "date": "2018-12-31"})
    assert planner.get("/start/plan/").url == URL
    assert 'value="2019-01-01"' in planner.get(URL).text
    planner.post(URL, {"pin": "on", "as_of": "2019-01-01"})
    depot.refresh_from_db()
    assert str(depot.as_of) == "2019-01-01"


def test_one_entry_long_after_the_rest_is_not_the_logs_end(write, client_as):
    write("vehicles", {"number": "101"})
    days = [f"2018-{month:02}-{day:02}" for month in range(1, 13) for day in (1, 10, 20)]
    write("services", *({"vehicle": "101", "date": day} for day in [*days, "2020-03-01"]))
    assert 'value="2018-12-21"' in client_as("planner").get(URL).text
