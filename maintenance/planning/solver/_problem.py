"""The problem as arrays. A plan is a table of booleans, parts by periods."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from reliability.maths.arrays import BoolArray, FloatArray, IntArray

NOW = -1
"""Stands for the period of the previous job when there has been none."""

ROUNDING = 5e-10
"""How far a sum of hours or money may pass its limit."""


@dataclass(frozen=True, eq=False)
class Resources:
    """Crews and money. Each limit covers one resource over a run of periods."""

    job_use: FloatArray  # resource, part, period
    stop_use: FloatArray  # resource, unit, period
    limit_of: IntArray  # resource, period: a position in `limits`
    limits: FloatArray
    is_budget: BoolArray  # limit

    def __len__(self) -> int:
        return len(self.limit_of)

    @cached_property
    def room(self) -> FloatArray:
        """The limit that holds for each resource and period."""
        return self.limits[self.limit_of]

    def per_limit(self, use: FloatArray) -> FloatArray:
        """Adds up a table of resources by periods."""
        return np.bincount(self.limit_of.ravel(), use.ravel(), len(self.limits)).astype(float)


@dataclass(frozen=True, eq=False)
class Problem:
    """Parts are sorted by unit, and every unit has one. What is forbidden costs infinity."""

    unit: IntArray  # part
    stop_cost: FloatArray  # unit, period
    job_cost: FloatArray  # part, period
    first: FloatArray  # part, period of the first job or the horizon
    between: FloatArray  # part, span − 1
    last: FloatArray  # part, period of the last job
    pinned: BoolArray  # part, period
    resources: Resources

    @property
    def parts(self) -> int:
        return self.job_cost.shape[0]

    @property
    def periods(self) -> int:
        return self.job_cost.shape[1]

    @cached_property
    def unit_starts(self) -> IntArray:
        return np.flatnonzero(np.diff(self.unit, prepend=-1))

    @cached_property
    def pinned_periods(self) -> set[int]:
        return set(np.flatnonzero(self.pinned.any(axis=0)).tolist())

    @cached_property
    def next_pin(self) -> IntArray:
        """For each part and period, the first pin from then on, or the horizon."""
        pins = np.where(self.pinned, np.arange(self.periods), self.periods)
        pins = np.pad(pins, ((0, 0), (0, 1)), constant_values=self.periods)
        return np.minimum.accumulate(pins[:, ::-1], axis=1)[:, ::-1]

    def per_unit(self, values: FloatArray, axis: int = 0) -> FloatArray:
        return np.add.reduceat(values, self.unit_starts, axis=axis)

    def stops(self, jobs: BoolArray) -> BoolArray:
        return np.logical_or.reduceat(jobs, self.unit_starts)

    def spans(self, jobs: BoolArray) -> tuple[IntArray, IntArray, IntArray]:
        """The part, start and end of every run, which ends at a job or at the horizon."""
        part, end = np.nonzero(np.pad(jobs, ((0, 0), (0, 1)), constant_values=True))
        start = np.roll(end, 1)
        return part, np.where(start == self.periods, NOW, start), end

    def running_cost(self, part: IntArray, start: IntArray, end: IntArray) -> FloatArray:
        """The cost of each run from `start` to `end`. None may skip a pinned job."""
        after_a_job = np.where(
            end == self.periods,
            self.last[part, start],
            self.between[part, np.minimum(end - start, self.periods) - 1],
        )
        cost = np.where(start == NOW, self.first[part, end], after_a_job)
        if self.pinned_periods:
            cost[end > self.next_pin[part, start + 1]] = np.inf
        return cost

    def unit_costs(self, jobs: BoolArray) -> FloatArray:
        part, start, end = self.spans(jobs)
        running = np.bincount(part, self.running_cost(part, start, end))
        own = running + self.job_cost.sum(axis=1, where=jobs)
        return self.per_unit(own) + self.stop_cost.sum(axis=1, where=self.stops(jobs))

    def cost(self, jobs: BoolArray) -> float:
        return float(self.unit_costs(jobs).sum())

    def use(self, jobs: BoolArray) -> FloatArray:
        """What the plan takes of each limit."""
        by_jobs = np.einsum("rpt,pt->rt", self.resources.job_use, jobs)
        by_stops = np.einsum("rut,ut->rt", self.resources.stop_use, self.stops(jobs))
        return self.resources.per_limit(by_jobs + by_stops)

    def fits(self, jobs: BoolArray) -> bool:
        return bool((self.use(jobs) <= self.resources.limits + ROUNDING).all())

    def piece(self, jobs: BoolArray, parts: IntArray, window: slice = slice(None)) -> Self:
        """The problem of these parts in these periods, while the rest of `jobs` stays as it is."""
        settled = jobs.copy()
        settled[parts, window] = self.pinned[parts, window]
        units, unit = np.unique(self.unit[parts], return_inverse=True)
        unpaid = ~self.stops(settled)[units, window]
        resources = Resources(
            job_use=self.resources.job_use[:, parts, window] * ~settled[parts, window],
            stop_use=self.resources.stop_use[:, units, window] * unpaid,
            limit_of=self.resources.limit_of[:, window],
            limits=np.maximum(self.resources.limits - self.use(settled), 0),
            is_budget=self.resources.is_budget,
        )
        alone = resources.job_use + resources.stop_use[:, unit]
        too_large = (alone > resources.room[:, None] + ROUNDING).any(axis=0)

        start, end, _ = window.indices(self.periods)
        periods, part = np.arange(self.periods), parts[:, None]
        before = np.where(jobs[parts, :start], periods[:start], NOW).max(axis=1, initial=NOW)
        after = np.where(jobs[parts, end:], periods[end:], self.periods)
        after = after.min(axis=1, initial=self.periods, keepdims=True)
        ends = np.column_stack([np.tile(periods[window], (len(parts), 1)), after])
        return type(self)(
            unit=unit,
            stop_cost=self.stop_cost[units, window] * unpaid,
            job_cost=np.where(too_large, np.inf, self.job_cost[parts, window]),
            first=self.running_cost(part, before[:, None], ends),
            between=self.between[parts, : end - start],
            last=self.running_cost(part, periods[window], after),
            pinned=self.pinned[parts, window],
            resources=resources,
        )
