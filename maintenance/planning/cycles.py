"""When the next job is due, given the day of the last."""

import math
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cache

from reliability.maths.cycles import due_date, next_in_cycle


@dataclass(frozen=True)
class Cycle:
    """The next job is due `days` after the last, and no sooner than the next day."""

    days: float

    def after(self, day: int) -> int | None:
        return day + self.shortest

    @property
    def shortest(self) -> int:
        return max(1, math.floor(self.days + 1e-6))

    def opens(self, due: int) -> int:
        """The first day on which a job counts as the one that is due then."""
        return 0


@dataclass(frozen=True)
class FloatingCycle(Cycle):
    """Whole months and years keep the day of the month. `first` is the date of day 0."""

    first: date
    interval: float
    unit: str

    def after(self, day: int) -> int | None:
        return self._day(due_date(self.first + timedelta(day), self.interval, self.unit), day)

    @property
    def shortest(self) -> int:
        return _shortest(self.interval, self.unit) or super().shortest

    def _day(self, due: date | None, last: int) -> int | None:
        return None if due is None else max((due - self.first).days, last + 1)


@dataclass(frozen=True)
class FixedCycle(FloatingCycle):
    """Jobs are due at whole intervals from the anchor, whenever the last was done."""

    anchor: date

    def after(self, day: int) -> int | None:
        number = next_in_cycle(self.anchor, self.first + timedelta(day), self.interval, self.unit)
        return self._day(due_date(self.anchor, self.interval, self.unit, number), day)

    def opens(self, due: int) -> int:
        # A job stands for the nearest due date. The margin covers months of uneven length.
        margin = 3 if self.unit in ("months", "years") else 0
        return due - max(0, math.floor((self.days - 1) / 2) - margin)


@cache
def _shortest(interval: float, unit: str) -> int:
    starts = [date(2001, month, 1) for month in range(1, 13)]
    spans = [(due - start).days for start in starts if (due := due_date(start, interval, unit))]
    return min(spans, default=0)
