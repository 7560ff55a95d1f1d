"""Field types and constraints that every app's models share."""

import json
import math
from collections.abc import Iterable
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from equipment.phrases import Phrase
from equipment.terms import LARGEST_NUMBER

CODE_LENGTH = 80
NAME_LENGTH = 250


def finite(value: float) -> None:
    if not math.isfinite(value) or abs(value) > LARGEST_NUMBER:
        raise ValidationError(_("Enter a finite number, no larger than 10¹⁵."))


def positive(value: float) -> None:
    finite(value)
    if value <= 0:
        raise ValidationError(_("Enter a number above zero."))


def not_negative(value: float) -> None:
    finite(value)
    if value < 0:
        raise ValidationError(_("Enter zero or more."))


def share(value: float) -> None:
    if not 0 < value <= 1:
        raise ValidationError(_("Enter a share above 0 and at most 1."))


def probability(value: float) -> None:
    if not 0 < value < 1:
        raise ValidationError(_("Enter a probability between 0 and 1, as 0.9."))


def in_range(field: str, **bounds: float) -> models.CheckConstraint:
    """`in_range("duty", gt=0, lte=1)`. Null passes; infinities and NaN do not."""
    bounds = {"gte": -LARGEST_NUMBER, "lte": LARGEST_NUMBER} | bounds
    condition = Q(**{f"{field}__{lookup}": bound for lookup, bound in bounds.items()})
    return models.CheckConstraint(condition=condition, name=f"%(class)s_{field}_in_range")


def one_of(field: str, values: Iterable[str]) -> models.CheckConstraint:
    condition = Q(**{f"{field}__in": list(values)})
    return models.CheckConstraint(condition=condition, name=f"%(class)s_{field}_known")


def not_blank(field: str) -> models.CheckConstraint:
    return models.CheckConstraint(condition=~Q(**{field: ""}), name=f"%(class)s_{field}_given")


def unique_if_given(field: str) -> models.UniqueConstraint:
    return models.UniqueConstraint(
        fields=[field], condition=~Q(**{field: ""}), name=f"%(class)s_{field}_unique"
    )


class NullsFirstIndex(models.Index):
    """Ordered as SQLite orders any index. PostgreSQL has to be told."""

    def create_sql(self, model: Any, schema_editor: Any, using: str = "", **kwargs: Any) -> Any:
        if schema_editor.connection.vendor != "postgresql":
            return super().create_sql(model, schema_editor, using, **kwargs)
        order = [
            F(name).asc(nulls_first=model._meta.get_field(name).null or None)
            for name in self.fields
        ]
        index = models.Index(*order, name=self.name, condition=self.condition)
        return index.create_sql(model, schema_editor, using, **kwargs)


class _PhraseEncoder(json.JSONEncoder):
    def default(self, o: Any) -> Any:
        return o.to_json() if isinstance(o, Phrase) else super().default(o)


def _revive(value: Any) -> Any:
    if isinstance(value, list):
        return [_revive(item) for item in value]
    return Phrase.from_json(value) if isinstance(value, dict) else value


class PhraseField(models.JSONField):
    """Holds a `Phrase`, or a list of them."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        kwargs["encoder"] = _PhraseEncoder
        super().__init__(*args, **kwargs)

    def deconstruct(self) -> Any:
        name, path, args, kwargs = super().deconstruct()
        del kwargs["encoder"]
        return name, path, args, kwargs

    def from_db_value(self, value: Any, expression: Any, connection: Any) -> Any:
        return _revive(super().from_db_value(value, expression, connection))

    def to_python(self, value: Any) -> Any:
        return _revive(value)
