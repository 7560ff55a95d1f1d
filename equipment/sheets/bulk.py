"""Writes many rows at about the database's own speed, and notes them in the journal."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import repeat
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connection, connections, models
from django.db.models import Field, Model

from equipment import journal
from equipment.chunks import chunks
from equipment.models import Asset, Change

Changes = Mapping[int, Mapping[str, tuple[Any, Any]]]
"""{id: {field: (before, after)}}"""

_MOST_NOTED_IN_FULL = 20_000
_FEWEST_ANALYSED = 1000


def insert(model: type[Model], columns: Mapping[str, Sequence[Any]], count: int) -> list[int]:
    """Fields that are not among the columns get their defaults. Returns the new ids."""
    if not count:
        return []
    fields = [field for field in model._meta.fields if field is not model._meta.auto_field]
    values = [
        for_database(field, columns[field.name])
        if field.name in columns
        else repeat(field.get_db_prep_save(field.get_default(), connection), count)
        for field in fields
    ]
    table = model._meta.db_table
    names = ", ".join(connection.ops.quote_name(str(field.column)) for field in fields)
    write = _copy if connection.vendor == "postgresql" else _insert_many
    return write(table, names, values, count)


def update(model: type[Model], changes: Changes) -> None:
    alike = defaultdict(list)
    for pk, changed in changes.items():
        alike[tuple(changed)].append(pk)
    fields = {field.name: field for field in model._meta.fields}
    quote = connection.ops.quote_name
    for names, ids in alike.items():
        for name in set(names) - set(fields):
            _relink(model, name, {pk: changes[pk][name][1] for pk in ids})
        if own := [fields[name] for name in names if name in fields]:
            values = [for_database(f, [changes[pk][f.name][1] for pk in ids]) for f in own]
            settings = ", ".join(f"{quote(str(field.column))} = %s" for field in own)
            with connection.cursor() as cursor:
                cursor.executemany(
                    f"UPDATE {model._meta.db_table} SET {settings} WHERE id = %s",
                    list(zip(*values, ids, strict=True)),
                )


def stored_values(model: Any, ids: list[int]) -> dict[int, dict[str, Any]]:
    names = [field.name for field in model._meta.fields if field.editable]
    found = {row["id"]: row for row in model.objects.filter(pk__in=ids).values(*names)}
    for field in model._meta.many_to_many:
        for row in found.values():
            row[field.name] = ()
        links = model.objects.filter(pk__in=ids, **{f"{field.name}__isnull": False})
        for pk, target in sorted(links.values_list("pk", field.name)):
            found[pk][field.name] += (target,)
    return found


def owners(model: type[Model], ids: Iterable[int]) -> dict[int, int | None]:
    """The asset on whose page each record shows."""
    if model is Asset:
        return {pk: pk for pk in ids}
    if not hasattr(model, "asset"):
        return dict.fromkeys(ids)
    found = (model._default_manager.filter(pk__in=some) for some in chunks(ids))
    return {pk: asset for records in found for pk, asset in records.values_list("pk", "asset")}


def note(model: type[Model], action: str, owned: Iterable[tuple[int, int | None]]) -> None:
    """`owned` pairs each id with its asset's."""
    by_asset = defaultdict(list)
    for pk, asset in owned:
        by_asset[asset].append(pk)
    journal.note_many(model, action, by_asset)


def note_changes(model: type[Model], changes: Changes) -> None:
    assets = owners(model, changes)
    if len(changes) > _MOST_NOTED_IN_FULL:
        note(model, Change.Action.UPDATED, assets.items())
        return
    for pk, changed in changes.items():
        values = _with_codes(model, changed)
        journal.note(model, Change.Action.UPDATED, [pk], asset_id=assets[pk], values=values)


def _with_codes(model: type[Model], changed: Mapping[str, tuple[Any, Any]]) -> dict[str, Any]:
    """A list of linked records is noted by their codes, as a form's edit notes it."""
    values: dict[str, Any] = dict(changed)
    for field in model._meta.many_to_many:
        if sides := changed.get(field.name):
            linked: Any = field.related_model
            keys = journal.keys_of(linked, {pk for ids in sides for pk in ids})
            values[field.name] = [sorted(keys[pk][0] for pk in ids if pk in keys) for ids in sides]
    return values


def _relink(model: type[Model], name: str, links: Mapping[int, Sequence[int]]) -> None:
    for pk, targets in links.items():
        getattr(model(pk=pk), name).set(targets)


def for_database(field: Field, values: Sequence[Any]) -> Sequence[Any]:
    # `connection` is a proxy, which would be looked through several times for each value.
    database = connections[DEFAULT_DB_ALIAS]
    if isinstance(field, models.JSONField):
        return [field.get_db_prep_save(value, database) for value in values]
    if isinstance(field, models.DateField | models.TimeField):
        adapted = {value: field.get_db_prep_save(value, database) for value in set(values)}
        return [adapted[value] for value in values]
    return values


def copy_into(target: str, rows: Iterable[Sequence[Any]]) -> None:
    """PostgreSQL's COPY. `target` is a table, with or without a list of its columns."""
    statement = f"COPY {target} FROM STDIN"
    # Django does not translate the errors of a COPY by itself.
    with connection.wrap_database_errors, connection.cursor() as c, c.copy(statement) as copy:
        for row in rows:
            copy.write_row(row)


def _insert_many(table: str, names: str, values: list[Any], count: int) -> list[int]:
    marks = ", ".join(["%s"] * len(values))
    with connection.cursor() as cursor:
        rows: Any = zip(*values, strict=True)
        cursor.executemany(f"INSERT INTO {table} ({names}) VALUES ({marks})", rows)
        # SQLite has one writer, so the new ids are the last ones, in order.
        cursor.execute(f"SELECT max(id) FROM {table}")
        last = cursor.fetchone()[0]
    return list(range(last - count + 1, last + 1))


def _copy(table: str, names: str, values: list[Any], count: int) -> list[int]:
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_get_serial_sequence(%s, 'id')", [table])
        sequence = cursor.fetchone()[0]
        cursor.execute("SELECT nextval(%s) FROM generate_series(1, %s)", [sequence, count])
        ids = [pk for (pk,) in cursor.fetchall()]
        copy_into(f"{table} (id, {names})", zip(ids, *values, strict=True))
        if count >= _FEWEST_ANALYSED:
            # The assessment starts at once, before autovacuum has looked at the table.
            cursor.execute(f"ANALYZE {table}")
    return ids
