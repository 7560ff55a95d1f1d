"""The corrosion rates that inspectors work out by hand."""

import numpy as np

from equipment.phrases import Phrase, Refusal, gettext_noop
from equipment.web.charts import BLUE, Chart
from reliability.calculators import common, plots
from reliability.calculators.base import About, Answer, Calculator, unless_endless
from reliability.maths.corrosion import corrosion_rates
from reliability.maths.inputs import param
from reliability.maths.wear_filter import Readings


class RatesResult(Answer):
    long_term_rate: float = param(gettext_noop("Long-term rate"))
    short_term_rate: float = param(gettext_noop("Short-term rate"))
    remaining_life: float | None = param(gettext_noop("Remaining life"))
    interval: float | None = param(gettext_noop("Next inspection within"))


class CorrosionRates(Calculator):
    about = About(
        "corrosion-rates",
        Phrase("Corrosion rates"),
        Phrase("The inspector's hand calculation. It claims no compliance with any code."),
        Phrase(
            "long-term rate: from the first reading to the last\n"
            "short-term rate: between the last two\n"
            "remaining life = what is left to the limit / the larger rate\n"
            "interval = half of that, at most the longest interval"
        ),
        {"limit": 5.08, "readings": [[0, 8.64], [4, 8.38], [10, 7.62]], "max_interval": 10},
    )
    Result = RatesResult

    limit: float = param(gettext_noop("Limit"))
    readings: common.ReadingPairs = common.readings()
    max_interval: float | None = param(gettext_noop("Longest interval"), None, gt=0)
    falling: bool | None = param(
        gettext_noop("The value falls with wear"),
        None,
        help=gettext_noop("Yes for a thickness. If empty, it follows from the readings."),
    )

    def _ends(self) -> tuple[float, float]:
        return min(self.readings)[1], max(self.readings)[1]

    def _moves_away(self) -> bool:
        first, last = self._ends()
        return (last - first) * (first - self.limit) > 0

    def _falls(self) -> bool:
        """Readings that fall from a little under the limit are of a wall already too thin."""
        if self.falling is not None:
            return self.falling
        first, last = self._ends()
        return first > self.limit or first > max(last, self.limit / 2)

    def _calculate(self) -> RatesResult:
        if len({age for age, _ in self.readings}) < 2:
            raise Refusal("Give readings at two or more different ages.").at("readings")
        readings = Readings.of_paths([self.readings])
        rates = corrosion_rates(readings, self.limit, self._falls(), self.max_interval or np.inf)
        remaining = unless_endless(rates.remaining_life)
        causes = {
            0: Phrase("The last reading has reached the limit."),
            None: Phrase("Neither rate is above zero, so no life is finite."),
        }
        warnings = [causes[remaining]] if remaining in causes else []
        if self.falling is None and self._moves_away():
            warnings.append(
                Phrase(
                    "The readings move away from the limit, so their direction is a guess. "
                    "Say whether the value falls with wear."
                )
            )
        return RatesResult(
            long_term_rate=rates.long_term_rate,
            short_term_rate=rates.short_term_rate,
            remaining_life=remaining,
            interval=unless_endless(rates.interval),
            warnings=warnings,
        )

    def _in_words(self, result: RatesResult) -> Phrase:
        if result.remaining_life is None:
            return Phrase("The readings do not move towards the limit.")
        return Phrase(
            "The remaining life is {life}. Inspect again within {interval}.",
            life=result.remaining_life,
            interval=result.interval,
        )

    def _charts(self, result: RatesResult) -> list[Chart]:
        ages, values = np.transpose(sorted(self.readings))
        ahead = [ages[-1], ages[-1] + (result.remaining_life or 0)]
        ends = [values[-1], self.limit if result.remaining_life else values[-1]]
        return [
            plots.curves(
                Phrase("Readings, continued at the larger rate"),
                (Phrase("Age"), Phrase("Value")),
                ahead,
                {Phrase("At the larger rate"): ends},
                plots.points(Phrase("Readings"), ages, values, BLUE),
                plots.points(Phrase("Limit"), ahead[-1], self.limit),
            )
        ]
