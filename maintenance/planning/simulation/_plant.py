"""What every policy may know about the plant. Times are days from the start."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from maintenance.planning.ledger import Ledger
from maintenance.planning.needs import Need
from maintenance.planning.risks import DAYS, Outlook, Survival, outlooks
from maintenance.planning.timeline import WEEK, Timeline
from reliability.maths.arrays import BoolArray, FloatArray

WEEKS_AHEAD = 52
_A_MONDAY = date(2001, 1, 1)
_TINY = 1e-300


@dataclass(frozen=True)
class Gauge:
    """How a part's wear is read. `error` is a share of all the wear that is allowed."""

    error: float
    reliability: float
    cost: float


@dataclass(frozen=True)
class Part:
    """`age` is in days. A need with no risk cannot fail, and keeps to its cycle in every policy."""

    need: Need
    age: float = 0.0
    gauge: Gauge | None = None

    @property
    def suits_weekly_steps(self) -> bool:
        need = self.need
        spans = [need.cycle.days if need.cycle else math.inf]
        if need.risk:
            spans.append(float(life_at(need.risk.fresh, np.array(0.5))))
        if need.outlooks:
            spans.append(need.outlooks[1].best)
        return min(spans) >= WEEK


def ledger_of(weeks: int) -> Ledger:
    """Whole weeks, with no limit on crews or money."""
    return Ledger(Timeline(_A_MONDAY, WEEK * weeks, WEEK), {}, {})


def life_at(survival: Survival, chance: FloatArray) -> FloatArray:
    """The days after which the survival has fallen to each chance; infinite if it never does."""
    return np.interp(-np.log(chance), _hazard(survival), DAYS, right=np.inf)


def _hazard(survival: Survival) -> FloatArray:
    return -np.log(np.maximum(survival.chances, _TINY))


def _aged(survival: Survival, days: float) -> Survival:
    hazard = np.interp(days + DAYS, DAYS, _hazard(survival))
    chances = np.where(hazard < -np.log(10 * _TINY), np.exp(hazard[0] - hazard), 0)
    chances[0] = 1
    return Survival(chances)


class Plant:
    """Parts are sorted by unit. A part that stops no machine is a unit of its own."""

    def __init__(self, parts: Sequence[Part], weeks: int) -> None:
        numbers: dict[object, int] = {}
        keys = [
            part.need.work.unit if part.need.work.unit.stop_cost else part.need for part in parts
        ]
        unit = np.array([numbers.setdefault(key, len(numbers)) for key in keys])
        self.parts = [parts[place] for place in np.argsort(unit, kind="stable")]
        self.needs = needs = [part.need for part in self.parts]
        self.weeks = weeks
        self.unit = np.sort(unit)
        self.unit_starts = np.flatnonzero(np.diff(self.unit, prepend=-1))
        self.job_cost = np.array([need.work.cost for need in needs], dtype=float)
        self.can_fail = np.array([need.risk is not None for need in needs])
        self.failure_cost = np.array([n.risk.failure_cost if n.risk else 0.0 for n in needs])

        ledger = ledger_of(weeks + WEEKS_AHEAD)
        units = [needs[start].work.unit for start in self.unit_starts]
        self.stop_cost = np.array([ledger.cheapest(unit)[0] for unit in units])  # unit, week
        self.usual_stop_cost = np.array([unit.stop_cost for unit in units], dtype=float)
        self.stop_share = np.array([need.stop_share for need in needs], dtype=float)
        self.shares_stops = self.usual_stop_cost[self.unit] > 0
        self.next_chance = self._next_chances()
        self.repairs = np.zeros((weeks + WEEKS_AHEAD, len(needs)), dtype=bool)
        for place, need in enumerate(needs):
            starts = [max(repair.start, 0) // WEEK for repair in need.repairs]
            self.repairs[[week for week in starts if week < len(self.repairs)], place] = True

        self.interval = np.array([self._interval(place) for place in range(len(needs))])
        self.age = np.array([self._age(place) for place in range(len(needs))])
        self._ages = np.concatenate([[0], np.geomspace(WEEK, WEEK * (weeks + 1), 40)])
        self._debts = [self._debts_by_age(place) for place in range(len(needs))]

    def per_unit(self, values: FloatArray) -> FloatArray:
        return np.add.reduceat(values, self.unit_starts, axis=-1)

    def is_last_chance(self, week: int, due: FloatArray) -> BoolArray:
        """Whether a job that is due on those days can be done now, and cannot wait."""
        return (due < self.next_chance[week]) & np.isfinite(self.stop_cost[self.unit, week])

    def outlooks_after(self, place: int, days: float, *, renewed: bool) -> tuple[Outlook, Outlook]:
        """Of a part that has run for those days since the start, or since it was `renewed`."""
        risk = self.needs[place].risk
        assert risk
        aged = replace(risk, present=_aged(risk.fresh if renewed else risk.present, days))
        return outlooks(aged, self.job_cost[place], self.stop_share[place])

    def debt(self, days: FloatArray, renewed: BoolArray) -> FloatArray:
        """What parts that have run for `days` will cost more than new ones, at best."""
        columns = [
            np.where(new, np.interp(run, self._ages, fresh), np.interp(run, self._ages, present))
            for run, new, (present, fresh) in zip(days.T, renewed.T, self._debts, strict=True)
        ]
        return np.column_stack(columns)

    def _next_chances(self) -> FloatArray:
        """For each week and part, the first day of the next week in which its unit may stop."""
        weeks = self.stop_cost.shape[1]
        days = WEEK * np.where(np.isfinite(self.stop_cost), np.arange(weeks), weeks)
        return np.minimum.accumulate(days[:, ::-1], axis=1)[self.unit, -2::-1].T.astype(float)

    def _interval(self, place: int) -> float:
        """The cheapest age to renew the part at, or the cycle of one that cannot fail."""
        need = self.needs[place]
        if need.risk:
            return self.outlooks_after(place, 0, renewed=True)[1].best
        return need.cycle.shortest if need.cycle else float(DAYS[-1])

    def _age(self, place: int) -> float:
        need = self.needs[place]
        if need.risk or need.due is None:
            return self.parts[place].age
        return self.interval[place] - need.due

    def _debts_by_age(self, place: int) -> list[FloatArray]:
        """For the present life and for a later one."""
        if not self.can_fail[place]:
            rate = (self.job_cost[place] + self.stop_share[place]) / self.interval[place]
            return [rate * (self.age[place] + self._ages), rate * self._ages]
        return [
            np.array([self.outlooks_after(place, d, renewed=new)[0].ending(0) for d in self._ages])
            for new in (False, True)
        ]
