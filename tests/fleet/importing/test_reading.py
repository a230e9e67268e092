"""What is decided for a whole column, and rows that could be misread."""

from datetime import UTC, date, datetime, time

import pytest
from django.core.management import CommandError

from fleet.models import Depot, Incident

pytestmark = pytest.mark.usefixtures("fleet")


def readings(*lines, separator=";"):
    rows = [("vehicle", "parameter", "date", "value"), *(("4512", "wear", *line) for line in lines)]
    return "\n".join(separator.join(row) for row in rows)


def test_one_sure_cell_settles_its_column(load, stored):
    load("readings", readings(("06/02/2025", "23,07"), ("13/02/2025", "1,234")))
    assert stored("readings", "date", "value") == [(date(2025, 2, 6), 23.07), (date(2025, 2, 13), 1.234)]


def test_the_sure_cell_may_come_late_or_on_another_sheet(load, stored):
    header = ["Bus", "Date", "km"]
    load(
        "odometer", {"A": [header, [4512, "02/06/2025", "1,234"]], "B": [header, [4513, "2/13/2025", "1.5"]]}
    )
    assert stored("odometer", "date", "odometer") == [(date(2025, 2, 6), 1234), (date(2025, 2, 13), 1.5)]


@pytest.mark.parametrize(
    ("order", "days"), [("dmy", ["2025-04-03", "2025-06-05"]), ("mdy", ["2025-03-04", "2025-05-06"])]
)
def test_dates_that_could_be_either(load, stored, order, days):
    content = readings(("03/04/2025", "1"), ("05/06/2025", "2"))
    with pytest.raises(CommandError, match=r"03/04/2025 in row 2.*--date-order"):
        load("readings", content, "--skip-bad")
    load("readings", content, "--date-order", order)
    assert list(map(str, stored("readings", "date"))) == days


@pytest.mark.parametrize("days", [("13/02/2025", "02/14/2025"), ("25-03-14", "24-03-15")])
def test_dates_in_no_one_order(load, days):
    with pytest.raises(CommandError, match="--date-order"):
        load("readings", readings(*((day, "1") for day in days)))


def test_dates_with_dots_are_day_first_and_say_so(load, stored, command):
    load("readings", readings(("03.04.2025", "1")))
    assert stored("readings", "date") == [date(2025, 4, 3)]
    assert "--date-order" in command.notes


def test_dates_that_excel_has_half_swapped(load):
    rows = [[4512, date(2025, day, 3), day] for day in range(1, 13)] + [[4512, "13/03/2025", 13]]
    with pytest.raises(CommandError, match="swapped"):
        load("odometer", {"March": [["Bus", "Date", "km"], *rows]})


def test_a_mark_that_could_be_either(load, stored):
    content = readings(("2025-01-01", "1,234"))
    with pytest.raises(CommandError, match=r"1,234.*--decimal"):
        load("readings", content)
    load("readings", content, "--decimal", "point")
    assert stored("readings", "value") == [1234]


def test_marks_in_a_comma_separated_file(load, stored):
    load("readings", readings(("2025-01-01", "1.234"), separator=","))
    load("odometer", 'vehicle,date,odometer\n4512,2025-01-01,"154,754"')
    assert (stored("readings", "value"), stored("odometer", "odometer")) == ([1.234], [154_754])


@pytest.mark.parametrize(("header", "tail"), [("", ""), (",", ""), (",remark", ",")])
def test_an_unquoted_decimal_comma_is_refused(load, header, tail):
    rows = [f"4512,2025-01-0{day},{km}{tail}" for day, km in enumerate(("21", "22", "23,07"), 1)]
    (refused,) = load("odometer", "\n".join([f"vehicle,date,km{header}", *rows]))["rejected"]
    assert (refused["row"], refused["column"]) == (4, "km")


@pytest.mark.parametrize(
    ("header", "cell", "options", "km"),
    [
        ("odometer", "100", ["--unit", "mi"], 160.9344),
        ("Odometer (miles)", "100", [], 160.9344),
        ("odometer_miles", "100", ["--unit", "km"], 100),
        ("Mileage", "100", [], 100),
        ("odometer", "100 mi", [], 160.9344),
    ],
)
def test_units_of_distance(load, stored, header, cell, options, km):
    load("odometer", f"vehicle,date,{header}\n4512,2025-01-01,{cell}", *options)
    assert stored("odometer", "odometer") == [pytest.approx(km)]


def test_only_headers_that_mean_a_field_are_read(load, stored):
    header = "_id,Incident ID,Location,Station,Repair,Min Delay,vehicle,equipment,date,kind,Downtime"
    load("incidents", f"{header}\n1,2,3,4,5,6,4512,TM,2025-01-01,fault,1:30")
    fields = ("id", "position", "repair_minutes", "downtime_minutes")
    assert stored("incidents", *fields) == [("", None, None, 90)]


def test_two_columns_with_one_header(load):
    with pytest.raises(CommandError, match="Two columns"):
        load("odometer", "vehicle,date,km,date\n4512,2025-01-01,1,2025-01-02")


def test_a_note_that_begins_with_total_is_a_record(load):
    content = "note,vehicle,equipment,date,kind\nTotal loss of power,4512,TM,2025-01-01,fault\nTotal,1,,,"
    summary = load("incidents", content)
    assert (summary["read"], summary["added"]) == (1, 1)


def test_what_a_spreadsheet_does_to_numbers_and_footers(load, stored):
    content = 'number,model\n17.0,A\n"=""0018""",A\n4.51E+11,A\nPrinted on 5 March,\nTotal: 3,'
    assert [entry["row"] for entry in load("vehicles", content, "--skip-bad")["rejected"]] == [4, 5]
    assert stored("vehicles", "number") == ["0018", "0071", "17", "4512", "4513"]


def test_row_numbers_under_ID_do_not_overwrite_last_months_records(load, command):
    for month in ("01", "02"):
        assert load("odometer", f"ID,vehicle,date,km\n1,4512,2025-{month}-01,{month}0")["added"] == 1
    assert "not read: ID" in command.notes


def test_a_dash_is_no_identifier(load):
    assert load("odometer", "id,vehicle,date,km\n-,4512,2025-01-01,1\n-,4513,2025-01-01,2")["added"] == 2


def test_dates_keep_their_day_west_of_greenwich_and_when_clocks_change(load, stored):
    Depot.objects.update(time_zone="America/Toronto")
    moments = ["2025-03-09,02:30", "2025-11-01,", "2025-11-02,01:30", "2025-11-03T00:00:00Z,14:30"]
    load("incidents", "date,time,vehicle,equipment,kind\n" + "".join(f"{m},4512,TM,fault\n" for m in moments))
    assert stored("incidents", "date", "time") == [
        (date(2025, 3, 9), time(3, 30)),
        (date(2025, 11, 1), time()),
        (date(2025, 11, 2), time(1, 30)),
        (date(2025, 11, 3), time(14, 30)),
    ]
    assert Incident.objects.filter(at=datetime(2025, 11, 1, 4, tzinfo=UTC)).exists()


def test_a_file_headed_like_an_export_may_have_been_through_a_spreadsheet(load, stored):
    load("vehicles", "number,model,in_service_from,retired_on\n17.0,-,,\nTotal,1,,")
    assert stored("vehicles", "number", "model")[1:] == [("17", None), ("4512", None), ("4513", None)]


def test_letters_match_however_their_accents_are_stored(load, write):
    write("equipment", {"code": "Щётка"})
    assert load("services", "vehicle,date,equipment\n4512,2025-01-01,Ще\u0308тка")["added"] == 1


@pytest.mark.parametrize("cell", ["#DIV/0!", "=1000+500"])
def test_an_error_or_an_uncomputed_formula_is_pointed_out(load, command, cell):
    load("services", {"A": [["Bus", "Date", "km"], [4512, "2025-01-01", cell]]})
    assert "#DIV/0!" in command.notes


def test_a_repeat_that_loses_values_is_pointed_out(load, command):
    rows = "".join(f"TM,{minutes}\n" for minutes in ("5", "5", "", "9"))
    assert load("equipment", f"code,inspection_minutes\n{rows}")["duplicates"] == 3
    assert "other columns: 1, the first in log.csv, row 5" in command.notes
