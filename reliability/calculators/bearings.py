"""Sliding bearings: the rating of friction pairs, and cracks in a lining."""

from typing import Self

import numpy as np
from pydantic import model_validator

from equipment.phrases import Phrase, Refusal, gettext_noop
from equipment.web.charts import Chart
from reliability.calculators import common, plots
from reliability.calculators.base import About, Answer, Calculator, Figures, unless_endless
from reliability.maths import bearings
from reliability.maths.arrays import floats
from reliability.maths.inputs import column, param
from reliability.maths.pairs import Pair, rate


class RatedPair(Figures):
    name: str = param(gettext_noop("Pair"))
    rank: int = param(gettext_noop("Rank"))
    reliability: float = param(gettext_noop("Reliability"))
    margin: float = param(gettext_noop("Safety margin"))
    variation: float = param(gettext_noop("Variation"))
    wear_at_level: float = param(gettext_noop("Wear at the required reliability"))
    wear_ratio: float | None = param(gettext_noop("First part's wear over the second's"))
    allowance_used: list[float] = param(gettext_noop("Each part's wear over the allowed"))
    relative_wear: float = param(gettext_noop("Wear over the base pair's"))


class PairResult(Answer):
    base: str = param(gettext_noop("Base pair"))
    pairs: list[RatedPair] = param(gettext_noop("Friction pairs"))


class PairRating(Calculator):
    about = About(
        "pair-rating",
        Phrase("Rating of friction pairs"),
        Phrase("Which pair of materials keeps its wear within the allowance most surely."),
        Phrase(
            "ū = u₁ + u₂,  sᵢ = (greatest − mean) / 3\nv = √(s₁² + s₂²) / ū,  n = allowed / ū\n"
            "reliability = Φ((n − 1) / √(n²·v*² + v²))"
        ),
        {
            "pairs": [
                {"name": name, "wear": wear, "max_wear": most, "allowed_wear": 0.2}
                for name, wear, most in [
                    (gettext_noop("Babbitt"), [0.12, 0.02], [0.21, 0.04]),
                    (gettext_noop("Bronze"), [0.07, 0.05], [0.19, 0.13]),
                    (gettext_noop("Polymer"), [0.14, 0.01], [0.17, 0.015]),
                ]
            ]
        },
    )
    Result = PairResult

    level: float = common.level(0.95)
    base: str = param(
        gettext_noop("Base pair"),
        "",
        help=gettext_noop("The name of the pair to compare with. If empty, the first."),
    )
    pairs: list[Pair] = param(gettext_noop("Friction pairs"), min_length=1, max_length=1000)

    @model_validator(mode="after")
    def _base_is_a_pair(self) -> Self:
        if self.base and self.base not in self._names():
            raise Refusal("No pair is named “{name}”.", name=self.base[:100]).at("base")
        return self

    def _names(self) -> list[str]:
        return [pair.name or str(number) for number, pair in enumerate(self.pairs, 1)]

    def _calculate(self) -> PairResult:
        rating, names = rate(self.pairs, self.level), self._names()
        base = names.index(self.base) if self.base else 0
        rated = [
            RatedPair(
                name=names[at],
                rank=rating.rank[at],
                reliability=rating.reliability[at],
                margin=rating.margin[at],
                variation=rating.variation[at],
                wear_at_level=rating.wear_at_level[at],
                wear_ratio=unless_endless(np.divide(pair.wear[0], pair.wear[1])),
                allowance_used=floats(pair.wear) / pair.allowed_wear,
                relative_wear=rating.wear[at] / rating.wear[base],
            )
            for at, pair in enumerate(self.pairs)
        ]
        return PairResult(base=names[base], pairs=rated)

    def _in_words(self, result: PairResult) -> Phrase:
        best = min(result.pairs, key=lambda pair: pair.rank)
        return Phrase(
            "“{name}” ranks first: its wear stays within the allowance with {level} reliability.",
            name=best.name,
            level=common.percent(best.reliability),
        )

    def _charts(self, result: PairResult) -> list[Chart]:
        first, second = floats([pair.wear for pair in self.pairs]).T
        series = {
            Phrase("First part"): first,
            Phrase("Second part"): second,
            Phrase("Both, at the required reliability"): [p.wear_at_level for p in result.pairs],
            Phrase("Allowed"): column(self.pairs, "allowed_wear"),
        }
        title, titles = Phrase("Wear against the allowance"), (Phrase("Pair"), Phrase("Wear"))
        return [plots.bars(title, titles, self._names(), series)]


class Section(Figures):
    name: str = param(gettext_noop("Section"))
    rank: int = param(gettext_noop("Rank"))
    median: float | None = param(gettext_noop("Median life"), unit=gettext_noop("cycles"))
    cracked: float = param(gettext_noop("Chance of a crack"))
    weight: float = param(gettext_noop("Weight"))


class LiningResult(Answer):
    columns = [("counts", "at_least")]

    first_crack_life: float = param(
        gettext_noop("Guaranteed life to the first crack"), unit=gettext_noop("cycles")
    )
    guaranteed_life: float | None = param(
        gettext_noop("Guaranteed life of the bearing"), unit=gettext_noop("cycles")
    )
    cracked_share: float = param(gettext_noop("Expected cracked share of the area"))
    zones: list[Section] = param(gettext_noop("Sections"))
    counts: list[int] = param(gettext_noop("Cracked sections"))
    at_least: list[float] = param(gettext_noop("Chance of at least so many"))


class Lining(bearings.BearingZones, Calculator):
    about = About(
        "bearing-zones",
        Phrase("Cracks in a bearing's lining"),
        Phrase("Each section's chance of a fatigue crack, and the life of the whole lining."),
        Phrase(
            "limit of a section = limit·(specimen volume / (area × layer))^(1/size exponent)\n"
            "N = knee·(limit of the section / σ)^m\nmedian = 1 / Σ (share / N)\n"
            "Q = Φ(lg(cycles / median) / S),  weight = Q / max Q"
        ),
        {
            "layer_mm": 3,
            "cycles": 4e6,
            "curve": {
                "limit": 22,
                "knee_cycles": 1e7,
                "exponent": 6,
                "lg_sd": 0.35,
                "specimen_volume": 1500,
                "size_exponent": 18,
            },
            "zones": [
                {"area": 4000, "spectrum": [[20, 0.7], [25, 0.3]]},
                {"area": 6000, "spectrum": [[17, 0.7], [21, 0.3]]},
                {"area": 6000, "spectrum": [[15, 1]]},
            ],
        },
    )
    Result = LiningResult

    cycles: float = param(gettext_noop("Cycles run"), ge=0)
    level: float = common.level(0.9)

    def _calculate(self) -> LiningResult:
        life, count = bearings.BearingLife.of([self]), len(self.zones)
        medians, cracked = life.medians.ravel(), life.cracked(self.cycles).ravel()
        if np.isinf(medians).all():
            raise Refusal("No section carries a stress that could crack it.").at("zones")
        first = bearings.BearingLife.of([self.model_copy(update={"cracks": 1})])
        weights = cracked / cracked.max() if cracked.any() else medians == medians.min()
        ranks = medians.argsort(kind="stable").argsort() + 1
        sections = [
            Section(
                name=zone.name or str(at + 1),
                rank=ranks[at],
                median=unless_endless(medians[at]),
                cracked=cracked[at],
                weight=float(weights[at]),
            )
            for at, zone in enumerate(self.zones)
        ]
        exactly = bearings.crack_counts(cracked[:, None], count + 1)
        return LiningResult(
            first_crack_life=first.life(self.level),
            guaranteed_life=unless_endless(life.life(self.level)),
            cracked_share=np.average(cracked, weights=column(self.zones, "area")),
            zones=sections,
            counts=np.arange(1, count + 1),
            at_least=exactly[:0:-1].cumsum()[::-1].clip(0, 1),
        )

    def _in_words(self, result: LiningResult) -> Phrase:
        return Phrase(
            "The chance of a crack by now is {chance}. The weakest section is “{name}”.",
            chance=common.percent(result.at_least[0]),
            name=min(result.zones, key=lambda zone: zone.rank).name,
        )

    def _charts(self, result: LiningResult) -> list[Chart]:
        ranked, chance = sorted(result.zones, key=lambda z: z.rank), Phrase("Chance of a crack")
        return [
            plots.bars(
                Phrase("Sections, the weakest first"),
                (Phrase("Section"), chance),
                [zone.name for zone in ranked],
                {chance: [zone.cracked for zone in ranked]},
            ),
            plots.reliability_chart(
                bearings.BearingLife.of([self]), Phrase("Cycles"), [self.level]
            ),
        ]
