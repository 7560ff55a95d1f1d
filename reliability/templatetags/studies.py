from typing import Any

from django import template

from equipment.models import Asset
from reliability.assessments.results import Forecast
from reliability.studies.summaries import summaries

register = template.Library()


@register.inclusion_tag("studies/panel.html")
def study_panel(asset: Asset, forecast: Forecast | None) -> dict[str, Any]:
    """Key findings and links. Nothing at all for an asset that no study is about."""
    return {"summaries": summaries(asset, forecast)}
