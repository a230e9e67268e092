import json
import re

import pytest
from django.core.management import CommandError

from depot.operation.recompute import recompute
from fleet.models import Depot, EquipmentType, Service, Shift, Vehicle
from fleet.starter import CATALOGUE

SMALL = ["demo", "--vehicles", "3", "--years", "0.5", "--no-serve"]


def test_the_printed_login_opens_a_schedule_for_every_vehicle(command, client):
    username, password = re.findall(r": (\S+)", command(*SMALL))
    page = client.post("/login/?next=/vehicles/", {"username": username, "password": password}, follow=True)
    assert "Simulated depot" in page.text
    schedule = json.loads(command("report", "schedule", "--format", "json"))
    assert len({job["vehicle"] for job in schedule}) == 3


def test_a_second_demo_replaces_the_first_and_leaves_a_real_depot_alone(depot, write, command):
    write("vehicles", {"number": "101"})
    reports = []
    for _ in range(2):
        command(*SMALL)
        reports.append(command("report", "rates", "--depot", "demo", "--format", "json"))
    assert reports[0] == reports[1]
    assert Depot.objects.filter(simulated=True).count() == 1
    assert list(Vehicle.objects.filter(depot=depot).values_list("number", flat=True)) == ["101"]


def test_the_demo_has_the_whole_starter_catalogue_and_says_what_is_made_up(command, client):
    username, password = re.findall(r": (\S+)", command(*SMALL))
    page = client.post("/login/?next=/equipment/", {"username": username, "password": password}, follow=True)
    assert all(f">{name}" in page.text for name in ("Doors", "Brakes", "Steering", "Air supply"))
    assert "whose figures are all made up" in page.text
    assert set(EquipmentType.objects.values_list("code", flat=True)) == set(CATALOGUE)
    assert not EquipmentType.objects.filter(safety_related=None).exists()


def test_the_demo_keeps_to_its_shifts_and_takes_no_more_from_the_line_than_its_regulation(command):
    command("demo", "--vehicles", "20", "--years", "2", "--no-serve")
    depot = Depot.objects.get(code="demo")
    gain = recompute(depot).result("plan")["gain"]
    assert gain["visits"] > gain["regulation_visits"]
    assert gain["vehicle_days"] <= gain["regulation_vehicle_days"]
    night = Shift.objects.get(code="night").starts
    assert {at.time() for at in Service.objects.filter(action="inspection").values_list("at", flat=True)} == {
        night
    }


def test_a_size_past_the_limit_is_refused(command):
    with pytest.raises(CommandError, match="--vehicles"):
        command("demo", "--vehicles", "1000000", "--no-serve")
