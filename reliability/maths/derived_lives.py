"""Lives made from other lives: in another unit, from a later start, or after a clean inspection."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from reliability.maths.arrays import FloatArray, floats
from reliability.maths.distributions import Life

_LEAST_CHANCE = 1e-290


@dataclass(frozen=True, eq=False)
class Scaled(Life):
    """`factor` times as long."""

    base: Life
    factor: FloatArray

    def reliability(self, age: ArrayLike) -> FloatArray:
        return self.base.reliability(floats(age) / self.factor)

    def life(self, level: ArrayLike) -> FloatArray:
        return self.base.life(level) * self.factor


@dataclass(frozen=True, eq=False)
class Delayed(Life):
    """One that begins at the age `start`."""

    base: Life
    start: FloatArray

    def reliability(self, age: ArrayLike) -> FloatArray:
        return self.base.reliability(np.maximum(floats(age) - self.start, 0))

    def life(self, level: ArrayLike) -> FloatArray:
        return self.base.life(level) + self.start


@dataclass(frozen=True, eq=False)
class Survived(Life):
    """P(t) / P(s), for a part found sound at the age s. NaN stands for no inspection."""

    base: Life
    sound_at: FloatArray

    def reliability(self, age: ArrayLike) -> FloatArray:
        chance = np.minimum(self.base.reliability(age) / self._chance(), 1)
        return np.where(floats(age) <= self.sound_at, 1.0, chance)

    def life(self, level: ArrayLike) -> FloatArray:
        return np.fmax(self.base.life(floats(level) * self._chance()), self.sound_at)

    def _chance(self) -> FloatArray:
        # So far into the tail, the inspection vouches for its own day and no more.
        chance = np.maximum(self.base.reliability(np.nan_to_num(self.sound_at)), _LEAST_CHANCE)
        return np.where(np.isnan(self.sound_at), 1.0, chance)
