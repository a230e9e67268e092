import csv
import io
import json

import pytest

from depot.operation.recompute import recompute
from fleet.configuration import configure
from fleet.models import Vehicle


@pytest.fixture
def viewer(depot, write, client_as):
    configure(depot, {"records_from": "2025-01-01", "as_of": "2025-07-01"}, "test", "command")
    write("vehicles", {"number": "0451"}, {"number": "4512"}, {"number": "<b>9", "retired_on": "2025-05-01"})
    write("equipment", {"code": "DR", "name": "<i>Doors", "regulation_days": 7, "group": 2})
    failure = {"vehicle": "4512", "equipment": "DR", "kind": "failure"}
    write("incidents", *(failure | {"date": f"2025-06-{day:02}"} for day in range(1, 29, 2)))
    write("services", {"vehicle": "4512", "date": "2025-06-01"})
    recompute(depot)
    return client_as("viewer")


def url_of(number):
    return f"/vehicles/{Vehicle.objects.get(number=number).pk}/"


def test_search_opens_the_one_match_and_lists_several(viewer):
    assert viewer.get("/search/?q= 0451 ").url == url_of("0451")
    assert viewer.get("/search/?q=512").url == url_of("4512")
    listed = viewer.get("/search/?q=451", follow=True).context["page"]
    assert [row["vehicle"] for row in listed] == ["0451", "4512"]
    assert "No vehicle" in viewer.get("/search/?q=77%00", follow=True).text


def test_the_vehicle_that_fails_ranks_first_by_risk(viewer):
    assert viewer.get("/vehicles/?order=risk").context["page"][0]["vehicle"] == "4512"


def test_overdue_work_is_named_and_an_assumed_date_is_not(viewer):
    assert "Overdue: &lt;i&gt;Doors." in viewer.get(url_of("4512")).text
    assert "Overdue" not in viewer.get(url_of("0451")).text


def test_a_retired_vehicle_has_no_schedule(viewer):
    page = viewer.get(url_of("<b>9")).text
    assert "Retired on 1 May 2025" in page
    assert "<b>9" not in page


def test_the_sheet_holds_the_vehicles_rows_of_the_schedule(viewer, command):
    schedule = json.loads(command("report", "schedule", "--format", "json"))
    dates = [row["date"] for row in schedule if row["vehicle"] == "4512"]
    sheet = viewer.get(f"{url_of('4512')}schedule/")
    assert [visit["date"] for visit in sheet.context["visits"]] == dates != []
    text = viewer.get(f"{url_of('4512')}schedule/?format=csv").getvalue().decode("utf-8-sig")
    assert [row["date"] for row in csv.DictReader(io.StringIO(text))] == dates
