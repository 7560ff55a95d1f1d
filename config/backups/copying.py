"""Copies a whole database between SQLite and PostgreSQL."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from django.apps import apps
from django.core.management.color import no_style
from django.db import connections, transaction
from django.db.backends.base.base import BaseDatabaseWrapper as Database
from django.db.backends.sqlite3.base import DatabaseWrapper
from django.db.models import Model

from equipment import faults
from equipment.chunks import chunks

_ROWS_AT_ONCE = 5000
_READ_COUNTER = {
    "postgresql": "SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, 'id'))",
    "sqlite": "SELECT seq FROM sqlite_sequence WHERE name = %s",
}


@contextmanager
def sqlite_file(path: Path) -> Iterator[Database]:
    """A Django connection to a database outside the settings."""
    given = {"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": path}}
    database = DatabaseWrapper(connections.configure_settings(given)["default"], str(path))
    connections[database.alias] = database
    try:
        yield database
    finally:
        database.close()
        del connections[database.alias]


def copy_file(source: Path, target: Path) -> None:
    """One moment of an SQLite database that may be in use, written in one transaction."""
    with closing(sqlite3.connect(source)) as old, closing(sqlite3.connect(target, 120)) as new:
        old.backup(new)


def damage(path: Path) -> str:
    """What is wrong with an SQLite file; empty if nothing is."""
    try:
        with closing(sqlite3.connect(path)) as database:
            verdict = database.execute("PRAGMA integrity_check(1)").fetchone()[0]
    except sqlite3.DatabaseError as error:
        if faults.disk_is_full(error):
            raise
        return str(error)
    return "" if verdict == "ok" else verdict.splitlines()[-1]


def copy_rows(source: Database, target: Database) -> None:
    """Replaces all of `target` with one moment of `source`. Both have this release's tables."""
    models = apps.get_models(include_auto_created=True)
    with transaction.atomic(source.alias), transaction.atomic(target.alias):
        if source.vendor == "postgresql":
            _execute(source, ["SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY"])
        _execute(target, target.ops.sql_flush(no_style(), [m._meta.db_table for m in models]))
        for model in models:
            _copy_table(model, source, target)
            if model._meta.auto_field:
                _copy_counter(model._meta.db_table, source, target)
    _execute(target, ["ANALYZE"])


def _copy_table(model: type[Model], source: Database, target: Database) -> None:
    fields, quote = model._meta.concrete_fields, target.ops.quote_name
    columns = ", ".join(quote(str(field.column)) for field in fields)
    places = ", ".join(["%s"] * len(fields))
    insert = f"INSERT INTO {quote(model._meta.db_table)} ({columns}) VALUES ({places})"
    stored = model._base_manager.using(source.alias).values_list(*(f.attname for f in fields))
    rows = (
        [field.get_db_prep_save(value, target) for field, value in zip(fields, row, strict=True)]
        for row in stored.order_by("pk").iterator(_ROWS_AT_ONCE)
    )
    with target.cursor() as cursor:
        for batch in chunks(rows, _ROWS_AT_ONCE):
            cursor.executemany(insert, batch)


def _copy_counter(table: str, source: Database, target: Database) -> None:
    """A deleted record's id is never given again, since the feed and an import's undo name it."""
    with source.cursor() as cursor:
        cursor.execute(_READ_COUNTER[source.vendor], [table])
        last = (cursor.fetchone() or [None])[0]
    with target.cursor() as cursor:
        if target.vendor == "postgresql":
            counter = "pg_get_serial_sequence(%s, 'id')"
            cursor.execute(f"SELECT setval({counter}, %s, %s)", [table, last or 1, bool(last)])
        else:
            cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [table])
            cursor.execute("INSERT INTO sqlite_sequence VALUES (%s, %s)", [table, last or 0])


def _execute(database: Database, statements: list[str]) -> None:
    with database.cursor() as cursor:
        for statement in statements:
            cursor.execute(statement)
