from datetime import time

import pytest

from fleet.errors import Refused
from fleet.models import Change, Crew, EquipmentType, Package, Shift
from fleet.records.undo import undo

DAY = {"code": "day", "starts": "06:00", "ends": "18:00"}
NIGHT = {"code": "night", "starts": "18:00", "ends": "06:00"}


@pytest.mark.parametrize(
    ("typed", "stored"),
    [
        ("Tue; MON", "mon;tue"),
        ("Monday to Wednesday, Sat.", "mon;tue;wed;sat"),
        ("сб – пн", "mon;sat;sun"),
        ("weekdays", "mon;tue;wed;thu;fri"),
        ("all", ""),
    ],
)
def test_days_are_read_as_people_write_them(write, typed, stored):
    write("shifts", DAY | {"days": typed})
    assert Shift.objects.get().days == stored


@pytest.mark.parametrize(
    ("row", "words"),
    [
        (DAY | {"days": "1-5"}, "like mon;tue"),
        (DAY | {"days": ";"}, "like mon;tue"),
        (DAY | {"starts": "06:00+03:00"}, "no offset"),
        (DAY | {"vehicles_needed": 2}, "than the fleet has: 1"),
        # Sunday's night runs into Monday.
        (DAY | {"starts": "05:59", "days": "mon"}, "Overlaps the shift “night” .18:00–06:00"),
    ],
)
def test_a_bad_shift_is_explained(write, row, words):
    write("vehicles", {"number": "1"})
    write("shifts", NIGHT | {"days": "sun"})
    with pytest.raises(Refused, match=words):
        write("shifts", row)


def test_one_load_may_move_the_border_between_two_shifts_and_be_undone(depot, write):
    write("shifts", DAY, NIGHT)
    write("shifts", DAY | {"starts": "08:00", "ends": "20:00"}, NIGHT | {"starts": "20:00", "ends": "08:00"})
    assert Shift.objects.get(code="day").ends == time(20)
    with pytest.raises(Refused, match="Overlaps the shift “night”"):
        write("shifts", DAY, NIGHT | {"starts": "20:00", "ends": "08:00"})
    undo(depot, Change.objects.latest("pk").pk, "test")
    assert Shift.objects.get(code="day").ends == time(18)


def test_a_trade_has_one_spelling(write):
    write("shifts", DAY)
    write("equipment", {"code": "TM", "trade": "Electrician"}, {"code": "PU", "trade": "ELECTRICIAN"})
    write("crews", {"shift": "DAY", "trade": "electrician", "people": 2})
    write("packages", {"code": "A", "every_days": 7, "trade": "electrician"})
    assert {r.trade for table in (EquipmentType, Crew, Package) for r in table.objects.all()} == {
        "Electrician"
    }


def test_midnight_is_shown(write, client_as):
    write("shifts", DAY | {"ends": "24:00"})
    planner = client_as("planner")
    assert "00:00" in planner.get("/records/shifts/").text
    assert 'value="00:00"' in planner.get(f"/records/shifts/{Shift.objects.get().pk}/").text
