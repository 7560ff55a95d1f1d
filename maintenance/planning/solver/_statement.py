"""The problem as it was stated, and its limits turned into penalties so that a plan exists."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from maintenance.planning.solver._problem import NOW, ROUNDING, Problem
from reliability.maths.arrays import BoolArray, FloatArray, IntArray

# The heaviest priority outweighs the lightest by no more, or rounding would swallow the costs.
_WIDEST_WEIGHTS = 1e5
# Passing a limit costs more than this many parts could save on this many jobs each.
_OUTWEIGHED = 8


@dataclass(frozen=True, eq=False)
class Statement:
    """`problem` forbids nothing: its running costs go on past the end of each list."""

    problem: Problem
    ids: list[str | int]
    given_order: list[int]
    lengths: IntArray  # first, between or last; part
    barred: dict[str, BoolArray]  # by cause: part, period
    priority: IntArray
    is_crew: BoolArray  # resource
    contract_out: bool

    @cached_property
    def allowed(self) -> BoolArray:
        return ~np.any(list(self.barred.values()), axis=0) | self.problem.pinned

    def due(self, part: IntArray, start: IntArray, end: IntArray) -> IntArray:
        """The last period in which each of these runs may end."""
        first, between, last = self.lengths[:, part]
        after_a_job = start + np.where(end == self.problem.periods, last, between)
        return np.where(start == NOW, first - 1, after_a_job)

    @cached_property
    def contracted(self) -> BoolArray:
        """The parts whose job no period's crew can take, and that is done all the same."""
        problem, resources = self.problem, self.problem.resources
        hours, room = resources.job_use[self.is_crew], resources.room[self.is_crew, None]
        free = self.allowed & ~problem.pinned
        fitting = (hours <= room + ROUNDING).all(axis=0) & free
        too_large = np.asarray(free.any(axis=1) & ~fitting.any(axis=1))
        if self.contract_out:
            return too_large
        part, start, end = problem.spans(problem.pinned)
        return too_large & (np.bincount(part, end > self.due(part, start, end)) > 0)

    @cached_property
    def in_house(self) -> Problem:
        """The problem without the hours of contracted jobs."""
        resources = self.problem.resources
        kept = ~(self.is_crew[:, None] & self.contracted)[:, :, None]
        return replace(self.problem, resources=replace(resources, job_use=resources.job_use * kept))

    def to_search(self) -> Problem:
        """Pinned jobs have taken what they need, and each period past a limit has its penalty."""
        problem, periods = self.in_house, self.problem.periods
        spans, weight = np.arange(1, periods + 2), self._penalty()[:, None]
        first, between, last = (
            weight * np.where(spans > length[:, None], spans - length[:, None] + 1, 0)
            for length in self.lengths
        )
        penalised = replace(
            problem,
            job_cost=np.where(self.allowed, problem.job_cost, np.inf),
            first=problem.first + first,
            between=problem.between + between[:, :periods],
            last=problem.last + last[:, periods - 1 :: -1],
        )
        return penalised.piece(problem.pinned, np.arange(problem.parts))

    def _penalty(self) -> FloatArray:
        problem = self.problem
        a_job = problem.job_cost.max(axis=1) + problem.stop_cost.max(axis=1)[problem.unit]
        tables = (problem.first, problem.between, problem.last[:, ::-1])
        first, between, last = (
            np.abs(table).max(axis=1, initial=0, where=np.arange(table.shape[1]) < length[:, None])
            for table, length in zip(tables, self.lengths, strict=True)
        )
        at_stake = 2 * (first + last) + _OUTWEIGHED * (a_job + between)
        lightest = 1 + np.sort(at_stake)[-_OUTWEIGHED:].sum()
        levels, rank = np.unique(self.priority, return_inverse=True)
        ratio = min(20.0 * problem.periods, _WIDEST_WEIGHTS ** (1 / max(1, len(levels) - 1)))
        return lightest * ratio**rank
