"""Cells that cannot be read, and when an incident ended."""

from datetime import date, datetime, time

import pytest

from fleet.errors import Refused
from fleet.models import Depot

pytestmark = pytest.mark.usefixtures("fleet")
FAILURE = {"vehicle": "4512", "equipment": "TM", "date": "2025-01-15", "kind": "failure"}


def failures(columns, *rows):
    return f"Bus,Equipment,Date,Kind,{columns}\n" + "".join(f"4512,TM,2025-01-15,failure,{r}\n" for r in rows)


@pytest.mark.parametrize(
    ("cells", "column", "kept"),
    [
        ("Not Known Yet,30,10,1", "Time", (time(), 30, 10)),
        ("09:50,25-30 MIN,10,1", "Downtime", (time(9, 50), None, 10)),
        ("09:50,30,45,1", "Repair time", (time(9, 50), 30, None)),
        ("09:50,-5,10,1", "Downtime", (time(9, 50), None, 10)),
        ("09:50,1e15,10,1", "Downtime", (time(9, 50), None, 10)),
        ("09:50,30,10,3", "Position", (time(9, 50), 30, 10)),
    ],
)
def test_a_doubtful_optional_cell_is_left_empty(load, stored, command, cells, column, kept):
    content = failures("Time,Downtime,Repair time,Position", cells)
    assert load("incidents", content)["added"] == 1
    assert stored("incidents", "time", "downtime_minutes", "repair_minutes") == [kept]
    assert f"Doubtful cells in “{column}” were left empty: 1, the first in log.csv, row 2" in command.notes
    assert load("incidents", content)["unchanged"] == 1


def test_doubtful_cells_among_many_rows(load, stored):
    rows = [f"{hour}:{minute}0,{hour},12" for hour in range(24) for minute in range(3)]
    summary = load("incidents", failures("Time,Downtime,Repair time", *rows, "Not Available,?,1"))
    assert (summary["added"], stored("incidents", "repair_minutes").count(None)) == (73, 36)


def test_a_doubtful_cell_does_not_clear_what_is_stored(load, stored):
    load("incidents", failures("Downtime", "30"))
    assert load("incidents", failures("Downtime", "about 30"))["unchanged"] == 1
    assert stored("incidents", "downtime_minutes") == [30]


@pytest.mark.parametrize("column", ["equipment", "action", "position"])
def test_a_cell_whose_emptiness_would_record_other_work_still_refuses_its_row(load, column):
    (refused,) = load("services", f"vehicle,date,{column}\n4512,2025-01-15,paint")["rejected"]
    assert refused["column"] == column


def test_an_empty_reading_is_passed_over_and_counted(load, command):
    cells = ("0.5", "", "n/a", "#DIV/0!", "0.7")
    rows = "".join(f"4512,wear,2025-01-1{day},{cell}\n" for day, cell in enumerate(cells))
    summary = load("readings", f"vehicle,parameter,date,value\n{rows}")
    assert (summary["added"], summary["filtered"], summary["rejected"]) == (2, 3, [])
    assert "no reading were passed over, and count as filtered out: 3" in command.notes
    assert load("odometer", "Bus,Date,km\n4512,2025-01-15,\n4513,2025-01-15,9")["filtered"] == 1


@pytest.mark.parametrize(
    ("start", "end", "minutes"),
    [
        ("09:50", "11:45", 115),
        ("23:05", "01:15", 130),
        ("09:50", "9:50", 0),
        ("09:50", "16/01/2025 9:00 am", 1390),
        ("", "17/01/2025", 2880),
        ("", "11:45", None),
        ("09:50", "16/01/2025", None),
        ("09:50", "14/01/2025 10:00", None),
    ],
)
def test_an_end_gives_the_downtime(load, stored, command, start, end, minutes):
    load("incidents", failures("Time,Back on the road", f"{start},{end}"))
    assert stored("incidents", "downtime_minutes") == [minutes]
    assert ("Doubtful" in command.notes) == (minutes is None)


def test_ends_as_a_workbook_holds_them(load, stored):
    ends = (time(11, 45), 0.5, datetime(2025, 1, 16, 9, 50), 1145)
    rows = [[4512, "TM", date(2025, 1, 15), "failure", time(9, 50), end] for end in ends]
    load("incidents", {"Log": [["Bus", "Equipment", "Date", "Kind", "Time", "End time"], *rows]})
    assert stored("incidents", "downtime_minutes") == [115, 130, 1440, 115]


def test_an_end_is_measured_in_real_minutes_when_clocks_change(depot, write, stored):
    Depot.objects.update(time_zone="America/Toronto")
    write("incidents", FAILURE | {"date": "2025-03-09", "time": "01:30", "ended": "03:30"})
    write("incidents", FAILURE | {"date": "2025-11-02", "time": "01:50", "ended": "01:10"})
    assert stored("incidents", "downtime_minutes") == [60, 20]


def test_an_end_that_contradicts_the_downtime_is_refused(write):
    with pytest.raises(Refused, match="Does not agree"):
        write("incidents", FAILURE | {"time": "09:50", "ended": "11:45", "downtime_minutes": 20})


@pytest.mark.parametrize("cell", ["NaN", "#DIV/0!", "#ЗНАЧ!", "see manual"])
@pytest.mark.parametrize(
    ("kind", "start", "column"),
    [
        ("packages", "code,every_days,{}\nA,30", "every_km"),
        ("packages", "code,every_km,{}\nA,5000", "every_days"),
        ("equipment", "code,{}\nBR", "max_days"),
        ("parameters", "code,equipment,nominal,{}\npad,TM,12", "lower_limit"),
        ("shifts", "code,starts,ends,{}\nday,6:00,18:00", "bays"),
        ("shifts", "code,starts,ends,{}\nday,6:00,18:00", "vehicles_needed"),
    ],
)
def test_a_limit_that_cannot_be_read_is_not_taken_for_no_limit(load, kind, start, column, cell):
    (refused,) = load(kind, f"{start.format(column)},{cell}")["rejected"]
    assert refused["column"] == column
    assert load(kind, f"{start.format(column)},-")["added"] == 1


def test_a_failed_calculation_in_a_log_is_pointed_out(load, command):
    assert load("incidents", failures("Downtime,Position", "#DIV/0!,NaN"))["added"] == 1
    assert "Doubtful cells in “Downtime”" in command.notes
