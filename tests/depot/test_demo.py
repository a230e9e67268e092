import json
import re
from collections import Counter
from datetime import timedelta

import pytest
from django.core.management import CommandError

from fleet.models import Depot, EquipmentType, Vehicle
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


def test_the_plan_takes_no_more_vehicle_days_from_the_line_than_the_regulation(command):
    """The line needs vehicles by day alone. The first week is left out: a changed policy catches up in it."""

    def visits():
        jobs = json.loads(command("report", "schedule", "--depot", "demo", "--format", "json"))
        assert all(job["date"] for job in jobs)
        settled = str(Depot.objects.get(code="demo").today + timedelta(7))
        places = {(job["shift"], job["date"], job["vehicle"]) for job in jobs if job["date"] >= settled}
        return Counter(shift for shift, _date, _vehicle in places)

    command("demo", "--vehicles", "20", "--years", "2", "--no-serve")
    plan = visits()
    command("configure", "--depot", "demo", "policy=regulation")
    regulation = visits()
    assert plan["night"] > regulation["night"] > 0
    assert plan["day"] <= regulation["day"]


def test_a_size_past_the_limit_is_refused(command):
    with pytest.raises(CommandError, match="--vehicles"):
        command("demo", "--vehicles", "1000000", "--no-serve")
