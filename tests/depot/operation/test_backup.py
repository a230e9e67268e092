import io
import json
import random
import sys
from concurrent.futures import ThreadPoolExecutor
from zipfile import ZipFile

import pytest
from django.apps import apps
from django.core.management.base import CommandError
from django.db import connection, connections
from django.db.migrations.recorder import MigrationRecorder

from depot.operation.backup import holds_data, writing
from depot.operation.backup.archive import Archive
from depot.operation.backup.layout import tables_of
from depot.operation.recompute import recompute
from fleet.errors import Refused
from fleet.models import Incident, Vehicle
from fleet.records import INCIDENTS, changing, delete
from tests.depot.operation.contents import contents
from tests.depot.operation.processes import environment, run
from tests.depot.operation.sample_backup import fill

committing = pytest.mark.django_db(transaction=True)
INCIDENT = {"vehicle": "101", "equipment": "TM", "date": "2025-04-01", "kind": "failure"}


@pytest.fixture
def backup(small_fleet, command, tmp_path):
    command("backup", tmp_path / "backup.zip")
    return tmp_path / "backup.zip"


def every_row():
    return {
        label: list(table._base_manager.order_by("pk").values()) for label, table in tables_of(apps).items()
    }


def but_for_rounding(value):
    """The last bit of a fit or a matrix product can differ between two processes."""
    if isinstance(value, dict):
        return {key: but_for_rounding(item) for key, item in value.items()}
    if isinstance(value, list):
        return [but_for_rounding(item) for item in value]
    return pytest.approx(value, rel=1e-9) if isinstance(value, float) else value


def members(path):
    with ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def rewrite(path, edit):
    """`edit(manifest, members)` changes the contents, under correct checksums."""
    files = members(path)
    manifest = json.loads(files["manifest.json"])
    edit(manifest, files)
    with ZipFile(path, "w") as archive:
        for name, data in (files | {"manifest.json": json.dumps(manifest)}).items():
            archive.writestr(name, data)


@committing
@pytest.mark.services
def test_to_the_other_database_and_back(depot, command, postgres, tmp_path):
    other = environment(DEPOT_HOME=tmp_path / "other", DJANGO_SETTINGS_MODULE="depot.settings")
    if connection.vendor == "sqlite":
        postgres.create_database("moved")
        other |= {"DATABASE_URL": postgres.url("moved"), "PGPASSWORD": postgres.password}
    fill(depot)
    rows = every_row()
    command("backup", tmp_path / "there.zip")
    original = contents()

    run("depot", "restore", "-", env=other, input=(tmp_path / "there.zip").read_bytes())
    (tmp_path / "back.zip").write_bytes(run("depot", "backup", "-", env=other).stdout)
    moved = json.loads(run(sys.executable, "-m", "tests.depot.operation.contents", env=other).stdout)
    assert moved["records"] == original["records"]
    assert moved["stored reports"] == but_for_rounding(original["stored reports"])
    assert moved["recomputed reports"] == but_for_rounding(original["recomputed reports"])
    command("restore", tmp_path / "back.zip", "--replace")
    assert every_row() == rows


@committing
def test_a_restore_discards_only_when_told_and_reuses_no_key(depot, small_fleet, write, command, tmp_path):
    write("incidents", INCIDENT)
    deleted = Incident.objects.latest("pk").pk
    with changing(depot, "test", "form") as batch:
        delete(batch, INCIDENTS, deleted)
    command("backup", tmp_path / "backup.zip")
    rows = every_row()
    write("vehicles", {"number": "102"})
    with pytest.raises(CommandError, match="--replace"):
        command("restore", tmp_path / "backup.zip")
    assert Vehicle.objects.count() == 2
    assert "Depots: main." in command("restore", tmp_path / "backup.zip", "--replace")
    assert every_row() == rows
    write("incidents", INCIDENT)
    assert Incident.objects.latest("pk").pk > deleted


def test_a_login_alone_is_data_but_a_run_is_not(depot, member):
    recompute(depot)
    assert not holds_data()
    member("admin")
    assert holds_data()


@committing
def test_a_write_during_a_backup_is_accepted_and_left_out_whole(small_fleet, write, monkeypatch):
    write_table = writing._write_table

    def add_incident():
        write("incidents", INCIDENT)
        connections.close_all()

    def interrupted(archive, label, table):
        if label == "fleet.incident":
            with ThreadPoolExecutor() as elsewhere:
                elsewhere.submit(add_incident).result()
        return write_table(archive, label, table)

    monkeypatch.setattr(writing, "_write_table", interrupted)
    assert writing.write_backup(io.BytesIO())["tables"]["fleet.incident"]["rows"] == 1
    assert Incident.objects.count() == 2


def test_a_backup_is_private_and_overwrites_only_when_told(backup, command):
    assert backup.stat().st_mode & 0o077 == 0
    with pytest.raises(CommandError, match="--replace"):
        command("backup", backup)
    with pytest.raises(CommandError, match="not a file"):
        command("backup", backup.parent, "--replace")
    with pytest.raises(CommandError, match="No such file or directory"):
        command("backup", backup.parent / "missing" / "backup.zip")


def test_a_backup_that_fails_leaves_the_earlier_file(backup, command):
    before = backup.read_bytes()
    MigrationRecorder(connection).record_applied("fleet", "9999_from_a_later_version")
    with pytest.raises(CommandError, match="newer version"):
        command("backup", backup, "--replace")
    assert list(backup.parent.iterdir()) == [backup]
    assert backup.read_bytes() == before


def test_a_backup_is_replaced_only_by_one_that_continues_it(backup, command, write, depot):
    write("vehicles", {"number": "102"})
    command("backup", backup, "--replace")
    good = backup.read_bytes()
    assert b'"102"' in members(backup)["tables/fleet.vehicle.jsonl"]
    # Another installation, with a depot of the same code that has got further.
    depot.changes.all().delete()
    write("vehicles", {"number": "103"})
    with pytest.raises(CommandError, match="changes of the depot “main” that this installation lacks"):
        command("backup", backup, "--replace")
    assert backup.read_bytes() == good


def test_a_later_versions_backup_is_kept_and_a_damaged_one_replaced(backup, command):
    rewrite(backup, lambda manifest, files: manifest["migrations"].append(["fleet", "9999_later"]))
    with pytest.raises(CommandError, match="or a later one"):
        command("backup", backup, "--replace")
    backup.write_bytes(backup.read_bytes()[:100])
    command("backup", backup, "--replace")
    assert "manifest.json" in members(backup)


@pytest.mark.skipif(connection.vendor != "sqlite", reason="only SQLite's database is a file")
def test_a_backup_never_replaces_the_database(backup, command, monkeypatch):
    monkeypatch.setitem(connection.settings_dict, "NAME", backup)
    with pytest.raises(CommandError, match="the database itself"):
        command("backup", backup, "--replace")


def test_a_backup_through_a_link_replaces_its_target(backup, command, write, tmp_path):
    (tmp_path / "latest.zip").symlink_to(backup)
    write("vehicles", {"number": "102"})
    command("backup", tmp_path / "latest.zip", "--replace")
    assert b'"102"' in members(backup)["tables/fleet.vehicle.jsonl"]


def test_no_flipped_bit_or_cut_goes_unnoticed(backup):
    def read(data):
        archive = Archive(io.BytesIO(data))
        return archive.manifest, [list(archive.chunks(label)) for label in archive.manifest["tables"]]

    sound, rng, refused = backup.read_bytes(), random.Random(1), 0
    expected = read(sound)
    for place in rng.sample(range(len(sound)), 100):
        with pytest.raises(Refused):
            read(sound[:place])
        try:
            # Some bytes, such as a member's date, mean nothing to the reader.
            flipped = sound[:place] + bytes([sound[place] ^ 1 << rng.randrange(8)]) + sound[place + 1 :]
            assert read(flipped) == expected
        except Refused:
            refused += 1
    assert refused > 30


def lose_the_vehicles(manifest, files):
    manifest["tables"]["fleet.vehicle"]["rows"] = 0
    files["tables/fleet.vehicle.jsonl"] = b""


@committing
@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda manifest, files: manifest["migrations"].append(["fleet", "9999_later"]), "or a later one"),
        (lambda manifest, files: files.pop("tables/fleet.incident.jsonl"), "damaged"),
        (lambda manifest, files: files.update({"tables/fleet.vehicle.jsonl": b"[1, 2\n"}), "damaged"),
        (lose_the_vehicles, "nothing was changed"),
    ],
    ids=["later version", "missing table", "broken row", "broken reference"],
)
def test_a_damaged_file_changes_nothing(backup, command, write, edit, message):
    write("vehicles", {"number": "102"})
    rows = every_row()
    rewrite(backup, edit)
    with pytest.raises(CommandError, match=message):
        command("restore", backup, "--replace")
    assert every_row() == rows


MIGRATION = """from django.db import migrations as m, models
class Migration(m.Migration):
    dependencies, operations = {}, [{}]
"""


@committing
def test_a_backup_of_an_earlier_schema_is_migrated(backup, command, settings, tmp_path, monkeypatch):
    create = (
        "m.CreateModel('Trip', [('id', models.AutoField(primary_key=True)), ('miles', models.FloatField())])"
    )
    convert = "m.RenameField('Trip', 'miles', 'km'), m.RunSQL('UPDATE trips_trip SET km = km * 1.5')"
    folder = tmp_path / "trips" / "migrations"
    folder.mkdir(parents=True)
    (folder / "__init__.py").touch()
    (folder / "0001_miles.py").write_text(MIGRATION.format([], create))
    (folder / "0002_km.py").write_text(MIGRATION.format([("trips", "0001_miles")], convert))
    monkeypatch.syspath_prepend(tmp_path)
    settings.INSTALLED_APPS = [*settings.INSTALLED_APPS, "trips"]

    def add_trips(manifest, files):
        manifest["migrations"].append(["trips", "0001_miles"])
        manifest["tables"]["trips.trip"] = {"columns": ["id", "miles"], "rows": 1, "last_key": 1}
        files["tables/trips.trip.jsonl"] = b"[1,10]\n"

    rewrite(backup, add_trips)
    command("restore", backup, "--replace")
    with connection.cursor() as cursor:
        cursor.execute("SELECT km FROM trips_trip")
        trips = cursor.fetchall()
        cursor.execute("DROP TABLE trips_trip")
    MigrationRecorder.Migration.objects.filter(app="trips").delete()
    assert trips == [(15,)]
