import json
import sqlite3
import zipfile
from contextlib import closing


def tables(backup, folder):
    """Every row of a backup as a dict, by table. PostgreSQL reorders the keys of JSON."""

    def plain(cell):
        return json.loads(cell) if isinstance(cell, str) and cell[:1] in ("{", "[") else cell

    def rows(name):
        found = database.execute(f"SELECT * FROM {name} ORDER BY 1")
        columns = [column[0] for column in found.description]
        return [dict(zip(columns, map(plain, row), strict=True)) for row in found]

    with zipfile.ZipFile(backup) as archive:
        path = archive.extract("database.sqlite3", folder / backup.stem)
    with closing(sqlite3.connect(path)) as database:
        names = database.execute("SELECT name FROM sqlite_master WHERE type = 'table'").fetchall()
        skipped = ("sqlite_", "django_migrations")
        return {name: rows(name) for (name,) in names if not name.startswith(skipped)}
