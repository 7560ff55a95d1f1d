from typing import Any

from django import template

from equipment.models import Asset
from equipment.register.outline import Row
from reliability.assessments.panel import panel_context
from reliability.assessments.storing import waiting

register = template.Library()


@register.simple_tag
def stale_rows(rows: list[Row]) -> set[int]:
    """The ids of those whose results, or whose parts' results, are being recomputed."""
    return waiting([row.asset.pk for row in rows])


@register.inclusion_tag("assessments/panel.html")
def life_panel(asset: Asset) -> dict[str, Any]:
    """The asset's state, life and charts. It keeps itself up to date."""
    return panel_context(asset)
