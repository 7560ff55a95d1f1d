"""Moves many rows between the database and arrays, past the ORM's cost for each value."""

from collections.abc import Sequence
from operator import attrgetter
from typing import Any

import numpy as np
from django.core.exceptions import EmptyResultSet
from django.db import DEFAULT_DB_ALIAS, connections, models
from django.db.models import Func, Model, QuerySet


class DayNumber(Func):
    """`date.toordinal()` of a date column."""

    template = "(%(expressions)s - DATE '0001-01-01' + 1)"
    output_field = models.FloatField()

    def as_sqlite(self, compiler: Any, connection: Any, **extra: Any) -> Any:
        return self.as_sql(
            compiler, connection, template="(julianday(%(expressions)s) - 1721424.5)"
        )


def fetch(rows: QuerySet[Any, Any], dtype: np.dtype[np.void]) -> np.ndarray:
    """A structured array of the columns that `dtype` names."""
    try:
        sql, parameters = rows.values_list(*dtype.names or ()).query.sql_with_params()
    except EmptyResultSet:
        return np.empty(0, dtype)
    with connections[DEFAULT_DB_ALIAS].cursor() as cursor:
        cursor.execute(sql, parameters)
        return np.fromiter(cursor.cursor, dtype)


def upsert(records: Sequence[Model], *keys: str) -> None:
    """Inserts records of one model, or overwrites those that have the same `keys` columns."""
    if not records:
        return
    connection, meta = connections[DEFAULT_DB_ALIAS], records[0]._meta
    fields = [field for field in meta.fields if field is not meta.auto_field]
    columns = []
    for field in fields:
        values = map(attrgetter(field.attname), records)
        plain = not isinstance(field, models.DateField | models.JSONField)
        columns.append(values if plain else [field.get_db_prep_save(v, connection) for v in values])
    names = [connection.ops.quote_name(field.attname) for field in fields]
    with connection.cursor() as cursor:
        cursor.executemany(
            f"INSERT INTO {meta.db_table} ({', '.join(names)}) "
            f"VALUES ({', '.join(['%s'] * len(names))}) ON CONFLICT ({', '.join(keys)}) "
            f"DO UPDATE SET {', '.join(f'{name} = excluded.{name}' for name in names)}",
            list(zip(*columns, strict=True)),
        )
