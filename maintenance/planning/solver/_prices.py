"""Lagrangian relaxation: prices take the place of everything that ties parts together.

Each stop's cost is shared out among the jobs that could use it, and each limited resource gets a
price. The parts' cheapest paths at those prices, less the worth of all the resources, cost no more
than any plan. That holds for any shares and prices; the ascent only makes the bound tighter.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from maintenance.planning.solver._chances import job_chances, seconds_for_chances
from maintenance.planning.solver._effort import Effort, seconds_for
from maintenance.planning.solver._paths import Paths, cheapest_paths, seconds_for_paths
from maintenance.planning.solver._problem import ROUNDING, Problem
from reliability.maths.arrays import FloatArray, IntArray

# Softness is a share of what a part's job costs.
_SOFTEST, _SOFTEST_FROM_A_START, _HARDEST = 0.7, 0.1, 0.003
_MOMENTUM = 0.85
_DAMPING = 0.3
_TINY = 1e-100


class Charges(NamedTuple):
    """The Lagrange multipliers. Those of a stop's jobs and loads add up to the stop's cost."""

    job: FloatArray  # part, period
    load: FloatArray  # resource, unit, period: for a stop that takes the whole limit
    limit: FloatArray  # for the whole of each limit


@dataclass(frozen=True, eq=False)
class Prices:
    charges: Charges
    resource: FloatArray  # limit: for one hour or coin
    job: FloatArray  # part, period: with its resources, without its stop
    stop: FloatArray  # unit, period: with its resources
    paths: Paths  # at the job's price plus its share of the stop
    chances: FloatArray  # part, period: the relaxation's fractional plan

    @property
    def worth(self) -> float:
        return float(self.charges.limit.sum())

    @property
    def bound(self) -> float:
        return float(self.paths.cost.sum()) - self.worth

    def start_for(
        self, whole: Problem, piece: Problem, parts: IntArray, window: slice = slice(None)
    ) -> Charges:
        load = self.charges.load[:, np.unique(whole.unit[parts]), window]
        limit = self.resource * piece.resources.limits
        return Charges(self.charges.job[parts, window], load, limit)


def rounds_for(problem: Problem, seconds: float) -> int:
    return max(0, int(seconds / _seconds_for_a_round(problem)))


def _seconds_for_a_round(problem: Problem) -> float:
    cells = problem.job_cost.size * (70 + 15 * len(problem.resources))
    return seconds_for_chances(problem) + seconds_for(330, cells)


def find_prices(
    problem: Problem, effort: Effort, rounds: int, start: Charges | None = None
) -> Prices:
    """Accelerated ascent on the softened dual, which hardens from round to round."""
    ascent = _Ascent(problem)
    before = charges = ascent.even() if start is None else ascent.adapted(start)
    softest = _SOFTEST if start is None else _SOFTEST_FROM_A_START
    hardest = np.clip(0.35 / max(rounds, 1), _HARDEST, _SOFTEST_FROM_A_START)
    for softness in np.geomspace(softest, hardest, rounds):
        pairs = zip(charges, before, strict=True)
        pushed = Charges(*(now + _MOMENTUM * (now - then) for now, then in pairs))
        before, charges = charges, ascent.step(pushed, softness)
        effort.spend(_seconds_for_a_round(problem))
    effort.spend(seconds_for_paths(problem) + seconds_for(200, 60 * problem.job_cost.size))
    return ascent.prices(charges)


def thrifty(problem: Problem, prices: Prices, worth: float, effort: Effort) -> Prices:
    """With `worth` more spread over each resource: a search then leaves less of them idle."""
    resources = problem.resources
    extra = np.zeros_like(resources.limits)
    extra[resources.limit_of] = resources.room / (resources.room.sum(axis=1, keepdims=True) + _TINY)
    charges = prices.charges._replace(limit=prices.charges.limit + worth * extra)
    return find_prices(problem, effort, 0, charges)


class _Ascent:
    def __init__(self, problem: Problem) -> None:
        self.problem, self.resources = problem, problem.resources
        self.open = np.isfinite(problem.job_cost)
        self.limits = np.maximum(self.resources.limits, ROUNDING)
        room = self.limits[self.resources.limit_of][:, None]
        self.job_load = self.resources.job_use / room * self.open
        self.stop_load = self.resources.stop_use / room * problem.stops(self.open)
        most = problem.per_unit(self.job_load, axis=1)
        self.load_can_bind = most > 1
        self.limit_can_bind = self.resources.per_limit((most + self.stop_load).sum(axis=1)) > 1
        self.chances = np.zeros_like(problem.job_cost)
        even_share = problem.stop_cost.mean(axis=1) / np.bincount(problem.unit)
        scale = problem.job_cost.max(axis=1, initial=0, where=self.open) + even_share[problem.unit]
        self.scale = self.plain_scale = scale + 1e-3 * (scale.mean() or 1)

    def even(self) -> Charges:
        nothing = np.zeros_like
        return self.adapted(
            Charges(nothing(self.chances), nothing(self.stop_load), nothing(self.limits))
        )

    def adapted(self, charges: Charges) -> Charges:
        """Scales the charges so that those of each stop add up to its cost."""
        job = (charges.job + 1e-9) * self.open
        load, limit = charges.load * self.load_can_bind, charges.limit * self.limit_can_bind
        factor = self._stop_price(limit) / (self.problem.per_unit(job) + load.sum(axis=0) + _TINY)
        return Charges(job * factor[self.problem.unit], load * factor, limit)

    def prices(self, charges: Charges) -> Prices:
        charges = self.adapted(charges)
        rate = charges.limit[self.resources.limit_of]
        return Prices(
            charges=charges,
            resource=charges.limit / self.limits,
            job=self.problem.job_cost + np.einsum("rpt,rt->pt", self.job_load, rate),
            stop=self._stop_price(charges.limit),
            paths=cheapest_paths(self.problem, self._full_price(charges)),
            chances=self.chances,
        )

    def step(self, charges: Charges, softness: float) -> Charges:
        """A damped Newton step on each charge, towards equal chances within each stop."""
        problem = self.problem
        price = self._full_price(charges)
        # A part's softness follows what its jobs cost now, so prices can grow geometrically.
        give = softness * self.scale
        self.chances = chances = job_chances(problem, price, give)
        paid = (np.where(self.open, np.abs(price), 0) * chances).sum(axis=1) / chances.sum(axis=1)
        self.scale = (self.scale + paid + self.plain_scale / 10) / 2

        loads = self.job_load * chances
        load = problem.per_unit(loads, axis=1) + _TINY
        slope = problem.per_unit(loads * self.job_load / give[:, None], axis=1) + _TINY
        limit = self._repriced(charges, load, slope)

        job_step = _DAMPING * give[:, None] * self.open
        load_step = _DAMPING * load / slope * self.load_can_bind
        highest = np.maximum.reduceat(chances, problem.unit_starts)
        highest = np.maximum(highest, load.max(axis=0, initial=0))
        job = charges.job + job_step * np.maximum(np.log(chances / highest[problem.unit]), -1)
        load = charges.load + load_step * np.maximum(np.log(load / highest), -1)
        return self._shared_out(Charges(job, load, limit), job_step, load_step)

    def _repriced(self, charges: Charges, load: FloatArray, slope: FloatArray) -> FloatArray:
        """A budget's price scales every cost in its periods, so it moves by ratios."""
        resources, per_unit = self.resources, self.problem.per_unit
        shares = np.maximum(charges.job, 0)
        stopped = per_unit(shares * self.chances) / (per_unit(shares) + _TINY)
        used = resources.per_limit((load + self.stop_load * stopped).sum(axis=1)) + _TINY
        crew_step = used / (resources.per_limit(slope.sum(axis=1)) + _TINY)
        step = np.where(resources.is_budget, (self.limits + charges.limit) / 2, crew_step)
        return np.clip(charges.limit + _DAMPING * step * np.clip(np.log(used), -2, 2), 0, 1e18)

    def _shared_out(self, wanted: Charges, job_step: FloatArray, load_step: FloatArray) -> Charges:
        """The nearest charges that are not negative and add up to each stop's cost (Michelot)."""
        problem, stop_price = self.problem, self._stop_price(wanted.limit)
        jobs_in, loads_in = self.open, load_step > 0
        for _ in range(3):
            total = problem.per_unit(wanted.job * jobs_in) + (wanted.load * loads_in).sum(axis=0)
            steps = problem.per_unit(job_step * jobs_in) + (load_step * loads_in).sum(axis=0)
            level = (total - stop_price) / (steps + _TINY)
            job = np.maximum(wanted.job - job_step * level[problem.unit], 0)
            load = np.maximum(wanted.load - load_step * level, 0)
            jobs_in, loads_in = job > 0, load > 0
        return self.adapted(Charges(job, load, wanted.limit))

    def _stop_price(self, limit: FloatArray) -> FloatArray:
        rate = limit[self.resources.limit_of]
        return self.problem.stop_cost + np.einsum("rut,rt->ut", self.stop_load, rate)

    def _full_price(self, charges: Charges) -> FloatArray:
        rate = charges.load + charges.limit[self.resources.limit_of][:, None]
        loads = np.einsum("rpt,rpt->pt", self.job_load, rate[:, self.problem.unit])
        return self.problem.job_cost + charges.job + loads
