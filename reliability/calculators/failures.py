"""Lives learned from failures, the best age to renew, and the spares that failures need."""

from typing import Any

import numpy as np

from equipment.phrases import Phrase, Refusal, gettext_noop
from equipment.web.charts import Chart
from reliability.calculators import common, plots
from reliability.calculators.base import About, Answer, Calculator, Figures, unless_endless
from reliability.calculators.common import Distribution, LifeLaw
from reliability.learning.charts import probability_chart
from reliability.maths import fitting, renewal, replacement
from reliability.maths.distributions import FAMILIES
from reliability.maths.inputs import Level, param
from reliability.maths.life_records import LifeRecord, Lives

_FEW_FAILURES = 5
_WEAR_OUT = {"distribution": "weibull", "shape": 2.5, "scale": 1000}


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


class ReplacementResult(Answer):
    age: float | None = param(gettext_noop("Age to renew at"))
    cost_rate: float = param(gettext_noop("Cost in a unit of time"))
    run_to_failure_rate: float = param(gettext_noop("The same when run to failure"))
    mean_life: float = param(gettext_noop("Mean life"))
    reliability: float | None = param(gettext_noop("Reliability at that age"))
    time_between_failures: float | None = param(gettext_noop("Time between failures"))


class AgeReplacement(Calculator):
    about = About(
        "age-replacement",
        Phrase("Cheapest age to renew"),
        Phrase("When a planned job costs less than the risk of waiting, if it ever does."),
        Phrase(
            "cost rate = (Cp·P(δ) + Cf·(1 − P(δ))) / ∫ P(t) dt from 0 to δ\n"
            "time between failures = that integral / (1 − P(δ))\n"
            "P = 1 − Fⁿ for n elements in parallel"
        ),
        {"life": _WEAR_OUT, "planned_cost": 1, "failure_cost": 5},
    )
    Result = ReplacementResult

    life: LifeLaw = param(gettext_noop("Life"))
    planned_cost: float = param(gettext_noop("Cost of a planned job"), gt=0)
    failure_cost: float = param(gettext_noop("Cost of a failure"), gt=0)
    parallel: int = param(gettext_noop("Like elements in parallel"), 1, ge=1, le=1000)

    def _calculate(self) -> ReplacementResult:
        costs = self.planned_cost, self.failure_cost, self.parallel
        best = replacement.optimal_ages(self.life.life(), *costs)
        age = unless_endless(best.age)
        return ReplacementResult(
            age=age,
            cost_rate=best.cost_rate,
            run_to_failure_rate=best.run_to_failure_rate,
            mean_life=best.mean_life,
            reliability=None if age is None else best.reliability,
            time_between_failures=unless_endless(best.time_between_failures),
        )

    def _in_words(self, result: ReplacementResult) -> Phrase:
        if result.age is None:
            return Phrase("Run it to failure: renewing it earlier saves nothing.")
        return Phrase(
            "Renew it at the age of {age}. That costs {saving} less than running to failure.",
            age=result.age,
            saving=common.percent(1 - result.cost_rate / result.run_to_failure_rate),
        )

    def _charts(self, result: ReplacementResult) -> list[Chart]:
        ages = np.linspace(0.25, 3, 111) * (result.age or result.mean_life)
        costs = self.planned_cost, self.failure_cost, self.parallel
        lines = {
            Phrase("Renewed at this age"): replacement.cost_rates(
                self.life.life(), ages[:, None], *costs
            ),
            Phrase("Run to failure"): np.full(len(ages), result.run_to_failure_rate),
        }
        marks = [plots.points(Phrase("Cheapest"), result.age, result.cost_rate)]
        title, titles = Phrase("Cost against the age"), (Phrase("Age"), Phrase("Cost rate"))
        return [plots.curves(title, titles, ages, lines, *(marks if result.age else []))]


class RenewalResult(Answer):
    expected_failures: float = param(gettext_noop("Expected failures"))
    stock: int = param(gettext_noop("Spares to stock"))
    covered: float = param(gettext_noop("Chance that they suffice"))


class Renewal(Calculator):
    about = About(
        "renewal",
        Phrase("Failures and spares ahead"),
        Phrase("The failures to expect within a horizon, and the stock that covers them."),
        Phrase(
            "Chance of at least k failures = chance that the remaining life and k − 1 new lives "
            "end within the horizon\nexpected failures = the sum of these chances over k"
        ),
        {"life": _WEAR_OUT, "age": 700, "horizon": 2000},
    )
    Result = RenewalResult

    life: LifeLaw = param(gettext_noop("Life"))
    horizon: float = param(gettext_noop("Horizon"), ge=0)
    age: float = param(gettext_noop("Present age"), 0, ge=0)
    service_level: float = param(
        gettext_noop("Service level"),
        0.95,
        help=gettext_noop("The chance that the stock must suffice."),
        gt=0,
        le=0.999999,
    )

    def _calculate(self) -> RenewalResult:
        life = self.life.life()
        counts = renewal.failures(life, self.horizon, self.age)
        stock = counts.stock(self.service_level).item()
        doubt = Phrase("Hardly any part with this life reaches that age. Are the units the same?")
        return RenewalResult(
            expected_failures=counts.expected,
            stock=stock,
            covered=min(counts.chances[: stock + 1].sum(), 1),
            warnings=[doubt] if life.reliability(self.age).item() < 1e-6 else [],
        )

    def _in_words(self, result: RenewalResult) -> Phrase:
        return Phrase(
            "Failures to expect: {expected}. A stock of {stock} is {chance} sure to suffice.",
            expected=result.expected_failures,
            stock=result.stock,
            chance=common.percent(result.covered),
        )

    def _charts(self, result: RenewalResult) -> list[Chart]:
        chances = renewal.failures(self.life.life(), self.horizon, self.age).chances.ravel()
        counts, chance = np.flatnonzero(chances > 1e-3 * chances.max()), Phrase("Chance")
        title, titles = Phrase("Chance of each count"), (Phrase("Failures"), chance)
        return [plots.bars(title, titles, counts.tolist(), {chance: chances[counts]})]
