"""A blast furnace shell before its first crack."""

import numpy as np

from equipment.phrases import Phrase, gettext_noop
from equipment.web.charts import Chart
from reliability.calculators import common, plots
from reliability.calculators.base import About, Answer, Calculator
from reliability.maths import shell
from reliability.maths.inputs import param


class ShellResult(Answer):
    guaranteed_years: float = param(gettext_noop("Guaranteed life"), unit=gettext_noop("years"))
    median_years: float = param(gettext_noop("Median life"), unit=gettext_noop("years"))
    lg_life: float = param(gettext_noop("Cycles by damage summation, as lg"))
    lg_sd: float = param(gettext_noop("Standard deviation of lg cycles"))
    lg_median: float = param(gettext_noop("Median cycles, as lg"))
    lg_guaranteed: float = param(gettext_noop("Guaranteed cycles, as lg"))
    strain_variation: float = param(gettext_noop("Variation of the strain"))


class ShellLife(shell.ShellFatigue, Calculator):
    about = About(
        "shell-fatigue",
        Phrase("Shell life to the first crack"),
        Phrase("Low-cycle fatigue of a zone of a blast furnace shell under overloads."),
        Phrase(
            "εᵢ = σᵢ / (2E),  lg Nᵢ = √(0.0176 / εᵢ)\nL = −lg Σ (cᵢ / Nᵢ)\n"
            "S² = (vε·L/2)² + (0.15 + 0.11·(L − 5.14))² + (vf / 2.3)²\n"
            "lg median = L − 1.15·S²\nlg N = lg median − u·S,  u = Φ⁻¹(R)"
        ),
        {"base_stresses": [100, 140], "overload_stress": 300, "overload_share": 0.1},
    )
    Result = ShellResult

    level: float = common.level(0.98)

    def _calculate(self) -> ShellResult:
        crack = shell.first_crack([self])
        months = crack.months()
        guaranteed = months.life(self.level)
        warnings = []
        if crack.lg_sd.item() > 1 or not 4 <= crack.lg_life.item() <= 7:
            warnings.append(
                Phrase(
                    "The formula suits lives of 10⁴ to 10⁷ cycles with a scatter of lg below 1. "
                    "These inputs lie outside that, so the result is an extrapolation."
                )
            )
        return ShellResult(
            guaranteed_years=guaranteed / 12,
            median_years=months.scale / 12,
            lg_life=crack.lg_life,
            lg_sd=crack.lg_sd,
            lg_median=crack.lg_median,
            lg_guaranteed=np.log10(guaranteed * self.cycles_per_month),
            strain_variation=shell.strain_variation(self),
            warnings=warnings,
        )

    def _in_words(self, result: ShellResult) -> Phrase:
        return Phrase(
            "With {level} reliability the zone has no crack for {years} years.",
            level=common.percent(self.level),
            years=result.guaranteed_years,
        )

    def _charts(self, result: ShellResult) -> list[Chart]:
        shares, years = np.linspace(0.05, 1, 96), Phrase("Guaranteed life, years")
        lives = shell.first_crack([self], shares[:, None]).months().life(self.level) / 12
        return [
            plots.curves(
                Phrase("Life against the share of overloads"),
                (Phrase("Share of overloads"), years),
                shares,
                {years: lives},
                plots.points(Phrase("This zone"), self.overload_share, result.guaranteed_years),
            )
        ]
