"""A part's records up to some day, as the life models read them."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date

import numpy as np

from equipment.phrases import Phrase
from equipment.terms import RENEWALS
from reliability.maths.arrays import BoolArray, FloatArray, IntArray
from reliability.maths.clocks import Clock


@dataclass(frozen=True, slots=True, eq=False)
class Series:
    """Readings of one quantity at one point, in the order measured. Days are a clock's."""

    ids: IntArray
    days: FloatArray
    values: FloatArray

    @classmethod
    def joined(cls, several: Sequence["Series"]) -> "Series":
        """As one series, by day."""
        columns = zip(*((each.ids, each.days, each.values) for each in several), strict=True)
        whole = cls(*map(np.concatenate, columns))
        return whole[np.argsort(whole.days, kind="stable")]

    def __len__(self) -> int:
        return len(self.ids)

    def __getitem__(self, chosen: slice | BoolArray | IntArray) -> "Series":
        return Series(self.ids[chosen], self.days[chosen], self.values[chosen])


@dataclass(slots=True, eq=False)
class History:
    installed: date | None = None
    # (date, kind), in order; a renewal is the last event of its day.
    events: list[tuple[date, str]] = field(default_factory=list)
    # By quantity, then by point.
    readings: dict[str, dict[str, Series]] = field(default_factory=dict)
    # In the part's life unit, with its duty. None if the unit or the meter is missing.
    clock: Clock | None = None
    # What is missing for the clock, or doubtful in it.
    clock_notes: list[Phrase] = field(default_factory=list)
    last_meter_reading: date | None = None
    # Why some readings of its own meters are unlikely, by reading id.
    meter_doubts: dict[int, Phrase] = field(default_factory=dict)

    @property
    def renewals(self) -> list[date]:
        """The days of its renewals since it was installed."""
        days = {day for day, kind in self.events if kind in RENEWALS}
        return sorted(day for day in days if day >= (self.installed or date.min))

    @property
    def starts(self) -> list[date]:
        """The first day of each of its lives."""
        return sorted({*self.renewals, *filter(None, [self.installed])})

    def present_events(self) -> list[tuple[date, str]]:
        """The events since the last renewal."""
        events = [event for event in self.events if event[0] >= (self.installed or date.min)]
        renewed = [place for place, (_, kind) in enumerate(events) if kind in RENEWALS]
        return events[renewed[-1] + 1 :] if renewed else events
