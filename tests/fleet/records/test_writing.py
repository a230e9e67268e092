from datetime import date, time

import pytest
from django.db import IntegrityError, transaction

from fleet.configuration import configure
from fleet.errors import Refused
from fleet.models import Change, ChangeItem, Depot, Incident, Vehicle
from fleet.records import EQUIPMENT, INCIDENTS, KINDS, VEHICLES, Writer, changing, delete, read_rows, save

FAULT = {"vehicle": "0042", "equipment": "TM", "date": "2025-03-01", "time": "14:30", "kind": "fault"}


@pytest.fixture(autouse=True)
def catalogue(write):
    write("vehicles", {"number": "0042", "in_service_from": "2020-01-01"})
    write("equipment", {"code": "TM", "name": "Тяговый двигатель"})


def outcomes(depot, kind, *rows, **options):
    with changing(depot, "test", Change.Source.API) as batch:
        return Writer(batch, KINDS[kind], **options).write(rows)


def statuses(*args):
    return [outcome.status for outcome in outcomes(*args)]


def test_a_record_is_stored_once(depot):
    assert statuses(depot, "incidents", FAULT, FAULT) == ["added", "duplicate"]
    assert statuses(depot, "incidents", FAULT, FAULT | {"note": "another"}) == ["unchanged", "added"]
    assert statuses(depot, "incidents", FAULT | {"downtime_minutes": 5}) == ["updated"]
    assert Incident.objects.count() == 2


def test_an_id_decides_what_is_the_same_record(depot):
    assert statuses(depot, "incidents", FAULT | {"id": "a"}, FAULT | {"id": "b"}) == ["added", "added"]
    assert statuses(depot, "incidents", FAULT | {"id": "a", "date": "2025-04-01"}) == ["updated"]


def test_names_and_words_match_in_any_case_and_in_russian(depot):
    outcomes(depot, "incidents", FAULT | {"equipment": " тяговый ДВИГАТЕЛЬ ", "kind": "Отказ"})
    (row,) = read_rows(depot, INCIDENTS)
    assert (row["vehicle"], row["equipment"], row["kind"]) == ("0042", "TM", "failure")
    assert (row["date"], row["time"]) == (date(2025, 3, 1), time(14, 30))


@pytest.mark.parametrize(
    ("kind", "row", "field"),
    [
        *(("incidents", FAULT | {"vehicle": name}, "vehicle") for name in ("42", "0", "n/a", "")),
        *(("incidents", FAULT | {"date": day}, "date") for day in ("2025-02-30", "2019-01-01", "2199-01-01")),
        *(("incidents", FAULT | {"odometer": km}, "odometer") for km in ("-1", "nan", "inf", "ten", True)),
        ("incidents", FAULT | {"kind": "accident"}, "kind"),
        ("incidents", FAULT | {"position": 2}, "position"),
        ("incidents", FAULT | {"note": "a\0b"}, "note"),
        ("equipment", {"code": "X", "regulation_days": 0}, "regulation_days"),
        ("equipment", {"code": "X", "group": 5}, "group"),
        ("equipment", {"code": "TM", "parent": "TM"}, "parent"),
        ("vehicles", {"number": "0042", "retired_on": "2019-01-01"}, "retired_on"),
        ("services", {"vehicle": "0042", "date": "2025-03-01", "action": "replacement"}, "equipment"),
        ("parameters", {"code": "P", "equipment": "TM", "nominal": 5, "upper_limit": 4}, "upper_limit"),
    ],
)
def test_a_bad_row_is_refused_by_field_and_leaves_no_trace(depot, kind, row, field):
    revision = depot.revision
    (outcome,) = outcomes(depot, kind, row)
    assert (outcome.status, outcome.problem.field) == ("rejected", field)
    assert outcome.problem.reason
    assert Depot.objects.get().revision == revision


def test_a_refused_row_creates_nothing_that_it_names(depot):
    rows = FAULT | {"vehicle": "7", "position": 3}, FAULT | {"vehicle": "8"}
    outcomes(depot, "incidents", *rows, create_missing=["vehicles"])
    assert dict(Vehicle.objects.values_list("number", "from_log")) == {"0042": False, "8": True}


def test_a_part_may_be_listed_before_its_assembly(depot):
    assert statuses(depot, "equipment", {"code": "B", "parent": "A"}, {"code": "A"}) == ["added", "added"]


def test_a_change_raises_the_revision_and_records_before_and_after(depot):
    revision = depot.revision
    with changing(depot, "planner", Change.Source.FORM) as batch:
        save(batch, EQUIPMENT, {"code": "tm", "max_days": 30})
    item = ChangeItem.objects.latest("pk")
    assert (item.before["max_days"], item.after["max_days"], item.change.who) == (None, 30, "planner")
    assert Depot.objects.get().revision == item.change.revision == revision + 1


def test_a_failed_batch_stores_nothing(depot, write):
    with pytest.raises(Refused):
        write("incidents", FAULT, FAULT | {"kind": ""})
    assert not Incident.objects.exists()


def test_a_vehicle_with_records_cannot_be_deleted(depot, write):
    write("incidents", FAULT)
    with pytest.raises(Refused, match="refer"), changing(depot, "test", Change.Source.FORM) as batch:
        delete(batch, VEHICLES, Vehicle.objects.get().pk)


def test_another_depots_vehicles_are_unknown(depot):
    other = Depot.objects.create(code="other")
    assert statuses(other, "incidents", FAULT) == ["rejected"]


def test_the_database_backs_the_checks(depot, write):
    write("incidents", FAULT)
    twin = Incident.objects.get()
    twin.pk = None
    for breach in (twin.save, lambda: Incident.objects.update(kind="other")):
        with pytest.raises(IntegrityError), transaction.atomic():
            breach()


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("time_zone", "Mars/Olympus"),
        ("confidence", "1"),
        ("confidence", "nan"),
        ("as_of", "01/02/2025"),
        ("working_days", ""),
        ("horizon_days", "0"),
        ("policy", "best"),
        ("colour", "red"),
    ],
)
def test_a_bad_setting_is_refused_by_name_and_none_is_changed(depot, name, value):
    with pytest.raises(Refused) as refusal:
        configure(depot, {"name": "North", name: value}, "test", Change.Source.COMMAND)
    assert refusal.value.field == name
    assert Depot.objects.get().name == "Depot"


def test_configure_sets_shows_and_resets(command):
    assert "working_days=mon,wed\n" in command("configure", "working_days=Wed,mon", "bays=3")
    assert "bays=\n" in command("configure", "bays=")
