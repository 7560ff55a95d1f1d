"""A shell once a crack is found."""

from typing import Self

import numpy as np
from pydantic import model_validator

from equipment.phrases import Phrase, Refusal, gettext_noop
from equipment.web.charts import Chart
from reliability.calculators import common, plots
from reliability.calculators.base import About, Answer, Calculator
from reliability.maths import cracks, safety
from reliability.maths.inputs import NonNegative, param


class StageResult(Answer):
    columns = [("months", "indices")]

    guaranteed_months: float = param(gettext_noop("Repair within"), unit=gettext_noop("months"))
    inspection_months: float = param(gettext_noop("Inspect after"), unit=gettext_noop("months"))
    initial_index: float = param(gettext_noop("Initial index"))
    months: list[float] = param(gettext_noop("Months since the finding"))
    indices: list[float | None] = param(gettext_noop("Safety index"))


class CrackStageTime(cracks.CrackStage, Calculator):
    about = About(
        "crack-stage",
        Phrase("Time left to a found crack"),
        Phrase("The safety index of a cracked zone, month by month."),
        Phrase("β₀ = lg cycles − u·S,  u = Φ⁻¹(R)\nβ = β₀ − lg(t·f·(1 + u·vf))"),
        {"lg_cycles": 4.35, "lg_sd": 0.49, "level": 0.97725, "months": [1, 6, 12]},
    )
    Result = StageResult

    level: float = common.level(0.98)
    months: list[NonNegative] = param(
        gettext_noop("Months since the finding"), [1, 6, 12], max_length=1000
    )

    def _calculate(self) -> StageResult:
        life = cracks.CrackLife.of([self])
        guaranteed = life.life(self.level)
        if np.isinf(guaranteed).any():
            raise Refusal(
                "With this variation of the frequency, so low a level is never reached."
            ).at("level")
        return StageResult(
            guaranteed_months=guaranteed,
            inspection_months=guaranteed / 2,
            initial_index=life.initial_index(self.level),
            months=self.months,
            indices=[safety.index_of(used) for used in safety.damage(guaranteed, self.months)],
        )

    def _in_words(self, result: StageResult) -> Phrase:
        return Phrase(
            "Inspect the crack after {inspect} months, and repair it within {repair} months.",
            inspect=result.inspection_months,
            repair=result.guaranteed_months,
        )

    def _charts(self, result: StageResult) -> list[Chart]:
        guaranteed, index = result.guaranteed_months, Phrase("Safety index")
        months = np.linspace(0.02, 2, 100) * guaranteed
        return [
            plots.curves(
                Phrase("The index as the crack ages"),
                (Phrase("Months since the finding"), index),
                months,
                {index: safety.safety_index(safety.damage(guaranteed, months))},
                plots.points(Phrase("Repair by"), guaranteed, 0),
            )
        ]


class IntervalResult(Answer):
    guaranteed_interval: float = param(
        gettext_noop("Guaranteed interval"), unit=gettext_noop("months")
    )
    half_life_interval: float = param(
        gettext_noop("Half the pooled median"), unit=gettext_noop("months")
    )
    half_life_reliability: float = param(gettext_noop("Reliability at half the pooled median"))
    lg_median: float = param(gettext_noop("Pooled median months, as lg"))
    lg_sd: float = param(gettext_noop("Standard deviation of lg months"))


class CrackInterval(Calculator):
    about = About(
        "crack-interval",
        Phrase("Inspection interval of a crack"),
        Phrase("For a crack whose steel or load is not known: several candidates are pooled."),
        Phrase(
            "S² = mean Sᵢ² + the variance of the lg medians\n"
            "lg median = their mean, less 1.15·S² if there are several\n"
            "The guaranteed interval T solves mean Pᵢ(T) = R."
        ),
        {
            "candidates": [
                {"lg_median": median, "lg_sd": sd}
                for entries in cracks.STEELS.values()
                for median, sd in entries
            ]
        },
    )
    Result = IntervalResult

    candidates: list[cracks.Candidate] = param(
        gettext_noop("Candidates"), min_length=1, max_length=1000
    )
    level: float = common.level(0.98)

    def _life(self) -> cracks.CrackMixture:
        return cracks.CrackMixture.of([[(one.lg_median, one.lg_sd) for one in self.candidates]])

    def _calculate(self) -> IntervalResult:
        life = self._life()
        lg_median, lg_sd = life.pooled()
        half = 10**lg_median / 2
        return IntervalResult(
            guaranteed_interval=life.life(self.level),
            half_life_interval=half,
            half_life_reliability=life.reliability(half),
            lg_median=lg_median,
            lg_sd=lg_sd,
        )

    def _in_words(self, result: IntervalResult) -> Phrase:
        return Phrase(
            "Inspect within {guaranteed} months. Half the median is {half} months, "
            "which {share} of cracks outlast.",
            guaranteed=result.guaranteed_interval,
            half=result.half_life_interval,
            share=common.percent(result.half_life_reliability),
        )

    def _charts(self, result: IntervalResult) -> list[Chart]:
        life, name = self._life(), Phrase("Reliability")
        half = result.half_life_interval
        months = np.linspace(0, 2 * max(half, result.guaranteed_interval), 101)[:, None]
        return [
            plots.curves(
                Phrase("Chance that the crack is not yet critical"),
                (Phrase("Months since the finding"), name),
                months,
                {name: life.reliability(months)},
                plots.points(
                    Phrase("The two intervals"),
                    [result.guaranteed_interval, half],
                    [self.level, result.half_life_reliability],
                ),
            )
        ]


class GrowthResult(Answer):
    cycles: float = param(gettext_noop("Cycles until the crack is critical"))
    critical_depth_mm: float = param(gettext_noop("Critical depth"), unit=gettext_noop("mm"))
    intensity: float = param(gettext_noop("Stress intensity now"), unit=gettext_noop("MPa·√m"))


class CrackGrowthCycles(cracks.CrackGrowth, Calculator):
    about = About(
        "crack-growth",
        Phrase("Growth of a measured crack"),
        Phrase("The cycles that an edge crack in a shell or a lining takes to turn critical."),
        Phrase(
            "r = depth / thickness h, at most 0.6\n"
            "Bending: K = (2/3)·σ·√(r·h)·(2.9 − 4.6·r + 21.8·r² − 37.6·r³ + 38.7·r⁴)\n"
            "Tension: K = σ·√(π·r·h)·(1.12 − 0.231·r + 10.55·r² − 21.72·r³ + 30.39·r⁴)\n"
            "metres a cycle = 10⁻⁷·(ΔK / reference range)^exponent"
        ),
        {
            "thickness_mm": 30,
            "depth_mm": 4,
            "max_stress": 300,
            "min_stress": 45,
            "loading": "bending",
            "toughness": 87,
            "reference_range": 50,
            "exponent": 3,
        },
    )
    Result = GrowthResult

    depth_mm: float = param(gettext_noop("Depth of the crack"), unit=gettext_noop("mm"), gt=0)

    @model_validator(mode="after")
    def _within_the_formula(self) -> Self:
        if self.depth_mm > cracks.DEEPEST * self.thickness_mm:
            raise Refusal(
                "A crack deeper than 0.6 of the thickness, {depth} mm, is critical already.",
                depth=cracks.DEEPEST * self.thickness_mm,
            ).at("depth_mm")
        return self

    def _calculate(self) -> GrowthResult:
        growth = cracks.Growth.of([self])
        critical = growth.critical_depth()
        warnings = []
        if self.depth_mm >= critical.item():
            warnings.append(Phrase("The crack is critical already."))
        if self.min_stress < 0:
            warnings.append(
                Phrase("Compression is counted in the range, which is on the safe side.")
            )
        return GrowthResult(
            cycles=growth.cycles(self.depth_mm),
            critical_depth_mm=critical,
            intensity=growth.intensity(self.depth_mm),
            warnings=warnings,
        )

    def _in_words(self, result: GrowthResult) -> Phrase:
        return Phrase(
            "The crack is critical at {depth} mm. Cycles left: {cycles}.",
            depth=result.critical_depth_mm,
            cycles=result.cycles,
        )

    def _charts(self, result: GrowthResult) -> list[Chart]:
        depths = np.linspace(self.depth_mm, max(self.depth_mm, result.critical_depth_mm), 51)
        cycles = result.cycles - cracks.Growth.of([self]).cycles(depths[:, None])
        title, depth = Phrase("Growth of the crack"), Phrase("Depth, mm")
        return [plots.curves(title, (Phrase("Cycles"), depth), cycles, {depth: depths})]
