from datetime import UTC, datetime

import pytest

from fleet.configuration import configure
from fleet.models import EquipmentType, Incident, OdometerReading, Vehicle
from fleet.records import KINDS

FAILURE = {"vehicle": "0451", "equipment": "DR", "date": "2025-11-01", "kind": "failure"}


@pytest.fixture
def planner(write, client_as):
    write("vehicles", {"number": "0451"})
    write("equipment", {"code": "DR", "name": "Doors"})
    return client_as("planner")


def form_values(client, url):
    """What a browser would send back if nothing were touched."""
    form = client.get(url).context["form"]
    return {field.name: "" if field.value() is None else field.value() for field in form}


def test_a_double_click_stores_one_copy(planner):
    for _ in range(2):
        assert planner.post("/records/incidents/add/", FAILURE).status_code == 302
    assert Incident.objects.count() == 1


def test_a_date_does_not_slip_west_of_greenwich(depot, planner):
    configure(depot, {"time_zone": "America/Toronto"}, "test", "command")
    planner.post("/records/incidents/add/", FAILURE)
    assert Incident.objects.get().at == datetime(2025, 11, 1, 4, tzinfo=UTC)
    assert "1 Nov 2025" in planner.get("/records/incidents/").text


@pytest.mark.parametrize(
    ("kind", "values", "field"),
    [
        ("incidents", FAILURE | {"vehicle": "451"}, "vehicle"),
        ("incidents", FAILURE | {"date": "2025-02-30"}, "date"),
        ("incidents", FAILURE | {"downtime_minutes": "-5"}, "downtime_minutes"),
        ("equipment", {"code": "X", "regulation_days": "0"}, "regulation_days"),
        ("equipment", {"code": "dr", "name": "Drive"}, "code"),
    ],
)
def test_a_refusal_stands_at_its_field_and_stores_nothing(depot, planner, kind, values, field):
    depot.refresh_from_db()
    reply = planner.post(f"/records/{kind}/add/", values)
    assert list(reply.context["form"].errors) == [field]
    assert type(depot).objects.get(pk=depot.pk).revision == depot.revision


def test_miles_are_typed_and_shown_and_km_stored(depot, planner):
    configure(depot, {"distance_unit": "mi"}, "test", "command")
    planner.post("/records/odometer/add/", {"vehicle": "0451", "date": "2025-01-01", "odometer": "1000"})
    reading = OdometerReading.objects.get()
    assert reading.odometer_km == pytest.approx(1609.344)
    assert form_values(planner, f"/records/odometer/{reading.pk}/")["odometer"] == "1000"


def test_an_edit_keeps_what_the_form_does_not_show(write, planner):
    write("incidents", FAILURE | {"time": "10:20:33"})
    url = f"/records/incidents/{Incident.objects.get().pk}/"
    planner.post(url, form_values(planner, url) | {"note": "Jammed"})
    incident = Incident.objects.get()
    assert (incident.note, incident.at.second) == ("Jammed", 33)


def test_two_editors_cannot_overwrite_each_other(planner):
    url = f"/records/equipment/{EquipmentType.objects.get().pk}/"
    opened = form_values(planner, url)
    planner.post(url, opened | {"name": "Front doors"})
    assert "Someone changed this record" in planner.post(url, opened | {"name": "Rear doors"}).text
    assert EquipmentType.objects.get().name == "Front doors"


def test_a_vehicle_with_records_cannot_be_deleted(write, planner):
    write("incidents", FAILURE)
    vehicle = f"/records/vehicles/{Vehicle.objects.get().pk}/"
    assert "cannot be deleted" in planner.post(vehicle, {"delete": ""}, follow=True).text
    planner.post(f"/records/incidents/{Incident.objects.get().pk}/", {"delete": ""})
    planner.post(vehicle, {"delete": ""})
    assert not Vehicle.objects.exists()


def test_a_dispatcher_writes_logs_and_not_the_catalogue(planner, client_as):
    dispatcher = client_as("dispatcher")
    assert dispatcher.post("/records/incidents/add/", FAILURE).status_code == 302
    assert dispatcher.post("/records/vehicles/add/", {"number": "7"}).status_code == 403


def test_next_leads_only_within_the_site(planner):
    assert planner.post("/records/incidents/add/?next=/plan/", FAILURE).url == "/plan/"
    assert planner.post("/records/incidents/add/?next=//example.org/", FAILURE).url == "/records/incidents/"


def test_saving_any_untouched_record_changes_nothing(demo, client_as):
    planner = client_as("planner")
    demo.refresh_from_db()
    before = demo.revision
    for kind in KINDS.values():
        if record := kind.records(demo).last():
            url = f"/records/{kind.name}/{record.pk}/"
            assert planner.post(url, form_values(planner, url)).status_code == 302, kind.name
    demo.refresh_from_db()
    assert demo.revision == before
