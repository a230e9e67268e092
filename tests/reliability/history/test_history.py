from datetime import date

import numpy as np
import pytest

from fleet.configuration import configure
from reliability.history import to_date, to_day
from reliability.history.loading import load_history


@pytest.fixture
def fleet(depot, write):
    configure(depot, {"as_of": "2025-12-01", "time_zone": "America/Toronto"}, "test", "command")
    write("equipment", {"code": "TM"}, {"code": "BRG", "parent": "TM"}, {"code": "DOOR"})
    write("vehicles", {"number": "1", "model": "Long"}, {"number": "2"})
    write(
        "fitments",
        {"model": "Long", "equipment": "TM", "quantity": 2},
        {"model": "Long", "equipment": "BRG", "quantity": 4},
    )
    return depot


def names(history, nodes):
    rows = history.nodes.take(nodes)
    return [
        f"{history.vehicles.number[v]}/{history.types[t].code}/{p}"
        for v, t, p in zip(rows.vehicle, rows.type, rows.position, strict=True)
    ]


def incident(day, **fields):
    return {"vehicle": "2", "equipment": "TM", "date": day, "kind": "failure", **fields}


def test_an_empty_depot_loads(depot):
    history = load_history(depot)
    assert len(history.nodes) == len(history.counted_incidents) == len(history.last_service) == 0


def test_nodes_follow_the_fitments(fleet):
    history = load_history(fleet)
    assert " ".join(names(history, slice(None))) == (
        "1/BRG/1 1/BRG/2 1/BRG/3 1/BRG/4 2/BRG/1 2/DOOR/1 1/TM/1 1/TM/2 2/TM/1"
    )


@pytest.mark.parametrize(
    ("service", "covered"),
    [
        ({}, "1/BRG/1 1/BRG/2 1/BRG/3 1/BRG/4 1/TM/1 1/TM/2"),
        ({"equipment": "TM", "position": 2}, "1/BRG/3 1/BRG/4 1/TM/2"),
        ({"equipment": "BRG"}, "1/BRG/1 1/BRG/2 1/BRG/3 1/BRG/4"),
        ({"equipment": "BRG", "position": 2}, "1/BRG/2"),
        ({"action": "repair", "note": "body panel"}, ""),
        ({"action": "adjustment"}, ""),
        ({"equipment": "TM", "position": 2, "action": "repair"}, "1/TM/2"),
        ({"equipment": "TM", "position": 2, "action": "replacement"}, "1/BRG/3 1/BRG/4 1/TM/2"),
    ],
)
def test_what_a_service_covers(fleet, write, service, covered):
    write("services", {"vehicle": "1", "date": "2025-03-01", **service})
    history = load_history(fleet)
    assert " ".join(names(history, ~np.isnan(history.last_service))) == covered


@pytest.mark.parametrize("moment", ["2025-11-01", "2025-11-01T23:59", "2025-03-09T02:30", "2025-11-02T01:30"])
def test_a_record_stays_on_its_local_day(fleet, write, moment):
    write("incidents", incident(moment))
    assert to_date(load_history(fleet).incidents.at[0]).isoformat() == moment[:10]


def test_records_from_the_pinned_day_on_are_ignored(fleet, write):
    write("incidents", incident("2025-01-10T12:00"), incident("2025-11-30T23:59"), incident("2025-12-01"))
    history = load_history(fleet)
    assert len(history.incidents) == 2
    assert (to_date(history.start), to_date(history.end)) == (date(2025, 1, 10), date(2025, 12, 1))


def test_todays_records_count_when_no_day_is_pinned(fleet, write):
    configure(fleet, {"as_of": ""}, "test", "command")
    write("incidents", incident(fleet.today))
    assert len(load_history(fleet).counted_incidents) == 1


def test_an_earlier_history_knows_nothing_later(fleet, write):
    write("incidents", incident("2025-01-10"), incident("2025-06-01"))
    write("vehicles", {"number": "2", "retired_on": "2025-07-01"})
    earlier = load_history(fleet).until(to_day(date(2025, 6, 1)))
    assert len(earlier.counted_incidents) == 1
    assert np.isinf(earlier.vehicles.retired).all()


def test_an_incidents_own_odometer_is_trusted_unless_it_is_wild(fleet, write):
    readings = [("2025-01-01", 100_000), ("2025-04-11", 120_000)]
    write("odometer", *({"vehicle": "2", "date": day, "odometer": km} for day, km in readings))
    rows = [incident("2025-02-20", odometer=km, note=str(km)) for km in (None, 113_000, 11_300)]
    write("incidents", *rows)
    assert load_history(fleet).counted_incidents.km.tolist() == [110_000, 113_000, 110_000]
