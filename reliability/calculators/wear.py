"""Wear, after the study of the diffusion apparatus."""

from functools import cached_property
from typing import Annotated, Any, Self

import numpy as np
from pydantic import BeforeValidator, model_validator

from equipment.phrases import Phrase, Refusal, gettext_noop
from equipment.web.charts import BLUE, Chart
from reliability.calculators import common, plots
from reliability.calculators.base import About, Answer, Calculator, Figures
from reliability.maths import wear, wear_learning
from reliability.maths.influence import improved_lives
from reliability.maths.inputs import Inputs, Level, NonNegative, param
from reliability.maths.wear_filter import Readings
from reliability.maths.wear_inputs import LearnedPrior, LinearWear, WearPrior, check_allowance


class Influence(Figures):
    input: str
    label: str = param(gettext_noop("Input"))
    life: float = param(gettext_noop("Guaranteed life when it is a tenth better"))
    gain: float = param(gettext_noop("Life won"))


def influences(part: LinearWear, level: float) -> list[Influence]:
    """The strongest first. Empty if the level gives no finite life."""
    life, improved = improved_lives(part, level)
    return [
        Influence(
            input=name,
            label=str(Phrase(str(LinearWear.model_fields[name].title))),
            life=longer,
            gain=longer - life,
        )
        for name, longer in improved.items()
        if np.isfinite(longer) and np.isfinite(life)
    ]


def influence_chart(found: list[Influence], life_won: Any) -> Chart:
    return plots.bars(
        Phrase("Life won by making one input a tenth better"),
        (Phrase("Input"), life_won),
        [each.label for each in found],
        {life_won: [each.gain for each in found]},
    )


class WearResult(Answer):
    columns = [("levels", "lives"), ("times", "reliabilities")]

    nominal_life: float = param(gettext_noop("Nominal life"))
    most_influential: str | None
    levels: list[float] = param(gettext_noop("Required reliability"))
    lives: list[float | None] = param(gettext_noop("Guaranteed life"))
    times: list[float] = param(gettext_noop("Age"))
    reliabilities: list[float] = param(gettext_noop("Reliability"))
    influences: list[Influence] = param(gettext_noop("Influence at the first required reliability"))


class LinearWearLife(LinearWear, Calculator):
    about = About(
        "linear-wear",
        Phrase("Life by linear wear"),
        Phrase("Guaranteed lives of a part that wears or thins at a scattered rate."),
        Phrase(
            "P(t) = Φ((limit − a − K·t) / √(σa² + σK²·t² + σW²·t)) · exp(−λ·t)\n"
            "nominal life = (limit − a) / K\nThe guaranteed life T solves P(T) = R."
        ),
        {
            "limit": 2,
            "rate_mean": 1,
            "rate_sd": 0.07,
            "initial_sd": 0.2,
            "levels": [0.9, 0.99, 0.999, 0.9999],
            "times": [1, 1.5, 2],
        },
    )
    Result = WearResult

    levels: list[Level] = common.levels()
    times: list[NonNegative] = param(gettext_noop("Ages for the reliability"), [], max_length=1000)

    def _life(self) -> wear.Wear:
        return wear.forecast([self], self.limit, sudden_rate=self.sudden_rate).life

    def _calculate(self) -> WearResult:
        life = self._life()
        lives, warnings = common.guaranteed_lives(life, self.levels)
        found = influences(self, self.levels[0]) if self.levels else []
        return WearResult(
            nominal_life=self.nominal_life,
            most_influential=found[0].input if found and found[0].gain > 0 else None,
            levels=self.levels,
            lives=lives,
            times=self.times,
            reliabilities=life.reliability(np.reshape(self.times, (-1, 1))),
            influences=found,
            warnings=warnings,
        )

    def _in_words(self, result: WearResult) -> Phrase:
        if not result.most_influential:
            return Phrase("The nominal life is {life}.", life=result.nominal_life)
        return Phrase(
            "The part lasts {life} with {level} reliability. “{name}” matters most.",
            life=result.lives[0],
            level=common.percent(self.levels[0]),
            name=result.influences[0].label,
        )

    def _charts(self, result: WearResult) -> list[Chart]:
        return [
            plots.reliability_chart(self._life(), Phrase("Age"), self.levels),
            influence_chart(result.influences, Phrase("Life won")),
        ]


class Sibling(Inputs):
    name: str = param(gettext_noop("Name"), "", max_length=100)
    readings: common.ReadingPairs = common.readings()


def _as_sibling(given: Any) -> Any:
    return {"readings": given} if isinstance(given, list) else given


_SiblingOrPath = Annotated[
    Sibling, BeforeValidator(_as_sibling, json_schema_input_type=Sibling | common.ReadingPairs)
]


class ForecastResult(Answer):
    columns = [("levels", "lives")]

    median_life: float | None = param(gettext_noop("Median life"))
    rate_mean: float = param(gettext_noop("Wear rate"))
    bend: wear.Course | None = param(gettext_noop("Learned from the siblings"), None)
    time_power: float | None = param(gettext_noop("Power of age"), None)
    value_power: float | None = param(gettext_noop("Power of the value"), None)
    levels: list[float] = param(gettext_noop("Required reliability"))
    lives: list[float | None] = param(gettext_noop("Guaranteed life"))


class WearForecast(Calculator):
    about = About(
        "wear-forecast",
        Phrase("Wear forecast from readings"),
        Phrase("One part's life, from its own readings and either design values or its siblings."),
        Phrase(
            "X(t) = a + K·t + σW·B(t),  reading = X(t) + noise\n"
            "P(T) = Φ((limit − mean X(T)) / sd X(T)), given the readings"
        ),
        {
            "limit": 2,
            "prior": {"rate_mean": 1, "rate_sd": 0.07, "initial_sd": 0.2, "measurement_sd": 0.02},
            "readings": [[0.25, 0.13], [0.5, 0.35], [0.75, 0.59]],
        },
    )
    Result = ForecastResult

    limit: float = param(gettext_noop("Limit"))
    readings: common.ReadingPairs = common.readings([])
    levels: list[Level] = common.levels()
    prior: WearPrior | None = param(gettext_noop("Design values"), None)
    siblings: list[_SiblingOrPath] | None = param(
        gettext_noop("Siblings"),
        None,
        help=gettext_noop("Other parts' readings, to learn from in place of design values."),
        max_length=1000,
    )

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        if bool(self.prior) == bool(self.siblings):
            raise Refusal("Give either design values (prior) or siblings, but not both.").at(
                "prior"
            )
        if self.prior:
            check_allowance(self.prior, self.limit)
        return self

    @cached_property
    def _prior(self) -> WearPrior:
        paths = Readings.of_paths([sibling.readings for sibling in self.siblings or []])
        try:
            return self.prior or wear_learning.learn(paths, self.limit)
        except Refusal as refusal:
            raise refusal.at("siblings") from None

    @cached_property
    def _forecast(self) -> wear.Forecast:
        return wear.forecast([self._prior], self.limit, Readings.of_paths([self.readings]))

    def _calculate(self) -> ForecastResult:
        found = self._forecast
        (median, *lives), warnings = common.guaranteed_lives(found.life, [0.5, *self.levels])
        if found.reached.item():
            warnings.append(Phrase("A reading has reached the limit of {limit}.", limit=self.limit))
        if found.assumed.item():
            warnings.append(Phrase("A scatter that was left out had to be assumed."))
        unlikely = np.flatnonzero(abs(found.surprise) > wear.UNLIKELY)
        if odd := [self.readings[at][0] for at in unlikely]:
            warnings.append(
                Phrase("The readings at these ages are unlikely: {ages}.", ages=odd[:9])
            )
        return ForecastResult(
            median_life=median,
            rate_mean=found.life.rate(),
            levels=self.levels,
            lives=lives,
            warnings=warnings,
            **self._bend(),
        )

    def _bend(self) -> dict[str, Any]:
        if not isinstance(self._prior, LearnedPrior):
            return {}
        powers = self._prior.bend.model_dump(include={"time_power", "value_power"})
        return powers | {"bend": wear.course(self._prior, self.limit)}

    def _in_words(self, result: ForecastResult) -> Phrase:
        if result.median_life is None:
            return Phrase("The readings do not move towards the limit.")
        return Phrase(
            "The limit is expected at the age of {median}, and nine times in ten after {early}.",
            median=result.median_life,
            early=self._forecast.life.life(0.9).item(),
        )

    def _charts(self, result: ForecastResult) -> list[Chart]:
        read = np.reshape(self.readings, (-1, 2)).T
        ages = np.linspace(0, 1.15 * max(result.median_life or 1, read[0].max(initial=0)), 101)
        band = self._forecast.life.band(ages[:, None])
        lines = {
            Phrase("Forecast"): band.median,
            Phrase("Lower bound, 10 %"): band.low,
            Phrase("Upper bound, 90 %"): band.high,
            Phrase("Limit"): np.full(len(ages), self.limit),
        }
        marks = plots.points(Phrase("Readings"), read[0], read[1], BLUE)
        title, titles = Phrase("Readings and forecast"), (Phrase("Age"), Phrase("Value"))
        return [plots.curves(title, titles, ages, lines, marks)]
