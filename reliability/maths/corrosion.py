"""The rates that inspectors work out by hand, to show beside the forecast."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from reliability.maths.arrays import FloatArray, floats
from reliability.maths.wear_filter import Readings


@dataclass(frozen=True, eq=False)
class CorrosionRates:
    """One entry for each series. NaN where it has no readings at two different ages."""

    long_term_rate: FloatArray
    short_term_rate: FloatArray
    remaining_life: FloatArray
    """From the last reading: 0 at or past the limit, infinite if neither rate is above zero."""
    interval: FloatArray


def corrosion_rates(
    readings: Readings,
    limit: ArrayLike,
    falling: ArrayLike,
    max_interval: ArrayLike = np.inf,
) -> CorrosionRates:
    """The first-to-last rate, the rate of the last two, and the life left at the larger.

    `limit`, `falling` and `max_interval` are by part. Readings of one age count as their mean.
    """
    parts = np.zeros(readings.part.max(initial=-1) + 1)
    limits = (floats(limit) + parts)[readings.part]
    surveys = _surveys(readings)
    age, value = surveys.age, surveys.value
    first_age, first_value = (surveys.total(column * surveys.is_first) for column in (age, value))
    last_age, last_value = surveys.last(age), surveys.last(value, np.nan)
    direction = np.where((floats(falling) + parts)[readings.part], -1.0, 1.0)

    def rate_since(ages: FloatArray, values: FloatArray) -> FloatArray:
        span = np.where(surveys.counts > 1, last_age - ages, np.nan)
        return direction * (last_value - values) / span + 0.0

    long_term = rate_since(first_age, first_value)
    short_term = rate_since(*(surveys.last(surveys.previous(column)) for column in (age, value)))
    margin, rate = direction * (limits - last_value), np.maximum(long_term, short_term)
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        remaining = np.where(margin <= 0, 0.0, np.where(rate <= 0, np.inf, margin / rate))
    interval = np.minimum(remaining / 2, (floats(max_interval) + parts)[readings.part])
    return CorrosionRates(long_term, short_term, remaining, interval)


def _surveys(readings: Readings) -> Readings:
    first = np.flatnonzero(readings.is_first | (readings.age > readings.previous(readings.age)))
    mean = np.add.reduceat(readings.value, first) / np.diff(first, append=len(readings.age))
    return Readings(readings.part, readings.series[first], readings.age[first], mean, first)
