"""Fixed intervals, as a sensible shop keeps them."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from maintenance.planning.simulation._plant import Plant
from maintenance.planning.simulation._world import Lives, Records, simulate
from maintenance.planning.timeline import WEEK
from reliability.maths.arrays import BoolArray, FloatArray

_STRETCHES = (0.6, 0.8, 0.9, 1.1, 1.25, 1.6, np.inf)
_READINESS = (0.2, 0.4, 0.55, 0.7, 0.85, 1.0)
# A unit with more parts than this has them tuned several at a time.
_MOST_TURNS = 8


@dataclass(frozen=True)
class FixedIntervals:
    """A part is renewed by the end of its interval, before a forbidden stop if need be.

    Once it has served the share `ready` of its interval, it also joins another job's stop, or the
    last week of a planned one.
    """

    plant: Plant
    interval: FloatArray
    ready: FloatArray

    def jobs(self, week: int, records: Records) -> BoolArray:
        plant = self.plant
        due = plant.is_last_chance(week, records.born + self.interval)
        stops = np.logical_or.reduceat(due | plant.repairs[week], plant.unit_starts, axis=1)
        stops |= (plant.stop_cost[:, week] == 0) & (plant.stop_cost[:, week + 1] > 0)
        stops &= plant.usual_stop_cost > 0
        return due | (
            stops[:, plant.unit] & (WEEK * week - records.born >= self.ready * self.interval)
        )


def well_chosen(
    plant: Plant, interval: FloatArray, lives: Lives, progress: Callable[[float], None]
) -> FixedIntervals:
    """Tunes each unit's parts together, then one by one, keeping what costs less on these lives."""
    rank = (np.arange(len(interval)) - plant.unit_starts[plant.unit]) % _MOST_TURNS
    turns = [np.ones(len(rank), dtype=bool), *(rank == turn for turn in range(rank.max() + 1))]
    best = FixedIntervals(plant, interval, np.full(len(interval), 0.7))
    least = simulate(plant, lives, best).cost.mean(axis=0)

    def variants(parts: BoolArray) -> Iterator[FixedIntervals]:
        parts = parts & np.isfinite(best.interval)
        for ready in _READINESS if (parts & plant.shares_stops).any() else ():
            yield FixedIntervals(plant, best.interval, np.where(parts, ready, best.ready))
        before, parts = best.interval, parts & plant.can_fail
        for stretch in _STRETCHES if parts.any() else ():
            yield FixedIntervals(plant, np.where(parts, stretch * before, before), best.ready)

    for done, parts in enumerate(turns, start=1):
        for tried in variants(parts):
            cost = simulate(plant, lives, tried).cost.mean(axis=0)
            better = (cost < least)[plant.unit]
            least = np.minimum(cost, least)
            best = FixedIntervals(
                plant,
                np.where(better, tried.interval, best.interval),
                np.where(better, tried.ready, best.ready),
            )
        progress(done / len(turns))
    return best
