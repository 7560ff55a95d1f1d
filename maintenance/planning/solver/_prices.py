"""Lagrangian relaxation: prices take the place of everything that ties parts together.

Each stop's cost is shared out among the jobs that could use it, and each limited resource gets a
price. The parts' cheapest paths at those prices, less the worth of all the resources, cost no more
than any plan. That holds for any shares and prices; the ascent only makes the bound tighter.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.ndimage import uniform_filter1d

from maintenance.planning.solver._effort import Effort, seconds_for
from maintenance.planning.solver._paths import Paths, cheapest_paths, seconds_for_paths
from maintenance.planning.solver._problem import ROUNDING, Problem
from reliability.maths.arrays import FloatArray, IntArray

_LAST_STEP = 0.03
_LEAST_CLAIM = 1e-4


@dataclass(frozen=True, eq=False)
class Weights:
    """What the ascent multiplies. A stop's cost is shared in proportion to the claims on it."""

    job_claims: FloatArray  # part, period
    load_claims: FloatArray  # resource, unit, period: one stop cannot hold more than the limit
    scarcity: FloatArray  # limit: the price of one hour or coin, plus `floor`
    floor: FloatArray

    @classmethod
    def even(cls, problem: Problem) -> Self:
        resources = problem.resources
        open_ = np.isfinite(problem.job_cost)
        a_job = problem.job_cost + problem.stop_cost[problem.unit] / 10
        worth = a_job.sum(where=open_) + 1e-9
        use = resources.job_use.sum(axis=(1, 2), where=open_) + 1e-9
        floor = np.ones_like(resources.limits)
        floor[resources.limit_of] = 0.03 * worth / use[:, None]
        return cls(
            np.ones_like(problem.job_cost), np.full_like(resources.stop_use, 0.3), floor, floor
        )

    def of(self, problem: Problem, parts: IntArray) -> Self:
        """A start for the problem of these parts alone."""
        load_claims = self.load_claims[:, np.unique(problem.unit[parts])]
        return type(self)(
            self.job_claims[parts] + 0.01, load_claims + 0.01, self.scarcity, self.floor
        )


@dataclass(frozen=True, eq=False)
class Prices:
    weights: Weights
    resource: FloatArray  # limit
    job: FloatArray  # part, period: with its resources, without its stop
    stop: FloatArray  # unit, period: with its resources
    paths: Paths  # at the job's price plus its share of the stop
    worth: float  # of all the resources

    @property
    def bound(self) -> float:
        return float(self.paths.cost.sum()) - self.worth


def seconds_for_a_round(problem: Problem) -> float:
    cells = problem.job_cost.size * (25 + 12 * len(problem.resources))
    return seconds_for_paths(problem) + seconds_for(110, cells)


def find_prices(
    problem: Problem, effort: Effort, rounds: int, start: Weights | None = None
) -> Prices:
    """The best of `rounds` steps of exponentiated subgradient ascent."""
    resources = problem.resources
    share_of_room = resources.job_use / np.maximum(resources.room, ROUNDING)[:, None]
    share_of_room *= np.isfinite(problem.job_cost)
    best = prices = _priced(problem, start or Weights.even(problem), share_of_room)
    first_step = 0.5 if start else 1.0
    steps = np.geomspace(first_step, min(first_step, max(_LAST_STEP, 4 / rounds)), rounds)
    blurs = np.geomspace(1 if start else max(1, problem.periods / 4), 0.3, rounds)
    for step, blur in zip(steps, blurs, strict=True):
        weights = _ascend(problem, prices, share_of_room, step, round(blur / 2) * 2 + 1)
        prices = _priced(problem, weights, share_of_room)
        effort.spend(seconds_for_a_round(problem))
        if prices.bound >= best.bound:
            best = prices
    return best


def _priced(problem: Problem, weights: Weights, share_of_room: FloatArray) -> Prices:
    resources, unit = problem.resources, problem.unit
    resource = weights.scarcity - weights.floor
    rate = resource[resources.limit_of]
    job = problem.job_cost + np.einsum("rpt,rt->pt", resources.job_use, rate)
    stop = problem.stop_cost + np.einsum("rut,rt->ut", resources.stop_use, rate)
    job_claims = weights.job_claims * np.isfinite(job)
    all_claims = problem.per_unit(job_claims) + weights.load_claims.sum(axis=0)
    claims = job_claims + np.einsum("rpt,rpt->pt", weights.load_claims[:, unit], share_of_room)
    share = claims * (stop / np.maximum(all_claims, 1e-300))[unit]
    worth = float((resource * resources.limits).sum())
    return Prices(weights, resource, job, stop, cheapest_paths(problem, job + share), worth)


def _ascend(
    problem: Problem, prices: Prices, share_of_room: FloatArray, step: float, blur: int
) -> Weights:
    """Raises the claims of the jobs that were chosen, and the prices of what ran short.

    A job that is charged more just moves to the next period, so early steps are blurred in time.
    """
    weights, resources = prices.weights, problem.resources
    jobs = prices.paths.jobs.astype(float)
    chosen = uniform_filter1d(jobs, blur, mode="constant") * blur**0.7 if blur > 1 else jobs
    job_claims = weights.job_claims * np.exp(step * chosen)
    load = problem.per_unit(share_of_room * chosen, axis=1)
    load_claims = weights.load_claims * np.exp(step * np.minimum(load, 3))
    total = problem.per_unit(job_claims) + load_claims.sum(axis=0)
    job_claims = np.maximum(job_claims / total[problem.unit], _LEAST_CLAIM)
    load_claims = np.maximum(load_claims / total, _LEAST_CLAIM)
    if not len(resources):
        return Weights(job_claims, load_claims, weights.scarcity, weights.floor)

    stopped = problem.per_unit(job_claims * jobs)
    use = np.einsum("rpt,pt->rt", resources.job_use, jobs)
    use += np.einsum("rut,ut->rt", resources.stop_use, stopped)
    excess = resources.per_limit(use) / np.maximum(resources.limits, ROUNDING) - 1
    scarcity = weights.scarcity * np.exp(0.7 * step * np.minimum(excess, 2))
    scarcity = np.clip(scarcity, weights.floor, 1e15 * weights.floor)
    return Weights(job_claims, load_claims, scarcity, weights.floor)
