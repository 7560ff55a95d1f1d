"""The Kalman filter for many ragged series of readings, and the scales that it works on."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
import scipy
from numpy.typing import ArrayLike

from reliability.maths.arrays import BoolArray, FloatArray, IntArray, floats
from reliability.maths.wear_inputs import Bend


@dataclass(frozen=True, eq=False)
class Readings:
    """Readings sorted by series, then by age. A series is one measuring point of one part.

    Every part has a series, if only an empty one, and a part's series are adjacent.
    """

    part: IntArray
    """The part of each series."""
    series: IntArray
    """The series of each reading."""
    age: FloatArray
    value: FloatArray
    position: IntArray
    """Where each reading stood as it was given."""

    @classmethod
    def of(
        cls, parts: int, part: ArrayLike, age: ArrayLike, value: ArrayLike, point: ArrayLike = 0
    ) -> Self:
        """From columns in any order. `part` is below `parts`; `point` numbers its points from 0."""
        owner, spot = np.asarray(part, dtype=np.intp), np.asarray(point, dtype=np.intp)
        width = spot.max(initial=0) + 1
        key = owner * width + spot
        unread = np.flatnonzero(np.bincount(owner, minlength=parts) == 0)
        keys = np.union1d(key, unread * width)
        ages = np.maximum(floats(age), 0)
        order = np.lexsort((ages, key))
        series = np.searchsorted(keys, key[order])
        return cls(keys // width, series, ages[order], floats(value)[order], order)

    @classmethod
    def of_paths(cls, paths: Sequence[ArrayLike]) -> Self:
        """From one list of (age, value) pairs for each part."""
        tables = [floats(path).reshape(-1, 2) for path in paths]
        part = np.repeat(np.arange(len(tables)), [len(table) for table in tables])
        age, value = np.concatenate([np.empty((0, 2)), *tables]).T
        return cls.of(len(tables), part, age, value)

    def where(self, kept: BoolArray) -> Self:
        """Only these readings, in the same series."""
        age, value = self.age[kept], self.value[kept]
        return type(self)(self.part, self.series[kept], age, value, self.position[kept])

    def of_parts(self, parts: IntArray) -> Self:
        """Only the readings of these parts, which are in rising order and get new numbers."""
        kept = self.where(np.isin(self.part[self.series], parts))
        owner = self.part[kept.series]
        point = kept.series - np.searchsorted(self.part, owner)
        return self.of(len(parts), np.searchsorted(parts, owner), kept.age, kept.value, point)

    def repeated(self, times: int) -> Self:
        """That many copies one after another, each series a part of its own."""
        series = np.add.outer(np.arange(times) * len(self.part), self.series).ravel()
        age, value = np.tile(self.age, times), np.tile(self.value, times)
        parts = np.arange(times * len(self.part))
        return type(self)(parts, series, age, value, np.arange(len(age)))

    @cached_property
    def counts(self) -> IntArray:
        return np.bincount(self.series, minlength=len(self.part))

    @cached_property
    def is_first(self) -> BoolArray:
        return np.diff(self.series, prepend=-1) > 0

    def last(self, column: FloatArray, default: ArrayLike = 0.0) -> FloatArray:
        """Each series' last entry of a column, or its default if it is empty."""
        ends = np.append(0.0, column)[np.cumsum(self.counts)]
        return np.where(self.counts > 0, ends, default)

    def total(self, column: FloatArray) -> FloatArray:
        return floats(np.bincount(self.series, column, len(self.part)))

    def previous(self, column: FloatArray) -> FloatArray:
        """The entry before each one in its series, and 0 before the first."""
        return np.where(self.is_first, 0.0, np.append(0.0, column)[:-1])

    def running(self, carried: ArrayLike, *columns: FloatArray) -> FloatArray:
        """xᵢ = columnᵢ + carriedᵢ·xᵢ₋₁ within each series, for each column."""
        if not len(self.age):
            return np.array(columns)
        band = np.ones((2, len(self.age)), order="F")
        band[1, :-1] = -np.where(self.is_first, 0.0, carried)[1:]
        return scipy.linalg.lapack.dtbtrs(band, np.array(columns).T, uplo="L", diag="U")[0].T


@dataclass(frozen=True, eq=False)
class Innovations:
    """What each column adds at a reading to what its series' earlier entries foretold."""

    columns: FloatArray
    variance: FloatArray


def innovations(
    readings: Readings, growth: FloatArray, noise: FloatArray, *steps: FloatArray
) -> Innovations:
    """Filters a level whose variance rises by `growth` before each reading with `noise` variance.

    The steps between readings have a tridiagonal covariance, whose LDLᵀ factors are the filter's
    variances and gains. LAPACK thus runs every series in one pass, however ragged they are.
    """
    before = readings.previous(noise)
    variance = growth + noise + before
    if len(variance) > 1:
        variance = np.maximum(scipy.linalg.lapack.dpttrf(variance, -before[1:])[0], noise)
    return Innovations(readings.running(before / np.roll(variance, 1), *steps), variance)


@dataclass(frozen=True, eq=False)
class Scales:
    """The fields of `Bend` as arrays. Where they do not bend, they change nothing."""

    time_power: FloatArray
    value_power: FloatArray
    origin: FloatArray
    low: FloatArray
    high: FloatArray

    @classmethod
    def of(cls, bends: Sequence[Bend]) -> Self:
        return cls(*(floats([getattr(bend, name) for bend in bends]) for name in Bend.model_fields))

    def take(self, rows: IntArray) -> Self:
        return type(self)(*(column[rows] for column in vars(self).values()))

    def time(self, age: ArrayLike) -> FloatArray:
        return np.maximum(floats(age), 0) ** self.time_power

    def slope(self, value: FloatArray) -> FloatArray:
        return self._ratio(value) ** (self.value_power - 1)

    def level(self, value: FloatArray) -> FloatArray:
        bent = (self.high - self.origin) * scipy.special.boxcox(
            self._ratio(value), self.value_power
        )
        outside = value - np.clip(value, self.low, self.high)
        return self.high + bent + outside * self.slope(value)

    def value(self, level: FloatArray) -> FloatArray:
        """The inverse of `level`."""
        inside = np.clip(level, self.level(self.low), self.high)
        reach = self.high - self.origin
        ratio = scipy.special.inv_boxcox((inside - self.high) / reach, self.value_power)
        value = self.origin + reach * ratio
        return value + (level - inside) / self.slope(value)

    def _ratio(self, value: FloatArray) -> FloatArray:
        return (np.clip(value, self.low, self.high) - self.origin) / (self.high - self.origin)
