"""A blast furnace shell up to its first crack, and the constants of its steel."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import model_validator

from equipment.phrases import Refusal, gettext_noop
from reliability.maths.arrays import FloatArray, floats
from reliability.maths.distributions import Lognormal
from reliability.maths.inputs import Inputs, Positive, column, param

DEAD_COOLERS_WARNING = 0.1
# The scatter grows with the life, so far beyond this a lower stress would shorten the median.
_LONGEST_LG_LIFE = 12


class ShellFatigue(Inputs):
    base_stresses: list[Positive] = param(
        gettext_noop("Base stresses"),
        unit=gettext_noop("MPa"),
        help=gettext_noop("They share equally the cycles that are not overloads."),
        min_length=1,
        max_length=100,
    )
    overload_stress: float = param(
        gettext_noop("Overload stress"),
        unit=gettext_noop("MPa"),
        help=gettext_noop("300 in the shaft and 340 at the tuyeres."),
        gt=0,
        le=2000,
    )
    overload_share: float = param(
        gettext_noop("Share of overloads"),
        help=gettext_noop("The share of cycles at the overload stress, from 0 to 1."),
        ge=0,
        le=1,
    )
    strain_variation: float | None = param(
        gettext_noop("Variation of the strain"),
        None,
        help=gettext_noop("If empty, it follows from the base stresses, as for a whole shaft."),
        ge=0,
        le=1,
    )
    cycles_per_month: float = param(gettext_noop("Load cycles a month"), 152, gt=0)
    frequency_variation: float = param(
        gettext_noop("Variation of the cycle frequency"),
        0.37,
        help=gettext_noop("0 when cycles are counted."),
        ge=0,
        le=2,
    )
    elastic_modulus: float = param(
        gettext_noop("Elastic modulus"), 200_000, unit=gettext_noop("MPa"), gt=0
    )
    strain_constant: float = param(
        gettext_noop("Strain constant"),
        0.0176,
        help=gettext_noop("For steel 09G2S. For another, half the constant fitted to specimens."),
        gt=0,
    )
    scatter_base: float = param(
        gettext_noop("Scatter of lg life at the reference life"), 0.15, gt=0, le=2
    )
    scatter_slope: float = param(
        gettext_noop("Growth of the scatter with lg life"), 0.11, ge=0, le=1
    )
    scatter_lg_life: float = param(gettext_noop("Reference life, as lg cycles"), 5.14, gt=0, le=12)

    @model_validator(mode="after")
    def _within_the_formula(self) -> Self:
        highest = max(self.base_stresses)
        if self.overload_stress < highest:
            raise Refusal(
                "An overload cannot be below the base stress of {stress} MPa.", stress=highest
            ).at("overload_stress")
        governing = self.overload_stress if self.overload_share else highest
        if 2 * self.elastic_modulus * self.strain_constant / governing > _LONGEST_LG_LIFE**2:
            raise Refusal(
                "{stress} MPa is too low for this fatigue curve. Are the stresses in MPa?",
                stress=governing,
            ).at("overload_stress" if self.overload_share else "base_stresses")
        return self


@dataclass(frozen=True, eq=False)
class FirstCrack:
    """The lognormal number of cycles to the first crack of each zone."""

    lg_life: FloatArray
    lg_sd: FloatArray
    lg_median: FloatArray
    cycles_per_month: FloatArray

    def months(self) -> Lognormal:
        return Lognormal.of(self.lg_sd * np.log(10), 10**self.lg_median / self.cycles_per_month)


def first_crack(
    zones: Sequence[ShellFatigue], share: ArrayLike | None = None, *, one_element: bool = False
) -> FirstCrack:
    """At the zones' own overload shares, or at `share`, with zones on its last axis.

    εᵢ = σᵢ / 2E,  lg Nᵢ = √(constant / εᵢ),  L = −lg Σ cᵢ/Nᵢ,  lg median = L − 1.15·S²
    S² = (vε·L/2)² + (0.15 + 0.11·(L − 5.14))² + (vf/2.3)²

    `one_element` is the shell behind one cooler, whose stress does not vary with height.
    """
    share = column(zones, "overload_share") if share is None else floats(share)
    base = np.array([_damage(zone, zone.base_stresses) for zone in zones])
    overload = np.array([_damage(zone, [zone.overload_stress]) for zone in zones])
    lg_life = -np.log10((1 - share) * base + share * overload)
    strain = _strain_variation(0) if one_element else floats([strain_variation(z) for z in zones])
    beyond = lg_life - column(zones, "scatter_lg_life")
    material = column(zones, "scatter_base") + column(zones, "scatter_slope") * beyond
    frequency = column(zones, "frequency_variation") / 2.3
    variance = (strain * lg_life / 2) ** 2 + material**2 + frequency**2
    return FirstCrack(
        lg_life, np.sqrt(variance), lg_life - 1.15 * variance, column(zones, "cycles_per_month")
    )


def overload_share(base_share: ArrayLike, dead: ArrayLike, coolers: ArrayLike) -> FloatArray:
    """c = the share with every cooler working + dead / coolers, at most 1."""
    return np.minimum(floats(base_share) + floats(dead) / floats(coolers), 1)


def strain_variation(zone: ShellFatigue) -> float:
    """As given, else with vH = 0.0005·(σ₁ + σ₂), the lowest and the highest base stress."""
    if zone.strain_variation is not None:
        return zone.strain_variation
    return _strain_variation(0.0005 * (min(zone.base_stresses) + max(zone.base_stresses)))


def _strain_variation(over_height: float) -> float:
    """vε = 1.1·√(vH² + 0.1²)."""
    return 1.1 * (over_height**2 + 0.1**2) ** 0.5


def _damage(zone: ShellFatigue, stresses: list[float]) -> float:
    """The mean of 1/N over these stresses."""
    constant = 2 * zone.elastic_modulus * zone.strain_constant
    return sum(10 ** -((constant / stress) ** 0.5) for stress in stresses) / len(stresses)
