"""Writes many rows at once, past the ORM's cost for each value."""

from collections.abc import Sequence
from functools import cache, partial
from operator import attrgetter

from django.db import DEFAULT_DB_ALIAS, connections, models
from django.db.models import Model

# PostgreSQL takes a COPY several times faster than a statement for each row.
_FEWEST_COPIED = 100


def upsert(records: Sequence[Model], *keys: str) -> None:
    """Inserts records of one model, or overwrites those that have the same `keys` columns.

    Call it in a transaction.
    """
    if not records:
        return
    connection, meta = connections[DEFAULT_DB_ALIAS], records[0]._meta
    fields = [field for field in meta.fields if field is not meta.auto_field]
    columns = []
    for field in fields:
        values = map(attrgetter(field.attname), records)
        prepare = partial(field.get_db_prep_save, connection=connection)
        if isinstance(field, models.DateField):
            values = map(cache(prepare), values)
        elif isinstance(field, models.JSONField):
            values = map(prepare, values)
        columns.append(values)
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
        with connection.wrap_database_errors, cursor.copy("COPY incoming FROM STDIN") as copy:
            for row in rows:
                copy.write_row(row)
        cursor.execute(statement.format("SELECT * FROM incoming"))
        cursor.execute("DROP TABLE incoming")
