"""Creates or upgrades the database, so that no command needs a set-up step."""

from django.conf import settings
from django.core.management import call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from filelock import FileLock

from fleet.models import Depot

FIRST_DEPOT = "main"


def prepare_database() -> None:
    with FileLock(settings.DEPOT_HOME / "migrate.lock"):
        executor = MigrationExecutor(connection)
        if executor.migration_plan(executor.loader.graph.leaf_nodes()):
            call_command("migrate", verbosity=0, skip_checks=True)
        if not Depot.objects.exists():
            Depot.objects.get_or_create(code=FIRST_DEPOT)
