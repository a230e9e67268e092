import pytest

from fleet.errors import Refused
from fleet.models import Change, ChangeItem, Depot, Incident, Vehicle
from fleet.records import INCIDENTS, KINDS, VEHICLES, changing, delete, read_rows, save, save_all
from fleet.records.undo import undo

FAULT = {"vehicle": "1", "equipment": "TM", "date": "2025-03-01T08:30", "kind": "fault"}


@pytest.fixture(autouse=True)
def catalogue(write):
    write("vehicles", {"number": "1", "model": "A"})
    write("equipment", {"code": "TM"})


def state(depot):
    return {name: [row | {"revision": 0} for row in read_rows(depot, kind)] for name, kind in KINDS.items()}


def last(depot):
    return depot.changes.latest("revision").pk


def remove(depot, kind, pk):
    with changing(depot, "test", "form") as batch:
        delete(batch, kind, pk)


def test_undo_takes_back_additions_updates_and_created_records(depot, write):
    write("incidents", FAULT | {"id": "a", "downtime_minutes": 5})
    before = state(depot)
    rows = [FAULT | {"vehicle": "2", "note": str(number)} for number in range(60)]
    rows.append(FAULT | {"id": "a", "equipment": "new", "date": "2025-04-01", "downtime_minutes": 9})
    with changing(depot, "test", "import") as batch:
        save_all(batch, INCIDENTS, rows, create_missing=["vehicles", "equipment"])
    undo(depot, batch.change.pk, "planner")
    assert state(depot) == before
    assert Incident.objects.get().revision == depot.revision
    deletions = ChangeItem.objects.filter(change_id=last(depot), after__isnull=True)
    assert deletions.filter(kind="incidents").count() == 60
    with pytest.raises(Refused, match="already"):
        undo(depot, batch.change.pk, "planner")


def test_undo_brings_a_deleted_record_back_and_its_addition_can_then_be_undone(depot, write):
    write("incidents", FAULT)
    addition, before = last(depot), state(depot)
    remove(depot, INCIDENTS, Incident.objects.get().pk)
    undo(depot, last(depot), "planner")
    assert state(depot) == before
    undo(depot, addition, "planner")
    assert not Incident.objects.exists()


def test_a_later_edit_must_be_undone_first(depot, write):
    write("incidents", FAULT)
    addition = last(depot)
    with changing(depot, "dispatcher", "form") as batch:
        save(batch, INCIDENTS, {"cause": "wear"}, Incident.objects.get().pk)
    with pytest.raises(Refused, match="dispatcher changed some of these records"):
        undo(depot, addition, "planner")
    undo(depot, batch.change.pk, "planner")
    undo(depot, addition, "planner")
    assert not Incident.objects.exists()


def test_records_that_others_refer_to_stay(depot, write):
    write("vehicles", {"number": "2"}, {"number": "3"})
    addition = last(depot)
    write("incidents", FAULT | {"vehicle": "3"})
    before = state(depot)
    with pytest.raises(Refused, match=r"Incidents: 1.*“3”"):
        undo(depot, addition, "planner")
    assert state(depot) == before


def test_a_fitment_that_later_entries_need_stays(depot, write):
    write("fitments", {"model": "A", "equipment": "TM", "quantity": 2})
    addition = last(depot)
    write("incidents", FAULT | {"position": 2})
    with pytest.raises(Refused, match="no longer carry"):
        undo(depot, addition, "planner")


def test_a_record_cannot_come_back_to_a_taken_place_or_a_deleted_vehicle(depot, write):
    write("incidents", FAULT)
    remove(depot, INCIDENTS, Incident.objects.get().pk)
    deletion = last(depot)
    write("incidents", FAULT)
    with pytest.raises(Refused, match="taken the place"):
        undo(depot, deletion, "planner")
    undo(depot, last(depot), "planner")
    remove(depot, VEHICLES, Vehicle.objects.get().pk)
    with pytest.raises(Refused, match="since been deleted"):
        undo(depot, deletion, "planner")


def test_a_part_and_its_assembly_go_together(depot, write):
    before = state(depot)
    write("equipment", {"code": "brush", "parent": "motor"}, {"code": "motor"})
    undo(depot, last(depot), "planner")
    assert state(depot) == before


def test_the_route_is_for_this_depots_planners(depot, write, client_as):
    write("incidents", FAULT)
    url = f"/changes/{last(depot)}/undo/"
    assert client_as("dispatcher").post(url).status_code == 403
    assert client_as("admin", Depot.objects.create(code="other")).post(url).status_code == 404
    assert client_as("planner").get(url).status_code == 405
    assert "has been undone" in client_as("planner").post(url, follow=True).text
    assert "Nothing was undone" in client_as("planner").post(url, follow=True).text
    assert Change.objects.filter(source="undo").count() == 1
