"""Fatigue of machine parts, after the study of drum chippers."""

from typing import Any, Self

import numpy as np
from pydantic import model_validator

from equipment.phrases import Phrase, Refusal, gettext_noop
from equipment.web.charts import Chart
from reliability.calculators import common, plots
from reliability.calculators.base import About, Answer, Calculator, overflow
from reliability.maths import drum, strength_load
from reliability.maths.distributions import DM
from reliability.maths.inputs import Inputs, Level, NonNegative, column, param

LOAD_VARIATIONS = np.linspace(0.05, 0.15, 21)


class Process(Inputs):
    median: float = param(gettext_noop("Median life"), gt=0)
    variation: float = param(gettext_noop("Variation"), gt=0, le=10)


class DMResult(Answer):
    columns = [("levels", "lives")]

    median: float = param(gettext_noop("Median life"))
    variation: float = param(gettext_noop("Variation"))
    mean: float = param(gettext_noop("Mean life"))
    sd: float = param(gettext_noop("Standard deviation"))
    levels: list[float] = param(gettext_noop("Required reliability"))
    lives: list[float] = param(gettext_noop("Guaranteed life"))

    @classmethod
    def of(cls, life: DM, levels: list[float], **more: Any) -> Self:
        if life.scale.item() == 0:
            raise overflow("median")
        return cls(
            median=life.scale,
            variation=life.shape,
            mean=life.mean(),
            sd=life.sd(),
            levels=levels,
            lives=life.life(levels),
            **more,
        )

    def life(self) -> DM:
        return DM.of(self.variation, self.median)


class DMLife(Calculator):
    about = About(
        "dm-life",
        Phrase("Life under several damage processes"),
        Phrase("Mean and guaranteed lives by the DM distribution, in the unit of the medians."),
        Phrase(
            "μ = (Σ μᵢ⁻²)^(−1/2)\nv = μ·√(Σ vᵢ²/μᵢ²)\nmean = μ·(1 + v²/2)\n"
            "T = μ·(1 + v²u²/2 − v·u·√(1 + v²u²/4)),  u = Φ⁻¹(R)"
        ),
        {"processes": [{"median": 9000, "variation": 0.3}, {"median": 14000, "variation": 0.5}]},
    )
    Result = DMResult

    processes: list[Process] = param(gettext_noop("Damage processes"), min_length=1, max_length=100)
    levels: list[Level] = common.levels()

    def _calculate(self) -> DMResult:
        each = DM.of(column(self.processes, "variation"), column(self.processes, "median"))
        return DMResult.of(strength_load.combined(each), self.levels)

    def _in_words(self, result: DMResult) -> Phrase:
        return Phrase(
            "Half of such parts last {median}, and nine in ten last {guaranteed}.",
            median=result.median,
            guaranteed=result.life().life(0.9).item(),
        )

    def _charts(self, result: DMResult) -> list[Chart]:
        return [plots.reliability_chart(result.life(), Phrase("Age"), self.levels)]


class DrumLoadResult(Answer):
    columns = [("radii_mm", "radial_stress_mpa")]

    speed: float = param(gettext_noop("Rim speed"), unit=gettext_noop("m/s"))
    force_n: float = param(gettext_noop("Cutting force"), unit=gettext_noop("N"))
    force_kgf: float = param(gettext_noop("Cutting force"), unit=gettext_noop("kgf"))
    torque_nm: float = param(gettext_noop("Torque"), unit=gettext_noop("N·m"))
    radii_mm: list[float] = param(gettext_noop("Radius"), unit=gettext_noop("mm"))
    radial_stress_mpa: list[float] = param(gettext_noop("Radial stress"), unit=gettext_noop("MPa"))


class DrumLoad(drum.Drum, Calculator):
    about = About(
        "drum-load",
        Phrase("Load on a chipper drum"),
        Phrase("Rim speed, cutting force, torque and the stress of spinning."),
        Phrase(
            "ω = π·rpm/30,  rim speed = ω·R\nforce = power × efficiency / rim speed\n"
            "torque = power / ω\nradial stress = (3 + ν)/8·ρ·ω²·(R² − r²)"
        ),
        {"power_kw": 75, "diameter_mm": 705, "rpm": 2550, "radii_mm": [50, 200, 350]},
    )
    Result = DrumLoadResult

    radii_mm: list[NonNegative] = param(
        gettext_noop("Radii for the stress"), [0], unit=gettext_noop("mm"), max_length=1000
    )

    @model_validator(mode="after")
    def _within_the_drum(self) -> Self:
        if max(self.radii_mm, default=0) > self.diameter_mm / 2:
            raise Refusal(
                "A radius cannot exceed the drum's own, {radius} mm.", radius=self.diameter_mm / 2
            ).at("radii_mm")
        return self

    def _calculate(self) -> DrumLoadResult:
        return DrumLoadResult(
            speed=self.rim_speed,
            force_n=self.force,
            force_kgf=self.force / drum.NEWTONS_PER_KGF,
            torque_nm=self.torque,
            radii_mm=self.radii_mm,
            radial_stress_mpa=self.radial_stress(self.radii_mm),
        )

    def _in_words(self, result: DrumLoadResult) -> Phrase:
        return Phrase(
            "The rim moves at {speed} m/s and cuts with {newtons} N, which is {kgf} kgf.",
            speed=result.speed,
            newtons=result.force_n,
            kgf=result.force_kgf,
        )

    def _charts(self, result: DrumLoadResult) -> list[Chart]:
        radii, stress = np.linspace(0, self.diameter_mm / 2, 51), Phrase("Radial stress, MPa")
        title, titles = Phrase("Stress from the axis to the rim"), (Phrase("Radius, mm"), stress)
        return [plots.curves(title, titles, radii, {stress: self.radial_stress(radii)})]


class StrengthLoadLife(strength_load.StrengthLoad, Calculator):
    about = About(
        "strength-load",
        Phrase("Life from strength and load"),
        Phrase("A design-stage life in hours, for a part with no history."),
        Phrase(
            "Empirical:\nμ = (2/S)·(N₀/Nₑ)·(strength/load),  v = √2·v₀\n"
            "S = 3·v₀² with no wear, else\n"
            "S = v₀^(2i)·[(2 + i)/(i·(2 − i)) + 2·(3 + i)/(i·(3 − i))]\n\n"
            "Fatigue curve:\nμ = (N₀/Nₑ)·(strength/load)^m / E[A^m]\n"
            "A is a DM variable of median 1 and variation v₀"
        ),
        {
            "method": "empirical",
            "strength": 559,
            "load": 73.151,
            "knee_cycles": 470,
            "cycles_per_hour": 10,
            "load_variation": 0.1,
            "wear_intensity": 0.426,
        },
    )
    Result = DMResult

    levels: list[Level] = common.levels()

    def _calculate(self) -> DMResult:
        warnings = []
        if self.method == "empirical":
            warnings.append(strength_load.EMPIRICAL_WARNING)
            if not 0.05 <= self.load_variation <= 0.15:
                warnings.append(Phrase("It was used for load variations of 0.05 to 0.15 only."))
        return DMResult.of(strength_load.design_life([self]), self.levels, warnings=warnings)

    def _in_words(self, result: DMResult) -> Phrase:
        return Phrase(
            "The mean life is {mean} hours, and nine parts in ten last {guaranteed} hours.",
            mean=result.mean,
            guaranteed=result.life().life(0.9).item(),
        )

    def _charts(self, result: DMResult) -> list[Chart]:
        return [
            variation_chart(Phrase("Life against load variation"), {Phrase("Mean life"): self}),
            plots.reliability_chart(result.life(), Phrase("Age, hours"), self.levels),
        ]


def variation_chart(title: Any, parts: dict[Any, strength_load.StrengthLoad]) -> Chart:
    """Mean lives side by side, each marked at its own load variation."""
    given = list(parts.values())
    means = strength_load.design_life(given, LOAD_VARIATIONS[:, None]).mean()
    own = column(given, "load_variation"), strength_load.design_life(given).mean()
    return plots.curves(
        title,
        (Phrase("Variation of the load"), Phrase("Mean life, hours")),
        LOAD_VARIATIONS,
        dict(zip(parts, means.T, strict=True)),
        plots.points(Phrase("As it is now"), *own),
    )
