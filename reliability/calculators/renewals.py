"""The best age to renew a part, and the spares that its failures need."""

import numpy as np

from equipment.phrases import Phrase, gettext_noop
from equipment.web.charts import Chart
from reliability.calculators import common, plots
from reliability.calculators.base import About, Answer, Calculator, unless_endless
from reliability.calculators.common import LifeLaw
from reliability.maths import renewal, replacement
from reliability.maths.inputs import param

_WEAR_OUT = {"distribution": "weibull", "shape": 2.5, "scale": 1000}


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
