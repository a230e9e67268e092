"""What each release stored must open whole, and what it offered must still be offered."""

import gzip
import json
import sqlite3
from collections import Counter
from contextlib import closing
from importlib.metadata import version
from pathlib import Path

import pytest
from django.apps import apps
from django.conf import global_settings
from django.db import connection

from depot.operation.backup.layout import tables_of
from depot.operation.recompute import recompute
from depot.workshop.models import WorkOrder
from fleet.configuration import current_settings
from fleet.installation import prepare_database
from fleet.models import Depot
from fleet.records.undo import undo
from tests.depot.releases import observing
from tests.depot.releases.surface import REQUIRES, newly_required, read_surface, surface

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/surface.txt"))
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)


def assert_holds(found, stored, where):
    """A later version may add keys, and nothing else."""
    if isinstance(stored, dict):
        for key, value in stored.items():
            assert_holds(found[key], value, f"{where}.{key}")
    elif isinstance(stored, list):
        assert len(found) == len(stored), where
        for index, value in enumerate(stored):
            assert_holds(found[index], value, f"{where}.{index}")
    else:
        assert found == (pytest.approx(stored, rel=1e-12) if isinstance(stored, float) else stored), where


@pytest.fixture(params=["database", "backup"])
def seen(request, release, transactional_db, command, tmp_path):
    """Opens the release's installation, and gives what the release itself showed of it."""
    if request.param == "backup":
        command("restore", release / "backup.zip")
    elif connection.vendor == "sqlite":
        (tmp_path / "stored").write_bytes(gzip.decompress((release / "depot.sqlite3.gz").read_bytes()))
        connection.ensure_connection()
        with closing(sqlite3.connect(tmp_path / "stored")) as stored:
            stored.backup(connection.connection)
        prepare_database()
    else:
        pytest.skip("A SQLite file reaches PostgreSQL through its backup")
    return json.loads(gzip.decompress((release / "seen.json.gz").read_bytes()))


def test_this_version_is_stored():
    assert version("depot-planner") in {folder.name for folder in RELEASES}


@each_release
def test_a_stored_installation_opens_whole_and_works(seen, client, settings):
    settings.PASSWORD_HASHERS = global_settings.PASSWORD_HASHERS
    depot = Depot.objects.get()
    _nothing_is_lost(depot, seen)
    client.post("/login/", {"username": "planner", "password": observing.PASSWORD})
    _pages_open(client, depot)
    _records_sent_again_are_recognised(seen)

    the_import, *corrections = seen["undoable"]
    undo(depot, the_import, "test")
    assert_holds(observing.records(), seen["without the import"], "without the import")
    recompute(depot)
    assert_holds(observing.figures(), seen["figures"], "figures")
    _pages_open(client, depot)
    for change in corrections:
        undo(depot, change, "test")
    assert_holds(observing.records(), seen["without the corrections"], "without the corrections")

    order = next(order for order in seen["orders"] if order["status"] == "released")
    closed = observing.call("post", f"visits/{order['id']}/close/", {}).json()
    assert [job["done"] for job in closed["jobs"]] == [job["action"] for job in order["jobs"]]


def _nothing_is_lost(depot, seen):
    counts = {label: table._base_manager.count() for label, table in tables_of(apps).items()}
    assert_holds(counts, seen["rows"], "rows")
    assert_holds(json.loads(json.dumps(current_settings(depot), default=str)), seen["settings"], "settings")
    assert_holds(observing.records(), seen["records"], "records")
    assert_holds(observing.orders(), seen["orders"], "orders")
    assert_holds(observing.open_repairs(), seen["open repairs"], "open repairs")
    assert_holds(observing.feed(), seen["feed"], "feed")
    again = observing.retry()
    assert (again["Idempotent-Replayed"], again.json()) == ("true", seen["retried"])


def _pages_open(client, depot):
    orders = dict(WorkOrder.objects.values_list("status", "pk")).values()
    changes = {str(change.counts): change.pk for change in depot.changes.all()}.values()
    pages = ["/", "/plan/", "/work-orders/", "/changes/", "/settings/", "/import/"]
    pages.append(f"/availability/systems/?scenario={depot.scenarios.get().pk}")
    for page in (*pages, *(f"/work-orders/{pk}/" for pk in orders), *(f"/changes/{pk}/" for pk in changes)):
        assert client.get(page).status_code == 200, page


def _records_sent_again_are_recognised(seen):
    """With no id of the server's, a record is found by its stored key alone."""
    for kind, rows in seen["records"].items():
        sent = [{k: v for k, v in row.items() if k != "id" or not v.startswith("~")} for row in rows]
        results = observing.call("post", f"{kind}/", sent).json()["results"]
        assert Counter(result["status"] for result in results) == {"unchanged": len(rows)}, kind


@each_release
def test_all_that_a_release_offered_is_still_offered(release):
    offered, released = surface(), read_surface(release / "surface.txt")
    assert released.keys() - offered.keys() == set()
    broken = {
        name: newly_required(name, offered, released) if name.endswith(REQUIRES) else members - offered[name]
        for name, members in released.items()
    }
    assert {name: members for name, members in broken.items() if members} == {}
