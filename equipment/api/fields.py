"""Fields that take only their own JSON type: `true` is no number, and 7 is not the code "007"."""

import re
from collections.abc import Collection
from datetime import date, time
from typing import Any

from django.db.models import Model
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.fields import empty

from equipment import spelling
from equipment.models import Asset
from equipment.terms import LARGEST_NUMBER

_TIME = r"[0-9]{2}:[0-9]{2}(:[0-9]{2}(\.[0-9]{1,6})?)?"


class Number(serializers.FloatField):
    default_error_messages = {
        "invalid": _("A number is expected, without quotes."),
        "too_large": _("Enter a finite number, no larger than 10¹⁵."),
    }

    def to_internal_value(self, data: Any) -> float:
        if type(data) not in (int, float):
            self.fail("invalid")
        if not abs(data) <= LARGEST_NUMBER:
            self.fail("too_large")
        return float(data)


class WholeNumber(serializers.IntegerField):
    default_error_messages = {"invalid": _("A whole number is expected, without quotes.")}

    def to_internal_value(self, data: Any) -> int:
        if type(data) not in (int, float) or not abs(data) <= LARGEST_NUMBER or data % 1:
            self.fail("invalid")
        return int(data)


class Boolean(serializers.BooleanField):
    default_error_messages = {"invalid": _("Either true or false is expected, without quotes.")}

    def to_internal_value(self, data: Any) -> bool:
        if not isinstance(data, bool):
            self.fail("invalid")
        return data


class Text(serializers.CharField):
    default_error_messages = {"invalid": _("Text in quotes is expected.")}

    def to_internal_value(self, data: Any) -> str:
        if not isinstance(data, str):
            self.fail("invalid")
        return spelling.standard(self.field_name or "", super().to_internal_value(data))


class Day(serializers.DateField):
    default_error_messages = {"invalid": _("A date is expected, as 2026-05-02.")}

    def to_internal_value(self, value: Any) -> date:
        if not isinstance(value, str) or not re.fullmatch(r"\d{4}-\d\d-\d\d", value):
            self.fail("invalid")
        return super().to_internal_value(value)


# Not OpenAPI's `time`, which needs an offset.
@extend_schema_field({"type": "string", "pattern": f"^{_TIME}$", "example": "14:30:00"})
class TimeOfDay(serializers.TimeField):
    default_error_messages = {"invalid": _("A time on the plant's clock is expected, as 14:30.")}

    def to_internal_value(self, value: Any) -> time:
        if not isinstance(value, str) or not re.fullmatch(_TIME, value):
            self.fail("invalid")
        return super().to_internal_value(value)


@extend_schema_field({"type": "object", "additionalProperties": True})
class NamedValues(serializers.JSONField):
    default_error_messages = {"invalid": _("An object of named values is expected.")}

    def run_validation(self, data: Any = empty) -> Any:
        return super().run_validation({} if data is None else data)

    def to_internal_value(self, data: Any) -> dict[str, Any]:
        if not isinstance(data, dict):
            self.fail("invalid")
        return data


@extend_schema_field({"type": "string"})
class Code(serializers.SlugRelatedField[Any]):
    """A related record, by its code. Select it with the rows of a list."""

    default_error_messages = {
        "does_not_exist": _("There is no record with the code “{value}”."),
        "invalid": _("A code in quotes is expected."),
    }

    def __init__(self, slug_field: str = "code", **kwargs: Any) -> None:
        super().__init__(slug_field, **kwargs)
        self._fetched: dict[str, Asset] = {}

    def fetch_assets(self, codes: Collection[str]) -> None:
        """In one query, for a batch that does not change them."""
        self._fetched = Asset.objects.in_bulk(codes, field_name="code")

    def to_internal_value(self, data: Any) -> Model:
        if not isinstance(data, str):
            self.fail("invalid")
        return self._fetched.get(data) or super().to_internal_value(spelling.standard("code", data))


class AssetCodes(serializers.ListField):
    """Related assets, by their codes. Prefetch them with the rows of a list."""

    child = Text()
    default_error_messages = {"unknown": _("There is no asset with the code “{code}”.")}

    def run_validation(self, data: Any = empty) -> Any:
        return super().run_validation([] if data is None else data)

    def to_internal_value(self, data: Any) -> list[Asset]:
        codes = super().to_internal_value(data)
        found = Asset.objects.in_bulk(codes, field_name="code")
        for code in codes:
            if code not in found:
                self.fail("unknown", code=code)
        return list(found.values())

    def to_representation(self, data: Any) -> list[str]:
        return sorted(asset.code for asset in data.all())
