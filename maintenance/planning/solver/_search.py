"""Spends the effort: prices first, then ever wider beams, then parts of the plan over again."""

from dataclasses import replace

import numpy as np

from maintenance.planning.solver._effort import Effort
from maintenance.planning.solver._jobs import choose_jobs
from maintenance.planning.solver._prices import find_prices, seconds_for_a_round
from maintenance.planning.solver._problem import Problem
from maintenance.planning.solver._stops import choose_stops, width_for
from reliability.maths.arrays import BoolArray


def search(problem: Problem, effort: Effort) -> tuple[BoolArray, float]:
    """A plan within the resources, and a lower bound on the cost of any."""
    rounds = int(np.clip(0.25 * effort.left / seconds_for_a_round(problem), 3, 300))
    prices = find_prices(problem, effort, rounds)
    jobs, bounds = choose_stops(
        replace(problem, job_cost=prices.job, stop_cost=prices.stop),
        prices.paths.ahead,
        min(100, width_for(problem, effort.left / 4)),
        effort,
    )
    bound = max(prices.bound, float(bounds.sum()) - prices.worth)
    if not problem.fits(jobs):
        found = choose_jobs(problem, prices, max(1, 10_000 // problem.parts), effort)
        jobs = found.jobs
    return jobs, bound
