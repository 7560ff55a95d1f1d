from typing import Any

from django import template

from equipment import tree
from equipment.models import Asset
from maintenance.orders.models import Status, WorkOrder

register = template.Library()


@register.inclusion_tag("orders/panel.html", takes_context=True)
def orders_panel(context: template.Context, asset: Asset) -> dict[str, Any]:
    """The next orders at and under the asset, and the last ones done."""
    orders = WorkOrder.objects.filter(asset__in=tree.subtree_ids([asset.pk]))
    orders = orders.select_related("asset")
    pending = orders.pending().order_by("date", "pk")[:5]
    done = orders.filter(status=Status.DONE).order_by("-done_date", "-pk")[:2]
    return {
        "asset": asset,
        "can": context["can"],
        "user": context["user"],
        "orders": [*pending, *done],
    }
