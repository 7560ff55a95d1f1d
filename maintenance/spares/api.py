from typing import Any

from rest_framework import serializers

from equipment.api.serializers import RecordSerializer
from equipment.api.views import ByCode, RecordViewSet, routes
from maintenance.plans.models import current_plan
from maintenance.spares.models import Stock
from maintenance.spares.needs import needs
from maintenance.spares.stock import save_stock


class StockSerializer(RecordSerializer):
    class Meta:
        model = Stock
        fields = ["type", "quantity", "service_level"]
        # A type that has its stock already is updated, not refused.
        extra_kwargs: dict[str, Any] = {"type": {"validators": []}}


class MonthDemandSerializer(serializers.Serializer[Any]):
    month = serializers.DateField(help_text="Its first day.")
    planned = serializers.IntegerField(help_text="Replacements in the plan.")
    failures = serializers.FloatField(help_text="Expected failures.")


class PurchaseSerializer(serializers.Serializer[Any]):
    order_by = serializers.DateField(help_text="Never before today.")
    needed_by = serializers.DateField()
    quantity = serializers.IntegerField()


class SpareSerializer(StockSerializer):
    """A type's stock, with the demand of the approved plan, else of the newest draft."""

    lead_days = serializers.FloatField(source="need.lead_days", read_only=True)
    reserve = serializers.IntegerField(
        source="need.reserve", read_only=True, help_text="To keep against failures."
    )
    demand = MonthDemandSerializer(source="need.demand", many=True, read_only=True)
    purchases = PurchaseSerializer(source="need.purchases", many=True, read_only=True)

    class Meta(StockSerializer.Meta):
        fields = [*StockSerializer.Meta.fields, "lead_days", "reserve", "demand", "purchases"]


class SpareViewSet(ByCode, RecordViewSet):
    """The stock of each part type, addressed by the type's code."""

    queryset = Stock.objects.select_related("type")
    serializer_class = SpareSerializer
    lookup_field = "type__code"
    keys = ("type",)

    def save(self, record: Stock, **related: Any) -> None:
        save_stock(record)

    def show_all(self, records: Any) -> Any:
        for stock, need in zip(records, needs(current_plan(), records), strict=True):
            stock.need = need
        return super().show_all(records)


urlpatterns = routes("spares", SpareViewSet, "spare")
