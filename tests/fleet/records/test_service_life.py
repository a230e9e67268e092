"""A vehicle's dates hold its records, and a number can pass to another vehicle."""

from datetime import date

import pytest
from django.core.management import CommandError

from depot.accounts.tokens import issue_token
from fleet.errors import Refused
from fleet.models import Incident, OdometerReading, Vehicle
from fleet.records.undo import undo

OLD = {"number": "101", "in_service_from": "2010-01-01", "retired_on": "2024-06-30"}
NEW = {"number": "101", "in_service_from": "2025-01-01", "retired_on": None}
FORMER = "101 (2024-06-30)"


def failures(*days):
    return [{"vehicle": "101", "equipment": "DR", "date": day, "kind": "failure"} for day in days]


def owners(model=Incident):
    return list(model.objects.order_by("at").values_list("vehicle__number", flat=True))


def fleet():
    return list(Vehicle.objects.order_by("number").values_list("number", "in_service_from", "retired_on"))


TWO = [("101", date(2025, 1, 1), None), (FORMER, date(2010, 1, 1), date(2024, 6, 30))]


@pytest.fixture
def load(command, tmp_path):
    def load(kind, *rows):
        lines = [rows[0].keys(), *(row.values() for row in rows)]
        (tmp_path / "rows.csv").write_text("\n".join(",".join(cell or "" for cell in line) for line in lines))
        return command("import", kind, tmp_path / "rows.csv") + command.notes

    return load


@pytest.fixture
def scrapped(write):
    write("equipment", {"code": "DR"})
    write("vehicles", OLD)
    write("incidents", *failures("2023-03-01", "2024-02-01"))


def undo_last(depot):
    undo(depot, depot.changes.latest("revision").pk, "test")


@pytest.mark.parametrize("row", [NEW, {"number": "101", "in_service_from": "2025-01-01"}])
def test_a_new_vehicle_under_a_scrapped_ones_number_is_another_vehicle(scrapped, load, row):
    assert "passed to a new vehicle" in load("vehicles", row)
    assert (fleet(), owners()) == (TWO, [FORMER] * 2)


@pytest.mark.parametrize("repeats", [1, 30])
def test_later_files_reach_the_right_vehicle(scrapped, load, repeats):
    load("vehicles", NEW)
    load("incidents", *failures("2023-03-01", "2024-02-01", "2024-06-30", "2025-03-01") * repeats)
    assert owners() == [FORMER] * 3 + ["101"]
    load("vehicles", OLD)
    assert fleet() == TWO


@pytest.mark.parametrize("rows", [(OLD, NEW), (NEW, OLD)])
@pytest.mark.parametrize("logged", [(), ("2023-03-01",), ("2023-03-01", "2025-03-01")])
def test_a_list_with_both_vehicles_parts_their_records(depot, write, load, rows, logged):
    write("equipment", {"code": "DR"})
    if logged:
        write("vehicles", {"number": "101"})
        write("incidents", *failures(*logged))
    before = fleet(), owners()
    load("vehicles", *rows)
    assert (fleet(), owners()) == (TWO, [FORMER, "101"][: len(logged)])
    assert "unchanged 2" in load("vehicles", *rows)
    undo_last(depot)
    assert (fleet(), owners()) == before


def test_readings_that_came_before_the_new_vehicle_go_to_it_and_back(depot, scrapped, write, client_as):
    write("odometer", *({"vehicle": "101", "date": d, "odometer": 40} for d in ("2024-06-01", "2025-01-05")))
    reply = client_as("planner").post("/records/vehicles/add/", NEW | {"retired_on": ""}, follow=True)
    assert "passed to a new vehicle" in reply.text
    assert owners(OdometerReading) == [FORMER, "101"]
    undo_last(depot)
    assert (len(fleet()), owners(OdometerReading)) == (1, ["101"] * 2)


def test_a_refused_newcomer_leaves_the_old_vehicle_its_number(scrapped, write):
    with pytest.raises(Refused, match="Longer than"):
        write("vehicles", NEW | {"model": "x" * 200})
    assert [number for number, *_dates in fleet()] == ["101"]


@pytest.mark.parametrize(
    ("change", "told"),
    [
        ({"in_service_from": "2023-06-01"}, "earlier records: 1, from 2023-03-01"),
        ({"retired_on": "2022-12-31"}, "later records: 2, from 2023-03-01 to 2024-02-01"),
    ],
)
def test_no_door_lets_an_edit_shut_out_a_vehicles_records(scrapped, load, client_as, command, change, told):
    before, vehicle, planner = fleet(), Vehicle.objects.get(), client_as("planner")
    with pytest.raises(CommandError) as refusal:
        load("vehicles", OLD | change)
    assert told in f"{refusal.value} {command.output} {command.notes}"
    form = OLD | change | {"revision": vehicle.revision}
    assert told in planner.post(f"/records/vehicles/{vehicle.pk}/", form).text
    token = {"Authorization": f"Bearer {issue_token(vehicle.depot, 'sync', 'planner', 'test')}"}
    assert told in planner.patch("/api/v1/vehicles/101/", change, "application/json", headers=token).text
    assert fleet() == before


def test_an_undo_cannot_shut_out_later_records(depot, scrapped, write):
    write("vehicles", OLD | {"retired_on": None})
    reinstated = depot.changes.latest("revision")
    write("incidents", *failures("2025-03-01"))
    with pytest.raises(Refused, match="later records: 1"):
        undo(depot, reinstated.pk, "test")


def test_a_check_on_delivery_does_not_bar_the_date_of_entry(write):
    write("vehicles", {"number": "101"})
    write("services", {"vehicle": "101", "date": "2024-12-20"})
    with pytest.raises(Refused, match="earlier records"):
        write("vehicles", NEW | {"in_service_from": "2025-06-01"})
    write("vehicles", NEW)
    assert fleet() == TWO[:1]
