import pytest

from fleet.models import Change, Depot, Incident, Reading, Vehicle
from fleet.records import KINDS

pytestmark = pytest.mark.usefixtures("catalogue")

FAULT = {"vehicle": "0101", "equipment": "TM", "date": "2025-03-01", "time": "08:15", "kind": "fault"}
ONE_OF_EACH = {
    "models": {"name": "T-5/M", "type": "tram"},
    "vehicles": {"number": "007", "model": "T-5/M", "in_service_from": "2020-01-31"},
    "equipment": {"code": "BR", "name": "Щётки", "parent": "TM", "group": 2},
    "fitments": {"model": "T-5/M", "equipment": "TM", "quantity": 2},
    "parameters": {"code": "I", "equipment": "TM", "nominal": 200.0, "upper_limit": 260.5},
    "packages": {"code": "TO-1", "model": "T-5/M", "every_km": 3000.0, "equipment": "TM;BR"},
    "shifts": {"code": "night", "starts": "00:00:00", "ends": "06:00:00", "days": "mon;tue", "bays": 0},
    "crews": {"shift": "night", "trade": "electrician", "people": 2.0},
    "incidents": {"vehicle": "007", "equipment": "BR", "date": "2025-03-01", "kind": "fault", "note": "=1+1"},
    "services": {"vehicle": "007", "date": "2025-03-02", "time": "10:00:00"},
    "odometer": {"vehicle": "007", "date": "2025-03-02", "odometer": 1500.0},
    "readings": {"vehicle": "007", "parameter": "I", "date": "2025-03-02", "position": 2, "value": 210.0},
    "holds": {"vehicle": "007", "date": "2025-03-02", "reason": "Accident"},
    "absences": {"vehicle": "007", "from": "2025-04-01", "until": "2025-04-30", "reason": "Overhaul"},
    "alerts": {"vehicle": "007", "code": "1208:3", "date": "2025-03-02", "time": "10:00:00"},
    "alert_rules": {"code": "1208:3", "verdict": "noise"},
}


def readings(count, **extra):
    day = {"vehicle": "102", "parameter": "R", "date": "2025-03-01"}
    return [day | {"time": f"{n // 60:02}:{n % 60:02}", "value": n} | extra for n in range(count)]


def test_every_kind_is_created_read_sent_back_and_deleted(api):
    assert list(ONE_OF_EACH) == list(KINDS)
    locations = []
    for kind, row in ONE_OF_EACH.items():
        created = api.post(f"{kind}/", row)
        record = created.json()
        assert created.status_code == 201
        assert record | row == record
        assert api.get(created["Location"]) == api.get(f"{kind}/{record['id']}/") == record
        assert record in api.all(f"{kind}/")
        for again in (
            api.post(f"{kind}/", row),
            api.post(f"{kind}/", record),
            api.send("PUT", created["Location"], record),
        ):
            assert (again.status_code, again.json()) == (200, record)
        locations.append(created["Location"])
    for location in reversed(locations):
        assert api.send("DELETE", location).status_code == 204
        assert api.send("GET", location).status_code == 404


def test_the_same_id_is_the_same_record(api):
    assert api.post("incidents/", FAULT | {"id": "cr/1"}).status_code == 201
    assert api.post("incidents/", FAULT | {"id": "cr/1"}).status_code == 200
    corrected = api.post("incidents/", FAULT | {"id": "cr/1", "vehicle": 102})
    assert (corrected.status_code, corrected.json()["vehicle"]) == (200, "102")
    assert api.get("incidents/cr/1/") == corrected.json()
    assert Incident.objects.count() == 1
    assert list(Change.objects.filter(source="api").values_list("who", flat=True)) == ["planner system"] * 2


def test_an_id_from_the_server_edits_that_record_and_no_other(api):
    first, second = (api.post("incidents/", FAULT | {"note": note}).json() for note in "ab")
    assert api.post("incidents/", first | {"note": "c"}).json()["pk"] == first["pk"]
    assert api.post("incidents/", first | {"id": "~999999"}).json()["errors"][0]["field"] == "id"
    assert api.send("PUT", f"incidents/{first['id']}/", second).status_code == 400
    assert sorted(Incident.objects.values_list("note", "external_id")) == [("b", ""), ("c", "")]


def test_an_id_of_another_depot_or_installation_is_not_taken_for_ours(api, api_as, write):
    ours = api.post("incidents/", FAULT).json()
    assert api_as("planner", Depot.objects.create(code="north")).post("incidents/", ours).status_code == 400
    write("incidents", FAULT | {"id": ours["id"], "note": "from a file"})
    edited = api.post("incidents/", {"id": ours["id"], "cause": "wear"}).json()
    assert (edited["note"], api.get(f"incidents/{ours['id']}/")) == ("from a file", edited)


def test_patch_keeps_what_it_leaves_out_and_put_clears_it(api):
    api.post("incidents/", FAULT | {"id": "7", "note": "sparks", "cause": "wear"})
    patched = api.send("PATCH", "incidents/7/", {"downtime_minutes": 30, "cause": None}).json()
    assert (patched["downtime_minutes"], patched["note"], patched["cause"]) == (30, "sparks", None)
    put = api.send("PUT", "incidents/7/", FAULT).json()
    assert (put["id"], put["downtime_minutes"], put["note"], put["time"]) == ("7", None, None, "08:15:00")
    assert api.send("PUT", "incidents/7/", {"note": "x"}).status_code == 400


def test_the_catalogue_answers_to_its_own_names(api):
    assert (
        api.send("PATCH", "vehicles/0101/", {"retired_on": "2025-06-01"}).json()["retired_on"] == "2025-06-01"
    )
    assert api.get("equipment/tm/")["name"] == "Traction motor"
    assert api.send("GET", "vehicles/101/").status_code == 404


def test_a_record_that_others_need_is_not_deleted(api):
    api.post("incidents/", FAULT)
    assert api.send("DELETE", "vehicles/0101/").status_code == 409
    assert Vehicle.objects.count() == 2


def test_a_batch_tells_each_item_its_id(api):
    items = readings(80)
    items[5]["id"] = "mine"
    first = api.post("readings/", [*items, items[0]])
    assert (first.status_code, first.json()["added"], first.json()["duplicates"]) == (201, 80, 1)
    ids = [result["id"] for result in first.json()["results"]]
    assert ids == [*(record["id"] for record in api.all("readings/")), ids[0]]
    assert ids[5] == "mine"
    retry = api.post("readings/", items)
    assert (retry.status_code, retry.json()["unchanged"], Reading.objects.count()) == (200, 80, 80)


def test_a_bad_item_is_named_and_nothing_is_stored_unless_asked(api):
    items = [FAULT, FAULT | {"vehicle": "999"}, 5, FAULT | {"downtime": 3}, FAULT | {"date": "2025-02-30"}]
    refused = api.post("incidents/", items)
    named = [(error["index"], error["field"], error["value"]) for error in refused.json()["errors"]]
    assert refused.status_code == 400
    assert named == [(1, "vehicle", "999"), (2, None, None), (3, "downtime", None), (4, "date", "2025-02-30")]
    assert not Incident.objects.exists()
    stored = api.post("incidents/?skip_bad=true", items).json()
    assert stored["rejected"] == refused.json()["errors"]
    assert [result["status"] for result in stored["results"]] == ["added", *["rejected"] * 4]
    assert Incident.objects.count() == 1


def test_only_a_planner_creates_what_a_record_names(api, api_as):
    path, row = "incidents/?create_missing=vehicles", FAULT | {"vehicle": "555"}
    assert api_as("dispatcher").post(path, row).status_code == 403
    assert api.post(path, row).status_code == 201
    assert api.get("vehicles/555/")["number"] == "555"


def test_filters_take_days_in_the_depots_zone(api, depot):
    Depot.objects.update(time_zone="America/Toronto")
    moments = {"late": "2025-03-02T03:30:00Z", "early": "2025-02-28T23:00", "next": "2025-03-02T00:00"}
    api.post("incidents/", [FAULT | {"id": id, "date": at, "time": None} for id, at in moments.items()])
    revision = api.post("incidents/", FAULT | {"id": "door", "equipment": "doors", "kind": "failure"}).json()[
        "revision"
    ]

    def ids(query):
        return [record["id"] for record in api.all(f"incidents/?page_size=1&{query}")]

    assert ids("") == ["early", "door", "late", "next"]
    assert ids("date=2025-03-01") == ["door", "late"]
    assert ids("date_from=2025-03-01&order=-date") == ["next", "late", "door"]
    assert ids("date_to=2025-02-28") == ["early"]
    assert ids("equipment=Doors") == ids("kind=failure") == ids("id=door") == ["door"]
    assert ids(f"changed_since={revision - 1}") == ["door"]
    assert ids("vehicle=102") == ids("vehicle=none-such") == ids("id=none-such") == []


def test_a_list_takes_the_same_queries_at_any_length(api, django_assert_max_num_queries):
    api.post("readings/", readings(120))
    with django_assert_max_num_queries(3):
        page = api.get("readings/")
    assert (page["count"], len(page["results"]), page["previous"]) == (120, 100, None)
    assert api.send("GET", "readings/?page=3").status_code == 404
