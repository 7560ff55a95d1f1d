"""A beam search over each unit's stops, period by period, for all units at once.

A state is a choice of stops so far. It holds, for each part and later period, the cheapest way to
arrive there through those stops, so no job is chosen before all the stops are known.
"""

import numpy as np

from maintenance.planning.solver._effort import Effort, seconds_for
from maintenance.planning.solver._paths import Paths, cheapest_paths, seconds_for_paths
from maintenance.planning.solver._problem import Problem
from reliability.maths.arrays import BoolArray, FloatArray, IntArray

_BLOCK_CELLS = 150_000
_MOST_CELLS = 8_000_000


def width_for(problem: Problem, seconds: float) -> int:
    """The widest beam that the time and memory allow."""
    narrowest = _seconds_for(problem, 0)
    by_time = (seconds - narrowest) / (_seconds_for(problem, 1) - narrowest)
    by_memory = _MOST_CELLS / (np.bincount(problem.unit).max() * problem.periods)
    return max(1, int(min(by_time, by_memory)))


def _seconds_for(problem: Problem, width: int) -> float:
    cells = width * problem.job_cost.size * (25 + 2.2 * problem.periods)
    return seconds_for(45 * problem.periods, cells) + seconds_for_paths(problem)


def paths_through(problem: Problem, stops: BoolArray, price: FloatArray) -> Paths:
    usable = (stops | (problem.stop_cost == 0))[problem.unit]
    return cheapest_paths(problem, np.where(usable, price, np.inf))


def choose_stops(
    problem: Problem, ahead: FloatArray, width: int, effort: Effort
) -> tuple[BoolArray, FloatArray]:
    """The best jobs found whatever the resources, and for each unit the least estimate left open.

    `ahead` estimates the cost from a job onwards. If it never overestimates, the second result is a
    lower bound on the unit's cost.
    """
    stops = np.zeros(problem.stop_cost.shape, dtype=bool)
    bounds = np.zeros(len(stops))
    block_of = problem.unit_starts * problem.periods * width // _BLOCK_CELLS
    for block in np.unique(block_of):
        units = np.flatnonzero(block_of == block)
        stops[units], bounds[units] = _Beam(problem, units, ahead, width).run()
        share = np.isin(problem.unit, units).mean()
        effort.spend(seconds_for(45 * problem.periods, 0) + share * _seconds_for(problem, width))
    return paths_through(problem, stops, problem.job_cost).jobs, bounds


class _Beam:
    """The states of some neighbouring units. Periods run along the first axis, parts the last."""

    def __init__(self, problem: Problem, units: IntArray, ahead: FloatArray, width: int) -> None:
        parts = np.flatnonzero(np.isin(problem.unit, units))
        self.problem, self.parts, self.width = problem, parts, width
        self.unit = problem.unit[parts] - units[0]
        self.starts = problem.unit_starts[units] - parts[0]
        self.stop_cost = problem.stop_cost[units].T
        self.job_cost = problem.job_cost[parts].T
        self.between = problem.between[parts].T.copy()
        self.ahead = ahead[parts].T.copy()
        self.arrival = problem.first[parts].T[:, None].copy()  # later period, state, part
        self.paid = np.zeros((1, len(units)))  # state, unit
        self.estimate = self.paid
        self.bound = np.full(len(units), np.inf)

    def run(self) -> tuple[BoolArray, FloatArray]:
        steps = [self._advance(period) for period in range(self.problem.periods)]
        units = np.arange(len(self.bound))
        state, stops = np.zeros_like(units), []
        for parent, stopped in reversed(steps):
            stops.append(stopped[state, units])
            state = parent[state, units]
        return np.array(stops[::-1]).T, np.minimum(self.bound, self.estimate[0])

    def _advance(self, period: int) -> tuple[IntArray, BoolArray]:
        """Each state stops or runs on. Returns the survivors' parents, and which ones stopped."""
        states, stop_cost = len(self.paid), self.stop_cost[period]
        runs, ahead = self._runs_from(period), self.ahead[period + 1 :]
        renewed = self.arrival[0] + self.job_cost[period]
        later = self.arrival[1:]
        if period in self.problem.pinned_periods:
            later[:, :, self.problem.pinned[self.parts, period]] = np.inf
        without = (later + ahead[:, None]).min(axis=0)
        with_stop = np.minimum(without, renewed + (runs + ahead).min(axis=0))

        paid = np.concatenate([np.where(stop_cost > 0, self.paid, np.inf), self.paid + stop_cost])
        estimate = paid + np.add.reduceat(np.concatenate([without, with_stop]), self.starts, axis=1)
        order = np.argsort(estimate, axis=0, kind="stable")
        units = np.arange(len(stop_cost))
        if len(order) > self.width:
            self.bound = np.minimum(self.bound, estimate[order[self.width], units])
        kept = order[: self.width]
        parent, stopped = kept % states, kept >= states

        source = parent[:, self.unit] * len(self.unit) + np.arange(len(self.unit))
        renewed = np.where(stopped[:, self.unit], renewed.take(source), np.inf)
        self.arrival = later.reshape(len(later), -1).take(source, axis=1)
        np.minimum(self.arrival, runs[:, None] + renewed, out=self.arrival)
        self.paid, self.estimate = paid[kept, units], estimate[kept, units]
        return parent, stopped

    def _runs_from(self, period: int) -> FloatArray:
        """The running cost from a job in this period to each later one, and to the horizon."""
        problem = self.problem
        runs = self.between[: problem.periods - period].copy()
        runs[-1] = problem.last[self.parts, period]
        if problem.pinned_periods:
            ends = np.arange(period + 1, problem.periods + 1)[:, None]
            runs[ends > problem.next_pin[self.parts, period + 1]] = np.inf
        return runs
