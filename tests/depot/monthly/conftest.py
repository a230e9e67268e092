import csv
import io
import json

import pytest

from fleet.configuration import configure
from fleet.models import Change


@pytest.fixture
def settle(depot):
    return lambda **settings: configure(depot, settings, "test", Change.Source.COMMAND)


@pytest.fixture
def monthly(command):
    """The report's rows by month."""
    return lambda: {row["month"]: row for row in json.loads(command("report", "monthly", "--format", "json"))}


@pytest.fixture
def viewer(client_as):
    return client_as("viewer")


@pytest.fixture
def behind(viewer):
    """behind("failures", "2025-03") is the export of the records behind that figure."""

    def behind(name, month):
        text = viewer.get(f"/month/{name}/", {"month": month, "format": "csv"}).getvalue().decode("utf-8-sig")
        return list(csv.DictReader(io.StringIO(text)))

    return behind
