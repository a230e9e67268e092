"""Every version must open the backups of those before it. `sample_backup` adds the present one's."""

import json
from importlib.metadata import version

import pytest
from django.conf import global_settings

from depot.operation.recompute import recompute
from depot.workshop.models import WorkOrder
from fleet.models import Depot
from tests.depot.operation.contents import records_of, reports_of
from tests.depot.operation.sample_backup import FOLDER, PASSWORD


def assert_same(found, expected):
    """A later version may add fields."""
    for name, rows in expected.items():
        assert len(found[name]) == len(rows), name
        for now, then in zip(found[name], rows, strict=True):
            for key, value in then.items():
                assert now[key] == (pytest.approx(value) if isinstance(value, float) else value), (name, key)


def test_this_version_has_its_backup():
    assert (FOLDER / f"{version('depot-planner')}.zip").exists()


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize("backup", sorted(FOLDER.glob("*.zip")), ids=lambda path: path.stem)
def test_an_earlier_backup_gives_its_records_and_reports(command, settings, backup):
    settings.PASSWORD_HASHERS = global_settings.PASSWORD_HASHERS
    expected = json.loads(backup.with_suffix(".json").read_text())
    command("restore", backup)
    depot = Depot.objects.get()
    assert_same(records_of(depot), expected["records"])
    assert (depot.changes.count(), WorkOrder.objects.count()) == (
        expected["changes"],
        expected["work_orders"],
    )
    assert depot.memberships.get().user.check_password(PASSWORD)
    assert_same(reports_of(recompute(depot)), expected["reports"])
