"""A design-stage fatigue life from strength and load, and lives under several processes."""

from collections.abc import Sequence
from typing import Literal, Self

import numpy as np
import scipy
from pydantic import model_validator

from equipment.phrases import Phrase, Refusal, gettext_noop
from reliability.maths.arrays import FloatArray
from reliability.maths.distributions import DM
from reliability.maths.inputs import Inputs, column, param

EMPIRICAL_WARNING = Phrase(
    "The empirical method is an estimate for drum chippers. Replace it by a fit once parts fail."
)
# Below this the load is constant to rounding, and the Bessel functions lose their accuracy.
_STEADY_LOAD = 1e-4


class StrengthLoad(Inputs):
    method: Literal["empirical", "fatigue_curve"] = param(
        gettext_noop("Method"),
        help=gettext_noop(
            "The empirical method is an estimate for drum chippers. A fatigue curve suits any part."
        ),
    )
    strength: float = param(
        gettext_noop("Strength"),
        unit=gettext_noop("MPa"),
        help=gettext_noop("On a fatigue curve, the stress at its knee."),
        gt=0,
    )
    load: float = param(
        gettext_noop("Load"),
        help=gettext_noop("Empirical: the drum force in kgf. Fatigue curve: median stress in MPa."),
        gt=0,
    )
    knee_cycles: float = param(gettext_noop("Cycles at the knee of the curve"), gt=0)
    cycles_per_hour: float = param(gettext_noop("Load cycles an hour"), gt=0)
    load_variation: float = param(
        gettext_noop("Variation of the load"),
        help=gettext_noop("Standard deviation over mean; 0.05 to 0.15 for a chipper."),
        ge=0,
        le=2,
    )
    wear_intensity: float = param(
        gettext_noop("Wear intensity"),
        0,
        help=gettext_noop(
            "Empirical only: 0.7 × pressure × friction / hardness, or 0 for no wear."
        ),
        ge=0,
        lt=2,
    )
    exponent: float | None = param(
        gettext_noop("Exponent of the fatigue curve"),
        None,
        help=gettext_noop("Fatigue curve only."),
        gt=0,
        le=50,
    )
    life_variation: float | None = param(
        gettext_noop("Variation of the life"),
        None,
        help=gettext_noop("Fatigue curve only."),
        gt=0,
        le=10,
    )

    @model_validator(mode="after")
    def _suits_its_method(self) -> Self:
        if self.method == "empirical" and self.load_variation == 0:
            raise Refusal("The empirical method needs a variation above 0.").at("load_variation")
        for name in ("exponent", "life_variation"):
            if self.method == "fatigue_curve" and getattr(self, name) is None:
                raise Refusal("A fatigue curve needs this value.").at(name)
        return self


def design_life(parts: Sequence[StrengthLoad], load_variation: FloatArray | None = None) -> DM:
    """Lives in hours, at the parts' own load variations or at the given ones.

    empirical:      μ = (2/S)·(N₀/Nₑ)·(strength/load),  v = √2·v₀
    fatigue curve:  μ = (N₀/Nₑ)·(strength/load)^m / E[A^m]
    """
    variation = column(parts, "load_variation") if load_variation is None else load_variation
    empirical = np.array([part.method == "empirical" for part in parts])
    exponent = column(parts, "exponent")
    with np.errstate(all="ignore"):
        hours = column(parts, "knee_cycles") / column(parts, "cycles_per_hour")
        margin = column(parts, "strength") / column(parts, "load")
        factor = np.where(
            empirical,
            2 * margin / _load_scatter(variation, column(parts, "wear_intensity")),
            margin**exponent / _load_moment(variation, exponent),
        )
        shape = np.where(empirical, np.sqrt(2) * variation, column(parts, "life_variation"))
        return DM.of(shape, hours * factor)


def combined(processes: DM) -> DM:
    """One part under all these processes: μ = (Σ μᵢ⁻²)^(−1/2), v = μ·√(Σ vᵢ²/μᵢ²)."""
    shortest = processes.scale.min()
    weights = (shortest / processes.scale) ** 2
    variation = np.sqrt(np.average(processes.shape**2, weights=weights))
    return DM.of(variation, shortest / np.sqrt(weights.sum()))


def _load_scatter(variation: FloatArray, wear: FloatArray) -> FloatArray:
    """S = 3·v₀² with no wear, else v₀^(2i)·[(2 + i)/(i·(2 − i)) + 2·(3 + i)/(i·(3 − i))]."""
    terms = (2 + wear) / (wear * (2 - wear)) + 2 * (3 + wear) / (wear * (3 - wear))
    return np.where(wear > 0, variation ** (2 * wear) * terms, 3 * variation**2)


def _load_moment(variation: FloatArray, exponent: FloatArray) -> FloatArray:
    """E[A^m] = (K_{m+½}(z) + K_{m−½}(z)) / 2K_½(z) with z = 1/v², for a DM variable of median 1."""
    z = np.maximum(variation, _STEADY_LOAD) ** -2.0
    both = scipy.special.kve(exponent + 0.5, z) + scipy.special.kve(exponent - 0.5, z)
    return both / (2 * scipy.special.kve(0.5, z))
