"""What is still free on each day: stops, crew hours and money."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager

import numpy as np

from maintenance.planning.needs import Crew, Job, Obstacle, Unit, Work
from maintenance.planning.timeline import Timeline
from reliability.maths.arrays import BoolArray, FloatArray, IntArray

_ROUNDING = 1e-6


class Ledger:
    """A crew's hours are pooled over each period. The crew "" takes trades that have none."""

    def __init__(
        self, timeline: Timeline, crews: Mapping[str, Crew], budgets: Mapping[int, float]
    ) -> None:
        self.timeline = timeline
        self.crews = crews
        self.working = {trade: crew.working_days(timeline) for trade, crew in crews.items()}
        self.hours: dict[str, FloatArray] = {
            trade: crew.hours_per_day * np.bincount(timeline.period, self.working[trade]) * 1.0
            for trade, crew in crews.items()
        }
        years = range(timeline.first.year, timeline.first.year + timeline.year[-1] + 1)
        self.money = np.array([budgets.get(year, np.inf) for year in years], dtype=float)
        self.has_budget = bool(np.isfinite(self.money).any())
        self._stop_costs: dict[Unit, FloatArray] = {}
        self._by_period: dict[Unit, tuple[FloatArray, IntArray]] = {}
        self._held: dict[Unit, IntArray] = {}

    def crew_of(self, work: Work) -> str | None:
        """None if nothing limits the work: its trade has no crew, or it is contracted out."""
        trade = self._trade(work)
        return None if trade not in self.crews or self.contracted(work) else trade

    def contracted(self, work: Work) -> bool:
        """Whether it is more than its crew does in a whole period."""
        if (crew := self.crews.get(self._trade(work))) is None:
            return False
        days = min(self.timeline.step, len(crew.weekdays))
        return work.hours > crew.hours_per_day * days + _ROUNDING

    def stop_costs(self, unit: Unit) -> FloatArray:
        """By day: 0 if the unit stands anyway, infinite if it must not stop."""
        if unit not in self._stop_costs:
            costs = np.full(self.timeline.days, float(unit.stop_cost))
            for windows, cost in ((unit.planned, 0), (unit.forbidden, np.inf)):
                for window in windows:
                    costs[max(window.start, 0) : max(window.end + 1, 0)] = cost
            self._stop_costs[unit] = costs
        return self._stop_costs[unit]

    def open_days(self, work: Work) -> BoolArray:
        """The days on which its unit may stop and its crew works, however busy."""
        allowed, trade = np.isfinite(self.stop_costs(work.unit)), self.crew_of(work)
        return allowed if trade is None else allowed & self.working[trade]

    def cheapest(self, unit: Unit) -> tuple[FloatArray, IntArray]:
        """Each period's least stop cost before any job was booked, and the first day with it."""
        if unit not in self._by_period:
            daily, starts = self.stop_costs(unit), self.timeline.starts
            least = np.minimum.reduceat(daily, starts)
            days = np.flatnonzero(daily == least[self.timeline.period])
            self._by_period[unit] = least, days[np.searchsorted(days, starts)]
        return self._by_period[unit]

    def prices(self, works: Sequence[Work], first: int, last: int) -> FloatArray:
        """The stop cost of doing these together on each day; infinite where they cannot be."""
        days = slice(first, max(first, last + 1))
        prices = self.stop_costs(works[0].unit)[days].copy()
        for blocked in self._blocked(works, days).values():
            prices[blocked] = np.inf
        return prices

    def obstacles(self, work: Work, day: int) -> list[Obstacle]:
        found = [
            kind for kind, hit in self._blocked([work], slice(day, day + 1)).items() if hit.any()
        ]
        if Obstacle.DAY_OFF in found and Obstacle.CREW in found:
            found.remove(Obstacle.CREW)
        return [Obstacle.FORBIDDEN] if work.unit.forbidden_on(day) else found

    def book(self, work: Work, day: int) -> None:
        costs = self.stop_costs(work.unit)
        self._spend(work, day, 1)
        if np.isfinite(costs[day]):
            self.money[self.timeline.year[day]] -= costs[day]
            costs[day] = 0

    def hold(self, work: Work, period: int, times: float) -> None:
        """Sets aside what the solver gave to a job. Negative `times` gives it back."""
        day = self.timeline.starts[period]
        self._spend(work, day, times)
        if self.has_budget and np.isfinite(cost := self.cheapest(work.unit)[0][period]):
            held = self._held.setdefault(work.unit, np.zeros(self.timeline.periods, np.intp))
            before = int(held[period] > 0)
            held[period] += np.sign(times)
            self.money[self.timeline.year[day]] -= cost * (int(held[period] > 0) - before)

    @contextmanager
    def setting_aside(self, jobs: Sequence[Job]) -> Iterator[None]:
        for job in jobs:
            self._spend(job.work, job.day, 1)
        yield
        for job in jobs:
            self._spend(job.work, job.day, -1)

    def _trade(self, work: Work) -> str:
        return work.trade if work.trade in self.crews else ""

    def _spend(self, work: Work, day: int, times: float) -> None:
        self.money[self.timeline.year[day]] -= work.cost * times
        if (trade := self.crew_of(work)) is not None:
            self.hours[trade][self.timeline.period[day]] -= work.hours * times

    def _blocked(self, works: Sequence[Work], days: slice) -> dict[Obstacle, BoolArray]:
        blocked: dict[Obstacle, BoolArray] = {}
        periods = self.timeline.period[days]
        hours: dict[str, float] = defaultdict(float)
        for work in works:
            if (trade := self.crew_of(work)) is not None:
                hours[trade] += work.hours
        for trade, needed in hours.items():
            full = (self.hours[trade][periods] < needed - _ROUNDING) & (needed > 0)
            blocked[Obstacle.CREW] = full | blocked.get(Obstacle.CREW, False)
            idle = ~self.working[trade][days]
            blocked[Obstacle.DAY_OFF] = idle | blocked.get(Obstacle.DAY_OFF, False)
        if self.has_budget:
            stops = self.stop_costs(unit := works[0].unit)[days]
            if unit in self._held:
                stops = np.where(self._held[unit][periods] > 0, 0, stops)
            costs = stops + sum(work.cost for work in works)
            left = self.money[self.timeline.year[days]]
            blocked[Obstacle.BUDGET] = (left < costs - _ROUNDING) & (costs > 0)
        return blocked
