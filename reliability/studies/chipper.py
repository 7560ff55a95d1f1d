"""Machines whose parts have a life by strength and load: side by side, and their replacements."""

from collections.abc import Sequence
from typing import Any

from django.db.models import Window
from django.db.models.functions import RowNumber

from equipment.models import Asset
from equipment.parts import settings_of
from equipment.phrases import Phrase
from equipment.web.charts import Chart
from reliability.assessments.results import Forecast
from reliability.calculators.chipper import variation_chart
from reliability.calculators.plots import distinct
from reliability.maths.arrays import floats
from reliability.maths.distributions import Family
from reliability.maths.meters import HOURS
from reliability.maths.strength_load import StrengthLoad, design_life
from reliability.studies.parts import with_model

LIFE_MODEL = "strength-load"
_SIDE_BY_SIDE = 5
_MOST_CHARTS = 8
_STEADIER = 0.75
# The thesis's service and utilisation.
_YEARS, _UTILISATION = 6, 0.83


def side_by_side(parts: Sequence[Asset]) -> list[Chart]:
    """A chart for each part, with parts of its type in other machines."""
    parts = parts[:_MOST_CHARTS]
    others = with_model(LIFE_MODEL).filter(type__in=[part.type_id for part in parts])
    others = others.exclude(pk__in=[part.pk for part in parts])
    place = Window(RowNumber(), partition_by="type", order_by="code")
    fleet = list(others.annotate(place=place).filter(place__lt=_SIDE_BY_SIDE))
    charts = []
    for part in parts:
        alike = [part, *(other for other in fleet if other.type_id == part.type_id)]
        names = distinct([(each.parent or each).code for each in alike])
        title = Phrase("{part}: life against load variation", part=part.name)
        charts.append(variation_chart(title, dict(zip(names, map(_design, alike), strict=True))))
    return charts


def steadier_load(part: Asset) -> Phrase:
    design = _design(part)
    variations = design.load_variation * floats([1, _STEADIER])
    now, steadier = design_life([design], variations[:, None]).mean().ravel()
    return Phrase(
        "{part}: a load a quarter steadier would take the design life from {now} to {then} hours.",
        part=part.name,
        now=float(now),
        then=float(steadier),
    )


def flow_inputs(parts: Sequence[Forecast]) -> dict[str, Any]:
    """For `replacement-flow`: the parts with a life in hours, at the meter's recent pace."""
    rows = [
        {"name": part.asset.name[:100], "mean_life": hours, "duty": part.settings.duty}
        for part in parts
        if (hours := _mean_hours(part))
    ]
    paces = [p.usage / p.settings.duty for p in parts if p.usage and p.settings.meter == HOURS]
    utilisation = min(max(round(paces[0] / 24, 2), 0.01), 1) if paces else _UTILISATION
    return {"service_years": _YEARS, "utilisation": utilisation, "parts": rows}


def _mean_hours(part: Forecast) -> float | None:
    """By the life in force, which may be a fit; else by design."""
    if part.settings.meter == HOURS and isinstance(life := part.new_life, Family):
        return life.mean().item()
    if part.settings.life_model == LIFE_MODEL:
        return design_life([_design(part.asset)]).mean().item()
    return None


def _design(part: Asset) -> StrengthLoad:
    return StrengthLoad.parse(settings_of(part).parameters)
