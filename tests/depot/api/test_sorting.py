import pytest
from django.utils import timezone

from fleet.models import EquipmentType, Incident


def failure(**fields):
    return {"vehicle": "102", "date": timezone.now().isoformat(), "kind": "failure"} | fields


@pytest.mark.parametrize(
    ("given", "stored"),
    [
        ({"note": "rear door jams"}, ("DOOR", True, "rear door jams")),
        ({"equipment": "rear door", "note": "smoke"}, ("DOOR", True, "rear door: smoke")),
        ({"equipment": None, "note": "smells odd"}, ("unsorted", False, "smells odd")),
        ({"equipment": "unsorted", "note": "door?"}, ("unsorted", False, "door?")),
        ({"equipment": "doors", "note": "traction motor"}, ("DOOR", False, "traction motor")),
    ],
)
def test_words_are_sorted_and_the_vehicle_is_held(catalogue, api_as, given, stored):
    record = api_as("dispatcher").post("incidents/", failure(**given)).json()
    assert (record["equipment"], record["equipment_guessed"], record["note"]) == stored
    assert record["under_repair"]


def test_a_note_alone_is_not_taken_for_the_one_type_without_a_name(catalogue, write, api):
    write("equipment", {"code": "X1"})
    assert api.post("incidents/", failure(note="smells odd")).json()["equipment"] == "unsorted"


@pytest.mark.parametrize("equipment", ["DOOR2", "MOTOR", "Flux capacitor", "nope", 7, ["door"], None])
def test_unknown_equipment_is_still_refused(catalogue, api, equipment):
    response = api.post("incidents/?skip_bad=true", [failure(equipment=equipment), 5])
    assert response.json()["rejected"][0]["field"] == "equipment"
    assert (Incident.objects.count(), EquipmentType.objects.count()) == (0, 2)


@pytest.mark.parametrize("given", [{"note": "door"}, {"equipment": "rear door"}, {"note": "door", "id": 7}])
def test_a_retry_after_a_correction_adds_nothing(catalogue, api, given):
    item = failure(**given)
    record = api.post("incidents/", item).json()
    api.send("PUT", f"incidents/{record['id']}/", record | {"equipment": "TM"})
    assert api.post("incidents/", item).status_code == 200
    assert Incident.objects.values_list("equipment__code", "equipment_guessed").get() == ("TM", False)
