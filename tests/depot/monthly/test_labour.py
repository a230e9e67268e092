import pytest


@pytest.mark.parametrize(
    "services, minutes",
    [
        ([{}], 2 * (10 + 5) + 30),
        ([{"equipment": "DR"}], 2 * (10 + 5)),
        ([{"equipment": "DR", "position": 2}], 10 + 5),
        ([{"equipment": "TM", "action": "replacement"}], 240),
        ([{"equipment": "TM", "action": "replacement", "order": "7"}], None),
        ([{"equipment": "TM", "action": "repair"}], None),
        ([{"package": "A"}], 30),
        ([{"package": "B", "equipment": "DR"}, {"package": "B", "equipment": "TM"}], 100),
        ([{"package": "B", "equipment": "TM", "action": "replacement"}], 100 + 240),
    ],
)
def test_planned_hours_are_the_standard_times(write, settle, monthly, services, minutes):
    settle(records_from="2025-05-01", as_of="2025-06-01")
    write(
        "equipment",
        {"code": "DR", "inspection_minutes": 10},
        {"code": "SEAL", "parent": "DR", "inspection_minutes": 5},
        {"code": "TM", "inspection_minutes": 30, "replacement_minutes": 240},
    )
    write("models", {"name": "T"})
    write("fitments", {"model": "T", "equipment": "DR", "quantity": 2}, {"model": "T", "equipment": "TM"})
    write("vehicles", {"number": "1", "model": "T"})
    write(
        "packages",
        {"code": "A", "every_days": 30, "equipment": "TM"},
        {"code": "B", "every_days": 90, "minutes": 100},
    )
    entry = {"vehicle": "1", "date": "2025-05-05"}
    write("incidents", entry | {"equipment": "TM", "kind": "failure", "order": "7", "repair_minutes": 90})
    write("services", *(entry | service for service in services))
    may = monthly()["2025-05"]
    assert may["corrective_hours"] == 1.5
    assert may["planned_hours"] == (minutes and pytest.approx(minutes / 60, abs=1e-3))
