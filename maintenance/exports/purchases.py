"""The spares to order for a plan, as a document."""

from django.utils.translation import gettext as _

from maintenance.exports.documents import Column, Document
from maintenance.exports.schedules import about
from maintenance.plans.models import Plan
from maintenance.spares.models import Stock
from maintenance.spares.needs import needs


def order_list(plan: Plan) -> Document:
    found = needs(plan, Stock.objects.select_related("type").order_by("type__code"))
    lines = [(purchase, need) for need in found for purchase in need.purchases]
    lines.sort(key=lambda line: line[0].order_by)
    return Document(
        _("Spares to order"),
        about(plan),
        [
            Column(_("Order by"), 12),
            Column(_("Type"), 22),
            Column(_("Name"), 40),
            Column(_("To order"), 10, is_number=True),
            Column(_("Needed by"), 12),
            Column(_("Lead time, days"), 10, is_number=True),
            Column(_("In stock"), 10, is_number=True),
            Column(_("Reserve"), 10, is_number=True),
        ],
        [
            [
                purchase.order_by,
                need.stock.type.code,
                need.stock.type.name,
                purchase.quantity,
                purchase.needed_by,
                need.lead_days,
                need.stock.quantity,
                need.reserve,
            ]
            for purchase, need in lines
        ],
        [_("Total"), None, None, sum(purchase.quantity for purchase, need in lines), *[None] * 4],
        [_("The reserve is kept against failures. Orders placed already are not counted.")],
    )
