from typing import Any

from django import template

from equipment.models import Asset
from equipment.register.outline import Row
from reliability.assessments.forecasts import forecast_today
from reliability.assessments.panel import panel_context
from reliability.assessments.results import Forecast
from reliability.assessments.storing import waiting

register = template.Library()


@register.simple_tag
def stale_rows(rows: list[Row]) -> set[int]:
    """The ids of those whose results, or whose parts' results, are being recomputed."""
    return waiting([row.asset.pk for row in rows])


@register.simple_tag
def own_forecast(asset: Asset) -> Forecast | None:
    """Today's, if it is a part in service. The panels of its page share it."""
    return forecast_today(asset)


@register.inclusion_tag("assessments/panel.html")
def life_panel(asset: Asset, forecast: Forecast | None) -> dict[str, Any]:
    """The asset's state, life and charts. It keeps itself up to date."""
    return panel_context(asset, forecast)
