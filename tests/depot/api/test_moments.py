"""Every moment that can be stored can be read back, through every route, in every zone."""

from datetime import UTC, date, datetime, time, timedelta, timezone
from zoneinfo import ZoneInfo, available_timezones

import pytest
from django.db import transaction
from hypothesis import example, given, settings
from hypothesis import strategies as st

from depot.operation.recompute import recompute
from fleet.models import Depot, Incident

FAULT = {"vehicle": "102", "equipment": "TM", "kind": "fault"}
HALF_HOUR = timedelta(minutes=30)
FIRST, LAST = datetime(1900, 1, 1, tzinfo=UTC), datetime(2200, 1, 1, tzinfo=UTC)


def next_change_of_clocks(zone, after):
    def offset(moment):
        return moment.astimezone(zone).utcoffset()

    months = (after + timedelta(30 * n) for n in range(1200))
    later = next((moment for moment in months if moment < LAST and offset(moment) != offset(after)), after)
    while later - after > timedelta(seconds=1):
        middle = after + timedelta(seconds=(later - after).total_seconds() // 2)
        after, later = (middle, later) if offset(middle) == offset(after) else (after, middle)
    return later


@st.composite
def awkward_moments(draw):
    """A zone, and an instant at which its clocks change, or at an end of the calendar."""
    zone = draw(st.sampled_from(sorted(available_timezones())))
    start = datetime(draw(st.integers(1900, 2030)), draw(st.sampled_from([1, 7])), 1, tzinfo=UTC)
    return zone, draw(st.sampled_from([next_change_of_clocks(ZoneInfo(zone), start)] * 6 + [FIRST, LAST]))


def instant(row, zone):
    clock = time.fromisoformat(row["time"])
    return datetime.combine(date.fromisoformat(row["date"]), clock, clock.tzinfo or zone).astimezone(UTC)


@pytest.fixture
def in_zone(depot, catalogue):
    def in_zone(name):
        Depot.objects.update(time_zone=name, as_of=LAST.date())
        depot.refresh_from_db()
        return depot.zone

    return in_zone


@settings(max_examples=5)
@given(case=awkward_moments())
@example(case=("America/Toronto", datetime(2026, 11, 1, 6, tzinfo=UTC)))
@example(case=("America/Toronto", FIRST))
@example(case=("America/St_Johns", datetime(2006, 10, 29, 2, 31, tzinfo=UTC)))  # back across midnight
@example(case=("America/St_Johns", datetime(1934, 10, 29, 1, 30, 52, tzinfo=UTC)))  # an offset with seconds
@example(case=("Pacific/Apia", datetime(2011, 12, 30, 10, tzinfo=UTC)))  # a day is skipped
def test_what_is_stored_is_read_back_and_known_again(api, in_zone, command, client_as, tmp_path, case):
    with transaction.atomic():
        zone = in_zone(case[0])
        around = [case[1] + HALF_HOUR * step for step in (-1, 0, 1, 48)]
        sent = [FAULT | {"date": moment.isoformat()} for moment in around]
        results = api.post("incidents/?skip_bad=true", sent).json()["results"]
        stored = [moment for moment, result in zip(around, results, strict=True) if result["id"]]
        assert stored == around or case[1] == FIRST
        rows = api.all("incidents/")
        assert [instant(row, zone) for row in rows] == stored != []
        assert [entry["record"] for entry in api.all("changes/?kind=incidents")] == rows
        for row in rows:
            assert row in api.all(f"incidents/?date={row['date']}")
            assert api.send("PUT", f"incidents/{row['id']}/", row).json() == row
            assert api.send("PATCH", f"incidents/{row['id']}/", {"date": row["date"]}).json() == row
        assert api.post("incidents/", [row | {"id": None} for row in rows]).json()["unchanged"] == len(rows)
        for extension in ("csv", "xlsx", "json"):
            command("export", "incidents", "--output", file := tmp_path / f"log.{extension}")
            assert f"unchanged {len(rows)}," in command("import", "incidents", file)
        assert client_as("viewer").get("/records/incidents/").status_code == 200
        transaction.set_rollback(True)


def test_the_two_half_past_ones_of_toronto(api, in_zone, client_as, depot):
    in_zone("America/Toronto")
    first, second = (api.post("incidents/", FAULT | {"date": f"2026-11-01T0{h}:30:00Z"}) for h in (5, 6))
    assert [answer.json()["time"] for answer in (first, second)] == ["01:30:00", "01:30:00-05:00"]
    planner, pk = client_as("planner"), second.json()["pk"]
    assert "01:30-05:00" in planner.get("/records/incidents/").text
    form = planner.get(f"/records/incidents/{pk}/").context["form"]
    shown = {field.name: field.value() for field in form if field.value() is not None}
    assert planner.post(f"/records/incidents/{pk}/", shown | {"note": "Edited"}).status_code == 302
    assert Incident.objects.get(note="Edited").at == datetime(2026, 11, 1, 6, 30, tzinfo=UTC)
    assert recompute(depot).status == "published"


def test_a_moment_is_judged_by_the_depots_own_day(api, in_zone):
    in_zone("Pacific/Kiritimati")
    late = datetime(2200, 1, 2, 23, tzinfo=timezone(timedelta(hours=-12)))
    assert "future" in api.post("incidents/", FAULT | {"date": late.isoformat()}).json()["detail"]
