"""The journal in words: who changed what."""

from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any

from django.apps import apps
from django.core.exceptions import FieldDoesNotExist
from django.db import models
from django.db.models import Q, QuerySet
from django.utils.text import Truncator, capfirst
from django.utils.translation import gettext as _

from equipment import wording
from equipment.models import Asset, Change, PartType

_COMPUTED = "reliability.assessment"

_Names = dict[tuple[Any, Any], str]
"""What to call a record, by its model and id."""


@dataclass
class Line:
    at: datetime
    actor: str
    action: str
    subject: str
    count: int
    asset: str
    values: list[tuple[str, str, str]]
    """(field, before, after)"""


def changes(asset: Asset | None = None) -> QuerySet[Change]:
    """Newest first. An asset's include those of its type, whose settings it takes."""
    found = Change.objects.exclude(model=_COMPUTED).defer("keys").order_by("-pk")
    if asset is None:
        return found
    of_type = Q(model=PartType._meta.label_lower, ids=[asset.type_id])
    return found.filter(Q(asset_id=asset.pk) | of_type)


def in_words(changes: Iterable[Change]) -> list[Line]:
    changes = list(changes)
    names = _names(changes)
    return [_line(change, names) for change in changes]


def _line(change: Change, names: _Names) -> Line:
    model = apps.get_model(change.model)
    subject = model._meta.verbose_name if change.count == 1 else model._meta.verbose_name_plural
    values = []
    for name, sides in change.values.items():
        field = _field(model, name)
        said = name != "asset" and any(side is not None and side is not False for side in sides)
        if said or change.action == Change.Action.UPDATED:
            before, after = (_value(field, side, names) for side in sides)
            label = getattr(field, "verbose_name", name.replace("_", " "))
            values.append((str(capfirst(label)), before, after))
    title = names.get((model, change.ids[0]), "") if change.count == 1 else ""
    # A plan with no name of its own is called “Plan 2” already.
    if not title.startswith(f"{capfirst(subject)} "):
        title = f"{capfirst(subject)} {title}".strip()
    return Line(
        change.at,
        change.actor,
        change.action,
        title,
        change.count,
        "" if model is Asset else names.get((Asset, change.asset_id), ""),
        values,
    )


def _names(changes: list[Change]) -> _Names:
    """The codes of what the changes refer to, and the names of the records that were edited."""
    wanted: dict[Any, set[Any]] = defaultdict(set)
    for change in changes:
        model = apps.get_model(change.model)
        wanted[Asset].add(change.asset_id)
        if change.count == 1 and (change.action == Change.Action.UPDATED or not change.values):
            wanted[model].add(change.ids[0])
        for name, sides in change.values.items():
            if isinstance(field := _field(model, name), models.ForeignKey):
                wanted[field.related_model].update(s for s in sides if isinstance(s, int))
    return {
        (model, record.pk): getattr(record, "code", "") or str(record)
        for model, ids in wanted.items()
        for record in model._default_manager.filter(pk__in=ids).select_related()
    }


def _field(model: type[models.Model], name: str) -> Any:
    try:
        return model._meta.get_field(name)
    except FieldDoesNotExist:
        return None


def _value(field: Any, value: Any, names: _Names) -> str:
    if value in (None, "", [], {}):
        return wording.NOT_KNOWN
    if isinstance(field, models.ForeignKey):
        return names.get((field.related_model, value)) or _("deleted since")
    if getattr(field, "choices", None):
        return str(dict(field.flatchoices).get(value, value))
    if isinstance(field, models.CharField) and field.name == "quantity":
        return wording.quantity(value)
    if isinstance(field, models.DateField):
        with suppress(ValueError):
            return wording.day(date.fromisoformat(value[:10]))
    return Truncator(_plain(value)).chars(300)


def _plain(value: Any) -> str:
    match value:
        case bool():
            return _("Yes") if value else _("No")
        case int() | float():
            return wording.number(value, digits=12)
        case dict():
            return "; ".join(f"{name} = {_plain(inner)}" for name, inner in value.items())
        case list():
            return ", ".join(map(_plain, value))
    return str(value)
