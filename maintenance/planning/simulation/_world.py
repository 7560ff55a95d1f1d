"""The true lives, and a policy's weeks among them. Tables are runs by parts."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from maintenance.planning.simulation._plant import Plant, life_at
from maintenance.planning.timeline import WEEK
from reliability.maths.arrays import BoolArray, FloatArray, IntArray

_GENERATIONS_AT_ONCE = 16


class Lives:
    """The nth life of a part in a run is the same whichever policy comes to it, and whenever."""

    def __init__(self, plant: Plant, runs: int, seed: int, *, stratified: bool = False) -> None:
        self.runs = runs
        self._plant, self._stratified = plant, stratified
        self._random = np.random.default_rng(seed)
        self._days = np.empty((0, runs, len(plant.parts)))

    def of(self, generation: IntArray, run: IntArray, part: IntArray) -> FloatArray:
        """Generation 0 is what remains of the present life."""
        while generation.max(initial=0) >= len(self._days):
            self._days = np.concatenate([self._days, self._draw()])
        return self._days[generation, run, part]

    def _draw(self) -> FloatArray:
        chances = 1 - self._random.random((_GENERATIONS_AT_ONCE, *self._days.shape[1:]))
        if self._stratified:
            chances = (chances.argsort(axis=1) + 0.5) / self.runs
        days = np.full(chances.shape, np.inf)
        for place, need in enumerate(self._plant.needs):
            if need.risk:
                days[:, :, place] = life_at(need.risk.fresh, chances[:, :, place])
                if not len(self._days):
                    days[0, :, place] = life_at(need.risk.present, chances[0, :, place])
        return days


@dataclass(frozen=True)
class Records:
    """All that a policy sees. `read(runs, part)` buys readings, as shares of the wear allowed."""

    born: FloatArray
    renewals: IntArray
    failures: IntArray
    read: Callable[[IntArray, int], FloatArray]


class Policy(Protocol):
    def jobs(self, week: int, records: Records) -> BoolArray: ...


@dataclass(frozen=True)
class Tally:
    """Costs are by run and unit, and the rest by run."""

    costs: dict[str, FloatArray]
    stops: FloatArray
    failures: FloatArray
    # The mean share of its true life that a part had served when it came off; NaN if none did.
    life_used: FloatArray

    @property
    def cost(self) -> FloatArray:
        return np.sum(list(self.costs.values()), axis=0)


def simulate(plant: Plant, lives: Lives, policy: Policy) -> Tally:
    world = _World(plant, lives)
    records = Records(world.born, world.renewals, world.failures, world.read)
    for week in range(plant.weeks):
        world.do(policy.jobs(week, records), week)
        world.run_until(WEEK * (week + 1))
    return world.tally()


class _World:
    def __init__(self, plant: Plant, lives: Lives) -> None:
        self.plant, self.lives, self.today = plant, lives, 0
        shape = (lives.runs, len(plant.parts))
        self.born = np.zeros(shape) - plant.age
        self.renewals, self.failures = np.zeros((2, *shape), dtype=np.intp)
        run, part = np.indices(shape)
        self.fails_on = lives.of(self.renewals, run, part)
        self.served, self.readings_cost = np.zeros((2, *shape))
        self.stops, self.stops_cost = np.zeros((2, lives.runs, len(plant.unit_starts)))
        self.noise = np.random.default_rng(0)

    def read(self, runs: IntArray, part: int) -> FloatArray:
        gauge = self.plant.parts[part].gauge
        assert gauge
        self.readings_cost[runs, part] += gauge.cost
        return self.noise.normal(self._worn(runs, part, self.today), gauge.error)

    def do(self, jobs: BoolArray, week: int) -> None:
        """A capital repair renews its parts under every policy."""
        plant = self.plant
        run, part = np.nonzero(jobs | plant.repairs[week])
        if len(run):
            cost = plant.stop_cost[:, week]
            cost = np.where(np.isfinite(cost), cost, plant.usual_stop_cost)
            stopped = np.zeros(self.stops.shape, dtype=bool)
            stopped[run, plant.unit[part]] = True
            self.stops += stopped & (cost > 0)
            self.stops_cost += stopped * cost
            self._renew(run, part, np.full(len(run), float(self.today)))

    def run_until(self, day: int) -> None:
        run, part = np.nonzero(self.fails_on < day)
        while len(run):
            self.failures[run, part] += 1
            self._renew(run, part, self.fails_on[run, part])
            again = self.fails_on[run, part] < day
            run, part = run[again], part[again]
        self.today = day

    def tally(self) -> Tally:
        plant, renewed = self.plant, self.renewals > 0
        at_the_end = plant.debt(self.today - np.where(renewed, self.born, 0), renewed)
        at_the_start = plant.debt(np.zeros_like(self.born), np.zeros_like(renewed))
        jobs = (self.renewals - self.failures) * plant.job_cost + self.readings_cost
        removed = self.renewals[:, plant.can_fail].sum(axis=1)
        return Tally(
            costs={
                "jobs": plant.per_unit(jobs),
                "stops": self.stops_cost,
                "failures": plant.per_unit(self.failures * plant.failure_cost),
                "ageing": plant.per_unit(at_the_end - at_the_start),
            },
            stops=self.stops.sum(axis=1),
            failures=self.failures.sum(axis=1).astype(float),
            life_used=self.served.sum(axis=1) / np.where(removed, removed, np.nan),
        )

    def _worn(self, run: IntArray, part: IntArray | int, day: FloatArray | int) -> FloatArray:
        born = self.born[run, part]
        return (day - born + 1e-9) / (self.fails_on[run, part] - born + 1e-9)

    def _renew(self, run: IntArray, part: IntArray, day: FloatArray) -> None:
        self.served[run, part] += self._worn(run, part, day)
        self.renewals[run, part] += 1
        self.born[run, part] = day
        self.fails_on[run, part] = day + self.lives.of(self.renewals[run, part], run, part)
