"""A life distribution learned from failures."""

from typing import Any

from equipment.phrases import Phrase, Refusal, gettext_noop
from equipment.web.charts import Chart
from reliability.calculators import common
from reliability.calculators.base import About, Answer, Calculator, Figures, unless_endless
from reliability.calculators.common import Distribution
from reliability.learning.charts import probability_chart
from reliability.maths import fitting
from reliability.maths.distributions import FAMILIES
from reliability.maths.inputs import Level, param
from reliability.maths.life_records import LifeRecord, Lives

_FEW_FAILURES = 5


class RankedFit(Figures):
    distribution: Distribution = param(gettext_noop("Distribution"))
    aic: float = param(gettext_noop("AIC"))
    shape: float = param(gettext_noop("Shape"))
    scale: float = param(gettext_noop("Scale"))
    log_likelihood: float = param(gettext_noop("Log-likelihood"))


class FitResult(Answer):
    columns = [("levels", "lives", "lives_lower", "lives_upper")]

    distribution: Distribution = param(gettext_noop("Distribution"))
    shape: float = param(gettext_noop("Shape"))
    shape_bounds: list[float | None] = param(gettext_noop("Bounds of the shape"))
    shape_se: float = param(gettext_noop("Standard error of the shape"))
    scale: float = param(gettext_noop("Scale"))
    scale_bounds: list[float | None] = param(gettext_noop("Bounds of the scale"))
    scale_se: float = param(gettext_noop("Standard error of the scale"))
    log_likelihood: float = param(gettext_noop("Log-likelihood"))
    aic: float = param(gettext_noop("AIC"))
    levels: list[float] = param(gettext_noop("Required reliability"))
    lives: list[float] = param(gettext_noop("Guaranteed life"))
    lives_lower: list[float] = param(gettext_noop("Lower bound"))
    lives_upper: list[float | None] = param(gettext_noop("Upper bound"))
    ranking: list[RankedFit] = param(gettext_noop("Distributions, the best first"))


class LifeFit(Calculator):
    about = About(
        "life-fit",
        Phrase("Life distribution from failures"),
        Phrase("A fit to failures, survivors and failures between inspections, with its bounds."),
        Phrase(
            "ln L = Σ ln f(t) over failures + Σ ln P(t) over survivors\n"
            "  + Σ ln(P(lower) − P(upper)) − Σ ln P(entry)\nAIC = 4 − 2·ln L"
        ),
        {
            "distribution": "weibull",
            "lives": [
                {"time": 410},
                {"time": 520, "entry": 300},
                {"time": 610, "failed": False},
                {"time": 640, "entry": 450},
                {"time": 700},
                {"time": 830, "entry": 600},
                {"time": 900, "failed": False, "entry": 700},
            ],
        },
    )
    Result = FitResult

    distribution: Distribution | None = param(
        gettext_noop("Distribution"), None, help=gettext_noop("If empty, the best by AIC.")
    )
    confidence: float = param(gettext_noop("Confidence of the bounds"), 0.9, gt=0, lt=1)
    levels: list[Level] = common.levels()
    lives: list[LifeRecord] = param(
        gettext_noop("Lives"),
        help=gettext_noop("Give an age, or the two inspections between which the part failed."),
        min_length=1,
        max_length=100_000,
    )

    def _calculate(self) -> FitResult:
        lives = Lives.of_records(self.lives)
        ranking = fitting.ranking(lives)
        family = self.distribution or (ranking[0].family if ranking else "weibull")
        try:
            fit = fitting.fit_one(family, lives)
        except Refusal as refusal:
            raise refusal.at("lives") from None
        lower, upper = fit.life_bounds(self.levels, self.confidence)
        few = lives.count[lives.failed].sum() < _FEW_FAILURES
        return FitResult(
            **_summary(fit),
            shape_bounds=[*map(unless_endless, fit.shape_bounds(self.confidence))],
            scale_bounds=[*map(unless_endless, fit.scale_bounds(self.confidence))],
            shape_se=fit.shape_se,
            scale_se=fit.scale_se,
            levels=self.levels,
            lives=fit.life.life(self.levels),
            lives_lower=lower,
            lives_upper=[*map(unless_endless, upper)],
            ranking=[RankedFit(**_summary(each)) for each in ranking],
            warnings=[Phrase("With under five failures, the fit is a rough guide.")] if few else [],
        )

    def _in_words(self, result: FitResult) -> Phrase:
        life = FAMILIES[result.distribution].of(result.shape, result.scale)
        return Phrase(
            "Half of such parts last {median}, and nine in ten last {guaranteed}.",
            median=life.life(0.5).item(),
            guaranteed=life.life(0.9).item(),
        )

    def _charts(self, result: FitResult) -> list[Chart]:
        lives = Lives.of_records(self.lives)
        fits = sorted(fitting.ranking(lives), key=lambda fit: fit.family != result.distribution)
        return [probability_chart(lives, fits)]


def _summary(fit: fitting.Fits) -> dict[str, Any]:
    names = ("aic", "shape", "scale", "log_likelihood")
    return {"distribution": fit.family} | {name: getattr(fit, name) for name in names}
