"""The life distribution P(t), and the three families that are given by a shape and a scale."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, fields, replace
from typing import Self

import numpy as np
import scipy
from numpy.typing import ArrayLike

from reliability.maths.arrays import FloatArray, IntArray, floats

# Bisection on ln t over this range, 64 times, is exact to rounding in any time unit.
_LOG_AGES = (-70.0, 70.0)
_HALVINGS = 64
_FEW = 64


@dataclass(frozen=True, eq=False)
class Life(ABC):
    """The life distributions of `n` parts, each on its own clock.

    A subclass is a frozen dataclass whose fields are arrays with parts on the last axis, or other
    lives; that is what lets `take` pick parts out of any of them.
    """

    @abstractmethod
    def reliability(self, age: ArrayLike) -> FloatArray:
        """P(age): the probability of no failure by that age. It never rises."""

    def life(self, level: ArrayLike) -> FloatArray:
        """The age at which P falls to `level`: 0 if it starts lower, infinite if it never does."""
        level = floats(level)
        shape = np.broadcast_shapes(level.shape, (len(self),))
        low, high = np.full(shape, _LOG_AGES[0]), np.full(shape, _LOG_AGES[1])
        at_once = self.reliability(np.exp(low)) <= level
        never = self.reliability(np.exp(high)) > level
        # For a few lives, P costs as much at one age as at all that four halvings could try.
        depth = 4 if low.size <= _FEW else 1
        for _ in range(_HALVINGS // depth):
            low, high = self._halved(np.array([low, high]), level, depth)
        return np.where(at_once, 0.0, np.where(never, np.inf, np.exp(low)))

    def _halved(self, ends: FloatArray, level: FloatArray, depth: int) -> FloatArray:
        """The two logarithms of age between which P falls to `level`, after so many halvings."""
        marks = np.empty((2**depth + 1, *ends.shape[1:]))
        marks[:: 2**depth] = ends
        for step in (2**k for k in range(depth, 0, -1)):
            marks[step // 2 :: step] = (marks[:-1:step] + marks[step::step]) / 2
        alive = self.reliability(np.exp(marks[1:-1])) > level
        for half in (2**k for k in reversed(range(depth))):
            later = alive[half - 1]
            marks = np.where(later, marks[half:], marks[: half + 1])
            alive = np.where(later, alive[half:], alive[: half - 1])
        return marks

    def take(self, parts: IntArray | list[int]) -> Self:
        """The lives of the parts at these positions."""
        picked = {}
        for field in fields(self):
            value = getattr(self, field.name)
            picked[field.name] = value.take(parts) if isinstance(value, Life) else value[..., parts]
        return replace(self, **picked)

    def __len__(self) -> int:
        first = getattr(self, fields(self)[0].name)
        return len(first) if isinstance(first, Life) else first.shape[-1]


@dataclass(frozen=True, eq=False)
class Family(Life):
    shape: FloatArray
    scale: FloatArray

    @classmethod
    def of(cls, shape: ArrayLike, scale: ArrayLike) -> Self:
        shapes, scales = np.broadcast_arrays(floats(shape), floats(scale))
        return cls(shapes, scales)

    @abstractmethod
    def log_reliability(self, age: ArrayLike) -> FloatArray:
        """ln P(age), exact far into the tail."""

    @abstractmethod
    def mean(self) -> FloatArray: ...

    def reliability(self, age: ArrayLike) -> FloatArray:
        return np.exp(self.log_reliability(age))

    def _relative(self, age: ArrayLike) -> FloatArray:
        return np.maximum(floats(age), 0) / self.scale


class Weibull(Family):
    """P(t) = exp(−(t/scale)^shape)."""

    def log_reliability(self, age: ArrayLike) -> FloatArray:
        with np.errstate(over="ignore"):
            return -(self._relative(age) ** self.shape)

    def life(self, level: ArrayLike) -> FloatArray:
        with np.errstate(divide="ignore", over="ignore"):
            return self.scale * np.abs(np.log(floats(level))) ** (1 / self.shape)

    def mean(self) -> FloatArray:
        return self.scale * scipy.special.gamma(1 + 1 / self.shape)


class Lognormal(Family):
    """P(t) = Φ(−ln(t/scale) / shape): `shape` is σ of ln t, and `scale` the median."""

    def log_reliability(self, age: ArrayLike) -> FloatArray:
        with np.errstate(divide="ignore"):
            return scipy.special.log_ndtr(-np.log(self._relative(age)) / self.shape)

    def life(self, level: ArrayLike) -> FloatArray:
        with np.errstate(over="ignore"):
            return self.scale * np.exp(-scipy.special.ndtri(floats(level)) * self.shape)

    def mean(self) -> FloatArray:
        with np.errstate(over="ignore"):
            return self.scale * np.exp(self.shape**2 / 2)


class DM(Family):
    """Birnbaum-Saunders: P(t) = Φ((√(μ/t) − √(t/μ)) / v). `shape` is v, `scale` the median μ."""

    def log_reliability(self, age: ArrayLike) -> FloatArray:
        root = np.sqrt(self._relative(age))
        with np.errstate(divide="ignore"):
            return scipy.special.log_ndtr((1 / root - root) / self.shape)

    def life(self, level: ArrayLike) -> FloatArray:
        # The same as μ·(1 + v²u²/2 − v·u·√(1 + v²u²/4)), without its cancellation.
        return self.scale * np.exp(
            -2 * np.arcsinh(self.shape * scipy.special.ndtri(floats(level)) / 2)
        )

    def mean(self) -> FloatArray:
        return self.scale * (1 + self.shape**2 / 2)

    def sd(self) -> FloatArray:
        return self.scale * self.shape * np.sqrt(1 + 1.25 * self.shape**2)


FAMILIES: dict[str, type[Family]] = {"weibull": Weibull, "lognormal": Lognormal, "dm": DM}
