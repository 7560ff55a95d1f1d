"""The safety index of elements, and of the structure that they make."""

import numpy as np

from equipment.phrases import Phrase, gettext_noop
from equipment.web.charts import Chart
from reliability.calculators import plots
from reliability.calculators.base import About, Answer, Calculator, Figures, unless_endless
from reliability.maths import safety
from reliability.maths.inputs import Inputs, column, param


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
