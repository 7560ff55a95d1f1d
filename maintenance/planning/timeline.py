"""The days of a plan, counted from its first, and the periods that the solver sees."""

from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property

import numpy as np

from reliability.maths.arrays import IntArray

WEEK = 7


@dataclass(frozen=True)
class Timeline:
    """Days 0 to `days` − 1. A weekly period is a calendar week, so the first may be short."""

    first: date
    days: int
    step: int = 1

    def date_of(self, day: int) -> date:
        return self.first + timedelta(day)

    def day_of(self, when: date) -> int:
        return (when - self.first).days

    @cached_property
    def period(self) -> IntArray:
        """Each day's period."""
        return (np.arange(self.days) + self.first.weekday() % self.step) // self.step

    @cached_property
    def starts(self) -> IntArray:
        """Each period's first day."""
        return np.flatnonzero(np.diff(self.period, prepend=-1))

    @property
    def periods(self) -> int:
        return len(self.starts)

    def span(self, period: int) -> tuple[int, int]:
        """A period's first and last day."""
        following = self.starts[period + 1] if period + 1 < self.periods else self.days
        return int(self.starts[period]), int(following) - 1

    @cached_property
    def year(self) -> IntArray:
        """Each day's calendar year, the first day's being 0."""
        days = np.datetime64(self.first) + np.arange(self.days)
        years = days.astype("datetime64[Y]").astype(np.intp)
        return years - years[0]

    @cached_property
    def month_edges(self) -> IntArray:
        """Day 0, the first day of each later month, and the day after the last."""
        months = (np.datetime64(self.first) + np.arange(self.days)).astype("datetime64[M]")
        return np.concatenate([[0], np.flatnonzero(months[1:] != months[:-1]) + 1, [self.days]])
