import json
from importlib.metadata import version
from io import TextIOWrapper
from typing import IO
from zipfile import ZIP_DEFLATED, ZipFile

from django.apps import apps
from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.utils import timezone
from django.utils.translation import gettext as _

from depot.operation.backup.keys import last_key
from depot.operation.backup.layout import (
    CHUNK_ROWS,
    FORMAT,
    MANIFEST,
    Manifest,
    Table,
    TableEntry,
    as_text,
    fields_of,
    member_name,
    tables_of,
)
from fleet.errors import Refused
from fleet.snapshot import snapshot

_encode = json.JSONEncoder(default=as_text, separators=(",", ":")).encode


def write_backup(file: IO[bytes]) -> Manifest:
    """The installation as it stands at one moment. Writers carry on meanwhile."""
    tables = tables_of(apps)
    with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=3) as archive, snapshot():
        manifest = Manifest(
            format=FORMAT,
            version=version("depot-planner"),
            made_at=timezone.now().isoformat(timespec="seconds"),
            migrations=_migrations({table._meta.app_label for table in tables.values()}),
            tables={label: _write_table(archive, label, table) for label, table in tables.items()},
        )
        archive.writestr(MANIFEST, json.dumps(manifest, indent=1))
    return manifest


def _migrations(app_labels: set[str]) -> list[list[str]]:
    loader = MigrationLoader(connection)
    replaced = {key for migration in loader.disk_migrations.values() for key in migration.replaces}
    unknown = set(loader.applied_migrations) - set(loader.disk_migrations) - replaced
    if any(app in app_labels for app, _name in unknown):
        raise Refused(_("A newer version has upgraded this database. Make the backup with that version."))
    return [[app, name] for app, name in loader.graph.leaf_nodes() if app in app_labels]


def _write_table(archive: ZipFile, label: str, table: Table) -> TableEntry:
    columns, count = list(fields_of(table)), 0
    rows = table._base_manager.order_by("pk").values_list(*columns).iterator(CHUNK_ROWS)
    with TextIOWrapper(
        archive.open(member_name(label), "w", force_zip64=True), "ascii", newline=""
    ) as member:
        for row in rows:
            member.write(_encode(row) + "\n")
            count += 1
    return TableEntry(columns=columns, rows=count, last_key=last_key(table))
