"""Finding the parts that a study is about."""

from collections.abc import Iterable

from django.db.models import Q, QuerySet
from django.utils import timezone

from equipment import tree
from equipment.models import Asset
from equipment.parts import settings_of
from reliability.assessments.forecasts import forecasts, parts_in_service
from reliability.assessments.results import Forecast

MOST_ZONES = 12
_MOST_PARTS = 200


def with_model(life_model: str) -> QuerySet[Asset]:
    """The parts in service today that have this life model, by code."""
    chosen = Q(life_model=life_model) | Q(life_model="", type__life_model=life_model)
    parts = parts_in_service(timezone.localdate()).filter(chosen)
    return parts.select_related("type", "parent").order_by("code")


def forecasts_of(assets: Iterable[Asset]) -> list[Forecast]:
    found = forecasts(timezone.localdate(), [asset.pk for asset in assets])
    return sorted(found, key=lambda forecast: forecast.asset.code)


def own_forecast(asset: Asset, life_model: str) -> list[Forecast]:
    return forecasts_of([asset]) if settings_of(asset).life_model == life_model else []


def shell_zones(asset: Asset) -> list[Asset]:
    return list(with_model("shell-fatigue").filter(tree.under(asset, "pk"))[:_MOST_PARTS])


def machine_parts(asset: Asset) -> list[Asset]:
    """The asset itself, or its children, with a life by strength and load."""
    return list(with_model("strength-load").filter(Q(pk=asset.pk) | Q(parent=asset))[:_MOST_PARTS])


def shells(zones: list[Asset]) -> list[Asset]:
    """The assets that these zones lie directly under."""
    return list({zone.parent_id: zone.parent or zone for zone in zones}.values())
