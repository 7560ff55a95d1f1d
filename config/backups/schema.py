"""Brings a database's tables to this release."""

from django.db import transaction
from django.db.backends.base.base import BaseDatabaseWrapper as Database
from django.db.migrations.executor import MigrationExecutor

from equipment.phrases import Phrase, Refusal

_LATER = Phrase("The data was written by a later release of Resurs. Upgrade first.")


class LaterRelease(Refusal):
    """The database has migrations that this release does not know."""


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
            raise LaterRelease(_LATER.template)

    def migrate(self) -> None:
        if self.is_current:
            return
        database = self._executor.connection
        if database.vendor == "postgresql" and self.exists:
            # It cannot alter a table whose rows the same transaction has changed.
            self._executor.migrate(self._latest)
            return
        # Django records a migration after committing it, and a kill between the two would leave
        # tables that can be neither used nor created.
        with database.constraint_checks_disabled(), transaction.atomic(database.alias):
            self._executor.migrate(self._latest)
