"""The bases of every serializer that takes input."""

from collections.abc import Mapping
from difflib import get_close_matches
from typing import Any

from django.db import models
from django.utils.translation import gettext as _
from rest_framework import serializers
from rest_framework.validators import UniqueValidator

from equipment.api import fields
from equipment.models.fields import PhraseField


class StrictSerializer(serializers.Serializer[Any]):
    """Refuses unknown fields. It ignores read-only ones, so that what was read can be sent back."""

    def to_internal_value(self, data: Any) -> Any:
        given = data if isinstance(data, Mapping) else ()
        errors: dict[str, Any] = {
            name: [self._unknown(name)] for name in list(given)[:10] if name not in self.fields
        }
        try:
            values = super().to_internal_value(data)
        except serializers.ValidationError as error:
            errors |= serializers.as_serializer_error(error)
        if errors:
            raise serializers.ValidationError(errors)
        return values

    def _unknown(self, name: str) -> str:
        if close := get_close_matches(name[:100], list(self.fields), n=1):
            return _("There is no such field. Did you mean “{name}”?").format(name=close[0])
        return _("There is no such field.")


class RecordSerializer(StrictSerializer, serializers.ModelSerializer[Any]):
    """A model's fields, strictly typed, with relations as codes and phrases as text.

    Uniqueness is left to the function that saves. Optional text may be sent as null.
    """

    serializer_field_mapping = {
        **serializers.ModelSerializer.serializer_field_mapping,
        models.BigAutoField: fields.WholeNumber,
        models.BigIntegerField: fields.WholeNumber,
        models.BooleanField: fields.Boolean,
        models.CharField: fields.Text,
        models.DateField: fields.Day,
        models.FloatField: fields.Number,
        models.IntegerField: fields.WholeNumber,
        models.PositiveIntegerField: fields.WholeNumber,
        models.PositiveSmallIntegerField: fields.WholeNumber,
        models.TextField: fields.Text,
        models.TimeField: fields.TimeOfDay,
    }
    serializer_related_field = fields.Code

    def build_standard_field(self, field_name: str, model_field: Any) -> Any:
        if isinstance(model_field, PhraseField):
            return fields.Text, {"read_only": True, "allow_null": model_field.null}
        field_class, options = super().build_standard_field(field_name, model_field)
        checks = options.get("validators", [])
        options["validators"] = [c for c in checks if not isinstance(c, UniqueValidator)]
        if options.get("allow_blank"):
            options["allow_null"] = True
        return field_class, options

    def include_extra_kwargs(self, kwargs: Any, extra_kwargs: Any) -> Any:
        # A read-only choice may be blank too, and the schema has to say so.
        blank = {"allow_blank": True} if kwargs.get("allow_blank") else {}
        return {**blank, **super().include_extra_kwargs(kwargs, extra_kwargs)}

    def get_uniqueness_extra_kwargs(
        self, field_names: Any, declared_fields: Any, extra_kwargs: Any
    ) -> Any:
        return extra_kwargs, {}

    def get_validators(self) -> list[Any]:
        return []

    def to_internal_value(self, data: Any) -> Any:
        values = super().to_internal_value(data)
        for name, value in values.items():
            if value is None and takes_null_as_blank(self.fields.get(name)):
                values[name] = ""
        return values


def takes_null_as_blank(field: Any) -> bool:
    return getattr(field, "allow_blank", False) and isinstance(field.parent, RecordSerializer)
