"""Spends the effort: prices first, then beams, then pieces of the plan over again."""

import numpy as np

from maintenance.planning.solver._effort import Effort, seconds_for
from maintenance.planning.solver._jobs import choose_jobs
from maintenance.planning.solver._pieces import pick_piece, regrets
from maintenance.planning.solver._prices import find_prices, rounds_for, thrifty
from maintenance.planning.solver._problem import Problem
from maintenance.planning.solver._rounding import round_off
from maintenance.planning.solver._stops import choose_stops, stop_beam_width
from reliability.maths.arrays import BoolArray, IntArray

# Shares of the cost of the jobs and stops.
_NEGLIGIBLE, _GOOD_ENOUGH, _FAR_OFF = 1e-9, 2e-4, 1e-2
_FIRST_WIDTH, _WIDEST = 30, 4000
_PIECE_CELLS, _PIECE_ROUNDS, _PIECE_WIDTH = 900, 22, 400
_PIECE_SECONDS = 0.06
# So many pieces in a row may bring nothing, for each piece that the whole would make.
_PATIENCE = 6


def search(problem: Problem, effort: Effort) -> tuple[BoolArray, float]:
    """A plan within the resources, and a lower bound on the cost of any."""
    best = _Search(problem, effort)
    best.build()
    best.improve()
    return best.jobs, best.bound


class _Search:
    def __init__(self, problem: Problem, effort: Effort) -> None:
        self.problem, self.effort = problem, effort
        rounds = rounds_for(problem, 0.35 * effort.left)
        self.prices = find_prices(problem, effort, min(rounds, 20 + problem.periods, 120))
        self.random = np.random.default_rng(0)
        self.bound = self.prices.bound
        self.jobs, self.cost = problem.pinned, problem.cost(problem.pinned)
        relaxed = self.prices.paths.jobs
        stops = problem.stop_cost.sum(where=problem.stops(relaxed))
        self.scale = 1 + float(problem.job_cost.sum(where=relaxed) + stops / 2)
        self.resources_bind = self.prices.worth > _GOOD_ENOUGH * self.scale

    def build(self) -> None:
        width = min(_FIRST_WIDTH, stop_beam_width(self.problem, self.effort.left / 5))
        wanted = self._group(width)
        while not (self.resources_bind or self._is_within(_NEGLIGIBLE)):
            wider = min(7 * width, _WIDEST, stop_beam_width(self.problem, 0.6 * self.effort.left))
            if wider < 1.5 * width:
                break
            wanted, width = self._group(wider), wider
        if len(self.problem.resources) and not self._is_within(_NEGLIGIBLE):
            seconds = self.effort.left * (0.6 if self.resources_bind else 0.3)
            jobs, bound = round_off(self.problem, self.prices, wanted, self.effort, seconds)
            self.bound = max(self.bound, bound)
            self._offer(jobs)

    def improve(self) -> None:
        size = self.problem.job_cost.size
        patience = _PATIENCE * (1 + min(size / _PIECE_CELLS, 10) * self.resources_bind)
        failures, longest = 0.0, _PIECE_SECONDS
        cells = min(_PIECE_CELLS, 0.8 * size)
        while self.effort.left > longest and failures < patience:
            if self._is_within(_GOOD_ENOUGH):
                return
            spent, cost = self.effort.spent, self.cost
            regret = regrets(self.problem, self.prices, self.jobs)
            self.effort.spend(seconds_for(400, 40 * size))
            self._replan(*pick_piece(self.problem, regret, cells, self.random))
            failures = 0 if self.cost < cost else failures + (0.2 if self._is_far_off else 1)
            longest = max(longest, self.effort.spent - spent)

    def _is_within(self, share: float) -> bool:
        return self.cost - self.bound <= share * self.scale + 1e-14 * abs(self.cost)

    @property
    def _is_far_off(self) -> bool:
        return self.resources_bind and not self._is_within(_FAR_OFF)

    @property
    def _may_be_late(self) -> bool:
        """Whether the gap is so wide that it may hold a penalty that could be avoided."""
        return self.resources_bind and not self._is_within(1)

    def _offer(self, jobs: BoolArray) -> None:
        if (cost := self.problem.cost(jobs)) < self.cost:
            self.jobs, self.cost = jobs, cost

    def _group(self, width: int) -> BoolArray:
        jobs, bounds = choose_stops(self.problem, self.prices, width, self.effort)
        self.bound = max(self.bound, float(bounds.sum()) - self.prices.worth)
        if self.problem.fits(jobs):
            self._offer(jobs)
        else:
            self.resources_bind = True
        return jobs

    def _replan(self, parts: IntArray, window: slice) -> None:
        piece = self.problem.piece(self.jobs, parts, window)
        start = self.prices.start_for(self.problem, piece, parts, window)
        prices = find_prices(piece, self.effort, _PIECE_ROUNDS, start)
        ceiling = piece.cost(self.jobs[parts, window]) - _NEGLIGIBLE * self.scale
        if prices.bound >= ceiling:
            return
        if self._may_be_late and self.random.random() < 0.7:
            worth = self.scale * piece.job_cost.size / self.problem.job_cost.size
            prices = thrifty(piece, prices, worth * 10 ** self.random.uniform(-1, 1.5), self.effort)
        if self.resources_bind:
            found, _ = choose_jobs(piece, prices, _PIECE_WIDTH, self.effort, ceiling)
        else:
            found, _ = choose_stops(piece, prices, 2 * _FIRST_WIDTH, self.effort)
        if found is not None and piece.fits(found) and piece.cost(found) < ceiling:
            jobs = self.jobs.copy()
            jobs[parts, window] = found
            self._offer(jobs)
