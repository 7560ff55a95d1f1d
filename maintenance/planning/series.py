"""When one life of a part is inspected, in days from that life's origin."""

import math
from dataclasses import dataclass, replace
from datetime import date

from equipment.phrases import Phrase
from maintenance.planning.needs import Series
from maintenance.planning.risks import Survival

CHECK_OF_REPAIR = Phrase("A repaired crack is inspected within a month.")


@dataclass(frozen=True, slots=True)
class Halving:
    """Each inspection comes at half of what remains until the limit, while that is a `step`."""

    first: int | None
    limit: int
    step: int
    crack: bool = False

    @classmethod
    def since(cls, last: int, limit: int, step: int) -> "Halving":
        series = cls(None, limit, step)
        return replace(series, first=series.after(last) if limit >= step else None)

    def after(self, day: int) -> int | None:
        half = (self.limit - day) // 2
        return day + half if half >= self.step else None

    def reason(self, due: date, *, first: bool) -> Phrase:
        if self.crack:
            return Phrase("The crack is inspected at half of its remaining guaranteed time.")
        return Phrase("It is inspected at half of its remaining guaranteed life.")


@dataclass(frozen=True, slots=True)
class Guarantee:
    """Each inspection comes before the guaranteed life that the last one gave runs out.

    `extended` is the date at 1.1 × the guaranteed life, when the shell study would inspect first.
    """

    first: int | None
    survival: Survival
    level: float
    step: int
    extended: date | None = None

    def after(self, day: int) -> int | None:
        limit = self.survival.guaranteed_until(day, self.level)
        return math.floor(limit) if day + self.step <= limit < math.inf else None

    def renewal(self, lead_days: float, until: int) -> int | None:
        """The first limit after which the next interval is shorter than the lead time or a step."""
        limit = self.first
        while limit is not None and limit < until:
            day = max(limit, 0)
            following = self.survival.guaranteed_until(day, self.level)
            if following - day < max(lead_days, self.step):
                return limit
            limit = math.floor(following) if math.isfinite(following) else None
        return None

    def reason(self, due: date, *, first: bool) -> Phrase:
        if self.extended and first:
            return Phrase(
                "Its safety index reaches zero on {due}. At 1.1 × the guaranteed life the date "
                "would be {extended}; the earlier one is used.",
                due=due,
                extended=self.extended,
            )
        return Phrase("Its safety index reaches zero on {due} unless it is inspected.", due=due)


@dataclass(frozen=True, slots=True)
class Begun:
    """A series that begins on another day, for a reason of its own."""

    first: int
    why: Phrase
    series: Series | None

    def after(self, day: int) -> int | None:
        return self.series.after(day) if self.series else None

    def reason(self, due: date, *, first: bool) -> Phrase:
        return self.why if first or not self.series else self.series.reason(due, first=False)


@dataclass(frozen=True, slots=True)
class Round:
    """Inspections at a fixed interval since the `last` one, or sooner if the strategy asks."""

    last: int
    days: int
    series: Series | None = None

    @property
    def first(self) -> int:
        return _earlier(self.last + self.days, self.series.first if self.series else None)

    def after(self, day: int) -> int:
        return _earlier(day + self.days, self.series.after(day) if self.series else None)

    def reason(self, due: date, *, first: bool) -> Phrase:
        if self.series:
            return Phrase(
                "It is inspected as its guaranteed life asks, and at least every {days} days.",
                days=self.days,
            )
        return Phrase("It is inspected every {days} days.", days=self.days)


def no_later(day: int, why: Phrase, series: Series | None) -> Series:
    """The series, with its first inspection by that day."""
    if series and series.first is not None and series.first <= day:
        return series
    return Begun(day, why, series)


def _earlier(day: int, other: int | None) -> int:
    return day if other is None else min(day, other)
