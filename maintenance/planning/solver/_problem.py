"""The problem as arrays. A plan is a table of booleans, parts by periods."""

from dataclasses import dataclass, replace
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
        after_a_job = np.where(
            end == self.periods,
            self.last[part, start],
            self.between[part, np.minimum(end - start, self.periods) - 1],
        )
        return np.where(start == NOW, self.first[part, end], after_a_job)

    def unit_costs(self, jobs: BoolArray) -> FloatArray:
        part, start, end = self.spans(jobs)
        running = np.bincount(part, self.running_cost(part, start, end))
        own = running + self.job_cost.sum(axis=1, where=jobs)
        return self.per_unit(own) + self.stop_cost.sum(axis=1, where=self.stops(jobs))

    def cost(self, jobs: BoolArray) -> float:
        return float(self.unit_costs(jobs).sum())

    def unit_use(self, jobs: BoolArray) -> FloatArray:
        """What each unit takes, as resources by units by periods."""
        taken = self.per_unit(self.resources.job_use * jobs, axis=1)
        return taken + self.resources.stop_use * self.stops(jobs)

    def use(self, jobs: BoolArray) -> FloatArray:
        """What the plan takes of each limit."""
        return self.resources.per_limit(self.unit_use(jobs).sum(axis=1))

    def fits(self, jobs: BoolArray) -> bool:
        return bool((self.use(jobs) <= self.resources.limits + ROUNDING).all())

    def around(self, settled: BoolArray, parts: IntArray) -> Self:
        """The problem of these parts, once the `settled` jobs have their stops and resources."""
        units, unit = np.unique(self.unit[parts], return_inverse=True)
        unpaid = ~self.stops(settled)[units]
        resources = replace(
            self.resources,
            job_use=self.resources.job_use[:, parts] * ~settled[parts],
            stop_use=self.resources.stop_use[:, units] * unpaid,
            limits=np.maximum(self.resources.limits - self.use(settled), 0),
        )
        alone = resources.job_use + resources.stop_use[:, unit]
        too_large = (alone > resources.room[:, None] + ROUNDING).any(axis=0)
        return type(self)(
            unit=unit,
            stop_cost=self.stop_cost[units] * unpaid,
            job_cost=np.where(too_large, np.inf, self.job_cost[parts]),
            first=self.first[parts],
            between=self.between[parts],
            last=self.last[parts],
            pinned=self.pinned[parts],
            resources=resources,
        )
