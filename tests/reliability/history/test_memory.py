import random
from dataclasses import asdict
from datetime import date, timedelta

import numpy as np
from django.db.models import F

from fleet.configuration import configure
from fleet.models import Incident
from fleet.records import INCIDENTS, VEHICLES, changing, delete, save
from reliability.history import loading
from reliability.history.loading import load_history

AS_OF = date(2025, 6, 1)


def incident(day, **more):
    return {"vehicle": "101", "equipment": "TM", "date": AS_OF + timedelta(day), "kind": "fault", **more}


def fleet(depot, write):
    configure(depot, {"as_of": AS_OF}, "test", "command")
    write("vehicles", {"number": "101"})
    write("equipment", {"code": "TM"})
    write("incidents", *(incident(-day) for day in range(1, 30)))


def assert_as_if_read_afresh(depot):
    remembered, fresh = load_history(depot, remember=True), load_history(depot)
    np.testing.assert_equal(asdict(remembered.incidents), asdict(fresh.incidents))


def test_any_sequence_of_writes_gives_what_a_fresh_read_gives(depot, write):
    fleet(depot, write)
    rng = random.Random(1)
    for step in range(60):
        with changing(depot, "test", "form") as batch:
            for action in rng.choices(["add", "edit", "delete", "vehicle"], [4, 4, 2, 1], k=2):
                pk = rng.choice(Incident.objects.order_by("pk")).pk
                row = incident(rng.randrange(-20, 5), note=f"{step} {rng.random()}")
                if action == "delete":
                    delete(batch, INCIDENTS, pk)
                elif action == "vehicle":
                    save(batch, VEHICLES, {"number": str(step)})
                else:
                    save(batch, INCIDENTS, row, pk if action == "edit" else None)
        if step % 10 == 0:
            configure(depot, {"as_of": AS_OF + timedelta(rng.randrange(-3, 3))}, "test", "command")
        assert_as_if_read_afresh(depot)


def test_only_the_new_rows_are_read(depot, write, monkeypatch):
    fleet(depot, write)
    load_history(depot, remember=True)
    write("incidents", incident(-40))
    read, sizes = loading._read, []
    monkeypatch.setattr(
        loading, "_read", lambda t, rows, columns: sizes.append(len(rows)) or read(t, rows, columns)
    )
    assert len(load_history(depot, remember=True).incidents) == 30
    assert sum(sizes) == 1


def test_the_same_revision_of_a_restored_depot_is_read_afresh(depot, write):
    fleet(depot, write)
    load_history(depot, remember=True)
    Incident.objects.update(kind="failure")
    depot.changes.update(at=F("at") - timedelta(days=1))
    assert_as_if_read_afresh(depot)
