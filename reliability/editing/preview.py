"""What a new part's life would be with the values on the form."""

import math
from dataclasses import dataclass

import numpy as np
from django.utils.translation import gettext as _

from equipment.parts import Settings
from equipment.terms import unit_name
from equipment.web.charts import AMBER, Chart, axes
from reliability.assessments.forecasts import design_life


@dataclass(frozen=True)
class Preview:
    settings: Settings
    guaranteed_life: float
    median_life: float
    chart: Chart


def preview(settings: Settings) -> Preview | None:
    """Raises `Refusal` while the parameters are incomplete."""
    life = design_life(settings)
    if life is None:
        return None
    guaranteed, median, late = life.life([[settings.reliability], [0.5], [0.05]])[:, 0].tolist()
    ends = [age for age in (late, 2 * median, 3 * guaranteed) if 0 < age < math.inf]
    ages = np.linspace(0, min(ends, default=1) * 1.1, 101)
    percents = 100 * life.reliability(ages[:, None])[:, 0]
    age_title = _("Age, %(unit)s") % {"unit": unit_name(settings.life_unit)}
    chart = Chart(
        _("Chance of no failure by age"),
        [
            {"x": ages, "y": percents, "mode": "lines", "name": _("Reliability")},
            {
                "x": [guaranteed],
                "y": [100 * settings.reliability],
                "mode": "markers",
                "marker": {"size": 10, "color": AMBER},
                "name": _("Guaranteed life"),
            },
        ],
        axes(age_title if settings.life_unit else _("Age"), "%"),
        height=240,
    )
    return Preview(settings, guaranteed, median, chart)
