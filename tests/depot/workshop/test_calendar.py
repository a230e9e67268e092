"""The calendar against the grammar of RFC 5545, which the icalendar package does not enforce."""

import re

import pytest
from icalendar import Calendar

from depot.operation.recompute import recompute

CONTENT_LINE = re.compile(r"[A-Z-]+(;[A-Z-]+=[A-Z-]+)*:[^\x00-\x08\x0a-\x1f\x7f]*")
AWKWARD = "North\r\nEND:VCALENDAR\r\x07; depot, \\ " + "ж" * 50


def valid_calendar(client):
    content = client.get("/plan/plan.ics").content
    assert content.endswith(b"\r\n")
    assert all(len(line) <= 75 for line in content.split(b"\r\n"))
    lines = content.replace(b"\r\n ", b"").decode().split("\r\n")[:-1]
    assert all(CONTENT_LINE.fullmatch(line) for line in lines)
    assert lines.count("END:VCALENDAR") == 1
    calendar = Calendar.from_ical(content)
    assert calendar.subcomponents
    return calendar, lines


@pytest.mark.parametrize("where", ["depot", "equipment"])
def test_names_stay_text(yard, client_as, where):
    if where == "depot":
        yard.set(name=AWKWARD)
    else:
        yard.write("equipment", {"code": "BR", "name": AWKWARD})
        yard.recompute()
    _calendar, lines = valid_calendar(client_as("viewer"))
    assert any(r"North END:VCALENDAR \; depot\, \\ жж" in line for line in lines)


def test_a_repair_order_is_an_event_of_its_own(yard, client_as):
    fault = {"vehicle": "101", "equipment": "DR", "kind": "fault", "date": yard.day(0), "under_repair": True}
    yard.write("incidents", fault)
    events = valid_calendar(client_as("viewer"))[0].walk("VEVENT")
    assert [event["DESCRIPTION"] for event in events].count("Door drive: repair") == 1
    assert len({event["UID"] for event in events}) == len(events)


def test_an_empty_plan_has_a_component_and_no_event(depot, client_as):
    recompute(depot)
    calendar, lines = valid_calendar(client_as("viewer"))
    assert calendar.walk("VEVENT") == []
    assert {"TZID:UTC", "DTSTART:19700101T000000", "TZOFFSETFROM:+0000", "TZOFFSETTO:+0000"} <= set(lines)
