"""From a meter's readings, with swaps, rollovers and typing slips, to a count that only rises."""

import bisect
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date

import numpy as np

from equipment.phrases import Phrase
from reliability.maths.arrays import FloatArray
from reliability.maths.clocks import Clock
from reliability.maths.histories import Series

HOURS = "hours"
# A step this many times the meter's usual pace is not taken on trust.
_SURGE, _SURGE_ON_FEW = 5.0, 20.0
# How many readings in a row can be wrong before a fall is taken for a new meter.
_LONGEST_SLIP = 3


@dataclass(frozen=True, slots=True, eq=False)
class Meter:
    """`totals` are the counts of the readings that were believed, one for each day."""

    days: FloatArray
    totals: FloatArray
    # By reading id.
    doubts: dict[int, Phrase] = field(default_factory=dict)

    def clock(self, usage_per_day: float | None) -> Clock | None:
        if len(self.days) > 1:
            return Clock.through(self.days, self.totals)
        if usage_per_day is None:
            return None
        return Clock(self.days, self.totals, usage_per_day, usage_per_day)


def read_meter(
    quantity: str, series: Series, changes: Mapping[int, str], renewals: Sequence[date] = ()
) -> Meter:
    """`changes` holds, by reading id, the swaps and rollovers that were marked.

    `renewals` are those of the asset that carries the meter, which may have been renewed with it.
    """
    doubts: dict[int, Phrase] = {}
    most = _most_per_day(quantity, series)
    marked = bool(changes) and not changes.keys().isdisjoint(series.ids.tolist())
    if marked or (np.diff(series.values) < 0).any():
        series = _Untangling(series, changes, renewals, most, doubts).run()
    totals = series.values
    for place in np.flatnonzero(np.diff(totals) > most * _longest_spans(series.days)):
        step = float(totals[place + 1] - totals[place])
        doubts[int(series.ids[place + 1])] = _too_fast(quantity, step, series[place : place + 2])
    # A day's last reading stands for it, but the work of the first day must not be lost.
    marks = np.flatnonzero(np.append(np.diff(series.days) > 0, True))
    marks[0] = marks[0] if len(marks) == 1 else 0
    return Meter(series.days[marks], totals[marks], doubts)


def _longest_spans(days: FloatArray) -> FloatArray:
    """Days between readings. Two on one date may be a whole day apart."""
    return np.maximum(np.diff(days), 1)


def _most_per_day(quantity: str, series: Series) -> float:
    if quantity == HOURS:
        return 24.0
    paces = np.diff(series.values) / _longest_spans(series.days)
    paces = np.sort(paces[paces > 0])
    if not len(paces):
        return math.inf
    surge = _SURGE if len(paces) >= 3 else _SURGE_ON_FEW
    return surge * float(paces[3 * (len(paces) - 1) // 4])


def _too_fast(quantity: str, step: float, pair: Series) -> Phrase:
    before, day = (date.fromordinal(int(moment)) for moment in pair.days)
    if quantity == HOURS:
        return Phrase(
            "The meter gained {step} hours from {before} to {day}, over 24 a day. Check the "
            "reading, and void it if it is wrong.",
            step=step,
            before=before,
            day=day,
        )
    return Phrase(
        "The meter gained {step} from {before} to {day}, far above its usual pace. Check the "
        "reading, and void it if it is wrong.",
        step=step,
        before=before,
        day=day,
    )


class _Untangling:
    """Walks the readings, and explains each fall as a slip, a rollover or a swap."""

    def __init__(
        self,
        series: Series,
        changes: Mapping[int, str],
        renewals: Sequence[date],
        most: float,
        doubts: dict[int, Phrase],
    ) -> None:
        self.renewals = [day.toordinal() for day in renewals]
        self.series, self.most, self.doubts = series, most, doubts
        self.days: list[float] = series.days.tolist()
        self.values: list[float] = series.values.tolist()
        self.marks = [changes.get(pk, "") for pk in series.ids.tolist()]
        self.kept, self.totals = [0], [self.values[0]]
        # Where, among those kept, the present meter's readings begin.
        self.first = 0
        self.zeroed: list[tuple[float, float]] = []

    def run(self) -> Series:
        """The readings that are believed, with totals for values."""
        for place in range(1, len(self.values)):
            step = self.values[place] - self.values[self.kept[-1]]
            if self.marks[place]:
                self._change(place, rolled=self.marks[place] == "rollover")
            elif step >= 0:
                self._keep(place, step)
            else:
                self._fall(place)
        believed, totals = self.series[np.array(self.kept)], np.array(self.totals)
        # A meter that came with a new part read zero on that day.
        places = np.searchsorted(believed.days, [day for day, _ in self.zeroed], side="right")
        days = np.insert(believed.days, places, [day for day, _ in self.zeroed])
        totals = np.insert(totals, places, [total for _, total in self.zeroed])
        return Series(np.insert(believed.ids, places, 0), days, totals)

    def _keep(self, place: int, step: float) -> None:
        self.kept.append(place)
        self.totals.append(self.totals[-1] + step)

    def _change(self, place: int, *, rolled: bool) -> None:
        self._keep(place, self._rollover(place) if rolled else max(self.values[place], 0))
        self.first = len(self.kept) - 1

    def _rollover(self, place: int) -> float:
        """The step if the meter passed the next power of ten."""
        last = self.values[self.kept[-1]]
        return max(10 ** len(str(int(abs(last)))) - last + self.values[place], 0)

    def _fits(self, step: float, before: int, place: int) -> bool:
        return 0 <= step <= self.most * max(self.days[place] - self.days[before], 1)

    def _follows(self, before: int, place: int) -> bool:
        return self._fits(self.values[place] - self.values[before], before, place)

    def _fall(self, place: int) -> None:
        last, value = self.kept[-1], self.values[place]
        if spikes := self._spikes(place):
            self._drop(spikes, place)
        elif renewed := self._renewed(place):
            if self.days[last] < renewed < self.days[place]:
                self.zeroed.append((renewed, self.totals[-1]))
            self._change(place, rolled=False)
        elif self._recovers(place):
            self._leave_out(place)
        elif value < self.values[last] / 2 and self._rolled_over(place):
            self._doubt(place, rolled=True)
            self._change(place, rolled=True)
        elif self._swapped(place):
            self._doubt(place, rolled=False)
            self._change(place, rolled=False)
        elif self._goes_on(place):
            self.doubts[int(self.series.ids[place])] = Phrase(
                "The meter fell from {last} to {value} on {day} and went on from there. Nothing "
                "is counted between those two readings.",
                **self._words(place),
            )
            self._keep(place, 0)
            self.first = len(self.kept) - 1
        else:
            self._leave_out(place)

    def _spikes(self, place: int) -> int:
        """How many of the last readings were too high, if this one follows those before them."""
        recent = self.kept[max(self.first, len(self.kept) - _LONGEST_SLIP - 1) :]
        below = bisect.bisect_right(recent, self.values[place], key=self.values.__getitem__)
        if not below or not self._follows(recent[below - 1], place):
            return 0
        base, high = recent[below - 1], recent[below]
        if not self._follows(base, high):
            return len(recent) - below
        ahead = self.values[place + 1 : place + 2]
        # Either could be the slip. It is the high one if the next reading stays below it too.
        stays_below = ahead and self.values[place] <= ahead[0] < self.values[high]
        near = self.values[place] > self.values[high] / 2
        return 1 if stays_below and near and high == recent[-1] else 0

    def _drop(self, count: int, place: int) -> None:
        for spike in self.kept[-count:]:
            self.doubts[int(self.series.ids[spike])] = Phrase(
                "The meter reading of {value} on {day} is above those after it, and is left out. "
                "Correct it or void it.",
                value=self.values[spike],
                day=date.fromordinal(int(self.days[spike])),
            )
        del self.kept[-count:], self.totals[-count:]
        self._keep(place, self.values[place] - self.values[self.kept[-1]])

    def _renewed(self, place: int) -> int | None:
        """The day of a renewal since which a new meter could have counted this much."""
        latest = bisect.bisect_right(self.renewals, self.days[place])
        if not latest or (day := self.renewals[latest - 1]) < self.days[self.kept[-1]]:
            return None
        most = self.most * max(self.days[place] - day, 1)
        return day if 0 <= self.values[place] <= most and not self._recovers(place) else None

    def _recovers(self, place: int) -> bool:
        """Whether the old count soon returns, by a leap that a new meter could not have made."""
        last = self.kept[-1]
        for later in range(place + 1, min(place + 1 + _LONGEST_SLIP, len(self.values))):
            if self.marks[later]:
                break
            if self._follows(last, later):
                leap = self.values[later] - self.values[later - 1]
                return leap > self.values[later] - self.values[last] and (
                    later == place + 1 or not self._follows(later - 1, later)
                )
        return False

    def _rolled_over(self, place: int) -> bool:
        last, step = self.kept[-1], self._rollover(place)
        top = step + self.values[last] - self.values[place]
        near_top = top >= 1000 and self.values[last] > 0.9 * top
        # With no time to judge by, only a meter all but at its top is believed to have rolled.
        gap = top - self.values[last]
        expected = self._pace() * max(self.days[place] - self.days[last], 1)
        likely = gap <= 0.002 * top or abs(step - expected) < abs(self.values[place] - expected)
        return near_top and likely and (self._fits(step, last, place) or step <= 0.001 * top)

    def _pace(self) -> float:
        recent = max(len(self.kept) - 6, 0)
        days = self.days[self.kept[-1]] - self.days[self.kept[recent]]
        return (self.totals[-1] - self.totals[recent]) / days if days else 0.0

    def _swapped(self, place: int) -> bool:
        last, value = self.kept[-1], self.values[place]
        small = 0 <= value <= 0.01 * self.values[last]
        return small or (value < self.values[last] / 2 and self._fits(value, last, place))

    def _goes_on(self, place: int) -> bool:
        """Whether the next readings carry on from this one, and stay below the old count."""
        later = range(place + 1, min(place + 3, len(self.values)))
        last = self.values[self.kept[-1]]
        return len(later) == 2 and all(
            self._follows(k - 1, k) and self.values[k] < last for k in later
        )

    def _words(self, place: int) -> dict[str, float | date]:
        day = date.fromordinal(int(self.days[place]))
        return {"last": self.values[self.kept[-1]], "value": self.values[place], "day": day}

    def _leave_out(self, place: int) -> None:
        self.doubts[int(self.series.ids[place])] = Phrase(
            "The meter fell from {last} to {value} on {day}, and that reading is left out. "
            "Correct it, or mark it as a new meter or a rollover.",
            **self._words(place),
        )

    def _doubt(self, place: int, *, rolled: bool) -> None:
        if rolled:
            phrase = Phrase(
                "The meter fell from {last} to {value} on {day}, which is taken for a rollover. "
                "Mark the reading as one, or correct it.",
                **self._words(place),
            )
        else:
            phrase = Phrase(
                "The meter fell from {last} to {value} on {day}, which is taken for a new meter "
                "that started from zero. Mark the reading as one, or correct it.",
                **self._words(place),
            )
        self.doubts[int(self.series.ids[place])] = phrase
