"""Picks a piece of the plan, some parts over some periods, that is worth planning again."""

import numpy as np

from maintenance.planning.solver._prices import Prices
from maintenance.planning.solver._problem import NOW, Problem
from reliability.maths.arrays import BoolArray, FloatArray, IntArray

_SHORTEST_WINDOW = 12
_LONGEST_WINDOW = 150


def regrets(problem: Problem, prices: Prices, jobs: BoolArray) -> FloatArray:
    """Where the plan costs more than the relaxation, by part and period."""
    ahead, price = prices.paths.ahead, prices.paths.price
    part, start, end = problem.spans(jobs)
    least = prices.paths.cost[part]
    after_a_job = start != NOW
    cell = part[after_a_job], start[after_a_job]
    least[after_a_job] = ahead[cell] - price[cell]
    regret = np.zeros(jobs.shape)
    detour = problem.running_cost(part, start, end) + ahead[part, end] - least
    np.add.at(regret, (part, np.minimum(end, problem.periods - 1)), detour)

    shares = problem.per_unit(np.where(jobs, price, 0) - np.where(jobs, prices.job, 0))
    unshared = (prices.stop - shares) / np.maximum(problem.per_unit(jobs.astype(float)), 1)
    return np.maximum(regret + jobs * unshared[problem.unit], 0)


def pick_piece(
    problem: Problem, regret: FloatArray, cells: float, random: np.random.Generator
) -> tuple[IntArray, slice]:
    """About `cells` parts times periods, of a random shape, around a place of regret."""
    weights = np.cumsum(regret + regret.mean() / 3 + 1e-9)
    place = np.searchsorted(weights, random.random() * weights[-1])
    centre_part, centre = divmod(int(place), problem.periods)

    shortest = min(problem.periods, max(_SHORTEST_WINDOW, cells / problem.parts))
    longest = max(shortest, min(1.5 * problem.periods, _LONGEST_WINDOW))
    length = min(problem.periods, round(shortest * (longest / shortest) ** random.random()))
    lead = random.uniform(0.3, 0.9) * length
    start = int(np.clip(centre + 1 - lead, 0, problem.periods - length))

    by_unit = random.random(len(problem.stop_cost))
    by_unit[problem.unit[centre_part]] = -1
    rank = by_unit[problem.unit] + 1e-6 * random.random(problem.parts)
    rank[centre_part] = -2
    parts = np.sort(np.argsort(rank, kind="stable")[: max(2, round(cells / length))])
    return parts, slice(start, start + length)
