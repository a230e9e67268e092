"""Many rows at once take a faster path, which must end as one row at a time does."""

import random
from datetime import UTC, date, datetime, time

import pytest

from fleet.models import Depot
from fleet.records import INCIDENTS, KINDS, Writer, changing, read_rows, writer

VALUES = {
    "vehicle": ["1", " 1", 1, "2", "3", "0", None],
    "equipment": ["TM", "tm", "TM", "Motor", "other"],
    "date": ["2025-03-09", date(2025, 11, 2), datetime(2025, 11, 2, 6, 30, tzinfo=UTC), "2199-01-01", "x"],
    "time": [None, "", time(1, 30), "02:30", "late"],
    "kind": ["fault", "fault", "Отказ", "other"],
    "odometer": [1, 1.0, 2, "3", 4.5, True, -1, None],
    "id": [None, None, None, "a", "b"],
}


def written(code, kind, rows, write):
    depot = Depot.objects.create(code=code, time_zone="America/Toronto")
    write("equipment", {"code": "TM", "name": "Motor"}, to=depot)
    results = []
    for part in (rows[:100], rows[100:]):
        with changing(depot, "test", "import") as batch:
            outcomes = Writer(batch, kind, ["vehicles"]).write(part)
        results += [(o.status, o.problem and (o.problem.field, o.problem.reason)) for o in outcomes]
    return results, [row | {"pk": 0} for row in read_rows(depot, kind)]


@pytest.mark.parametrize("name", ["incidents", "odometer"])
def test_both_paths_agree(write, monkeypatch, name):
    chance = random.Random(1)
    rows = [{field: chance.choice(values) for field, values in VALUES.items()} for _ in range(400)]
    monkeypatch.setattr(writer, "CHUNK_ROWS", 60)
    in_bulk = written("bulk", KINDS[name], rows, write)
    monkeypatch.setattr(writer, "ITEMISED_ROWS", 400)
    assert in_bulk == written("single", KINDS[name], rows, write)
    assert {"added", "duplicate", "rejected"} <= {status for status, _problem in in_bulk[0]}


def test_a_repeat_in_a_later_chunk_is_told_its_record(depot, write, monkeypatch):
    write("vehicles", {"number": "1"})
    write("equipment", {"code": "TM"})
    monkeypatch.setattr(writer, "CHUNK_ROWS", 60)
    fault = {"vehicle": "1", "equipment": "TM", "date": "2025-01-01", "kind": "fault"}
    with changing(depot, "test", "api") as batch:
        incidents = Writer(batch, INCIDENTS)
        outcomes = incidents.write([fault | {"note": str(number % 60)} for number in range(61)])
        incidents.fill_ids(outcomes)
    assert (outcomes[-1].status, outcomes[-1].pk) == ("duplicate", outcomes[0].pk)
