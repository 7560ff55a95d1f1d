"""A beam search over each unit's stops, period by period, for all units at once.

A state is a choice of stops so far. It holds, for each part and later period, the cheapest way to
arrive there through those stops, so no job is chosen before all the stops are known.
"""

from dataclasses import replace

import numpy as np

from maintenance.planning.solver._effort import Effort, seconds_for
from maintenance.planning.solver._paths import cheapest_paths, seconds_for_paths
from maintenance.planning.solver._prices import Prices
from maintenance.planning.solver._problem import Problem
from reliability.maths.arrays import BoolArray, FloatArray, IntArray

_BLOCK_CELLS = 150_000
_MOST_CELLS = 8_000_000


def stop_beam_width(problem: Problem, seconds: float) -> int:
    """The widest beam that the time and memory allow."""
    narrowest, one = (_seconds_for(problem.parts, problem.periods, width) for width in (0, 1))
    by_time = (seconds - narrowest - seconds_for_paths(problem)) / (one - narrowest)
    by_memory = _MOST_CELLS / (np.bincount(problem.unit).max() * problem.periods)
    return max(1, int(min(by_time, by_memory)))


def _seconds_for(parts: int, periods: int, width: int) -> float:
    return seconds_for(50 * periods, (width + 2) * (parts + 8) * periods * (30 + 2.3 * periods))


def choose_stops(
    problem: Problem, prices: Prices, width: int, effort: Effort
) -> tuple[BoolArray, FloatArray]:
    """The best jobs found when resources have prices but no limits; and each unit's lower bound."""
    priced = replace(problem, job_cost=prices.job, stop_cost=prices.stop)
    stops = np.zeros(problem.stop_cost.shape, dtype=bool)
    bounds = np.zeros(len(stops))
    block_of = problem.unit_starts * problem.periods * width // _BLOCK_CELLS
    for block in np.unique(block_of):
        units = np.flatnonzero(block_of == block)
        beam = _Beam(priced, units, prices.paths.ahead, width)
        stops[units], bounds[units] = beam.run()
        effort.spend(_seconds_for(len(beam.parts), problem.periods, width))
    effort.spend(seconds_for_paths(problem))
    return cheapest_paths(problem, np.where(stops[problem.unit], prices.job, np.inf)).jobs, bounds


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
