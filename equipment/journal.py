"""Notes who wrote what, in the transaction that wrote it."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import chain
from typing import Any

from django.db.models import Model, Value

from equipment.chunks import chunks
from equipment.models import Change

# In one entry, so that a page of the feed never has to read a whole bulk load.
_MOST_IDS = 10_000

_actor: ContextVar[str | Callable[[], str]] = ContextVar("actor", default="")


@contextmanager
def acting_as(name: str | Callable[[], str]) -> Iterator[None]:
    token = _actor.set(name)
    try:
        yield
    finally:
        _actor.reset(token)


def actor() -> str:
    """Empty when Resurs acts by itself."""
    name = _actor.get()
    return name() if callable(name) else name


def note(
    model: type[Model],
    action: str,
    ids: Iterable[int],
    *,
    asset_id: int | None = None,
    values: Mapping[str, tuple[Any, Any]] | None = None,
) -> None:
    """`values` is `{field: (before, after)}`, and `asset_id` the asset whose page shows it."""
    _store(model, list(_entries(model, action, ids, asset_id, values or {})))


def note_many(model: type[Model], action: str, ids_by_asset: Mapping[Any, Iterable[int]]) -> None:
    """For a bulk write: one entry for each asset's records. The key None stands for no asset.

    Note a deletion before making it, while the records' codes can still be read.
    """
    each = (_entries(model, action, ids, asset, {}) for asset, ids in ids_by_asset.items())
    _store(model, list(chain.from_iterable(each)))


def keys_of(model: type[Model], ids: Iterable[int]) -> dict[int, tuple[str, str]]:
    """The code and the external ID of each record that exists. Either may be empty.

    A record that extends another, as an assessment does its asset, has that one's code.
    """
    key: Any = model._meta.pk
    if key.one_to_one:
        model = key.related_model
    names = {field.name for field in model._meta.fields}
    extended = (
        f"{field.name}__code"
        for field in model._meta.fields
        if field.one_to_one and hasattr(field.related_model, "code")
    )
    code = "code" if "code" in names else next(extended, Value(""))
    external_id = "external_id" if "external_id" in names else Value("")
    rows = model._default_manager.values_list("pk", code, external_id)
    return {row[0]: row[1:] for some in chunks(ids) for row in rows.filter(pk__in=some)}


def _entries(
    model: type[Model],
    action: str,
    ids: Iterable[int],
    asset_id: int | None,
    values: Mapping[str, tuple[Any, Any]],
) -> Iterator[Change]:
    for some in chunks(ids, _MOST_IDS):
        yield Change(
            actor=actor(),
            model=model._meta.label_lower,
            action=action,
            ids=some,
            count=len(some),
            asset_id=asset_id,
            values={name: [_plain(side) for side in pair] for name, pair in values.items()},
        )


def _store(model: type[Model], entries: list[Change]) -> None:
    deletions = [entry for entry in entries if entry.action == Change.Action.DELETED]
    keys = keys_of(model, (pk for entry in deletions for pk in entry.ids)) if deletions else {}
    for entry in deletions:
        noted = [entry.values.get(name, [""])[0] for name in ("code", "external_id")]
        entry.keys = [keys.get(pk, noted) for pk in entry.ids]
    Change.objects.bulk_create(entries, batch_size=1000)


def _plain(value: Any) -> Any:
    return value if isinstance(value, bool | int | float | dict | list | None) else str(value)
