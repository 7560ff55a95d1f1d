from collections.abc import Sequence
from typing import Any

from django_filters import rest_framework as filters
from rest_framework import serializers

from equipment.api.filters import AssetFilters
from equipment.api.serializers import RecordSerializer
from equipment.api.views import ByCode, ReadViewSet, routes
from reliability.assessments.models import RESULT_FIELDS, Assessment, State
from reliability.assessments.storing import waiting

_NODE_FIELDS = (
    "is_part", "counts", "weakest", "branch_state", "combined_index", "middle_index", "upper_index",
)  # fmt: skip


class AssessmentSerializer(RecordSerializer):
    asset = serializers.CharField(source="asset.code")
    safety_index = serializers.FloatField(allow_null=True, help_text="Null for a new part.")
    notes = serializers.ListField(child=serializers.CharField())
    counts = serializers.DictField(
        child=serializers.IntegerField(),
        help_text="Parts at or under the asset in each state, less those that run to failure.",
    )
    weakest = serializers.CharField(source="weakest.code", allow_null=True)
    stale = serializers.BooleanField(
        help_text="Records at or under it have changed, and a new result is on its way."
    )

    class Meta:
        model = Assessment
        fields = [*RESULT_FIELDS, *_NODE_FIELDS, "stale"]


class AssessmentFilters(AssetFilters):
    state = filters.ChoiceFilter(choices=State.choices)
    is_part = filters.BooleanFilter(help_text="Only parts, or only the nodes above them.")


class AssessmentViewSet(ByCode, ReadViewSet):
    """Today's life, safety index and state of each asset in service."""

    queryset = Assessment.objects.select_related("asset", "weakest")
    serializer_class = AssessmentSerializer
    filterset_class = AssessmentFilters
    lookup_field = "asset__code"

    def show_all(self, records: Sequence[Any]) -> Sequence[Any]:
        stale = waiting([record.pk for record in records])
        for record in records:
            record.stale = record.pk in stale
        return super().show_all(records)


urlpatterns = routes("assessments", AssessmentViewSet, "assessment")
