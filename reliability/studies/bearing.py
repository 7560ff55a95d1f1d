"""A sliding bearing: its sections at its present age, and the friction pairs kept for it."""

from typing import Any

from django.db import transaction

from equipment import locks, records
from equipment.models import Asset
from reliability.assessments.results import Forecast
from reliability.calculators.bearings import Lining, PairRating
from reliability.maths.life_models.base import Design
from reliability.maths.life_models.bearing_zones import Bearing
from reliability.studies.models import FrictionPairs


def lining(part: Forecast) -> Lining | None:
    """None while its age is not known."""
    if part.age is None:
        return None
    settings = part.settings
    bearing = Bearing.parse(settings.parameters)
    design = Design(bearing, settings.life_unit, settings.duty)
    cycles = part.age * design.hours_per_unit(bearing.cycles_per_hour) * bearing.cycles_per_hour
    given = bearing.model_dump(exclude={"cycles_per_hour"})
    return Lining.parse(given | {"cycles": cycles, "level": settings.reliability})


def kept_pairs(bearing: Asset) -> dict[str, Any] | None:
    return FrictionPairs.objects.filter(asset=bearing).values_list("inputs", flat=True).first()


@transaction.atomic
def keep_pairs(bearing: Asset, inputs: dict[str, Any]) -> None:
    PairRating.run(inputs)
    locks.serialise("friction pairs")
    stored = FrictionPairs.objects.filter(asset=bearing).first() or FrictionPairs(asset=bearing)
    stored.inputs = inputs
    records.write(stored)
