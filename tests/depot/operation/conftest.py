import shutil

import pytest

from tests.depot.operation.processes import Postgres


@pytest.fixture(scope="session")
def postgres():
    server = Postgres()
    try:
        yield server.start()
    finally:
        server.stop()
        shutil.rmtree(server.folder)


@pytest.fixture
def small_fleet(write):
    write("vehicles", {"number": "101"})
    write("equipment", {"code": "TM"}, {"code": "DOOR"})
    write("incidents", {"vehicle": "101", "equipment": "TM", "date": "2025-03-01", "kind": "fault"})


@pytest.fixture
def broken_planner(monkeypatch):
    """Every run fails until `undo()` is called."""

    def plan(*given):
        raise ZeroDivisionError("no <b>plan</b> today")

    monkeypatch.setattr("depot.operation.recompute.plan_sections", plan)
    return monkeypatch
