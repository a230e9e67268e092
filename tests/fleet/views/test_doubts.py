"""Record forms ask about a doubtful value before they store it."""

import re
from datetime import timedelta

import pytest

from fleet.models import EquipmentType, OdometerReading
from fleet.records import KINDS
from tests.fleet.views.test_editing import form_values


@pytest.fixture
def planner(depot, write, client_as):
    def on(days_ago, **values):
        return {"vehicle": "101", "date": depot.today - timedelta(days_ago), **values}

    write("vehicles", {"number": "101"}, {"number": "102"})
    write("equipment", {"code": "TM", "regulation_days": 180})
    write("parameters", {"code": "R", "equipment": "TM", "nominal": 20, "lower_limit": 3})
    # One of these is a slip, and must not put the sound readings after it in doubt.
    write("odometer", on(30, odometer=530_000), on(20, odometer=532_000), on(10, odometer=5_340_000))
    write("incidents", on(50, equipment="TM", kind="fault"))
    write("services", on(0, equipment="TM", note="from the order"))
    return client_as("planner")


def questions(response):
    return dict(re.findall(r'name="checked" value="(\w+)"[^>]*> ([^<]+)', response.text))


FAULT = {"equipment": "TM", "kind": "fault"}


@pytest.mark.parametrize(
    ("kind", "days_ago", "values", "words"),
    [
        ("readings", 0, {"parameter": "R", "value": 0.2}, "below the limit"),
        ("readings", 0, {"parameter": "R", "value": 20_000}, "far from the nominal"),
        ("readings", 0, {"parameter": "R", "value": 3}, None),
        ("readings", 0, {"parameter": "R", "value": 0.2, "confirmed": 1}, None),
        ("odometer", 0, {"odometer": 534_906}, None),
        ("odometer", 0, {"odometer": 53_490}, "does not fit"),
        ("odometer", 0, {"odometer": 12, "new_meter": 1}, None),
        ("odometer", 25, {"odometer": 5_310_000}, "does not fit"),
        ("odometer", 0, {"odometer": 5_349_060, "vehicle": "102"}, "runs in its life"),
        ("incidents", 0, FAULT | {"odometer": 634_906}, "does not fit"),
        ("incidents", 7300, FAULT, "over a year away"),
        ("incidents", 400, FAULT, None),
        ("incidents", 0, FAULT | {"downtime_minutes": 90_000}, "make 62 days"),
        ("services", 0, {"equipment": "TM"}, "on record already"),
        ("services", 0, {"equipment": "TM", "action": "repair"}, None),
    ],
)
def test_a_new_record(depot, planner, kind, days_ago, values, words):
    url, records = f"/records/{kind}/add/", KINDS[kind].records(depot)
    typed, before = {"vehicle": "101", "date": depot.today - timedelta(days_ago)} | values, records.count()
    asked = questions(planner.post(url, typed))
    assert [words in text for text in asked.values()] == ([True] if words else [])
    if words:
        assert records.count() == before
        planner.post(url, typed | {"checked": list(asked)})
    assert records.count() == before + 1


def test_an_edit_is_asked_only_about_what_it_changes(planner):
    url = f"/records/odometer/{OdometerReading.objects.latest('at').pk}/"
    assert planner.post(url, form_values(planner, url) | {"id": "A1"}).status_code == 302
    assert questions(planner.post(url, form_values(planner, url) | {"odometer": 5_340_001}))
    assert planner.post(url, form_values(planner, url) | {"odometer": 534_000}).status_code == 302


def test_an_interval_that_loses_a_digit(planner):
    url = f"/records/equipment/{EquipmentType.objects.get().pk}/"
    assert (
        "from 180 days to 18" in planner.post(url, form_values(planner, url) | {"regulation_days": 18}).text
    )
    assert EquipmentType.objects.get().regulation_days == 180
