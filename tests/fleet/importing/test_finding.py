"""Dates, vehicles, units and end times where people put them, and names as they write them."""

import threading
from datetime import date, datetime, time

import pytest
from django.core.management import CommandError

from fleet.importing import captions
from fleet.models import EquipmentType, Vehicle

pytestmark = pytest.mark.usefixtures("fleet")
MARCH_15 = date(2025, 3, 15)
CREATE = ("--create-missing", "vehicles,equipment")


@pytest.mark.parametrize(
    "header", ["Open Date", "Job Open Date", "Occurred_On", "Transaction Date", "BscStartDate"]
)
def test_headers_of_other_systems(load, stored, header):
    load("odometer", f"Bus,Close Date,{header},Current Odometer\n4512,2025-03-20,2025-03-15,900")
    assert stored("odometer", "date", "odometer") == [(MARCH_15, 900)]


@pytest.mark.parametrize("name", ["Nil", "NILL", "NA", "#DIV/0!", "NaN", "```", "```csv", "???"])
def test_a_placeholder_names_nothing(load, name):
    rows = f"{name},TM,2025-03-15,fault\n4512,{name},2025-03-15,fault\n"
    refused = load("incidents", f"vehicle,equipment,date,kind\n{rows}", *CREATE, "--skip-bad")["rejected"]
    assert [entry["reason"] for entry in refused] == ["Names no vehicle.", "Names no equipment type."]
    load("vehicles", f"number,model\n{name},Citaro", "--skip-bad")
    load("equipment", f"code,group\n{name},1", "--skip-bad")
    assert (Vehicle.objects.count(), EquipmentType.objects.count()) == (3, 2)


def test_a_record_of_just_that_name_is_still_found(fleet, write, load):
    write("equipment", {"code": "NA", "name": "Sodium lamp"})
    Vehicle.objects.filter(number="4513").update(number="Nil", key="nil")
    assert load("incidents", "vehicle,equipment,date,kind\nNil,NA,2025-03-15,fault")["added"] == 1
    assert load("vehicles", "number,retired_on\nNil,2025-04-01")["updated"] == 1


def test_a_table_copied_as_markdown(load, stored):
    summary = load("odometer", "```\n| Bus | Date | km |\n|---|:--|---|\n| 4512 | 2025-03-15 | 9 |\n```\n")
    assert (summary["read"], stored("odometer", "vehicle")) == (1, ["4512"])


@pytest.mark.parametrize("name", ["7,101", "７１０１", "7\xa0101", "7,101.00", "7.101E+03"])
def test_a_number_that_a_spreadsheet_or_a_keyboard_dressed(load, stored, name):
    load("odometer", f"Bus;Date;km\n{name};2025-03-15;９００\n7101;2025-03-16;950", *CREATE)
    assert stored("odometer", "vehicle", "odometer") == [("7101", 900), ("7101", 950)]
    assert load("vehicles", f"number;model\n{name};Citaro")["updated"] == 1


def test_two_vehicles_in_a_cell_are_not_one(write, load):
    write("vehicles", {"number": "101"}, {"number": "102"})
    (refused,) = load("odometer", "Bus;Date;km\n101,102;2025-03-15;9", *CREATE)["rejected"]
    assert "several vehicles" in refused["reason"]


@pytest.mark.parametrize("units", [",,miles", "No.,dd/mm/yyyy,(miles)", "-,-,[mi]"])
def test_a_row_of_units_is_passed_over_counted_and_honoured(load, stored, command, units):
    summary = load("odometer", f"Bus,Date,Odometer\n{units}\n4512,15/03/2025,100")
    assert (summary["filtered"], stored("odometer", "odometer")) == (1, [pytest.approx(160.9344)])
    assert "Rows of units" in command.notes


def test_a_record_is_no_row_of_units(load):
    assert load("equipment", "code,name,interval\nMIN,Mirror,days")["rejected"][0]["row"] == 2


def test_a_file_a_day_with_the_date_in_its_name(load, file, stored, command):
    names = ("km_2025_03_15.csv", "Пробег 16.03.2025.csv", "20250317.csv", "Readings 18 March 2025.csv")
    load("odometer", [file(f"Bus,km\n4512,{km}\nTotal,{km}", name) for km, name in enumerate(names)])
    assert stored("odometer", "date", "odometer") == [(date(2025, 3, 15 + km), km) for km in range(4)]
    assert "“Date (file name)” was used: 20250317" in command.notes


def test_a_date_in_a_name_is_settled_like_any_other(load, file, stored):
    path = file("Bus,km\n4512,1", "03-04-2025.csv")
    with pytest.raises(CommandError, match="--date-order"):
        load("odometer", path)
    load("odometer", path, "--date-order", "mdy")
    assert stored("odometer", "date") == [date(2025, 3, 4)]


@pytest.mark.parametrize(
    ("content", "name"),
    [
        ("Bus,Logged,km\n4512,2025-01-20,1", "export 2025-03-15.csv"),
        ("Bus,km\n4512,1", "2025-03-01 to 2025-03-15.csv"),
        ("Printed on 15 March 2025\nBus,km\n4512,1", "km.csv"),
        ("Coach,Date,km\n4512,2025-01-20,1", "log-2025.csv"),
    ],
)
def test_a_caption_that_may_mean_something_else_is_not_used(load, file, content, name):
    with pytest.raises(CommandError, match="No column was found"):
        load("odometer", file(content, name), *CREATE)


def test_a_sheet_for_each_vehicle(load, stored):
    rows = [["Date", "km"], [MARCH_15, 5]]
    book = {"Cover": [["Depot 2"]], "4512": rows, "Bus 4513": rows, "Sheet3": [["Борт №", "0071"], [], *rows]}
    assert load("odometer", book)["added"] == 3
    assert stored("odometer", "vehicle") == ["4512", "4513", "0071"]


def test_any_sheet_name_can_be_asked_for(load, stored):
    book = {"Alpha": [["Date", "km"], [MARCH_15, 5]]}
    with pytest.raises(CommandError, match=r"Vehicle \(sheet name\)"):
        load("odometer", book)
    load("odometer", book, "--map", "vehicle=Vehicle (sheet name)", *CREATE)
    assert stored("odometer", "vehicle") == ["Alpha"]


def test_a_summary_beside_whole_sheets_takes_nothing_from_captions(load, file):
    book = {"Log": [["Bus", "Date"], [4512, MARCH_15]], "Fleet": [["Bus"], [4512], [4513]]}
    assert load("services", file(book, "services 2025-03-20.xlsx"))["added"] == 1


@pytest.mark.parametrize(
    ("sheet", "rows", "day"),
    [
        ("Log", [["Year", "Month", "Day"], [2025, 3, 4]], 4),
        ("Log", [["Год", "Месяц"], [2025, "март"]], 1),
        ("Log", [["Month", "Day"], [datetime(2025, 3, 1), 4]], 4),
        ("Log", [["Date", "Year"], ["15 Mar", 2025]], 15),
        ("March 2025", [["Day"], [4]], 4),
        ("Mar", [["Date"], [4]], 4),
        ("Log", [["Month"], ["March"]], 1),
        ("Log", [["Month"], ["Mar-25"]], 1),
        ("2025-03", [["Remark"], ["x"]], 1),
    ],
)
def test_a_date_in_parts(load, file, stored, sheet, rows, day):
    load("odometer", file({sheet: [["Bus", "km", *rows[0]], [4512, 1, *rows[1]]]}, "km 2025.xlsx"))
    assert stored("odometer", "date") == [date(2025, 3, day)]


def test_a_vehicle_in_either_of_two_columns_or_in_both(load, stored):
    load("odometer", "Bus,Tram,Date,km\n4512,,2025-03-15,1\n,4513,2025-03-15,2")
    load("odometer", "Series,Nr,Date,km\n45,12,2025-03-16,3", "--map", "vehicle=Series+Nr")
    assert stored("odometer", "vehicle") == ["4512", "4513", "4512"]


@pytest.mark.parametrize(
    ("headers", "first", "second", "options"),
    [
        (["Broke down", "Back on the road"], ["09:50", "11:45"], ["23:05", "01:15"], []),
        (["Down Time", "Up Time"], ["09:50", "11:45"], [time(23, 5), time(1, 15)], []),
        (["Time", "Downtime"], ["09:50", "11:45"], ["23:05", "01:15"], []),
        (["Time", "OK at"], ["09:50", "11:45"], ["23:05", "01:15"], ["--map", "downtime_minutes=OK at"]),
        (["Time", "Downtime"], ["09:50", "1:55"], ["23:05", "2:10"], []),
        (["Time", "End date", "End time"], ["9:50", MARCH_15, time(11, 45)], ["23:05", "16.03.25", 115], []),
    ],
)
def test_when_a_vehicle_was_back(load, stored, headers, first, second, options):
    rows = [["Bus", "Code", "Date", *headers], *([4512, "TM", MARCH_15, *row] for row in (first, second))]
    load("incidents", {"Log": rows}, "--set", "kind=failure", *options)
    assert stored("incidents", "time", "downtime_minutes") == [(time(9, 50), 115), (time(23, 5), 130)]


@pytest.mark.parametrize(("cell", "minutes"), [("11:45", 115), ("1:55", 115)])
def test_a_lone_row_says_when_its_vehicle_was_back(load, stored, cell, minutes):
    load(
        "incidents", f"Bus,Code,Date,Time,Downtime\n4512,TM,2025-03-15,09:50,{cell}", "--set", "kind=failure"
    )
    assert stored("incidents", "downtime_minutes") == [minutes]


def test_vehicles_in_captions():
    labelled = {
        "History card of bus No. KA-01-F-1234 for 2025": "KA-01-F-1234",
        "bus_4512_2025-03-15": "4512",
        "bus4512-odometer": "4512",
        "Троллейбус №71": "71",
        "Bus log 2025": "",
        "Bus 4512 and bus 4513": "",
    }
    assert {text: captions.labelled_vehicle(text) for text in labelled} == labelled
    assert captions.bare_vehicles(["2015", "T-12", "Sheet1", "Jan 25", "2025-03"]) == [
        "2015",
        "T-12",
        "",
        "",
        "",
    ]
    assert not any(captions.bare_vehicles(["2024", "2025"]) + captions.bare_vehicles(["1", "2", "Total"]))


@pytest.mark.django_db(transaction=True)
def test_captions_in_the_browser_and_for_next_months_file(client_as, file, stored):
    planner = client_as("planner")
    for month in ("March", "April"):
        path = file({number: [["Day", "km"], [15, 5]] for number in ("4512", "4513")}, f"{month} 2025.xlsx")
        with path.open("rb") as content:
            columns = planner.post("/import/", {"kind": "odometer", "files": content}).url
        picks = {f"column-{line.field.name}": line.picks for line in planner.get(columns).context["lines"]}
        assert picks["column-vehicle"] == ["Vehicle (sheet name)"]
        planner.post(columns, {"mapped": "yes", **picks}, follow=True)
        for _step in ("preview", "load"):
            for thread in threading.enumerate():
                if thread.name == "run_imports":
                    thread.join()
            planner.post(columns.removesuffix("columns/"))
    assert stored("odometer", "date") == [MARCH_15] * 2 + [date(2025, 4, 15)] * 2


@pytest.mark.parametrize(
    "content",
    [
        "Bus 4512\nDate,km\n2025-03-15,1\n\nBus 4513\nDate,km\n2025-04-16,2",
        "Vehicle:,4512,Citaro\nDate,km,Remark\n2025-03-15,1,tow bus 71\nVehicle:,4513,MAN\n2025-04-16,2,",
        "Date: 15.03.2025\nBus,km\n4512,1\nTotal,1\nDate: 16.04.2025\nBus,km\n4513,2",
        "15.03.2025\nBus,km,Remark\n4512,1,due 20.03.2025\n16.04.2025\n4513,2,",
        "March 2025\nBus,Day,km\n4512,15,1\nApril\n4513,16,2",
    ],
)
def test_each_block_of_a_sheet_has_its_own_title(load, stored, content):
    assert load("odometer", content)["read"] == 2
    assert stored("odometer", "vehicle", "date") == [("4512", MARCH_15), ("4513", date(2025, 4, 16))]


def test_hours_and_minutes_in_words_and_a_padded_note(load, stored):
    spans = ["1 hr 30 min", "1h30", "1 ч 30 мин.", "1 day 2 hours", "1 day 2", "30 min 1 h"]
    rows = "".join(f"4512,2025-03-1{day},{span},oil\0\0\n" for day, span in enumerate(spans))
    load("services", f"Bus,Date,Downtime,Note\n{rows}")
    assert stored("services", "downtime_minutes") == [90, 90, 90, 1560, None, None]
    assert set(stored("services", "note")) == {"oil"}


def test_a_remark_is_no_title(load, stored):
    rows = "Doors,4512,4,may be since 02.02.2025\nDoors may stick\nDoors,4513,5,towed by bus 71"
    options = ("--word", "equipment:Doors=DR", "--set", "kind=fault", "--skip-bad")
    load("incidents", f"Doors, March 2025\nEquipment,Bus,Day,Note\n{rows}", *options)
    assert stored("incidents", "date") == [date(2025, 3, 4), date(2025, 3, 5)]


def test_a_history_with_a_row_of_dashes_and_dressed_numbers(load, stored):
    rows = "-;;;\n4,512;2025-03-15;PM;\n4,512;2025-03-15;repair;ＤＲ"
    load("history", f"Bus;Date;Kind;Equipment\n{rows}")
    assert stored("incidents", "vehicle", "found_by") == [("4512", "inspection")]


def test_a_currency_sign_is_a_unit(load):
    summary = load("equipment", "code,group,failure_cost\n,-,$\nBR,1,250")
    assert (summary["filtered"], summary["added"]) == (1, 1)


@pytest.mark.parametrize(
    "content",
    [
        "Shift name,Start time,End time,Number of bays,Peak vehicles\nNight,10 pm,0600,4,2",
        "Смена;Начало;Окончание;Канавы;Выпуск\nНочь;22.00;6:00;4;2",
    ],
)
def test_shifts_as_a_depot_writes_them(load, stored, content):
    load("shifts", content)
    ((starts, ends, *counts),) = stored("shifts", "starts", "ends", "bays", "vehicles_needed")
    assert (starts.hour, ends.hour, *counts) == (22, 6, 4, 2)
