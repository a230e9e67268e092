import csv

from fleet.models import Depot
from fleet.records import KINDS

ENTRY = {"vehicle": "0451", "date": "2025-11-02", "time": "01:30"}
RECORDS = {
    "models": {"name": "Т-12", "type": "tram", "load_tonnes": 8.5},
    "vehicles": {"number": "0451", "model": "т-12", "in_service_from": "2020-01-31"},
    "equipment": {"code": "TM", "name": " Traction motor ", "group": 2, "regulation_days": 7},
    "fitments": {"model": "Т-12", "equipment": "TM", "quantity": 2},
    "parameters": {"code": "INS", "equipment": "TM", "nominal": 10, "lower_limit": 1.5},
    "packages": {"code": "ТО-1", "every_days": 7, "equipment": "traction motor", "mandatory": False},
    "shifts": {"code": "Ночь", "starts": "16:00", "ends": "24:00", "days": "Пн-Пт", "vehicles_needed": 1},
    "crews": {"shift": "ночь", "trade": "Слесарь", "people": 2},
    "incidents": ENTRY
    | {"equipment": "tm", "kind": "отказ", "position": 2, "id": "7", "note": "=1+1\r\n<b>"},
    "services": ENTRY
    | {"equipment": "TM", "action": "replacement", "position": 1, "serial": "007", "package": "то-1"},
    "odometer": ENTRY | {"odometer": 154754.5, "new_meter": True, "hours": 9000.5},
    "readings": ENTRY | {"parameter": "INS", "position": 1, "value": -0.25, "confirmed": True},
    "holds": ENTRY | {"reason": "Accident", "ended": "09:15"},
    "absences": {"vehicle": "0451", "from": "2025-11-03", "until": "2025-11-20", "reason": "Loan"},
    "alert_rules": {"code": "1208:3", "equipment": "TM", "verdict": "check", "lead_days": 2},
    "alerts": ENTRY | {"code": "1208:3", "equipment": "TM", "ended": "23:50", "text": "Low pressure"},
}


def state(depot):
    """Every stored column, with references by name. A log's `key` hashes primary keys, so it is left out."""
    result = {}
    for name, kind in KINDS.items():
        record = kind.records(depot).get()
        columns = {field.name for field in kind.model._meta.fields} - {"id", "depot", "key"}
        columns -= {"added_revision"} if kind.streamed else set()
        result[name] = {column: str(getattr(record, column)) for column in columns}
    return result


def test_form_file_and_api_leave_the_same_state(client_as, api_as, command, tmp_path):
    by_form, by_file, by_api = (
        Depot.objects.create(code=code, time_zone="America/Toronto") for code in "abc"
    )
    browser, api = client_as("planner", by_form), api_as("planner", by_api)
    for kind, row in RECORDS.items():
        assert browser.post(f"/records/{kind}/add/", row).status_code == 302
        with (tmp_path / "rows.csv").open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows([row.keys(), row.values()])
        command("import", kind, tmp_path / "rows.csv", "--depot", by_file.code)
        assert api.post(f"{kind}/", row).status_code == 201
    assert state(by_form) == state(by_file) == state(by_api)
    # What came in by one door is recognised at another.
    for depot in (by_form, by_file):
        other_door = api_as("planner", depot)
        assert {other_door.post(f"{kind}/", [row]).json()["unchanged"] for kind, row in RECORDS.items()} == {
            1
        }
