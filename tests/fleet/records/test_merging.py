from datetime import date

import pytest
from django.apps import apps
from django.core.management.base import CommandError

from depot.workshop.models import Clearance, OrderJob, WorkOrder
from fleet.models import EquipmentType, Fitment, Incident, OdometerReading, Parameter, Service, Vehicle
from fleet.records import EQUIPMENT, changing, delete
from fleet.records.undo import undo

DAY = date(2025, 3, 3)
FILES = {
    "vehicles": "number,in_service_from\n101,2020-01-01\n1O1,2019-01-01\n",
    "equipment": "code,name,max_days,safety_related,parent\nDoor,,60,no,\n"
    "Doors,Saloon doors,30,yes,\nLeaf,,,,Doors\n",
    "parameters": "code,equipment,nominal\nF,Doors,100\n",
    "incidents": "vehicle,equipment,date,kind\n101,Door,2025-01-01,fault\n101,Doors,2025-01-01,fault\n"
    "1O1,Saloon doors,2025-02-01,failure\n1O1,Door,2025-01-01,fault\n",
    "services": "vehicle,equipment,date\n101,Door,2025-01-05\n1O1,Doors,2025-01-06\n",
    "odometer": "vehicle,date,odometer\n101,2025-01-01,500\n1O1,2025-01-01,500\n1O1,2025-02-01,900\n",
    "absences": "vehicle,from,until\n1O1,2024-01-01,2024-02-01\n",
}
MERGES = [("equipment", "Doors", "door"), ("vehicles", "1O1", "101")]


@pytest.fixture
def load_all(depot, command, tmp_path):
    def load_all():
        for kind, text in FILES.items():
            (tmp_path / "file.csv").write_text(text)
            command("import", kind, tmp_path / "file.csv", "--create-missing", "vehicles,equipment")

    load_all()
    return load_all


def order_for(depot, number, day=DAY):
    vehicle = Vehicle.objects.get(number=number)
    order = WorkOrder.objects.create(depot=depot, vehicle=vehicle, day=day, status="released", minutes=10)
    doors = EquipmentType.objects.get(code="Doors")
    OrderJob.objects.create(
        order=order, equipment=doors, position=1, group=2, action="inspection", minutes=10
    )
    return order


def everything():
    """All rows of the depot's tables, but for the change record and the revisions that it hands out."""
    tables = [t for app in ("fleet", "planning") for t in apps.get_app_config(app).get_models()]
    return {
        table.__name__: [row | {"revision": 0} for row in table.objects.order_by("pk").values()]
        for table in tables
        if not table.__name__.startswith("Change")
    }


def test_door_and_doors_become_one_type_with_both_histories(depot, load_all, command):
    order_for(depot, "101")
    assert "Incidents: changed 2" in command("merge", "equipment", "Doors", "Door")
    door = EquipmentType.objects.get(code__startswith="Door")
    assert (door.code, door.max_days, door.safety_related) == ("Door", 30, True)
    assert [
        table.objects.filter(equipment=door).count() for table in (Incident, Service, Parameter, OrderJob)
    ] == [4, 2, 1, 1]
    assert EquipmentType.objects.get(code="Leaf").parent == door


def test_a_vehicle_takes_the_others_records_and_years(depot, load_all, command):
    order_for(depot, "1O1")
    command("merge", "vehicles", "1o1", "101")
    assert Vehicle.objects.values_list("number", "in_service_from").get() == ("101", date(2019, 1, 1))
    assert (Incident.objects.count(), OdometerReading.objects.count()) == (4, 2)
    assert WorkOrder.objects.values_list("vehicle__number", "revision").get() == (
        "101",
        depot.changes.latest("revision").revision,
    )


@pytest.mark.parametrize("merge", MERGES)
def test_old_files_add_nothing_and_bring_no_name_back(load_all, command, merge):
    command("merge", *merge)
    before = {name: len(rows) for name, rows in everything().items()}
    load_all()
    assert {name: len(rows) for name, rows in everything().items()} == before


def test_undo_puts_every_row_back(depot, load_all, command):
    order_for(depot, "1O1")
    for vehicle in Vehicle.objects.all():
        at = "2025-03-03T05:00Z"
        Clearance.objects.create(
            depot=depot, vehicle=vehicle, day=DAY, covers=["a"], reason="r", who="w", at=at
        )
    before = everything()
    for merge in (*MERGES, ("equipment", "Door", "Leaf")):
        command("merge", *merge)
    assert EquipmentType.objects.values_list("code", "parent").get() == ("Leaf", None)
    for change in list(depot.changes.order_by("-revision")[:3]):
        undo(depot, change.pk, "test")
    assert everything() == before


def test_a_model_that_lists_both_keeps_the_larger_quantity(load_all, write, command):
    write(
        "fitments", {"model": "M", "equipment": "Door"}, {"model": "M", "equipment": "Doors", "quantity": 3}
    )
    command("merge", "equipment", "Doors", "Door")
    assert Fitment.objects.values_list("equipment__code", "quantity").get() == ("Door", 3)


def test_a_deleted_type_comes_back_with_its_former_names(depot, write, command):
    write("equipment", {"code": "A"}, {"code": "B"})
    command("merge", "equipment", "A", "B")
    with changing(depot, "test", "form") as batch:
        delete(batch, EQUIPMENT, EquipmentType.objects.get().pk)
    undo(depot, batch.change.pk, "test")
    write("equipment", {"code": "A"})
    assert EquipmentType.objects.get().code == "B"


def test_what_cannot_be_merged_is_refused_whole(depot, load_all, write, command):
    def refused(message, *merge):
        before = everything()
        with pytest.raises(CommandError, match=message):
            command("merge", *merge)
        assert everything() == before

    refused("Gate: No such equipment", "equipment", "Gate", "Door")
    refused("the same already", "equipment", "Saloon doors", "doors")
    write("vehicles", {"number": "102", "model": "M"}, {"number": "103", "model": "M"})
    write("fitments", {"model": "M", "equipment": "Leaf"})
    refused("102 would have records of", "vehicles", "101", "102")
    order_for(depot, "101"), order_for(depot, "1O1")
    refused("Close or cancel one first", "vehicles", "1O1", "101")


def test_the_page_merges_offers_undo_and_frees_a_name(load_all, client_as):
    planner, url = client_as("planner"), "/records/vehicles/merge/"
    assert url in planner.get("/records/vehicles/").text
    assert "No such vehicle" in planner.post(url, {"source": "9", "target": "101"}).text
    page = planner.post(url, {"source": "1O1", "target": "101"}, follow=True)
    assert page.context["can_undo"]
    assert "was merged" in planner.post("/records/vehicles/add/", {"number": "1O1"}).text
    planner.post(url, {"forget": planner.get(url).context["former"].get().pk})
    planner.post("/records/vehicles/add/", {"number": "1O1"})
    assert Vehicle.objects.count() == 2
