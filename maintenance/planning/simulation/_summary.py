"""Means over the runs, with 95 % confidence intervals."""

from typing import TypedDict

import numpy as np
from scipy import special

from maintenance.planning.simulation._world import Tally
from maintenance.planning.timeline import WEEK
from reliability.maths.arrays import FloatArray


class Estimate(TypedDict):
    mean: float
    margin: float


Measures = dict[str, Estimate | None]
"""`cost`, `stops` and `failures` for a year, and `life_used`; None with too few runs to tell."""


class Comparison(TypedDict):
    """Each by policy. `saved` is a baseline less the plan, run by run."""

    measures: dict[str, Measures]
    saved: dict[str, Measures]
    costs: dict[str, dict[str, float]]


def summarise(tallies: dict[str, Tally], weeks: int) -> Comparison:
    years = WEEK * weeks / 365.25
    by_run = {
        policy: {
            "cost": tally.cost.sum(axis=1) / years,
            "stops": tally.stops / years,
            "failures": tally.failures / years,
            "life_used": tally.life_used,
        }
        for policy, tally in tallies.items()
    }
    return {
        "measures": {
            policy: {name: estimate(values) for name, values in measures.items()}
            for policy, measures in by_run.items()
        },
        "saved": {
            policy: {name: estimate(own - by_run["plan"][name]) for name, own in measures.items()}
            for policy, measures in by_run.items()
            if policy != "plan"
        },
        "costs": {
            policy: {kind: float(c.sum(axis=1).mean() / years) for kind, c in tally.costs.items()}
            for policy, tally in tallies.items()
        },
    }


def estimate(values: FloatArray) -> Estimate | None:
    """mean ± t·s/√n, over the values that are known."""
    values = values[~np.isnan(values)]
    if (count := len(values)) < 2:
        return None
    margin = special.stdtrit(count - 1, 0.975) * values.std(ddof=1) / np.sqrt(count)
    return {"mean": float(values.mean()), "margin": float(margin)}
