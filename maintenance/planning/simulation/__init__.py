"""The same plant with the same random lives under three policies. See docs/solver.md."""

from collections.abc import Callable, Sequence

import numpy as np

from maintenance.planning.simulation._intervals import well_chosen
from maintenance.planning.simulation._plant import Gauge, Part, Plant
from maintenance.planning.simulation._replanning import Replanning
from maintenance.planning.simulation._summary import Comparison, Estimate, Measures, summarise
from maintenance.planning.simulation._world import Lives, simulate

__all__ = ["Comparison", "Estimate", "Gauge", "Measures", "Part", "compare"]

_TRAINING_RUNS = 3


def compare(
    parts: Sequence[Part],
    weeks: int,
    runs: int,
    progress: Callable[[float], None] = lambda share: None,
) -> Comparison:
    """The parts' needs must reach a year past `weeks`, since each plan looks that far ahead."""
    plant = Plant(parts, weeks)
    # The intervals are chosen on other lives than those that they are judged on.
    training = Lives(plant, _TRAINING_RUNS * runs, seed=1, stratified=True)
    never = np.where(plant.can_fail, np.inf, plant.interval)
    breakdowns = well_chosen(plant, never, training, lambda share: progress(0.1 * share))
    fixed = well_chosen(plant, plant.interval, training, lambda share: progress(0.1 + 0.2 * share))
    lives = Lives(plant, runs, seed=2)
    replanning = Replanning(plant, runs, lambda share: progress(0.3 + 0.7 * share))
    return summarise(
        {
            "run_to_failure": simulate(plant, lives, breakdowns),
            "fixed_intervals": simulate(plant, lives, fixed),
            "plan": simulate(plant, lives, replanning),
        },
        weeks,
    )
