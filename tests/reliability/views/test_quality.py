from datetime import date, timedelta

import pytest

from depot.operation.recompute import recompute
from fleet.configuration import configure
from fleet.models import OdometerReading


def readings(*values):
    return [
        {"vehicle": "101", "date": date(2025, 1, 1) + timedelta(days=day), "odometer": km}
        for day, km in enumerate(values)
    ]


@pytest.fixture
def listed(depot, write, client_as):
    configure(depot, {"records_from": "2025-01-01", "as_of": "2025-12-01"}, "test", "command")
    write("vehicles", {"number": "101"}, {"number": "102"})
    write("equipment", {"code": "DR"})

    def listed(name):
        recompute(depot)
        return list(client_as("viewer").get(f"/data-quality/?list={name}").context["page"])

    return listed


def test_a_falling_reading_is_listed_with_what_was_expected(listed, write):
    write("odometer", *readings(1000, 1200, 900, 1600))
    [row] = listed("suspects")
    assert (row["odometer_km"], row["expected_km"]) == (900, pytest.approx(1400))


def test_one_click_turns_a_drop_into_a_meter_change(depot, listed, write, client_as):
    write("odometer", *readings(179_600, 179_800, 180_000, 0))
    [row] = listed("suspects")
    client_as("dispatcher").post(f"/data-quality/readings/{row['pk']}/", {"new_meter": ""})
    assert OdometerReading.objects.get(pk=row["pk"]).new_meter
    assert listed("suspects") == []


def test_incidents_minutes_apart_are_likely_duplicates(listed, write, client_as):
    failure = {"vehicle": "101", "equipment": "DR", "date": "2025-03-01", "kind": "failure"}
    write("incidents", *(failure | {"time": time} for time in ("10:00", "10:05", "16:00")))
    [row] = listed("duplicates")
    assert (row["first"].minute, row["second"].minute) == (0, 5)
    assert "101,DR,2025-03-01" in client_as("viewer").get("/data-quality/?format=csv").getvalue().decode()


def test_a_vehicle_that_stops_reporting_is_silent(listed, write):
    write("odometer", *readings(*range(1000, 9000, 200)))
    assert {row["vehicle"]: row["last_on"] for row in listed("silent")}["101"] == "2025-02-09"
