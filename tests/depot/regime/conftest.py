import json
from datetime import date, timedelta

import pytest

from fleet.configuration import configure
from fleet.models import Change

TODAY = date(2025, 10, 1)


def day(offset):
    return (TODAY + timedelta(offset)).isoformat()


@pytest.fixture
def settle(depot):
    return lambda **settings: configure(depot, settings, "test", Change.Source.COMMAND)


@pytest.fixture
def fleet(depot, write, settle):
    settle(as_of=TODAY)
    write("vehicles", {"number": "101"})
    write("equipment", {"code": "DR", "name": "Doors", "group": 2}, {"code": "TM", "group": 2})


@pytest.fixture
def done(write):
    """done("TO-1", -3) logs that package on vehicle 101 three days ago."""
    return lambda package, offset, **more: write(
        "services", {"vehicle": "101", "package": package, "date": day(offset), **more}
    )


@pytest.fixture
def report(command):
    def report(name):
        answer = json.loads(command("report", name, "--format", "json"))
        return answer["results"] if isinstance(answer, dict) else answer

    return report


@pytest.fixture
def due(report):
    return lambda package: next(row for row in report("due") if row["package"] == package)
