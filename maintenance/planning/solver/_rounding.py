"""A first plan within the resources. A large plant settles half its units, then is priced again."""

import numpy as np

from maintenance.planning.solver._effort import Effort, seconds_for
from maintenance.planning.solver._jobs import choose_jobs, job_beam_width
from maintenance.planning.solver._prices import Prices, find_prices, rounds_for
from maintenance.planning.solver._problem import Problem
from maintenance.planning.solver._stops import choose_stops, stop_beam_width
from reliability.maths.arrays import BoolArray, FloatArray

# So few parts are left to the search over single jobs.
_FEW_PARTS = 120
# The share of their expected work that the unsettled units are trusted to move elsewhere.
_GIVE = 0.05


def round_off(
    problem: Problem, prices: Prices, wanted: BoolArray, effort: Effort, seconds: float
) -> tuple[BoolArray, float]:
    """A plan and a lower bound. `wanted` holds the best jobs at the prices, whatever the limits."""
    jobs, parts, rest = problem.pinned.copy(), np.arange(problem.parts), problem
    until = effort.spent + seconds
    while rest.parts > _FEW_PARTS:
        settled = _units_that_fit(rest, prices, wanted, effort)[rest.unit]
        if settled.mean() < 0.1 or settled.all():
            break
        jobs[parts[settled]] = wanted[settled]
        parts, whole, rest = parts[~settled], rest, problem.piece(jobs, parts[~settled])
        share = (until - effort.spent) / 8
        start = prices.start_for(whole, rest, np.flatnonzero(~settled))
        prices = find_prices(rest, effort, min(50, rounds_for(rest, 2 * share)), start)
        wanted, _ = choose_stops(rest, prices, min(20, stop_beam_width(rest, share)), effort)
    width = job_beam_width(rest, (until - effort.spent) / 3)
    found, bound = choose_jobs(rest, prices, width, effort)
    jobs[parts] = rest.pinned if found is None else found
    return jobs, bound if rest is problem else -np.inf


def _units_that_fit(
    problem: Problem, prices: Prices, wanted: BoolArray, effort: Effort
) -> BoolArray:
    """Units with up to half of the parts, that leave room for what the others are likely to need.

    Those with the largest stops go first, since small ones are better at filling gaps.
    """
    resources = problem.resources
    actual = _use_by_unit(problem, wanted.astype(float))
    likely = _use_by_unit(problem, prices.chances)
    room, needed = resources.limits.copy(), likely.sum(axis=0)
    needed_share = np.minimum(1, room / (needed + 1e-9)) * (1 - _GIVE)
    order = np.argsort(-(actual / (room + 1e-9)).max(axis=1), kind="stable")
    sizes, settled, count = np.bincount(problem.unit), np.zeros(len(order), dtype=bool), 0
    for unit in order:
        spare = room - actual[unit] - np.maximum(needed - likely[unit], 0) * needed_share
        if count < problem.parts / 2 and (spare[actual[unit] > 0] >= 0).all():
            room, needed = room - actual[unit], needed - likely[unit]
            settled[unit], count = True, count + sizes[unit]
    effort.spend(seconds_for(25 * len(order), 30 * resources.job_use.size))
    return settled


def _use_by_unit(problem: Problem, chances: FloatArray) -> FloatArray:
    """Units by limits."""
    resources = problem.resources
    use = problem.per_unit(resources.job_use * chances, axis=1)
    use += resources.stop_use * np.maximum.reduceat(chances, problem.unit_starts)
    return np.array([resources.per_limit(unit) for unit in use.swapaxes(0, 1)])
