import pytest
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor

from depot.operation.backup.restoring import _drop_tables
from fleet.installation import create_tables


def schema():
    found, look = {}, connection.introspection
    with connection.cursor() as cursor:
        for table in look.table_names():
            found[table, "columns"] = set(look.get_table_description(cursor, table))
            # Those that Django names keep the name that their first table or column gave them.
            rules = look.get_constraints(cursor, table).values()
            found[table, "rules"] = sorted(str(sorted(rule.items())) for rule in rules)
    return found | {"applied": set(MigrationExecutor(connection).loader.applied_migrations)}


@pytest.mark.django_db(transaction=True)
def test_tables_made_at_once_are_those_that_the_migrations_make():
    newest = MigrationExecutor(connection).loader.graph.leaf_nodes()
    with connection.constraint_checks_disabled(), transaction.atomic():
        _drop_tables()
        MigrationExecutor(connection).migrate(newest)
        replayed = schema()
        _drop_tables()
        create_tables(newest)
        assert schema() == replayed
        transaction.set_rollback(True)
