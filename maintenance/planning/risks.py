"""What running a part costs. All that the planner knows of a life is its survival by day."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from reliability.maths.arrays import FloatArray, IntArray

Days = float | FloatArray | IntArray

DAYS = np.concatenate([[0.0], np.geomspace(0.1, 73_050, 700)])
"""Where a survival is sampled: every 2 % of age, up to 200 years."""

_WIDTHS = np.diff(DAYS)
_COARSE = DAYS[::6]
_LEAST_SAVING = 1e-4
_TINY = 1e-300


def _at(days: Days, values: FloatArray) -> FloatArray:
    return np.interp(np.asarray(days, dtype=float), DAYS, values)


def _integral(values: FloatArray) -> FloatArray:
    return np.concatenate([[0.0], np.cumsum((values[1:] + values[:-1]) / 2 * _WIDTHS)])


@dataclass(frozen=True, eq=False)
class Survival:
    """P at each of `DAYS`, starting from 1."""

    chances: FloatArray

    def given(self, day: int) -> "Survival":
        """Of a part that is known to last until that day."""
        until = int(np.searchsorted(DAYS, day))
        chances = np.minimum(self.chances / max(self.chances[until], _TINY), 1)
        chances[: until + 1] = 1
        return Survival(chances)

    def guaranteed_until(self, day: float, level: float) -> float:
        """The t at which P(t) / P(day) falls to the level; infinite if it never does."""
        hazard = -np.log(np.maximum(self.chances, _TINY))
        target = np.interp(day, DAYS, hazard) - math.log(level)
        if target <= hazard[-1]:
            return float(np.interp(target, hazard, DAYS))
        return day if self.chances[-1] <= _TINY else math.inf

    def renewals(self, days: Days) -> FloatArray:
        """Expected failures when each is renewed: t/μ + (v² − 1)/2, kept between F and F/P."""
        mean, variation_squared = self._moments
        alive = _at(days, self.chances)
        line = np.asarray(days) / mean + (variation_squared - 1) / 2
        return np.clip(line, 1 - alive, (1 - alive) / np.maximum(alive, _TINY))

    @cached_property
    def _moments(self) -> tuple[float, float]:
        mean = _integral(self.chances)[-1]
        return mean, 2 * _integral(DAYS * self.chances)[-1] / mean**2 - 1


@dataclass(frozen=True, eq=False)
class Risk:
    """`present` runs from the plan's first day, and `fresh` from a renewal."""

    present: Survival
    fresh: Survival
    failure_cost: float

    def failures(self, renewals: Sequence[int], days: IntArray) -> FloatArray:
        """The failures expected by each of these rising days, given the days of planned renewals.

        The present life adds ∫ (1 + M(t − s)) dF(s), and each later one M(t): see `renewals`.
        """
        ends = np.array([*renewals, days[-1]])
        spans = np.clip(days - ends[:-1, None], 0, np.diff(ends)[:, None])
        first = np.minimum(days, ends[0])
        ages = np.union1d(_COARSE[: np.searchsorted(_COARSE, ends[0])], first)
        shares = -np.diff(np.interp(ages, DAYS, self.present.chances))
        since = first[:, None] - (ages[1:] + ages[:-1]) / 2
        present = ((since > 0) * (1 + self.fresh.renewals(np.maximum(since, 0)))) @ shares
        return present + self.fresh.renewals(spans).sum(axis=0)


@dataclass(frozen=True, slots=True, eq=False)
class _Run:
    """One life at given costs. `rate` and `neglect` are g and r in `outlooks`."""

    alive: FloatArray
    job_cost: float
    stop_cost: float
    failure_cost: float
    rate: float
    neglect: float


class _Curves(NamedTuple):
    best: float
    running: FloatArray
    ending: FloatArray
    excess: FloatArray


@dataclass(frozen=True, slots=True, eq=False)
class Outlook:
    """The cost of running one life for some days, and the day on which ending it is cheapest."""

    best: float
    _run: _Run

    def running(self, days: Days) -> FloatArray:
        """Until a job."""
        return _at(days, _curves(self._run).running)

    def ending(self, days: Days) -> FloatArray:
        """Until the horizon, with the life used up by then."""
        return _at(days, _curves(self._run).ending)

    def excess(self, days: Days) -> FloatArray:
        """What a job after that many days loses in the long run, apart from a constant."""
        return _at(days, _curves(self._run).excess)


def outlooks(risk: Risk, job_cost: float, stop_cost: float = 0) -> tuple[Outlook, Outlook]:
    """Of the present life, and of a fresh one.

    The long-run cost of a day is g = min (Cs + Cp·P(δ) + Cf·F(δ)) / ∫₀^δ P, and r = Cf / mean life
    with no jobs. Running for k days costs (Cf − Cp)·F(k) + g·∫₀^k F: a failure takes the job's
    place, and the new part then runs at g. Past the best day it runs at r, as no job is planned.
    """
    fresh = risk.fresh.chances
    lived = _integral(fresh)
    neglect = risk.failure_cost * (1 - fresh[-1]) / lived[-1]
    cycle = stop_cost + job_cost * fresh + risk.failure_cost * (1 - fresh)
    rate = min(float((cycle[1:] / lived[1:]).min()), neglect)
    costs = job_cost, stop_cost, risk.failure_cost, rate, neglect
    now, later = _Run(risk.present.chances, *costs), _Run(fresh, *costs)
    return Outlook(_curves(now).best, now), Outlook(_curves(later).best, later)


# Kept for every part, the curves would take 34 kB each. Parts are worked on a few at a time.
@lru_cache(maxsize=200)
def _curves(run: _Run) -> _Curves:
    failed, lived = 1 - run.alive, _integral(run.alive)
    excess = run.stop_cost + run.job_cost * run.alive + run.failure_cost * failed - run.rate * lived
    never = run.failure_cost * failed[-1] - run.rate * lived[-1]
    best = int(excess.argmin())
    pays = excess[best] < never - _LEAST_SAVING * run.failure_cost * failed[-1]
    dead = DAYS - lived
    unplanned = (run.neglect - run.rate) * np.maximum(dead - dead[best], 0) * pays
    running = (run.failure_cost - run.job_cost) * failed + run.rate * dead + unplanned
    best_later = np.minimum(np.minimum.accumulate(excess[::-1])[::-1], never)
    ending = run.rate * DAYS + best_later + unplanned
    return _Curves(float(DAYS[best]) if pays else math.inf, running, ending, excess)
