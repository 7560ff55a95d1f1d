"""The time that a found crack has until it turns critical."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, Self

import numpy as np
import scipy
from numpy.polynomial import legendre, polynomial
from numpy.typing import ArrayLike
from pydantic import model_validator

from equipment.phrases import Refusal, gettext_noop
from reliability.maths.arrays import BoolArray, FloatArray, floats
from reliability.maths.distributions import Life
from reliability.maths.inputs import Inputs, column, param

Steel = Literal["VSt3sp", "09G2S", "16G2AF"]
# A 10 mm crack in a 40 mm shell: lg months and S, at overload shares of 0.2 and 0.3.
STEELS: dict[str, list[tuple[float, float]]] = {
    "VSt3sp": [(1.91, 0.41), (1.77, 0.41)],
    "09G2S": [(1.97, 0.48), (1.77, 0.48)],
    "16G2AF": [(2.30, 0.42), (2.07, 0.42)],
}
DEEPEST = 0.6  # The share of the thickness up to which the formulas for K hold.

_BENDING = (2.9, -4.6, 21.8, -37.6, 38.7)
_TENSION = (1.12, -0.231, 10.55, -21.72, 30.39)
_NODES, _WEIGHTS = legendre.leggauss(64)


class CrackStage(Inputs):
    lg_cycles: float = param(
        gettext_noop("Median cycles until the crack is critical, as lg"), gt=0, le=15
    )
    lg_sd: float = param(gettext_noop("Standard deviation of lg cycles"), gt=0, le=3)
    cycles_per_month: float = param(gettext_noop("Load cycles a month"), 152, gt=0)
    frequency_variation: float = param(
        gettext_noop("Variation of the cycle frequency"),
        0.33,
        help=gettext_noop("0 when cycles are counted."),
        ge=0,
        le=2,
    )


@dataclass(frozen=True, eq=False)
class CrackLife(Life):
    """Months from the finding: T_R = 10^(lg_cycles − u·S) / (f·(1 + u·vf))."""

    lg_cycles: FloatArray
    lg_sd: FloatArray
    cycles_per_month: FloatArray
    frequency_variation: FloatArray

    @classmethod
    def of(cls, cracks: Sequence[CrackStage]) -> Self:
        return cls(*(column(cracks, name) for name in CrackStage.model_fields))

    def initial_index(self, level: ArrayLike) -> FloatArray:
        """β₀ = lg_cycles − u·S."""
        return self.lg_cycles - scipy.special.ndtri(floats(level)) * self.lg_sd

    def life(self, level: ArrayLike) -> FloatArray:
        with np.errstate(all="ignore"):
            spread = np.nan_to_num(scipy.special.ndtri(floats(level)) * self.frequency_variation)
            pace = self.cycles_per_month * np.maximum(1 + spread, 0)
            return 10 ** self.initial_index(level) / pace

    def reliability(self, age: ArrayLike) -> FloatArray:
        # T_R = age is k·u + ln(1 + u·vf) = margin, which Wright's omega function solves for u.
        k, variation = self.lg_sd * np.log(10), self.frequency_variation
        with np.errstate(all="ignore"):
            cycles = np.maximum(floats(age), 0) * self.cycles_per_month
            margin = self.lg_cycles * np.log(10) - np.log(cycles)
            ratio = k / variation
            u = (scipy.special.wrightomega(margin + ratio + np.log(ratio)) / ratio - 1) / variation
            return scipy.special.ndtr(np.where(variation > 1e-6, u, margin / (k + variation)))


class Candidate(Inputs):
    lg_median: float = param(gettext_noop("Median months, as lg"), ge=-10, le=15)
    lg_sd: float = param(gettext_noop("Standard deviation of lg months"), gt=0, le=3)


@dataclass(frozen=True, eq=False)
class CrackMixture(Life):
    """Months from the finding, when any of several lognormal lives is equally likely.

    Candidates run along the first axis; those that only pad a part's list have no weight.
    """

    lg_median: FloatArray
    lg_sd: FloatArray
    weight: FloatArray

    @classmethod
    def of(cls, candidates: Sequence[Sequence[tuple[float, float]]]) -> Self:
        """From each part's list of (lg median, S)."""
        shape = (max(map(len, candidates), default=1), len(candidates))
        lg_median, lg_sd, weight = np.zeros(shape), np.ones(shape), np.zeros(shape)
        for part, own in enumerate(candidates):
            lg_median[: len(own), part], lg_sd[: len(own), part] = np.transpose(own)
            weight[: len(own), part] = 1 / len(own)
        return cls(lg_median, lg_sd, weight)

    @classmethod
    def of_steels(cls, steels: Sequence[str | None]) -> Self:
        """The table's entries for each part's steel, or all six where it is not known."""
        every = [entry for entries in STEELS.values() for entry in entries]
        return cls.of([STEELS[steel] if steel else every for steel in steels])

    def reliability(self, age: ArrayLike) -> FloatArray:
        with np.errstate(divide="ignore"):
            lg_age = np.log10(np.maximum(floats(age), 0))[..., None, :]
        each = scipy.special.ndtr((self.lg_median - lg_age) / self.lg_sd)
        return np.minimum((self.weight * each).sum(axis=-2), 1)

    def pooled(self) -> tuple[FloatArray, FloatArray]:
        """lg median and S of the study's one lognormal for all the candidates.

        S² = mean Sᵢ² + the variance of the lg medians; the mean of several loses 1.15·S².
        """
        mean = (self.weight * self.lg_median).sum(axis=0)
        variance = (self.weight * (self.lg_sd**2 + (self.lg_median - mean) ** 2)).sum(axis=0)
        several = np.count_nonzero(self.weight, axis=0) > 1
        return mean - 1.15 * variance * several, np.sqrt(variance)


class CrackGrowth(Inputs):
    thickness_mm: float = param(gettext_noop("Wall thickness"), unit=gettext_noop("mm"), gt=0)
    max_stress: float = param(gettext_noop("Highest stress"), unit=gettext_noop("MPa"), gt=0)
    min_stress: float = param(gettext_noop("Lowest stress"), 0, unit=gettext_noop("MPa"))
    loading: Literal["bending", "tension"] = param(gettext_noop("Loading"))
    toughness: float = param(
        gettext_noop("Toughness"),
        unit=gettext_noop("MPa·√m"),
        help=gettext_noop("Measured: 99 in the uncooled shaft, 103 in the cooled, 87 at tuyeres."),
        gt=0,
    )
    reference_range: float = param(
        gettext_noop("Range of K that grows a crack 0.1 µm a cycle"),
        unit=gettext_noop("MPa·√m"),
        help=gettext_noop("Measured: 42 in the uncooled shaft, 60 in the cooled, 50 at tuyeres."),
        gt=0,
    )
    exponent: float = param(gettext_noop("Exponent of the growth law"), gt=0, le=20)

    @model_validator(mode="after")
    def _stress_varies(self) -> Self:
        if self.min_stress >= self.max_stress:
            raise Refusal("The lowest stress must be below the highest.").at("min_stress")
        return self


@dataclass(frozen=True, eq=False)
class Growth:
    """Edge cracks that grow 10⁻⁷·(ΔK / reference range)^exponent m a cycle. Depths are in mm."""

    thickness_mm: FloatArray
    max_stress: FloatArray
    min_stress: FloatArray
    toughness: FloatArray
    reference_range: FloatArray
    exponent: FloatArray
    bending: BoolArray

    @classmethod
    def of(cls, walls: Sequence[CrackGrowth]) -> Self:
        numbers = {n: column(walls, n) for n in CrackGrowth.model_fields if n != "loading"}
        return cls(**numbers, bending=np.array([wall.loading == "bending" for wall in walls]))

    def intensity(self, depth_mm: ArrayLike) -> FloatArray:
        """K at the highest stress, for the relative depth r in the thickness h.

        bending: (2/3)·σ·√(r·h)·(2.9 − 4.6·r + 21.8·r² − 37.6·r³ + 38.7·r⁴)
        tension: σ·√(π·r·h)·(1.12 − 0.231·r + 10.55·r² − 21.72·r³ + 30.39·r⁴)
        """
        relative = floats(depth_mm) / self.thickness_mm
        form = np.where(
            self.bending,
            2 / 3 * polynomial.polyval(relative, _BENDING),
            np.sqrt(np.pi) * polynomial.polyval(relative, _TENSION),
        )
        return self.max_stress * np.sqrt(floats(depth_mm) / 1000) * form

    def critical_depth(self) -> FloatArray:
        """Where K reaches the toughness, or 0.6 of the thickness."""
        low, high = np.zeros_like(self.thickness_mm), DEEPEST * self.thickness_mm
        for _ in range(60):
            middle = (low + high) / 2
            holds = self.intensity(middle) < self.toughness
            low, high = np.where(holds, middle, low), np.where(holds, high, middle)
        return high

    def cycles(self, depth_mm: ArrayLike) -> FloatArray:
        """Cycles from a depth above zero to the critical one; 0 if it is there already."""
        critical = self.critical_depth()
        start = np.minimum(floats(depth_mm), critical)[..., None, :]
        span = np.log(critical / start)
        depths = start * np.exp(span * (_NODES[:, None] + 1) / 2)
        swing = self.intensity(depths) * (1 - self.min_stress / self.max_stress)
        mm_a_cycle = 1e-4 * (swing / self.reference_range) ** self.exponent
        return (_WEIGHTS[:, None] * span / 2 * depths / mm_a_cycle).sum(axis=-2)
