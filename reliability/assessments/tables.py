"""Writes many rows at once, past the ORM's cost for each value."""

from collections.abc import Sequence
from operator import attrgetter

from django.db import connection
from django.db.models import Model

from equipment.sheets import bulk

# From so many rows, PostgreSQL is given a COPY and not a statement for each.
_FEWEST_COPIED = 100


def upsert(records: Sequence[Model], *keys: str) -> None:
    """Inserts records of one model, or overwrites those that have the same `keys` columns.

    Call it in a transaction.
    """
    if not records:
        return
    meta = records[0]._meta
    fields = [field for field in meta.fields if field is not meta.auto_field]
    columns = [bulk.for_database(f, [*map(attrgetter(f.attname), records)]) for f in fields]
    names = [connection.ops.quote_name(field.attname) for field in fields]
    table, listed, rows = meta.db_table, ", ".join(names), list(zip(*columns, strict=True))
    overwrite = ", ".join(f"{name} = excluded.{name}" for name in names)
    statement = (
        f"INSERT INTO {table} ({listed}) {{}} ON CONFLICT ({', '.join(keys)}) "
        f"DO UPDATE SET {overwrite}"
    )
    with connection.cursor() as cursor:
        if connection.vendor != "postgresql" or len(rows) < _FEWEST_COPIED:
            cursor.executemany(statement.format(f"VALUES ({', '.join(['%s'] * len(names))})"), rows)
            return
        cursor.execute(f"CREATE TEMPORARY TABLE incoming AS SELECT {listed} FROM {table} LIMIT 0")
        bulk.copy_into("incoming", rows)
        cursor.execute(statement.format("SELECT * FROM incoming"))
        cursor.execute("DROP TABLE incoming")
