"""A part's clock: calendar time or a meter, as a function of the day.

A day is `date.toordinal()`. The time of day only orders readings.
"""

import math
from dataclasses import dataclass
from datetime import date

import numpy as np
from numpy.typing import ArrayLike

from reliability.maths.arrays import FloatArray, floats

RECENT_DAYS = 90
_LAST_DAY = date.max.toordinal()


@dataclass(frozen=True, slots=True, eq=False)
class Clock:
    """Linear between its marks, and at a steady rate before the first and after the last."""

    days: FloatArray
    counts: FloatArray
    early_rate: float
    rate: float

    @classmethod
    def steady(cls, rate: float, day: float) -> "Clock":
        """One that reads zero on that day."""
        return cls(np.array([day], float), np.zeros(1), rate, rate)

    @classmethod
    def through(cls, days: FloatArray, counts: FloatArray) -> "Clock":
        """From marks on two or more days; each end goes on at the mean rate of its 90 days."""
        early = min(np.searchsorted(days, days[0] + RECENT_DAYS), len(days) - 1)
        recent = max(np.searchsorted(days, days[-1] - RECENT_DAYS, side="right") - 1, 0)
        early_rate = (counts[early] - counts[0]) / (days[early] - days[0])
        rate = (counts[-1] - counts[recent]) / (days[-1] - days[recent])
        return cls(days, counts, float(early_rate), float(rate))

    def times(self, duty: float) -> "Clock":
        if duty == 1:
            return self
        return Clock(self.days, self.counts * duty, self.early_rate * duty, self.rate * duty)

    def at(self, days: ArrayLike) -> FloatArray:
        days = floats(days)
        if len(self.days) == 1:
            return self.counts[0] + (days - self.days[0]) * self.rate
        before = np.minimum(days - self.days[0], 0) * self.early_rate
        after = np.maximum(days - self.days[-1], 0) * self.rate
        return np.interp(days, self.days, self.counts) + before + after

    def on(self, day: float) -> float:
        """As `at`, and much quicker for one day."""
        if day >= self.days[-1]:
            return float(self.counts[-1] + (day - self.days[-1]) * self.rate)
        early = min(day - self.days[0], 0) * self.early_rate
        return float(np.interp(day, self.days, self.counts) + early)

    def between(self, start: date, end: date) -> float:
        """The age on `end` of a part that was new on `start`."""
        return self.on(end.toordinal()) - self.on(start.toordinal())

    def day_of(self, count: float) -> float:
        """The day on which the clock reaches that count; infinite if it never does."""
        if count > self.counts[-1]:
            left = count - float(self.counts[-1])
            return float(self.days[-1]) + left / self.rate if self.rate else math.inf
        if count <= self.counts[0]:
            short = float(self.counts[0]) - count
            return float(self.days[0]) - (short / self.early_rate if self.early_rate else 0)
        mark = int(np.searchsorted(self.counts, count))
        span = slice(mark - 1, mark + 1)
        return float(np.interp(count, self.counts[span], self.days[span]))


def to_date(day: float) -> date | None:
    """The date that holds this moment; None beyond the calendar."""
    # The margin keeps rounding from moving a whole number of days to the day before.
    return date.fromordinal(math.floor(day + 1e-6)) if 1 <= day < _LAST_DAY else None
