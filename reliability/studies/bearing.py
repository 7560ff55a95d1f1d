"""A sliding bearing: its sections at its present age, and the friction pairs kept for it."""

from typing import Any

from django.db import transaction

from equipment import locks, records
from equipment.models import Asset
from reliability.assessments.results import Forecast
from reliability.calculators.bearings import Lining, PairRating
from reliability.maths.bearings import BearingZones
from reliability.maths.life_models.base import Design
from reliability.maths.life_models.bearing_zones import Bearing, cycles_per_unit
from reliability.studies.models import FrictionPairs


def lining(part: Forecast) -> Lining | None:
    """None while its age is not known."""
    age, settings = (part.uncracked or part).age, part.settings
    if age is None:
        return None
    bearing = Bearing.parse(settings.parameters)
    cycles = age * cycles_per_unit(Design(bearing, settings.life_unit, settings.duty))
    given = bearing.model_dump(include=set(BearingZones.model_fields))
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
