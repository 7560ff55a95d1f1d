"""A blast furnace shell before its first crack, and the safety index of a structure."""

import numpy as np

from equipment.phrases import Phrase, gettext_noop
from equipment.web.charts import Chart
from reliability.calculators import common, plots
from reliability.calculators.base import About, Answer, Calculator, Figures, unless_endless
from reliability.maths import safety, shell
from reliability.maths.inputs import Inputs, column, param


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


class Element(Inputs):
    name: str = param(gettext_noop("Name"), "", max_length=100)
    guaranteed_life: float = param(gettext_noop("Guaranteed life"), gt=0)
    age: float = param(gettext_noop("Age"), ge=0)
    criticality: float = param(gettext_noop("Criticality"), 1, gt=0, le=1)
    count: int = param(gettext_noop("Count"), 1, ge=1)


class ElementIndex(Figures):
    name: str = param(gettext_noop("Element"))
    index: float | None = param(gettext_noop("Safety index"))
    damage: float = param(gettext_noop("Share of the guaranteed life used"))
    remaining: float = param(gettext_noop("Remaining guaranteed life"))


class SafetyResult(Answer):
    weakest: float | None = param(gettext_noop("Index of the weakest element"))
    combined: float | None = param(gettext_noop("Combined index"))
    combined_middle: float | None = param(gettext_noop("Combined index, middle estimate"))
    combined_upper: float | None = param(gettext_noop("Combined index, upper estimate"))
    elements: list[ElementIndex] = param(gettext_noop("Elements"))


class SafetyIndex(Calculator):
    about = About(
        "safety-index",
        Phrase("Safety index"),
        Phrase("How far each element, and the whole structure, is inside its guaranteed life."),
        Phrase(
            "β = lg(guaranteed life / age)\ncombined = −lg Σ cᵢ·10^(−βᵢ)\n"
            "middle = combined + 0.5,  upper = combined + 1\n"
            "Neither may exceed the weakest element's index."
        ),
        {
            "elements": [
                {"guaranteed_life": 13.2, "age": 8},
                {"guaranteed_life": 20.9, "age": 8},
                {"guaranteed_life": 6.6, "age": 8, "criticality": 0.5},
            ]
        },
    )
    Result = SafetyResult

    elements: list[Element] = param(gettext_noop("Elements"), min_length=1, max_length=10_000)

    def _calculate(self) -> SafetyResult:
        given = self.elements
        damage = safety.damage(column(given, "guaranteed_life"), column(given, "age"))
        total = (damage * column(given, "criticality") * column(given, "count")).sum()
        combined, middle, upper = map(unless_endless, safety.structure_indices(total, damage.max()))
        elements = [
            ElementIndex(
                name=element.name or str(number),
                index=safety.index_of(used),
                damage=used,
                remaining=element.guaranteed_life - element.age,
            )
            for number, (element, used) in enumerate(zip(given, damage, strict=True), 1)
        ]
        return SafetyResult(
            weakest=safety.index_of(damage.max()),
            combined=combined,
            combined_middle=middle,
            combined_upper=upper,
            elements=elements,
            warnings=[] if damage.all() else [Phrase("A new element has no finite index.")],
        )

    def _in_words(self, result: SafetyResult) -> Phrase:
        if result.weakest is None or result.combined is None:
            return Phrase("Every element is new.")
        index = min(result.weakest, result.combined)
        if index > 0:
            return Phrase("The structure is serviceable: its index is {index}.", index=index)
        return Phrase("The structure is due: its index is {index}.", index=index)

    def _charts(self, result: SafetyResult) -> list[Chart]:
        names = [*(element.name for element in result.elements), Phrase("Combined")]
        indices = np.array([*(element.index for element in result.elements), result.combined])
        index = Phrase("Safety index")
        title = Phrase("Above zero is inside the guarantee")
        return [plots.bars(title, (Phrase("Element"), index), names, {index: indices})]
