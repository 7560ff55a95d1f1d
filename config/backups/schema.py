"""Brings a database's tables to this release."""

from django.db.backends.base.base import BaseDatabaseWrapper as Database
from django.db.migrations.executor import MigrationExecutor

from equipment.phrases import Refusal


class Schema:
    def __init__(self, database: Database) -> None:
        self._executor = MigrationExecutor(database)
        loader = self._executor.loader
        self._latest = loader.graph.leaf_nodes()
        self.exists = bool(loader.applied_migrations)
        self.is_current = not self._executor.migration_plan(self._latest)
        ours = {key for key in loader.applied_migrations if key[0] in loader.migrated_apps}
        replaced = {key for squash in loader.replacements.values() for key in squash.replaces}
        if ours - loader.disk_migrations.keys() - replaced:
            raise Refusal("The data was written by a later release of Resurs. Upgrade first.")

    def migrate(self) -> None:
        if not self.is_current:
            self._executor.migrate(self._latest)
