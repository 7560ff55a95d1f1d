"""What a planner decides about strategies."""

from collections.abc import Mapping

from django.db import transaction

from equipment import locks, records
from equipment.models import Asset, Strategy
from equipment.parts import settings_of
from equipment.phrases import Refusal
from maintenance.strategies.models import FactorWeight, Scoring

_BY_INTERVAL = (Strategy.CALENDAR, Strategy.USAGE)
_BY_MODEL = (Strategy.RELIABILITY, Strategy.CONDITION)


def choose_strategy(asset: Asset, strategy: str) -> None:
    """Refuses one that would leave the part with no date."""
    settings = settings_of(asset)
    if strategy in _BY_INTERVAL and not settings.interval:
        raise Refusal("This strategy needs an interval. Give the part one first.")
    if strategy in _BY_MODEL and not settings.life_model:
        raise Refusal("This strategy needs a life model. Give the part one first.")
    records.edit_assets([asset], {"strategy": strategy})


@transaction.atomic
def save_scoring(asset: Asset, scores: Mapping[str, int], *, supervised: bool) -> None:
    locks.serialise("scorings")
    scoring = Scoring.objects.filter(asset=asset).first() or Scoring(asset=asset)
    scoring.scores, scoring.supervised = dict(scores), supervised
    records.write(scoring)


@transaction.atomic
def save_weights(weights: Mapping[str, float]) -> None:
    locks.serialise("scorings")
    stored = FactorWeight.objects.in_bulk(field_name="factor")
    for factor, weight in weights.items():
        record = stored.get(factor) or FactorWeight(factor=factor)
        record.weight = weight
        records.write(record)
