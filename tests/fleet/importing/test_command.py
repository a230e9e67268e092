import os
import subprocess
import sys
from datetime import date

import pytest
from django.core.management import CommandError
from django.db import connection

from fleet.models import Change, Incident, OdometerReading, Vehicle

HEADER = "vehicle,equipment,date,kind,downtime_minutes\n"
GOOD = "4512,TM,2025-01-01,fault,5\n"
BAD = "9,TM,2025-01-01,fault,\n4512,TM,2025-02-30,fault,\n\n"
BAD += "4512,TM,2025-01-02,dent,\nn/a,TM,2025-01-01,fault,\n"


def test_bad_rows_are_named_and_nothing_is_stored(fleet, command, file):
    with pytest.raises(CommandError, match=r"4 rows.*--skip-bad") as refusal:
        command("import", "incidents", file(HEADER + GOOD + BAD), "--create-missing", "equipment")
    assert refusal.value.returncode == 1
    assert "row 3, column “vehicle”, value “9”: No such vehicle" in command.notes
    assert "row 4, column “date”, value “2025-02-30”: Not a date" in command.notes
    assert "row 6, column “kind”, value “dent”: Must be one of" in command.notes
    assert "row 7, column “vehicle”, value “n/a”: Names no vehicle" in command.notes
    assert not Incident.objects.exists()
    assert not Change.objects.filter(source="import").exists()


def test_refused_rows_can_be_written_and_loaded_again(fleet, load, tmp_path):
    refused = tmp_path / "refused.xlsx"
    assert load("incidents", HEADER + GOOD + BAD, "--skip-bad", "--refused", refused)["added"] == 1
    again = load("incidents", refused, "--create-missing", "vehicles", "--skip-bad")
    assert (again["read"], again["added"]) == (4, 1)


def test_the_same_file_twice_and_a_longer_export(fleet, load):
    assert load("incidents", HEADER + GOOD, "--dry-run")["added"] == 1
    assert load("incidents", HEADER + GOOD + GOOD) == {
        **{"read": 2, "filtered": 0, "added": 1, "updated": 0},
        **{"unchanged": 0, "duplicates": 1, "rejected": []},
    }
    assert load("incidents", HEADER + GOOD)["unchanged"] == 1
    longer = load("incidents", HEADER + GOOD.replace(",5", ",6") + GOOD.replace("4512", "4513"))
    assert (longer["updated"], longer["added"], Incident.objects.count()) == (1, 1, 2)
    assert Change.objects.filter(source="import").count() == 2


def test_map_set_only_and_word(fleet, load, stored):
    content = "Unit,What,Day,Area\n4512,hot,2025-01-01,E[1]\n4513,TM,2025-01-02,w2\n4513,TM,2025-01-03,E1\n"
    options = ["--map", "vehicle=unit", "--map", "equipment=What", "--set", "kind=отказ"]
    options += ["--only", "Area=e[1]", "--only", "Area=W*", "--word", "equipment:HOT=TM"]
    assert load("incidents", content, *options)["filtered"] == 1
    assert stored("incidents", "vehicle", "equipment", "kind") == [
        ("4512", "TM", "failure"),
        ("4513", "TM", "failure"),
    ]


def test_several_files_are_one_change(fleet, command, file):
    files = [file(HEADER + GOOD, "a.csv"), file(HEADER + GOOD.replace("4512", "4513"), "b.csv")]
    assert "added 2" in command("import", "incidents", *files)
    assert Change.objects.get(source="import").label == "a.csv, b.csv"


def test_nothing_is_created_for_a_refused_row(fleet, load):
    content = HEADER + "7,TM,2025-01-01,fault,\n8,XX,2025-01-01,fault,\n0,TM,2025-01-01,fault,\n"
    load("incidents", content, "--create-missing", "vehicles", "--skip-bad")
    assert list(Vehicle.objects.filter(from_log=True).values_list("number", flat=True)) == ["7"]


def test_an_interval_of_zero_is_refused(depot, load):
    assert "above zero" in load("equipment", "code,regulation_days\nTM,0")["rejected"][0]["reason"]


@pytest.mark.parametrize(
    ("options", "cause", "status"),
    [
        (["--map", "colour=kind"], "no field “colour”", 2),
        (["--map", "kind=kind", "--set", "kind=fault"], "both", 2),
        (["--map", "note=Remark"], "no column “Remark”", 1),
        (["--only", "Code=ET*"], "no column “Code”", 1),
        (["--set", "kind=oops"], "fault, failure", 1),
        (["--encoding", "klingon"], "no encoding", 1),
        (["--sheet", "March"], "no sheet", 1),
    ],
)
def test_options_that_do_not_fit(fleet, load, options, cause, status):
    with pytest.raises(CommandError, match=cause) as refusal:
        load("incidents", HEADER + GOOD, *options)
    assert refusal.value.returncode == status


KILLED_MIDWAY = """
import os, sys, django
django.setup()
from django.db import connection
from django.core.management import call_command
from fleet.models import OdometerReading
from fleet.records import Writer

connection.settings_dict["NAME"] = sys.argv[1]
write = Writer.write
def write_and_die(writer, rows):
    write(writer, rows)
    print(OdometerReading.objects.count(), flush=True)
    os.kill(os.getpid(), 9)
Writer.write = write_and_die
call_command("import", "odometer", sys.argv[2], "--create-missing", "vehicles")
"""


@pytest.mark.django_db(transaction=True)
def test_a_killed_load_leaves_nothing_behind(depot, file, load):
    path = file("vehicle,date,km\n" + "".join(f"1,2025-01-01,{km}\n" for km in range(5001)))
    arguments = [sys.executable, "-c", KILLED_MIDWAY, str(connection.settings_dict["NAME"]), path]
    environment = os.environ | {"DJANGO_SETTINGS_MODULE": "depot.settings"}
    child = subprocess.run(arguments, env=environment, capture_output=True, text=True)
    assert child.stdout == "5000\n", child.stderr
    depot.refresh_from_db()
    assert depot.revision == 0
    assert not any(model.objects.exists() for model in (OdometerReading, Vehicle, Change))
    assert load("vehicles", "number\n1")["added"] == 1


@pytest.mark.parametrize(
    ("year", "rows", "mechanical", "with_vehicle", "repeats"),
    [(2018, 15_612, 7136, 6968, 25), (2019, 11_882, 4987, 4956, 18), (2020, 7830, 2108, 2100, 8)],
)
def test_toronto_workbooks(
    reference_data, depot, command, load, year, rows, mechanical, with_vehicle, repeats
):
    command("configure", "time_zone=America/Toronto")
    options = ["--only", "Incident=Mechanical", "--map", "equipment=Incident", "--set", "kind=failure"]
    options += ["--create-missing", "vehicles,equipment", "--skip-bad"]
    summary = load("incidents", reference_data / f"toronto-trams/delays-{year}.xlsx", *options)
    assert (summary["read"], summary["filtered"]) == (rows, rows - mechanical)
    assert len(summary["rejected"]) == mechanical - with_vehicle
    # A repeat of a vehicle and time is a duplicate, unless another of its cells differs.
    apart = Incident.objects.filter(occurrence__gt=1).count()
    assert apart and summary["duplicates"] + apart == repeats
    assert summary["added"] - apart == with_vehicle - repeats == Incident.objects.count() - apart


def test_toronto_log_after_its_earlier_export(reference_data, depot, load):
    folder = reference_data / "toronto-trams"
    load("vehicles", folder / "vehicles.csv")
    assert load("equipment", folder / "codes.csv", "--only", "CODE=ET*")["added"] == 30
    options = ["--only", "Code=ET*", "--set", "kind=failure", "--create-missing", "equipment", "--skip-bad"]
    assert load("incidents", folder / "delays-2025-jan-jul.csv", *options)["added"] == 435
    summary = load("incidents", folder / "delays-2025-jan-sep.csv", *options)
    assert (summary["read"], summary["unchanged"], summary["added"]) == (10_998, 435, 547 - 435)
    assert sorted(entry["value"] for entry in summary["rejected"]) == ["0", "0", "0", "6061", "85608", "8867"]


def test_madison_files(reference_data, depot, load, stored):
    folder = reference_data / "madison-buses"
    buses = ["--map", "number=bus", "--map", "model=group", "--map", "in_service_from=purchased"]
    assert load("vehicles", folder / "buses.csv", *buses)["added"] == 166
    miles = [
        "--map",
        "vehicle=bus",
        "--map",
        "date=month",
        "--map",
        "odometer=odometer_miles",
        "--unit",
        "mi",
    ]
    summary = load("odometer", folder / "odometer.csv", *miles)
    assert summary["added"] == summary["read"] == len((folder / "odometer.csv").read_text().splitlines()) - 1
    first = OdometerReading.objects.filter(vehicle__number="4403").earliest("at")
    assert (first.at.date(), first.odometer_km) == (date(1983, 5, 1), pytest.approx(504 * 1.609344))
    engines = ["--set", "equipment=engine", "--set", "action=replacement", "--create-missing", "equipment"]
    assert load("services", folder / "engine-replacements.csv", *miles, *engines)["added"] == 124
