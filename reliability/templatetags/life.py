from typing import Any

from django import template

from equipment.models import Asset
from reliability.assessments.panel import panel_context

register = template.Library()


@register.inclusion_tag("assessments/panel.html")
def life_panel(asset: Asset) -> dict[str, Any]:
    """The asset's state, life and charts. It keeps itself up to date."""
    return panel_context(asset)
