"""Fatigue of a sliding bearing's lining, section by section."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
import scipy
from numpy.typing import ArrayLike
from pydantic import model_validator

from equipment.phrases import Refusal, gettext_noop
from reliability.maths.arrays import FloatArray, IntArray, floats
from reliability.maths.distributions import Life
from reliability.maths.inputs import Inputs, NonNegative, param


class Curve(Inputs):
    limit: float = param(gettext_noop("Fatigue limit"), unit=gettext_noop("MPa"), gt=0)
    knee_cycles: float = param(gettext_noop("Cycles at the knee of the curve"), gt=0)
    exponent: float = param(gettext_noop("Exponent of the fatigue curve"), gt=0, le=50)
    lg_sd: float = param(gettext_noop("Standard deviation of lg cycles"), gt=0, le=3)
    specimen_volume: float = param(
        gettext_noop("Volume of the specimen"), unit=gettext_noop("mm³"), gt=0
    )
    size_exponent: float = param(gettext_noop("Exponent of the size effect"), ge=1)


class Zone(Inputs):
    name: str = param(gettext_noop("Name"), "", max_length=100)
    area: float = param(gettext_noop("Area"), unit=gettext_noop("mm²"), gt=0)
    spectrum: list[tuple[NonNegative, NonNegative]] = param(
        gettext_noop("Stress spectrum"),
        help=gettext_noop("Pairs of a stress in MPa and its share of the cycles."),
        min_length=1,
        max_length=100,
    )

    @model_validator(mode="after")
    def _shares_make_a_whole(self) -> Self:
        total = sum(share for _, share in self.spectrum)
        if abs(total - 1) > 0.011:
            raise Refusal(
                "The shares add up to {total}, not 1. Give idle cycles a stress of 0.", total=total
            ).at("spectrum")
        return self


class BearingZones(Inputs):
    layer_mm: float = param(gettext_noop("Thickness of the lining"), unit=gettext_noop("mm"), gt=0)
    cracks: int = param(gettext_noop("Cracked sections that fail the bearing"), 1, ge=1)
    curve: Curve = param(gettext_noop("Fatigue curve of the lining"))
    zones: list[Zone] = param(gettext_noop("Sections"), min_length=1, max_length=100)

    @model_validator(mode="after")
    def _can_fail(self) -> Self:
        if self.cracks > len(self.zones):
            raise Refusal(
                "This is more than the number of sections, {count}.", count=len(self.zones)
            ).at("cracks")
        return self


def section_medians(bearing: BearingZones) -> FloatArray:
    """Median cycles to a crack: 1 / Σ shareᵢ/Nᵢ, with N = knee·(limit/σ)^m.

    The limit is scaled by (specimen volume / (area × layer))^(1/size exponent).
    """
    curve = bearing.curve
    with np.errstate(all="ignore"):
        volumes = floats([zone.area for zone in bearing.zones]) * bearing.layer_mm
        limits = curve.limit * (curve.specimen_volume / volumes) ** (1 / curve.size_exponent)
        damage = [
            sum(share * (stress / limit) ** curve.exponent for stress, share in zone.spectrum)
            for zone, limit in zip(bearing.zones, limits, strict=True)
        ]
        return curve.knee_cycles / floats(damage)


@dataclass(frozen=True, eq=False)
class BearingLife(Life):
    """The life until `cracks` sections have cracked. Sections run along the first axis."""

    medians: FloatArray
    lg_sd: FloatArray
    cracks: IntArray

    @classmethod
    def of(cls, bearings: Sequence[BearingZones], cycles_per_unit: ArrayLike = 1) -> Self:
        """In cycles, or in the unit that has `cycles_per_unit` of them."""
        medians = np.full((max((len(b.zones) for b in bearings), default=1), len(bearings)), np.inf)
        for part, bearing in enumerate(bearings):
            medians[: len(bearing.zones), part] = section_medians(bearing)
        return cls(
            medians / floats(cycles_per_unit),
            floats([bearing.curve.lg_sd for bearing in bearings]),
            np.array([bearing.cracks for bearing in bearings], dtype=np.intp),
        )

    def cracked(self, age: ArrayLike) -> FloatArray:
        """Each section's lognormal chance of a crack, with sections on a new first axis."""
        age = np.maximum(floats(age), 0)
        with np.errstate(all="ignore"):
            used = [np.where(np.isinf(median), 0, age / median) for median in self.medians]
            return scipy.special.ndtr(np.log10(used) / self.lg_sd)

    def reliability(self, age: ArrayLike) -> FloatArray:
        fewer = crack_counts(self.cracked(age), int(self.cracks.max(initial=1)))
        return np.minimum(sum(p * (count < self.cracks) for count, p in enumerate(fewer)), 1)


def crack_counts(cracked: FloatArray, counts: int) -> FloatArray:
    """The chances of exactly 0, 1, … `counts` − 1 cracks among independent sections."""
    exactly = np.zeros((counts, *cracked.shape[1:]))
    exactly[0] = 1
    for chance in cracked:
        exactly[1:] = exactly[1:] * (1 - chance) + exactly[:-1] * chance
        exactly[0] *= 1 - chance
    return exactly
