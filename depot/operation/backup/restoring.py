from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import IO, Any

from django.apps import apps
from django.core.exceptions import ValidationError
from django.db import DataError, IntegrityError, ProgrammingError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.recorder import MigrationRecorder
from django.utils.translation import gettext as _

from depot.operation.backup.archive import Archive, Damaged
from depot.operation.backup.keys import continue_keys
from depot.operation.backup.layout import Table, fields_of, reader_of, tables_of
from depot.operation.run_lock import run_lock
from depot.workshop.models import KeptDates
from fleet.errors import Refused
from fleet.installation import create_tables
from fleet.models import Depot
from fleet.records.bulk import insert
from reliability.models import Result, Run


def holds_data() -> bool:
    """False for a new installation: one untouched depot, and no logins."""
    if Depot.objects.count() > 1 or Depot.objects.exclude(revision=0).exists():
        return True
    tables = set(tables_of(apps).values()) - {Depot, Run, Result, KeptDates}
    return any(table._base_manager.exists() for table in tables)


def restore(file: IO[bytes]) -> Archive:
    """Replace everything by the backup, and bring it up to this version. All of it happens, or none."""
    archive = Archive(file)
    try:
        with _one_transaction():
            _drop_tables()
            tables = tables_of(create_tables(archive.migrations).apps)
            if set(tables) != set(archive.manifest["tables"]):
                raise Damaged
            for label, table in tables.items():
                _load_table(archive, label, table)
            connection.check_constraints()
            _migrate()
    except (IntegrityError, DataError) as error:
        message = _("The database refuses the backup's rows, so nothing was changed: %(cause)s")
        raise Refused(message % {"cause": error}) from None
    return archive


@contextmanager
def _one_transaction() -> Iterator[None]:
    """Both databases can take back a change of schema."""
    with ExitStack() as stack:
        for depot_id in list(Depot.objects.order_by("pk").values_list("pk", flat=True)):
            stack.enter_context(run_lock(depot_id))
        # SQLite migrates only with foreign keys off, and switches them only outside a transaction.
        with connection.constraint_checks_disabled(), transaction.atomic():
            yield


def _drop_tables() -> None:
    """By name and not by model, so that those of a later version go too."""
    recorder = MigrationRecorder(connection)
    prefixes = tuple(f"{app}_" for app, _name in recorder.applied_migrations())
    ours = connection.introspection.django_table_names()
    cascade = " CASCADE" if connection.vendor == "postgresql" else ""
    with connection.cursor() as cursor:
        for name in connection.introspection.table_names():
            if name in ours or name.startswith(prefixes):
                cursor.execute(f"DROP TABLE {connection.ops.quote_name(name)}{cascade}")
    recorder.flush()


def _migrate() -> None:
    def settle(action: str, *progress: Any) -> None:
        # PostgreSQL will not alter a table whose deferred checks, left by a data migration, are pending.
        if action == "apply_success" and connection.vendor == "postgresql":
            connection.check_constraints()

    executor = MigrationExecutor(connection, settle)
    executor.migrate(executor.loader.graph.leaf_nodes())


def _load_table(archive: Archive, label: str, table: Table) -> None:
    entry, fields = archive.manifest["tables"][label], fields_of(table)
    try:
        if sorted(entry["columns"]) != sorted(fields):
            raise Damaged
        ordered = [fields[name] for name in entry["columns"]]
        readers = [(index, read) for index, field in enumerate(ordered) if (read := reader_of(field))]
        for rows in archive.chunks(label):
            for row in rows:
                for index, read in readers:
                    row[index] = read(row[index])
            insert(table, [field.column for field in ordered], rows)
        continue_keys(table, int(entry["last_key"]))
    except (LookupError, TypeError, ValueError, OverflowError, ValidationError, ProgrammingError):
        raise Damaged from None
