"""Writes many rows at once, past the ORM's cost for each value."""

from collections.abc import Sequence
from functools import cache, partial
from operator import attrgetter

from django.db import DEFAULT_DB_ALIAS, connections, models
from django.db.models import Model


def upsert(records: Sequence[Model], *keys: str) -> None:
    """Inserts records of one model, or overwrites those that have the same `keys` columns."""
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
    with connection.cursor() as cursor:
        cursor.executemany(
            f"INSERT INTO {meta.db_table} ({', '.join(names)}) "
            f"VALUES ({', '.join(['%s'] * len(names))}) ON CONFLICT ({', '.join(keys)}) "
            f"DO UPDATE SET {', '.join(f'{name} = excluded.{name}' for name in names)}",
            list(zip(*columns, strict=True)),
        )
