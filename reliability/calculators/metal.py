"""What hardness and specimens tell of a shell's metal."""

from dataclasses import asdict

import numpy as np

from equipment.phrases import Phrase, gettext_noop
from equipment.web.charts import BLUE, Chart
from reliability.calculators import plots
from reliability.calculators.base import About, Answer, Calculator
from reliability.maths import hardness, steel
from reliability.maths.inputs import column, param

# Of the uncooled shaft, and of specimens cut from a shell: stress, strain, cycles.
_SPOTS = [
    174, 158.8, 164.2, 173.1, 168.4, 155.7, 166.2, 178, 164.3,
    175.6, 185.7, 173, 180, 174.5, 167.2, 173.1, 187, 176.2,
]  # fmt: skip
_SPECIMENS = [
    (582, 0.001437, 68_000),
    (540, 0.0013, 110_000),
    (471, 0.001129, 250_000),
    (475, 0.00103, 440_000),
    (430, 0.000966, 700_000),
    (362, 0.000847, 2_001_000),
]


class HardnessResult(Answer):
    mean: float = param(gettext_noop("Mean hardness"), unit=gettext_noop("HB"))
    variation: float = param(gettext_noop("Variation"))
    homogeneity: float | None = param(gettext_noop("Homogeneity"))
    toughness: float = param(gettext_noop("Toughness"), unit=gettext_noop("MPa·√m"))
    drop: float | None = param(gettext_noop("Fall from the hardness when new, as a share"))
    verdict: hardness.Verdict | None = param(gettext_noop("Verdict"))


class HardnessSurvey(hardness.Hardness, Calculator):
    about = About(
        "hardness",
        Phrase("Hardness survey"),
        Phrase("The toughness and fitness of the metal, without cutting it."),
        Phrase(
            "v = sample standard deviation / mean\nhomogeneity = 1/v\ntoughness = 110 − 190·v\n"
            "A fall of 0.15 from the hardness when new limits fitness, and 0.3 ends it."
        ),
        {"values": _SPOTS, "original": 180},
    )
    Result = HardnessResult

    def _calculate(self) -> HardnessResult:
        return HardnessResult(**vars(hardness.survey(self)))

    def _in_words(self, result: HardnessResult) -> Phrase:
        toughness = result.toughness
        if result.verdict == "unfit":
            return Phrase("The metal is unfit. Toughness: {value} MPa·√m.", value=toughness)
        if result.verdict == "limited":
            return Phrase(
                "The metal has limited fitness. Toughness: {value} MPa·√m.", value=toughness
            )
        if result.verdict == "fit":
            return Phrase("The metal is fit. Toughness: {value} MPa·√m.", value=toughness)
        return Phrase(
            "Toughness: {value} MPa·√m. A verdict needs the hardness when new.", value=toughness
        )

    def _charts(self, result: HardnessResult) -> list[Chart]:
        spots, name = np.arange(1, len(self.values) + 1), Phrase("Hardness, HB")
        lines = {name: self.values, Phrase("Mean"): [result.mean] * len(spots)}
        if self.original:
            lines[Phrase("When new")] = [self.original] * len(spots)
        chart = plots.curves(Phrase("Hardness of each spot"), (Phrase("Spot"), name), spots, lines)
        chart.traces[0]["mode"] = "markers"
        return [chart]


class PeakResult(Answer):
    peak_stress: float = param(gettext_noop("Peak stress"), unit=gettext_noop("MPa"))


class PeakStress(Calculator):
    about = About(
        "peak-stress",
        Phrase("Peak stress from hardening"),
        Phrase("The highest stress that a shell has seen, from how much its steel has hardened."),
        Phrase(
            "α = −0.69 + 1.67·s + 0.71·e − 0.79·s·e\n"
            "s = peak stress / virgin elastic limit\n"
            "e = elastic limit before loading / virgin elastic limit"
        ),
        {"hardening": 1.02, "elastic_limit": 300, "virgin_elastic_limit": 300},
    )
    Result = PeakResult

    hardening: float = param(gettext_noop("Hardening"), gt=0, le=10)
    elastic_limit: float = param(
        gettext_noop("Elastic limit before loading"), unit=gettext_noop("MPa"), gt=0
    )
    virgin_elastic_limit: float = param(
        gettext_noop("Virgin elastic limit"), unit=gettext_noop("MPa"), gt=0
    )

    def _calculate(self) -> PeakResult:
        peak = steel.peak_stress(self.hardening, self.elastic_limit / self.virgin_elastic_limit)
        doubt = Phrase("Over twice the virgin elastic limit is more than a shell's steel bears.")
        return PeakResult(
            peak_stress=peak * self.virgin_elastic_limit, warnings=[doubt] if peak > 2 else []
        )

    def _in_words(self, result: PeakResult) -> Phrase:
        return Phrase("The steel has seen a stress of {stress} MPa.", stress=result.peak_stress)

    def _charts(self, result: PeakResult) -> list[Chart]:
        virgin, name = self.virgin_elastic_limit, Phrase("Hardening")
        stresses = np.linspace(0.75, 1.25, 21) * result.peak_stress
        return [
            plots.curves(
                Phrase("Hardening against the peak stress"),
                (Phrase("Peak stress, MPa"), name),
                stresses,
                {name: steel.hardening(stresses / virgin, self.elastic_limit / virgin)},
                plots.points(Phrase("Measured"), result.peak_stress, self.hardening),
            )
        ]


class FatigueResult(Answer):
    stress_exponent: float = param(gettext_noop("Exponent of the fatigue curve"))
    stress_intercept: float = param(gettext_noop("Stress at one cycle, as lg"))
    stress_r2: float = param(gettext_noop("Share of the variance explained"))
    strain_constant: float = param(gettext_noop("Strain constant of the specimens"))
    shell_strain_constant: float = param(gettext_noop("Strain constant for a shell"))


class FatigueConstants(Calculator):
    about = About(
        "fatigue-fit",
        Phrase("Fatigue constants of a steel"),
        Phrase("The fatigue curve and the strain constant, fitted to specimens."),
        Phrase(
            "lg σ = intercept − lg N / exponent, by least squares\n"
            "strain constant = the geometric mean of ε·(lg N)²\n"
            "A shell takes half of it, for the stress gradient."
        ),
        {"specimens": [{"stress": s, "strain": e, "cycles": n} for s, e, n in _SPECIMENS]},
    )
    Result = FatigueResult

    specimens: list[steel.Specimen] = param(
        gettext_noop("Specimens"), min_length=2, max_length=10_000
    )

    def _calculate(self) -> FatigueResult:
        fit = steel.fit_fatigue(self.specimens)
        doubt = Phrase("The curve is uncertain: the specimens are few or widely scattered.")
        return FatigueResult(
            **asdict(fit),
            shell_strain_constant=fit.strain_constant / 2,
            warnings=[doubt] if len(self.specimens) < 5 or fit.stress_r2 < 0.5 else [],
        )

    def _in_words(self, result: FatigueResult) -> Phrase:
        return Phrase(
            "The exponent is {exponent}. For a shell, use a strain constant of {constant}.",
            exponent=result.stress_exponent,
            constant=result.shell_strain_constant,
        )

    def _charts(self, result: FatigueResult) -> list[Chart]:
        tested, stress = column(self.specimens, "cycles"), column(self.specimens, "stress")
        cycles = np.geomspace(tested.min(), tested.max(), 11)
        fitted = 10 ** (result.stress_intercept - np.log10(cycles) / result.stress_exponent)
        return [
            plots.curves(
                Phrase("Fatigue curve"),
                (Phrase("Cycles"), Phrase("Stress, MPa")),
                cycles,
                {Phrase("Fitted"): fitted},
                plots.points(Phrase("Specimens"), tested, stress, BLUE),
                log="xy",
            )
        ]
