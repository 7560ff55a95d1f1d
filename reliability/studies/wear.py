"""A wearing part: its life at each reliability, what matters most, and the inspector's rates."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np

from equipment import terms, wording
from equipment.phrases import Phrase
from equipment.web.charts import Chart
from reliability.assessments.results import Forecast, finite
from reliability.calculators import plots
from reliability.calculators.wear import Influence, influence_chart, influences
from reliability.maths.corrosion import corrosion_rates
from reliability.maths.life_models.linear_wear import paths
from reliability.maths.wear_filter import Readings
from reliability.maths.wear_inputs import WearPart


@dataclass(frozen=True)
class PointRates:
    point: str
    long_term: float
    short_term: float
    remaining: float | None
    """From the last reading."""
    limit_date: date | None


@dataclass(frozen=True)
class WearStudy:
    forecast: Forecast

    @cached_property
    def parameters(self) -> WearPart:
        return WearPart.parse(self.forecast.settings.parameters)

    @cached_property
    def influences(self) -> list[Influence]:
        return influences(self.parameters, self.forecast.settings.reliability)

    @cached_property
    def rates(self) -> list[PointRates]:
        """For each point read at two ages in this life, the shortest remaining life first."""
        now, part = self.forecast, self.parameters
        present = [
            path for path in paths(now.history, part) if path.start == now.history.starts[-1]
        ]
        present = [path for path in present if np.ptp(path.ages) > 0]
        if not present:
            return []
        tables = [np.column_stack([path.ages, path.series.values]) for path in present]
        found = corrosion_rates(Readings.of_paths(tables), part.limit, part.falling)
        return [
            PointRates(
                present[at].point,
                float(found.long_term_rate[at]),
                float(found.short_term_rate[at]),
                finite(float(found.remaining_life[at])),
                now.date_at(present[at].ages[-1] + found.remaining_life[at]),
            )
            for at in found.remaining_life.argsort(kind="stable")
        ]

    @property
    def median_date(self) -> date | None:
        median = self.forecast.median_life
        return None if median is None else self.forecast.date_at(median)

    def findings(self) -> list[Phrase]:
        found = []
        if self.influences and self.influences[0].gain > 0:
            found.append(
                Phrase(
                    "“{name}” matters most: a tenth better, it adds {life} to the design life.",
                    name=self.influences[0].label,
                    life=wording.amount(self.influences[0].gain, self.forecast.settings.life_unit),
                )
            )
        if self.rates and self.rates[0].limit_date and self.median_date:
            found.append(
                Phrase(
                    "By corrosion rates the limit is reached on {by_hand}; by the forecast, around "
                    "{median}.",
                    by_hand=self.rates[0].limit_date,
                    median=self.median_date,
                )
            )
        return found

    def charts(self) -> list[Chart]:
        unit, life = terms.unit_name(self.forecast.settings.life_unit), self.forecast.life
        by_level = [plots.life_by_level(life, Phrase("Life, {unit}", unit=unit))] if life else []
        return [*by_level, influence_chart(self.influences, Phrase("Life won, {unit}", unit=unit))]
