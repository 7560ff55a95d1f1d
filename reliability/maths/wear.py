"""Life by wear: the design values or the fleet's, narrowed by each part's own readings."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, Self

import numpy as np
import scipy
from numpy.typing import ArrayLike

from reliability.maths.arrays import BoolArray, FloatArray, IntArray, floats
from reliability.maths.distributions import Life
from reliability.maths.wear_filter import Readings, Scales, innovations
from reliability.maths.wear_inputs import Bend, LearnedPrior, WearPrior

Course = Literal["steady", "speeds_up", "slows_down"]

# In normal deviates: about one sound reading in 16,000 lies further out.
UNLIKELY = 4.0

_STRAIGHT = Bend()
# Stand-ins for omitted scatter: shares of the rate, and of the allowance for wear.
_ASSUMED_RATE_SD = 0.5
_ASSUMED_NOISE = 0.02
_LEAST_NOISE = 1e-6
# Standard deviations from the fleet, beyond which a part is not pulled towards it as hard.
_UNLIKE = 2.5
_END_OF_TIME = 1e100


@dataclass(frozen=True, eq=False)
class _Paths:
    """Each series as known at its last reading, on straight scales, counted towards the limit.

    After a further time Δ the margin is `margin` − `rate`·Δ, with a variance of
    `variance` + `rate_variance`·(`lag` + Δ)² + `wander`·Δ.
    """

    scales: Scales
    direction: FloatArray
    limit: FloatArray
    allowance: FloatArray
    freedom: FloatArray
    time: FloatArray
    margin: FloatArray
    rate: FloatArray
    variance: FloatArray
    rate_variance: FloatArray
    lag: FloatArray
    wander: FloatArray

    def take(self, rows: IntArray) -> Self:
        return type(self)(**{name: column.take(rows) for name, column in vars(self).items()})

    def ahead(self, age: ArrayLike) -> FloatArray:
        with np.errstate(over="ignore"):
            return np.minimum(self.scales.time(age), _END_OF_TIME) - self.time

    def mean(self, ahead: FloatArray) -> FloatArray:
        """Before the last reading, the margin lies on the line from the initial value."""
        past = (self.allowance - self.margin) / np.where(self.time > 0, self.time, np.inf)
        return self.margin - np.where(ahead < 0, past, self.rate) * ahead

    def sd(self, ahead: FloatArray) -> FloatArray:
        ahead = np.maximum(ahead, 0)
        drift = self.rate_variance * (self.lag + ahead) ** 2
        return np.sqrt(self.variance + drift + self.wander * ahead)

    def reliability(self, age: ArrayLike) -> FloatArray:
        """The margin in standard deviations turns at most once, and a failure is not undone."""
        ahead = self.ahead(age)
        score, now = self._score(ahead), self._score(np.zeros(1))
        worst = np.minimum(score, self._score(np.clip(self._turn(), 0, np.maximum(ahead, 0))))
        score = np.where(ahead < 0, np.maximum(score, now), np.minimum(worst, now))
        learned = np.isfinite(self.freedom)
        chance = scipy.special.ndtr(score)
        chance[..., learned] = scipy.special.stdtr(self.freedom[learned], score[..., learned])
        return chance

    def value(self, margin: FloatArray) -> FloatArray:
        return self.scales.value(self.limit - self.direction * margin)

    def _score(self, ahead: FloatArray) -> FloatArray:
        mean = self.mean(ahead)
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            return np.where(mean == 0, 0.0, mean / self.sd(ahead))

    def _turn(self) -> FloatArray:
        half_slope = self.rate_variance * self.lag + self.wander / 2
        now = self.variance + self.rate_variance * self.lag**2
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            turn = -(self.rate * now + self.margin * half_slope) / (
                self.rate * half_slope + self.margin * self.rate_variance
            )
        return np.nan_to_num(turn)


@dataclass(frozen=True, eq=False)
class Band:
    low: FloatArray
    median: FloatArray
    high: FloatArray


@dataclass(frozen=True, eq=False)
class Wear(Life):
    """P(t) = Φ((limit − mean X(t)) / sd X(t))·exp(−λ·t) at each part's worst measuring point."""

    sudden_rate: FloatArray
    points: IntArray
    _paths: _Paths

    def reliability(self, age: ArrayLike) -> FloatArray:
        ages = np.clip(floats(age), 0, _END_OF_TIME) + np.zeros(len(self))
        if len(self) == 1 and ages.shape[-1] != 1:
            return self.reliability(ages[..., None])[..., 0]
        by_point = self._paths.reliability(self._for_points(ages))
        worst = np.minimum.reduceat(by_point, self._first_points(), axis=-1)
        return worst * np.exp(-self.sudden_rate * ages)

    def take(self, parts: IntArray | list[int]) -> Self:
        points = self.points[parts]
        shift = self._first_points()[parts] - (np.cumsum(points) - points)
        rows = np.repeat(shift, points) + np.arange(points.sum())
        return type(self)(self.sudden_rate[parts], points, self._paths.take(rows))

    def each_point(self) -> Self:
        """Every measuring point as a part of its own, in order of part and point."""
        sudden_rate = self._for_points(self.sudden_rate)
        return type(self)(sudden_rate, np.ones(len(sudden_rate), np.intp), self._paths)

    def worst_points(self, level: ArrayLike = 0.5) -> IntArray:
        """For each part, the position in `each_point` of the shortest life at that level."""
        lives = self.each_point().life(self._for_points(floats(level) + np.zeros(len(self))))
        order = np.lexsort((self._paths.margin, lives, self._for_points(np.arange(len(self)))))
        return order[self._first_points()]

    def rate(self) -> FloatArray:
        """The expected wear or loss per unit of life at the worst point's last reading."""
        paths = self._worst_paths()
        power = paths.scales.time_power
        pace = power * np.where(paths.time > 0, paths.time, 1) ** (1 - 1 / power)
        return paths.rate * pace / paths.scales.slope(paths.value(paths.margin))

    def band(self, age: ArrayLike, coverage: float = 0.8) -> Band:
        """Where the worst point's true value lies at these ages, with that probability."""
        paths = self._worst_paths()
        ahead = paths.ahead(age)
        spread = scipy.special.stdtrit(paths.freedom, (1 + coverage) / 2) * paths.sd(ahead)
        margins = (paths.mean(ahead) + side * paths.direction * spread for side in (1, 0, -1))
        return Band(*map(paths.value, margins))

    def _worst_paths(self) -> _Paths:
        several = self.points.sum() > len(self)
        return self._paths.take(self.worst_points()) if several else self._paths

    def _first_points(self) -> IntArray:
        return np.cumsum(self.points) - self.points

    def _for_points(self, column: np.ndarray) -> np.ndarray:
        return np.repeat(column, self.points, axis=-1)


@dataclass(frozen=True, eq=False)
class Forecast:
    life: Wear
    surprise: FloatArray
    """For each reading as given: normal deviates by which it is more worn than was foretold."""
    reached: BoolArray
    """For each part: whether any reading is at or past the limit."""
    assumed: BoolArray
    """For each part: whether an omitted scatter had to be assumed to use its readings."""


def forecast(
    priors: Sequence[WearPrior],
    limit: ArrayLike,
    readings: Readings | None = None,
    sudden_rate: ArrayLike = 0.0,
) -> Forecast:
    """Conditions each part's prior on its readings. With none, this is plain linear wear."""
    parts = np.zeros(len(priors))
    readings = readings or Readings.of(len(priors), [], [], [])
    limits = (floats(limit) + parts)[readings.part]
    start = _Start.of(priors, limits, readings)
    paths, surprise = _condition(start, readings)
    if start.noise_unknown.any():
        misfit = readings.total(surprise**2) / np.maximum(readings.counts - 1, 1)
        widening = np.where(start.noise_unknown, np.maximum(misfit, 1), 1)
        paths, refitted = _condition(replace(start, noise=start.noise * widening), readings)
        surprise = np.where(start.assumed[readings.series], surprise, refitted)
    rows = readings.series
    reached = paths.direction[rows] * (readings.value - limits[rows]) >= 0
    return Forecast(
        life=Wear(floats(sudden_rate) + parts, np.bincount(readings.part), paths),
        surprise=_as_normal(surprise, paths.freedom[readings.series])[
            np.argsort(readings.position)
        ],
        reached=np.bincount(readings.part, readings.total(floats(reached))) > 0,
        assumed=np.bincount(readings.part, start.assumed) > 0,
    )


def course(prior: LearnedPrior, limit: float) -> Course:
    """How a typical part's wear goes in the second half of its life, against the first."""
    if prior.bend == _STRAIGHT:
        return "steady"
    life = forecast([prior], limit).life
    start, halfway, end = life.band(floats([0, 0.5, 1]) * life.life(0.5)).median
    return "speeds_up" if abs(end - halfway) > abs(halfway - start) else "slows_down"


@dataclass(frozen=True, eq=False)
class _Start:
    """Each series before its readings. Scatter that would make them useless is filled in."""

    paths: _Paths
    noise: FloatArray
    noise_unknown: BoolArray
    assumed: BoolArray

    @classmethod
    def of(cls, priors: Sequence[WearPrior], limit: FloatArray, readings: Readings) -> Self:
        def column(name: str) -> FloatArray:
            return floats([getattr(prior, name) for prior in priors])[readings.part]

        learned = [prior if isinstance(prior, LearnedPrior) else None for prior in priors]
        scales = Scales.of([each.bend if each else _STRAIGHT for each in learned])
        scales = scales.take(readings.part)
        room = scales.level(limit) - column("initial_mean")
        rate, rate_sd, noise_sd = column("rate_mean"), column("rate_sd"), column("measurement_sd")
        initial_sd, wander_sd = column("initial_sd"), column("wander_sd")
        rigid = (wander_sd == 0) & (readings.counts > 0)
        rate_assumed = rigid & (np.isnan(rate_sd) | ((rate_sd == 0) & (initial_sd == 0)))
        noise_assumed = rigid & np.isnan(noise_sd)
        least_noise = np.where(noise_assumed, _ASSUMED_NOISE, _LEAST_NOISE) * np.abs(room)
        zero = np.zeros(len(limit))
        paths = _Paths(
            scales=scales,
            direction=np.where(room < 0, -1.0, 1.0),
            limit=scales.level(limit),
            allowance=np.abs(room),
            freedom=floats([each.freedom if each else np.inf for each in learned])[readings.part],
            time=zero,
            margin=np.abs(room),
            rate=rate,
            variance=initial_sd**2,
            rate_variance=np.where(rate_assumed, _ASSUMED_RATE_SD * rate, np.nan_to_num(rate_sd))
            ** 2,
            lag=zero,
            wander=wander_sd**2,
        )
        noise = np.fmax(noise_sd, least_noise) ** 2
        unknown = ~(noise_sd > 0) & (readings.counts > 0)
        return cls(paths, noise, unknown, rate_assumed | noise_assumed)


def _condition(start: _Start, readings: Readings) -> tuple[_Paths, FloatArray]:
    """Filters the level as if the rate were known, then regresses the rest on time for the rate."""
    prior, rows = start.paths, readings.series
    scales = prior.scales.take(rows)
    time = scales.time(readings.age)
    margin = prior.direction[rows] * (prior.limit[rows] - scales.level(readings.value))
    excess = prior.allowance[rows] - margin - prior.rate[rows] * time
    step = time - readings.previous(time)
    noise = start.noise[rows] * scales.slope(readings.value) ** 2
    learned = np.isfinite(prior.freedom[rows])
    initial = _allowing(prior.variance[rows], excess, noise, learned & (time == 0))
    growth = prior.wander[rows] * step + readings.is_first * initial
    filtered = innovations(readings, growth, noise, excess - readings.previous(excess), step)
    (new_excess, new_time), variance = filtered.columns, filtered.variance

    weight, evidence = readings.running(1, new_time**2 / variance, new_time * new_excess / variance)
    before = prior.rate_variance[rows]
    doubt = before / (1 + before * readings.previous(weight))
    miss = new_excess - doubt * readings.previous(evidence) * new_time
    with np.errstate(divide="ignore", invalid="ignore"):
        before = _allowing(before, evidence / weight, 1 / weight, learned)
    rate_variance = before / (1 + before * weight)
    shift = rate_variance * evidence
    discount = noise / variance
    paths = replace(
        prior,
        time=readings.last(time),
        margin=readings.last(margin + discount * (new_excess - shift * new_time), prior.margin),
        rate=prior.rate + readings.last(shift),
        variance=readings.last(noise * (1 - discount), prior.variance),
        rate_variance=readings.last(rate_variance, prior.rate_variance),
        lag=readings.last(discount * new_time),
    )
    return paths, miss / np.sqrt(variance + doubt * new_time**2)


def _allowing(
    variance: FloatArray, gap: FloatArray, gap_variance: FloatArray, where: BoolArray
) -> FloatArray:
    """A fleet's variance, grown for a part whose own readings show it to be unlike the fleet."""
    return np.where(where, np.fmax(variance, (gap / _UNLIKE) ** 2 - gap_variance), variance)


def _as_normal(score: FloatArray, freedom: FloatArray) -> FloatArray:
    """The normal deviate as rare as Student's `score`, by Wallace's approximation."""
    learned = np.isfinite(freedom)
    nu, t = freedom[learned], score[learned]
    score = score.copy()
    score[learned] = np.sign(t) * (8 * nu + 1) / (8 * nu + 3) * np.sqrt(nu * np.log1p(t**2 / nu))
    return score
