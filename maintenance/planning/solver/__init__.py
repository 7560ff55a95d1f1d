"""Groups jobs into stops. docs/solver.md gives the problem's format and the method."""

import math
from collections.abc import Callable, Mapping
from numbers import Real
from typing import Any

import numpy as np

from equipment.phrases import Refusal
from maintenance.planning.solver._effort import Effort
from maintenance.planning.solver._lateness import late_jobs
from maintenance.planning.solver._paths import cheapest_paths
from maintenance.planning.solver._reading import read
from maintenance.planning.solver._search import search

__all__ = ["solve"]


def solve(
    problem: Mapping[str, Any],
    seconds: float = 5.0,
    progress: Callable[[float], None] | None = None,
) -> dict[str, Any]:
    """The `jobs` of each part, their `cost`, and a proven `lower_bound` on any plan's cost.

    `seconds` buys a fixed amount of work, so the same input gives the same plan on a busy machine.
    Where limits had to be passed, `late` and `late_jobs` say whose and why. `progress` is called
    with the share of the work that is done.
    """
    if not isinstance(seconds, Real) or not 0 <= seconds < math.inf:
        raise Refusal("Give a number that is zero or more.").at("seconds")
    stated = read(problem)
    if not stated.ids:
        return {"jobs": {}, "cost": 0.0, "lower_bound": 0.0}

    penalised = stated.to_search()
    effort = Effort(float(seconds), progress)
    jobs, bound = search(penalised, effort)
    effort.finish()

    cost = stated.problem.cost(jobs)
    late = late_jobs(stated, jobs)
    # The gap holds for the cost alone among all plans that are no later than this one.
    gap = max(0.0, penalised.cost(jobs) - bound)
    unhindered = float(cheapest_paths(stated.problem, stated.problem.job_cost).cost.sum())
    lower_bound = min(cost, max(cost - gap, unhindered))

    result = {
        "jobs": {stated.ids[p]: np.flatnonzero(jobs[p]).tolist() for p in stated.given_order},
        "cost": cost,
        "lower_bound": lower_bound,
    }
    if late:
        result["late"] = {job["part"]: job["cause"] for job in reversed(late)}
        result["late_jobs"] = late
    if (contracted := stated.contracted & (jobs & ~stated.problem.pinned).any(axis=1)).any():
        result["contracted"] = [stated.ids[p] for p in np.flatnonzero(contracted)]
    return result
