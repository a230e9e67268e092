"""Creates or upgrades the database, so that no command needs a set-up step."""

from django.conf import settings
from django.core.management import call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.state import ProjectState
from filelock import FileLock

from fleet.models import Depot

FIRST_DEPOT = "main"


def prepare_database() -> None:
    with FileLock(settings.DEPOT_HOME / "migrate.lock"):
        executor = MigrationExecutor(connection)
        if executor.migration_plan(newest := executor.loader.graph.leaf_nodes()):
            if not executor.loader.applied_migrations:
                create_tables(newest)
            call_command("migrate", verbosity=0, skip_checks=True)
        if not Depot.objects.exists():
            Depot.objects.get_or_create(code=FIRST_DEPOT)


def create_tables(targets: list[tuple[str, str]]) -> ProjectState:
    """In an empty database, as those migrations leave them. Replaying each one takes ten times as long."""
    executor = MigrationExecutor(connection)
    state = executor.loader.project_state(targets)
    executor.recorder.ensure_schema()
    with connection.schema_editor() as editor:
        for model in state.apps.get_models():
            if model._meta.can_migrate(connection):
                editor.create_model(model)
        for migration, _backwards in executor.migration_plan(targets, clean_start=True):
            executor.record_migration(migration)
    return state
