"""Takes back a whole import, unless that would lose or break work done since."""

from collections.abc import Iterator
from typing import Any

from django.db import IntegrityError, connection, models, transaction
from django.utils import timezone

from equipment import journal, locks
from equipment.chunks import chunks
from equipment.imports import trails
from equipment.imports.models import Import
from equipment.models import Asset, Change, Reading
from equipment.phrases import Refusal
from equipment.sheets import bulk, register
from equipment.sheets.batches import Kind
from equipment.sheets.kinds import KINDS
from equipment.sheets.report import Trail


@transaction.atomic
def undo(pk: int) -> None:
    """Restores the records that the import changed, and removes those that it created."""
    locks.serialise("register")
    record = Import.objects.get(pk=pk)
    if record.status != Import.Status.LOADED:
        raise Refusal("Only a loaded import can be undone.")
    written = {KINDS[name]: trail for name, trail in trails.unpack(record.trails).items()}
    for kind, trail in written.items():
        _check_untouched(kind, set(trail.created), record.last_change)
        _touch(kind, trail)
    try:
        for kind, trail in written.items():
            _restore(kind, trail)
    except IntegrityError:
        raise Refusal(
            "The earlier values no longer fit: a record that they name was deleted, "
            "or they clash with values entered since."
        ) from None
    _check_register({kind.name: trail for kind, trail in written.items()})
    for kind, trail in reversed(written.items()):
        _remove(kind, trail.created)
    for kind, trail in written.items():
        _touch(kind, Trail(updated=trail.updated))
    record.status, record.actor, record.at = Import.Status.UNDONE, journal.actor(), timezone.now()
    record.trails = {}
    record.save()


def _touch(kind: Kind, trail: Trail) -> None:
    if kind.touch:
        kind.touch([*trail.created, *trail.updated])


def _check_untouched(kind: Kind, created: set[int], last_change: int) -> None:
    """An edit that was itself taken back does not count."""
    later = Change.objects.filter(
        pk__gt=last_change, model=kind.model._meta.label_lower, action=Change.Action.UPDATED
    )
    if kind.model is Reading:  # Nor does a flag, which is noted with no values and no asset.
        later = later.exclude(values={}, asset_id=None)
    edits: dict[tuple[int, str], tuple[Any, Any]] = {}
    for ids, values in later.order_by("pk").values_list("ids", "values").iterator():
        for pk in created.intersection(ids):
            for name, (before, after) in (values or {"…": (False, True)}).items():
                edits[pk, name] = edits.get((pk, name), (before,))[0], after
    for (pk, name), (before, after) in edits.items():
        if before != after and kind.model._default_manager.filter(pk=pk).exists():
            raise _changed_since(kind, pk, name)


def _changed_since(kind: Kind, pk: int, column: str) -> Refusal:
    return Refusal(
        "“{record}” has been changed since, in {column}, and an undo would lose that. "
        "Change it back, or undo the later import first.",
        record=str(kind.model._default_manager.get(pk=pk)),
        column=column,
    )


def _restore(kind: Kind, trail: Trail) -> None:
    back: dict[int, dict[str, tuple[Any, Any]]] = {}
    for some in chunks(trail.updated):
        for pk, now in bulk.stored_values(kind.model, some).items():
            for name, (before, after) in trail.updated[pk].items():
                if now[name] not in (before, after):
                    raise _changed_since(kind, pk, name)
                if now[name] != before:
                    back.setdefault(pk, {})[name] = now[name], before
    if back:
        bulk.update(kind.model, back)
        connection.check_constraints([kind.model._meta.db_table])
        bulk.note_changes(kind.model, back)


def _check_register(written: dict[str, Trail]) -> None:
    types, assets = (written.get(name, Trail()) for name in ("types", "assets"))
    leaving = set(assets.created)
    misfits = [*register.misfits("type", types.updated), *register.misfits("pk", assets.updated)]
    causes = [cause for asset, cause in misfits if asset.pk not in leaving]
    if assets.updated:
        parents: register.Parents = dict(Asset.objects.values_list("code", "parent__code"))
        causes += register.tree_faults(parents).values()
    if causes:
        raise Refusal("The earlier values no longer fit later changes. {cause}", cause=causes[0])


def _remove(kind: Kind, created: list[int]) -> None:
    model, owners = kind.model, bulk.owners(kind.model, created)
    _remove_blank_extensions(model, created)
    for dependent, pk in _dependents(model, set(owners)):
        raise Refusal(
            "“{record}” is in use by later work ({what}: {dependent}). Remove or undo that first.",
            record=str(model._default_manager.get(pk=pk)),
            what=str(dependent._meta.verbose_name),
            dependent=str(dependent),
        )
    bulk.note(model, Change.Action.DELETED, owners.items())
    if model is Asset:
        bulk.update(Asset, {pk: {"parent": (None, None)} for pk in owners})
    if _takes_others_along(model):
        for some in chunks(owners):
            model._default_manager.filter(pk__in=some).delete()
        return
    with connection.cursor() as cursor:
        statement = f"DELETE FROM {model._meta.db_table} WHERE id BETWEEN %s AND %s"
        cursor.executemany(statement, trails.runs(created))


def _remove_blank_extensions(model: Any, ids: list[int]) -> None:
    """A line that extends a record and says nothing, as a type's empty stock, is nobody's work."""
    for kind in KINDS.values():
        key = kind.fields[kind.required[0]]
        if key.one_to_one and key.related_model is model:
            blank = {name: f.get_default() for name, f in kind.fields.items() if f is not key}
            lines = kind.model._default_manager.filter(**blank)
            for some in chunks(ids):
                found = lines.filter(**{f"{key.name}__in": some})
                _remove(kind, list(found.values_list("pk", flat=True)))


def _takes_others_along(model: Any) -> bool:
    """If not, and nothing depends on its records, they can go without being fetched."""
    return bool(model._meta.many_to_many) or any(
        not (_is_need(relation) or relation.related_model._meta.auto_created)
        for relation in _relations(model)
    )


def _relations(model: Any) -> list[Any]:
    fields = model._meta.get_fields(include_hidden=True)
    return [field for field in fields if isinstance(field, models.ForeignObjectRel)]


def _is_need(relation: Any) -> bool:
    loadable = any(kind.model is relation.related_model for kind in KINDS.values())
    return loadable or relation.many_to_many or relation.on_delete is models.PROTECT


def _dependents(model: Any, ids: set[int]) -> Iterator[tuple[models.Model, int]]:
    """Records that need these, or that someone entered for them. Computed results do not count."""
    for relation in _relations(model) if ids else ():
        others, name = relation.related_model, relation.field.name
        users = others._default_manager.filter(**{f"{name}__pk__range": (min(ids), max(ids))})
        entered = None if _is_need(relation) else _entered(others)
        for pk, target in users.values_list("pk", name) if entered != set() else ():
            leaves_too = others is model and pk in ids
            if target in ids and not leaves_too and (entered is None or pk in entered):
                yield others._default_manager.get(pk=pk), target


def _entered(model: Any) -> set[int]:
    """The journal has the values of what a person writes, and only the ids of results."""
    changes = Change.objects.filter(model=model._meta.label_lower).exclude(values={})
    return {pk for ids in changes.values_list("ids", flat=True) for pk in ids}
