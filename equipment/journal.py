"""Notes who wrote what, in the transaction that wrote it."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from django.db.models import Model

from equipment.models import Change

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
    _entry(model, action, ids, asset_id, values or {}).save()


def note_many(model: type[Model], action: str, ids_by_asset: Mapping[Any, Iterable[int]]) -> None:
    """For a bulk write: one entry for each asset's records. The key None stands for no asset."""
    entries = [_entry(model, action, ids, asset, {}) for asset, ids in ids_by_asset.items()]
    Change.objects.bulk_create(entries, batch_size=1000)


def _entry(
    model: type[Model],
    action: str,
    ids: Iterable[int],
    asset_id: int | None,
    values: Mapping[str, tuple[Any, Any]],
) -> Change:
    return Change(
        actor=actor(),
        model=model._meta.label_lower,
        action=action,
        ids=list(ids),
        asset_id=asset_id,
        values={name: [_plain(side) for side in pair] for name, pair in values.items()},
    )


def _plain(value: Any) -> Any:
    return value if isinstance(value, bool | int | float | dict | list | None) else str(value)
