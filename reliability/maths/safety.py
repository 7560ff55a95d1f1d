"""The safety index and the state of a part, and the combined index of a structure."""

import math

import numpy as np
from numpy.typing import ArrayLike

from reliability.maths.arrays import FloatArray, floats

SERVICEABLE, DUE, CRITICAL, UNKNOWN = "serviceable", "due", "critical", "unknown"
WORST_FIRST = (CRITICAL, DUE, UNKNOWN, SERVICEABLE)


def damage(guaranteed_life: ArrayLike, age: ArrayLike) -> FloatArray:
    """age / guaranteed life: 0 for a new part, infinite for one with no guarantee at all."""
    lives = floats(guaranteed_life)
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        return np.where(lives > 0, floats(age) / lives, np.inf)


def damage_of(guaranteed_life: float, age: float) -> float:
    """As `damage`, for one part."""
    return age / guaranteed_life if guaranteed_life > 0 else math.inf


def safety_index(damage: ArrayLike) -> FloatArray:
    """β = lg(guaranteed life / age): positive inside the guarantee, infinite for a new part."""
    with np.errstate(divide="ignore"):
        return 0.0 - np.log10(floats(damage))


def index_of(damage: float | None) -> float | None:
    """One safety index, or None if it is not finite."""
    return 0.0 - math.log10(damage) if damage and math.isfinite(damage) else None


def state_of(damage: float, reliability: float | None = None, *, at_limit: bool = False) -> str:
    if at_limit or (reliability is not None and reliability <= 0.5):
        return CRITICAL
    return SERVICEABLE if damage < 1 else DUE


def structure_indices(damage_sum: float, weakest_damage: float) -> tuple[float, float, float]:
    """The combined index −lg Σ cᵢ·10^(−βᵢ), then its middle (+0.5) and upper (+1) estimates.

    Neither addition lifts the result above the weakest element's index.
    """
    combined, weakest = map(float, safety_index([damage_sum, weakest_damage]))
    return combined, min(combined + 0.5, weakest), min(combined + 1, weakest)
