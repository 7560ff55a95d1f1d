"""types/ and assets/, addressed by code."""

from collections.abc import Iterator, Sequence
from typing import Any

from django_filters import rest_framework as filters

from equipment import records
from equipment.api import fields
from equipment.api.filters import AssetFilter, ExternalIdFilter, SubtreeFilter, TypeFilter
from equipment.api.serializers import RecordSerializer
from equipment.api.views import ByCode, RecordViewSet
from equipment.models import Asset, PartType
from equipment.models.register import SETTING_NAMES
from equipment.web.lists import SearchFilter


class TypeSerializer(RecordSerializer):
    parameters = fields.NamedValues(
        required=False, help_text="The life model's, named as in its calculator."
    )

    class Meta:
        model = PartType
        fields = ["id", "code", "name", "external_id", *SETTING_NAMES]


class AssetSerializer(RecordSerializer):
    """Where a setting is empty, the type's applies."""

    parameters = fields.NamedValues(
        required=False, help_text="They override the type's, one by one."
    )

    class Meta:
        model = Asset
        fields = [
            "id", "code", "name", "external_id", "parent", "type", "installed", "retired",
            "stop_cost", "structure", "criticality", "usage_per_day", *SETTING_NAMES,
        ]  # fmt: skip


class EntryFilters(filters.FilterSet):
    code = filters.CharFilter()
    external_id = ExternalIdFilter()
    q = SearchFilter("code", "name")


class AssetListFilters(EntryFilters):
    asset = filters.CharFilter("code", help_text="The same as `code`.")
    parent = AssetFilter(help_text="This asset's code: its children.")
    subtree = SubtreeFilter("pk", help_text="This asset's code: it and everything under it.")
    type = TypeFilter(help_text="The type's code.")


class TypeViewSet(ByCode, RecordViewSet):
    """Part types. POST updates the type with that `code` or `external_id`, or creates one."""

    queryset = PartType.objects.all()
    serializer_class = TypeSerializer
    filterset_class = EntryFilters
    keys = ("code", "external_id")

    def save(self, record: PartType, **related: Any) -> None:
        records.save_type(record)


class AssetViewSet(ByCode, RecordViewSet):
    """The asset tree. POST updates the asset with that `code` or `external_id`, or creates one."""

    queryset = Asset.objects.select_related("parent", "type")
    serializer_class = AssetSerializer
    filterset_class = AssetListFilters
    keys = ("code", "external_id")

    def save(self, record: Asset, **related: Any) -> None:
        records.save_asset(record)

    def order(self, rows: Sequence[Any]) -> Iterator[int]:
        """Parents before their children."""
        places = {code: index for index, row in enumerate(rows) if (code := _code(row, "code"))}
        placed: set[int] = set()
        for start in range(len(rows)):
            lineage = []
            index: int | None = start
            while index is not None and index not in placed:
                placed.add(index)
                lineage.append(index)
                index = places.get(_code(rows[index], "parent"))
            yield from reversed(lineage)


def _code(row: Any, field: str) -> str:
    """The row has not been validated yet."""
    value = row.get(field) if isinstance(row, dict) else None
    return value.strip() if isinstance(value, str) else ""
