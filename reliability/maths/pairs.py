"""Friction pairs rated by how surely their wear stays within the allowance."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
import scipy
from pydantic import model_validator

from equipment.phrases import Refusal, gettext_noop
from reliability.maths.arrays import FloatArray, IntArray, floats
from reliability.maths.inputs import Inputs, NonNegative, column, param


class Pair(Inputs):
    name: str = param(gettext_noop("Name"), "", max_length=100)
    wear: list[NonNegative] = param(
        gettext_noop("Mean wear of both parts"), min_length=2, max_length=2
    )
    max_wear: list[NonNegative] = param(
        gettext_noop("Greatest wear of both parts"), min_length=2, max_length=2
    )
    allowed_wear: float = param(gettext_noop("Allowed wear of the pair"), gt=0)
    allowed_variation: float = param(gettext_noop("Variation of the allowed wear"), 0, ge=0, le=1)

    @model_validator(mode="after")
    def _wears(self) -> Self:
        if not any(self.wear):
            raise Refusal("At least one of the parts must wear.").at("wear")
        if any(most < mean for most, mean in zip(self.max_wear, self.wear, strict=True)):
            raise Refusal("The greatest wear cannot be below the mean.").at("max_wear")
        return self


@dataclass(frozen=True, eq=False)
class Rating:
    wear: FloatArray
    margin: FloatArray
    variation: FloatArray
    reliability: FloatArray
    wear_at_level: FloatArray
    rank: IntArray


def rate(pairs: Sequence[Pair], level: float) -> Rating:
    """With the margin n = allowed / mean wear, reliability = Φ((n − 1) / √(n²·v*² + v²)).

    Each part's scatter is (greatest − mean) / 3, and the two add in squares.
    """
    means, allowed = floats([pair.wear for pair in pairs]), column(pairs, "allowed_wear")
    wear = means.sum(axis=1)
    scatter = np.linalg.norm(floats([pair.max_wear for pair in pairs]) - means, axis=1) / 3
    margin, variation = allowed / wear, scatter / wear
    with np.errstate(divide="ignore", invalid="ignore"):
        score = (margin - 1) / np.hypot(margin * column(pairs, "allowed_variation"), variation)
    reliability = scipy.special.ndtr(np.where(margin == 1, 0, score))
    at_level = np.maximum(wear + scipy.special.ndtri(level) * scatter, 0)
    order = np.lexsort((at_level / allowed, -reliability.round(6)))
    return Rating(wear, margin, variation, reliability, at_level, order.argsort() + 1)
