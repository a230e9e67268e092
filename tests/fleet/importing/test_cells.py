from datetime import UTC, date, datetime, time, timedelta, timezone

import pytest

from fleet.errors import Refused
from fleet.importing.dates import parse_date, parse_time
from fleet.importing.numbers import parse_number

MARCH_5 = date(2025, 3, 5)
AFTERNOON = datetime(2025, 3, 5, 14, 30)
DATES = {
    MARCH_5: [
        *("2025-03-05", "2025/3/5", "2025.03.05", "20250305", 20250305.0, "05.03.2025", "5.3.25", "5/3/2025"),
        *("05-03-2025", "5 March 2025", "5-Mar-25", "Mar 5, 2025", "Wednesday, March 5th, 2025", "05MAR2025"),
        *("5 марта 2025 г.", "05.03.2025г", "ср, 05.03.2025", "«05» мар. 2025 года", 45721.0, "45721"),
    ],
    AFTERNOON: [
        *(
            "2025-03-05 14:30",
            "2025-03-05T14:30:00",
            "05.03.2025 14.30",
            "5/3/2025 2:30 PM",
            "14:30 05.03.2025",
        ),
        *("5 марта 2025 г. в 14:30", "Mar 5, 2025, 2:30 p.m.", 45721 + 14.5 / 24, "45721,6041666667"),
        AFTERNOON - timedelta(milliseconds=1),
    ],
    AFTERNOON.replace(tzinfo=UTC): [
        "2025-03-05T14:30:00Z",
        "2025-03-05 14:30:00 UTC",
        "5.3.2025 17:30 +03:00",
    ],
    date(1983, 5, 1): ["1983-05", "05/1983", "May 1983", "May-83", "май 1983"],
}
TIMES = {
    time(14, 30): ["14:30", "14:30:00.000", "2:30 pm", "14.30", "14-30", "14h30", "14ч30м", "1430", 1430.0],
    time(6): [0.25, timedelta(hours=6), "6 AM", datetime(1899, 12, 31, 6), "30.12.1899 6:00", 600.0],
    time(): ["12:00 AM", "0:00", 0.0, date(2019, 8, 4)],
    time(23, 59, 59): ["24:00", timedelta(days=1)],
    time(9, 50): ["0950 hrs", "09:50hrs", "9.50 Hrs."],
    time(1, 30, tzinfo=timezone(timedelta(hours=-5))): ["01:30:00-05:00"],
}
NUMBERS = {
    1234567.5: [
        "1,234,567.5",
        "1.234.567,5",
        "1 234 567,5",
        "1\xa0234\u202f567.5",
        "1'234'567.5",
        "1.2345675E6",
    ],
    23.07: ["23,07", "23.07", "+23,07", "$23.07", "23,07 ₽"],
    -0.125: ["-0,125", "−0.125", "-.125"],
}


def day_first(numbers):
    return "dmy"


def test_dates_as_people_write_them():
    for expected, cells in DATES.items():
        assert {cell: parse_date(cell, day_first) for cell in cells} == dict.fromkeys(cells, expected)


def test_times_as_people_write_them():
    for expected, cells in TIMES.items():
        assert {cell: parse_time(cell) for cell in cells} == dict.fromkeys(cells, expected)


def test_numbers_that_speak_for_themselves():
    for expected, cells in NUMBERS.items():
        assert {cell: parse_number(cell, pytest.fail) for cell in cells} == dict.fromkeys(cells, expected)


@pytest.mark.parametrize(
    "cell",
    [
        "2025-02-30",
        "31/02/2025",
        "13/13/2025",
        "5 March",
        "May 15",
        "05.03",
        "2025",
        12.0,
        2025.1,
        "soon",
        True,
    ],
)
def test_what_is_no_whole_date_is_refused(cell):
    with pytest.raises(Refused):
        parse_date(cell, day_first)


@pytest.mark.parametrize(
    "cell", ["25:00", "14:60", "13:00 pm", "14", 14.3, "0.25", "10:00-11:00", "noon-ish"]
)
def test_what_is_no_sure_time_is_refused(cell):
    with pytest.raises(Refused):
        parse_time(cell)


@pytest.mark.parametrize("cell", ["12 34", "1,2,3", "1.2.3", "12a", "nan", "inf", "1_000", "10-20", MARCH_5])
def test_what_is_no_number_is_refused(cell):
    with pytest.raises(Refused):
        parse_number(cell, pytest.fail)
