"""Each part's cheapest jobs at given prices: a shortest path, for all parts at once."""

from dataclasses import dataclass

import numpy as np

from maintenance.planning.solver._effort import seconds_for
from maintenance.planning.solver._problem import Problem
from reliability.maths.arrays import BoolArray, FloatArray, IntArray

# Parts are taken in blocks that stay in the processor's cache.
_BLOCK_CELLS = 40_000


@dataclass(frozen=True, eq=False)
class Paths:
    price: FloatArray  # part, period
    cost: FloatArray  # part
    jobs: BoolArray  # part, period
    ahead: FloatArray  # part, period: a job then and the best that follows; 0 at the horizon


def seconds_for_paths(problem: Problem) -> float:
    cells = problem.parts * problem.periods
    return seconds_for(40 + 6 * problem.periods, cells * (60 + 0.45 * problem.periods))


def cheapest_paths(problem: Problem, price: FloatArray) -> Paths:
    """ahead(s) = price(s) + min(last(s), min over t > s of between(t − s) + ahead(t))."""
    parts, periods = price.shape
    ahead = np.zeros((parts, periods + 1))
    following = np.empty((parts, periods), dtype=np.intp)
    size = max(64, _BLOCK_CELLS // periods)
    for start in range(0, parts, size):
        block = slice(start, start + size)
        _look_ahead(problem, block, price[block], ahead[block], following[block])

    total = problem.first + ahead
    jobs = np.zeros((parts, periods), dtype=bool)
    part, period = np.arange(parts), total.argmin(axis=1)
    cost = total[part, period]
    while (going := period < periods).any():
        part, period = part[going], period[going]
        jobs[part, period] = True
        period = period + 1 + following[part, period]
    return Paths(price, cost, jobs, ahead)


def _look_ahead(
    problem: Problem, block: slice, price: FloatArray, ahead: FloatArray, following: IntArray
) -> None:
    """Fills `ahead`, and `following` with the periods that pass before the next job."""
    between, last, pinned = problem.between[block], problem.last[block], problem.pinned[block]
    rows, periods = np.arange(len(price)), problem.periods
    reachable = np.zeros_like(ahead) if problem.pinned_periods else ahead
    for period in range(periods - 1, -1, -1):
        onward = between[:, : periods - period] + reachable[:, period + 1 :]
        onward[:, -1] = last[:, period]
        following[:, period] = best = onward.argmin(axis=1)
        np.add(onward[rows, best], price[:, period], out=ahead[:, period])
        if reachable is not ahead:
            reachable[:, period] = ahead[:, period]
            if period in problem.pinned_periods:
                reachable[pinned[:, period], period + 1 :] = np.inf
