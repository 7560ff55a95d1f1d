from typing import Any

from django import template
from django.utils.translation import gettext as _

from equipment import tree, wording
from equipment.models import Asset
from maintenance.orders.models import Status, WorkOrder

register = template.Library()


@register.filter
def chance(probability: float) -> str:
    """A forecast is never sure enough to say 0 % or 100 %."""
    if probability < 0.0001:
        return _("under %(share)s") % {"share": wording.percent(0.0001)}
    if probability > 0.99:
        return _("over %(share)s") % {"share": wording.percent(0.99)}
    return wording.percent(probability, 2)


@register.inclusion_tag("orders/panel.html", takes_context=True)
def orders_panel(context: template.Context, asset: Asset) -> dict[str, Any]:
    """The next orders at and under the asset, and the last ones done."""
    orders = WorkOrder.objects.filter(tree.under(asset))
    orders = orders.select_related("asset")
    pending = orders.pending().order_by("date", "pk")[:5]
    done = orders.filter(status=Status.DONE).order_by("-done_date", "-pk")[:2]
    return {
        "asset": asset,
        "can": context["can"],
        "user": context["user"],
        "orders": [*pending, *done],
    }
