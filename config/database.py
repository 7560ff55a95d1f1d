"""Creates or upgrades the database, as every command does first."""

from django.core.management import call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from equipment import locks


def upgrade() -> None:
    with locks.holding("upgrade"):
        executor = MigrationExecutor(connection)
        if executor.migration_plan(executor.loader.graph.leaf_nodes()):
            call_command("migrate", interactive=False, verbosity=0, skip_checks=True)
