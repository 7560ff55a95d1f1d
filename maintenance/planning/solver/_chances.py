"""The shortest path, softened: each path has a chance in proportion to exp(−cost / softness)."""

import numpy as np

from maintenance.planning.solver._effort import seconds_for
from maintenance.planning.solver._problem import Problem
from reliability.maths.arrays import FloatArray

_BLOCK_PARTS = 400
_MOST_CELLS = 60_000_000
# Finite, so that one impossible path can be subtracted from another.
_IMPOSSIBLE = 1e30
# Lower exponents count for nothing, and are slow.
_LEAST_EXPONENT = -40


def seconds_for_chances(problem: Problem) -> float:
    blocks = -(-problem.parts // _block_size(problem))
    cells = (problem.parts + 18 * blocks) * problem.periods * (40 + 2.0 * problem.periods)
    return seconds_for(blocks * (30 + 14 * problem.periods), cells)


def _block_size(problem: Problem) -> int:
    return max(1, min(_BLOCK_PARTS, 2 * _MOST_CELLS // problem.periods**2))


def job_chances(problem: Problem, price: FloatArray, softness: FloatArray) -> FloatArray:
    """The chance of a job for each part and period. It is never zero."""
    size = _block_size(problem)
    blocks = [slice(start, start + size) for start in range(0, problem.parts, size)]
    chances = [_chances(problem, block, price, softness) for block in blocks]
    return np.concatenate(chances) + 1e-30


def _chances(problem: Problem, block: slice, price: FloatArray, softness: FloatArray) -> FloatArray:
    """Works with periods along the first axis."""
    first, between, last, price = (
        np.minimum(table[block].T / softness[block], _IMPOSSIBLE, order="C")
        for table in (problem.first, problem.between, problem.last, price)
    )
    periods = problem.periods
    ahead = np.zeros_like(first)
    odds = []
    for period in range(periods - 1, -1, -1):
        onward = between[: periods - period] + ahead[period + 1 :]
        onward[-1] = last[period]
        least, weights, total = _soft_minimum(onward)
        ahead[period] = least - np.log(total) + price[period]
        odds.append((weights, total))
        if period in problem.pinned_periods:
            ahead[period + 1 :, problem.pinned[block, period]] = _IMPOSSIBLE

    _, weights, total = _soft_minimum(first + ahead)
    chances = weights / total
    for period, (weights, total) in enumerate(reversed(odds)):
        weights *= chances[period] / total + 1e-18
        chances[period + 1 :] += weights
    return chances[:periods].T.astype(float)


def _soft_minimum(costs: FloatArray) -> tuple[FloatArray, np.ndarray, np.ndarray]:
    """The least cost of each column, every cost's weight against it, and the weights' sum."""
    least = costs.min(axis=0)
    weights = np.subtract(least, costs, out=costs).astype(np.float32)
    np.exp(np.maximum(weights, _LEAST_EXPONENT, out=weights), out=weights)
    return least, weights, weights.sum(axis=0)
