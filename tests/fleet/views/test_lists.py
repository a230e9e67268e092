import pytest

from fleet.models import Change, Depot, EquipmentType


@pytest.fixture
def planner(write, client_as):
    write("vehicles", {"number": "101"}, {"number": "<script>"})
    write("equipment", {"code": "DR", "name": "Doors"}, {"code": "BR", "name": "Тормоза"})
    write(
        "incidents",
        {"vehicle": "101", "equipment": "DR", "date": "2025-01-10", "kind": "fault", "note": "Заедает"},
        {"vehicle": "101", "equipment": "BR", "date": "2025-01-20T23:30", "kind": "failure"},
        {"vehicle": "<script>", "equipment": "DR", "date": "2025-02-01", "kind": "failure", "note": "=1+1"},
    )
    return client_as("planner")


@pytest.mark.parametrize(
    ("query", "count"),
    [
        ("", 3),
        ("number=101", 2),
        ("number=999", 0),
        ("kind=failure", 2),
        ("since=2025-01-20&until=2025-01-20", 1),
        ("text=заедает", 1),
        ("since=nonsense", 0),
    ],
)
def test_filters(planner, query, count):
    assert len(planner.get(f"/records/incidents/?{query}").context["lines"]) == count


def test_users_text_stays_text(planner):
    for url in ("/records/incidents/", "/records/vehicles/", "/records/incidents/add/"):
        page = planner.get(url).text
        assert "&lt;script&gt;" in page
        assert "<script>" not in page


def test_the_change_record_shows_before_and_after(write, planner):
    write("equipment", {"code": "DR", "name": "Front doors"})
    page = planner.get(f"/changes/{Change.objects.latest('revision').pk}/")
    assert ("Name", "Doors", "Front doors") in page.context["items"][0][2]
    assert "Incidents: added 3" in planner.get("/changes/").text


def test_settings_are_saved_whole_or_not_at_all(planner):
    form = planner.get("/settings/").context["form"]
    values = {field.name: "" if field.value() is None else field.value() for field in form} | {
        "name": "North"
    }
    assert "Not a time zone" in planner.post("/settings/", values | {"time_zone": "Mars"}).text
    assert Depot.objects.get().name == "Depot"
    planner.post("/settings/", values)
    assert Depot.objects.get().name == "North"


def test_the_starter_catalogue_is_taken_once(planner):
    for _ in range(2):
        page = planner.post("/settings/starter/", follow=True)
    assert EquipmentType.objects.count() == 26
    assert "Made up, not taken from the papers" in page.text
