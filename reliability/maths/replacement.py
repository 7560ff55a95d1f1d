"""Age replacement: the age at which renewing a part costs least for each unit of its life."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from reliability.maths.arrays import FloatArray, floats
from reliability.maths.distributions import Family, Life

_LEAST_SAVING = 1e-4
# The ages at these levels cut any life, in any unit, into stretches on which it is smooth.
_EARLY_FAILURES = [1e-14, 1e-10, 1e-7, 1e-5, 1e-4, 1e-3, 0.005, 0.02, 0.05, 0.1, 0.2, 0.3, 0.4]
_LATE_LEVELS = [0.5, 0.35, 0.2, 0.1, 0.03, 0.005, 3e-4, 1e-5, 1e-9, 1e-16, 1e-30]
_LEVELS = np.append(1 - floats(_EARLY_FAILURES), _LATE_LEVELS)[:, None]
_MEDIAN = len(_EARLY_FAILURES)
# Wear with a scattered rate leaves a chance of lasting for ever. Its mean would be infinite and
# running to failure free, so such a life is counted up to this many medians.
_ENDLESS = 20
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(8)
_GOLDEN = (np.sqrt(5) - 1) / 2
_NARROWINGS = 32


@dataclass(frozen=True, eq=False)
class Replacement:
    age: FloatArray
    """Infinite where the part should run to failure."""
    cost_rate: FloatArray
    reliability: FloatArray
    time_between_failures: FloatArray
    mean_life: FloatArray
    run_to_failure_rate: FloatArray


def optimal_ages(
    life: Life, planned_cost: ArrayLike, failure_cost: ArrayLike, parallel: ArrayLike = 1
) -> Replacement:
    """Minimises (Cp·P(δ) + Cf·(1 − P(δ))) / ∫₀^δ P, where P = 1 − Fⁿ for n elements in parallel.

    A saving under 0.01 % against Cf / mean life means running to failure.
    """
    with np.errstate(all="ignore"):
        costs = _Costs(life, planned_cost, failure_cost, parallel)
        age, mean = costs.cheapest_age(), costs.mean_life()
        rate, baseline = costs.rate(age), costs.failure / mean
        pays = rate < baseline * (1 - _LEAST_SAVING)
        failed = costs.failed(age)
        return Replacement(
            age=np.where(pays, age, np.inf),
            cost_rate=np.where(pays, rate, baseline),
            reliability=np.where(pays, 1 - failed, 0.0),
            time_between_failures=np.where(pays, costs.service(age) / failed, mean),
            mean_life=mean,
            run_to_failure_rate=baseline,
        )


def cost_rates(
    life: Life,
    ages: ArrayLike,
    planned_cost: ArrayLike,
    failure_cost: ArrayLike,
    parallel: ArrayLike = 1,
) -> FloatArray:
    """The cost curve: the cost per unit of life if the parts are renewed at `ages`."""
    with np.errstate(all="ignore"):
        return _Costs(life, planned_cost, failure_cost, parallel).rate(floats(ages))


class _Costs:
    def __init__(
        self, life: Life, planned: ArrayLike, failure: ArrayLike, parallel: ArrayLike
    ) -> None:
        self.life, self.parallel = life, floats(parallel)
        self.planned, self.failure = floats(planned), floats(failure)
        self.single = bool((self.parallel == 1).all())
        knots = life.life(-np.expm1(np.log1p(-_LEVELS) / self.parallel))
        self.median = knots[_MEDIAN]
        median = np.clip(self.median, 1e-200, 1e200)
        end = np.where(np.isinf(knots[-1]), _ENDLESS * median, knots[-1])
        self.knots = np.clip(knots, 1e-30 * median, np.maximum(end, median))
        stretches = self._area(self.knots[:-1], self.knots[1:])
        self.served = np.cumsum(np.vstack([self.knots[:1], stretches]), axis=0)

    def failed(self, age: FloatArray) -> FloatArray:
        if isinstance(self.life, Family):
            return (-np.expm1(self.life.log_reliability(age))) ** self.parallel
        return (1 - self.life.reliability(age)) ** self.parallel

    def service(self, age: FloatArray) -> FloatArray:
        """∫₀^age P."""
        age = np.minimum(age, self.knots[-1])
        passed = (age[..., None, :] >= self.knots).sum(axis=-2)
        knot = (np.maximum(passed - 1, 0), np.arange(self.knots.shape[1]))
        return np.where(passed > 0, self.served[knot] + self._area(self.knots[knot], age), age)

    def rate(self, age: FloatArray) -> FloatArray:
        return self._cycle_cost(age) / self.service(age)

    def mean_life(self) -> FloatArray:
        if self.single and isinstance(self.life, Family):
            return self.life.mean()
        return np.where(np.isinf(self.median), np.inf, self.served[-1])

    def cheapest_age(self) -> FloatArray:
        """The deepest dip among the knots, narrowed by golden sections of ln age."""
        rates = self._cycle_cost(self.knots) / self.served
        # The tail only tends to running to failure, and must not outbid a dip between two knots.
        dips = (rates[:-4] <= rates[1:-3]) & np.isfinite(rates[:-4])
        best = np.where(dips, rates[:-4], np.inf).argmin(axis=0)
        parts = np.arange(self.knots.shape[1])
        knot = self.knots[best, parts]
        near = np.log(np.where(best > 0, self.knots[best - 1, parts], 1e-30 * knot))
        far = np.log(self.knots[best + 1, parts])
        point = near + _GOLDEN * (far - near)
        lowest = self.rate(np.exp(point))
        for _ in range(_NARROWINGS):
            trial = far + _GOLDEN * (near - far)
            rate = self.rate(np.exp(trial))
            better = rate < lowest
            near, far = np.where(better, near, far), np.where(better, point, trial)
            point, lowest = np.where(better, trial, point), np.where(better, rate, lowest)
        return np.where(lowest < self.rate(knot), np.exp(point), knot)

    def _cycle_cost(self, age: FloatArray) -> FloatArray:
        return self.planned + (self.failure - self.planned) * self.failed(age)

    def _area(self, start: FloatArray, end: FloatArray) -> FloatArray:
        """∫P by Gauss-Legendre in ln t, weighted to be exact where P is constant."""
        ages = start * np.exp(np.multiply.outer((_NODES + 1) / 2, np.log(end / start)))
        alive = self.life.reliability(ages)
        if not self.single:
            alive = -np.expm1(self.parallel * np.log1p(-alive))
        weights = (_WEIGHTS * ages.T).T
        return (end - start) * ((weights * alive).sum(axis=0) / weights.sum(axis=0))
