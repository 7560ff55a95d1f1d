"""A wear prior, and the bend of the path, learned from siblings by maximum likelihood."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import scipy

from equipment.phrases import Refusal
from reliability.maths.arrays import FloatArray, floats
from reliability.maths.wear import forecast
from reliability.maths.wear_filter import Readings, Scales, innovations
from reliability.maths.wear_inputs import HUGE, Bend, LearnedPrior

# More would cost time, and change the prior little.
_MOST_SERIES = 100
_MOST_READINGS = 1200
# The gain in log-likelihood that each power must earn.
_BEND_PRICE = 3.0
# Real rates are skewed, and no power fits exactly. Simulated paths need this much more scatter.
_STRAIGHT_DOUBT, _BEND_DOUBT = 1.1, 1.35
_SPARE_READINGS = 6
_FEWEST_READ_ONCE = 5
# Logarithms of: the four scatters, as shares of the wear seen; the power of time; and the ratio
# of the value scale's slopes at its two ends.
_SCATTER_BOUNDS = [(-9.0, 3.0)] * 4
_TIME_BOUNDS = (-1.6, 1.6)
_VALUE_BOUNDS = (-9.0, 9.0)
_FIXED = (0.0, 0.0)
# A mean rate below this share of its scatter is rounding.
_LEAST_RATE = 0.01
_NUDGE = 1e-6
_FIRST_GUESS = (-3.0, -2.0, -3.0, -3.5, 0.0, 0.0)
# A gamma prior keeps the scatter of the rate and the wander off zero, where few paths put them.
_PULL = np.array([0.0, 0.5, 0.5, 0.0])


def learn(readings: Readings, limit: float) -> LearnedPrior:
    """The prior for one more part like these, widened for what so few leave unknown.

    With n siblings, variances grow by (n + 1)/(n − 1) and the forecast is Student's t with
    n − 1 degrees of freedom, as for a new draw from a normal sample.
    """
    readings = _thinned(readings)
    if not _shows_a_rate(readings):
        raise Refusal(
            "Too little to learn from. Give at least two parts, each with readings at two or more "
            "ages."
        )
    if np.ptp(readings.value) < 1 / HUGE or readings.age.max() < 1 / HUGE:
        raise _no_wear()
    fleet = _Fleet(readings, limit)
    with np.errstate(all="ignore"):
        candidates = list(fleet.candidates())
        closest = fleet.prior(min(candidates, key=lambda each: each.misfit))
        price = _BEND_PRICE * _heavy_tails(closest, limit, readings)
        prior = fleet.prior(min(candidates, key=lambda each: each.misfit + price * each.powers))
    if not prior.rate_mean > _LEAST_RATE * prior.rate_sd:
        raise _no_wear()
    return prior


def _shows_a_rate(readings: Readings) -> bool:
    """Two parts read at two ages do, and so do several parts each read once at its own age."""
    moved = ~readings.is_first & (readings.age > readings.previous(readings.age))
    owners = readings.part[readings.series]
    across = min(len(np.unique(owners)), len(np.unique(readings.age))) >= _FEWEST_READ_ONCE
    return across or len(np.unique(owners[moved])) >= 2


def _no_wear() -> Refusal:
    return Refusal("The readings do not move towards the limit. Check the limit and the unit.")


def _heavy_tails(prior: LearnedPrior, limit: float, readings: Readings) -> float:
    """How many times more than normal scatter these readings, by their jumps, sway a likelihood."""
    normal = prior.model_copy(update={"freedom": np.inf})
    surprise = forecast([normal] * (readings.part.max() + 1), limit, readings).surprise
    return float(np.fmax((np.mean(surprise**4) / np.mean(surprise**2) ** 2 - 1) / 2, 1))


@dataclass(frozen=True, eq=False)
class _Candidate:
    unknowns: FloatArray
    origin: float
    misfit: float
    powers: int


class _Fleet:
    """The siblings' readings, with ages as shares of the greatest."""

    def __init__(self, readings: Readings, limit: float) -> None:
        self.limit, self.span = limit, float(readings.age.max())
        self.ends = floats([readings.value.min(), readings.value.max()])
        self.wear = float(np.ptp(self.ends))
        self.low = min(float(readings.value.min()), limit)
        self.high = max(float(readings.value.max()), limit)
        self.rising = limit > np.median(readings.value[readings.is_first])
        # The same value on every new part is a nominal one. As a measurement with no scatter it
        # would make the likelihood infinite.
        new = readings.value[readings.age == 0]
        self.nominal = new[:1] if len(new) > 1 and np.ptp(new) == 0 else None
        self.readings = readings if self.nominal is None else readings.where(readings.age > 0)
        self.age = self.readings.age / self.span
        self.siblings = len(np.unique(readings.part[readings.series]))

    def candidates(self) -> Iterator[_Candidate]:
        origins = self._origins()
        straight = self._fit(floats(_FIRST_GUESS), origins[0], _FIXED, _FIXED)
        yield straight
        # A bend cannot be told from scatter unless some readings are left over to show it.
        if len(self.age) < min(self.siblings, _SPARE_READINGS) + _SPARE_READINGS:
            return
        # A scatter that the straight fit has let vanish would have no slope to come back by.
        start = np.maximum(straight.unknowns, floats(_FIRST_GUESS) - 1)
        timed = self._fit(start, origins[0], _TIME_BOUNDS, _FIXED)
        bent = self._fit(start, origins[0], _FIXED, _VALUE_BOUNDS)
        if min(timed.misfit, bent.misfit) > straight.misfit - _BEND_PRICE / 2:
            return
        others = [self._fit(bent.unknowns, origin, _FIXED, _VALUE_BOUNDS) for origin in origins[1:]]
        best = min(bent, *others, key=lambda candidate: candidate.misfit)
        yield from (timed, best, self._fit(best.unknowns, best.origin, _TIME_BOUNDS, _VALUE_BOUNDS))

    def prior(self, best: _Candidate) -> LearnedPrior:
        unknowns = best.unknowns[None]
        scales = self._scales(unknowns, best.origin)
        bend = Bend(**{name: column.item() for name, column in vars(scales).items()})
        _, initial, rate = self._misfits(unknowns, best.origin, self.readings).ravel()
        rate *= np.sign(scales.level(floats(self.limit)).item() - initial)
        n, span = self.siblings, self.span**bend.time_power
        initial_sd, rate_sd, wander_sd, noise_sd = self._scatters(unknowns, scales).ravel()
        doubt = _BEND_DOUBT if best.powers else _STRAIGHT_DOUBT
        widening = doubt * np.sqrt((n + 1) / (n - 1))
        return LearnedPrior(
            initial_mean=initial,
            initial_sd=initial_sd * widening,
            rate_mean=rate / span,
            rate_sd=rate_sd * widening / span,
            wander_sd=wander_sd * widening / np.sqrt(span),
            measurement_sd=noise_sd * doubt,
            bend=bend if best.powers else Bend(),
            freedom=n - 1,
            siblings=n,
        )

    def _origins(self) -> list[float]:
        """Zero, as for a crack; and points behind the start, for wear from nothing or a wall."""
        reach = self.high - self.low
        start, behind = (self.low, -reach) if self.rising else (self.high, reach)
        origins = [start + behind, start + behind / 10]
        if 0.005 < self.low / (self.high or np.inf) < 0.99:
            origins.append(0.0)
        return origins

    def _fit(self, start: FloatArray, origin: float, *bends: tuple[float, float]) -> _Candidate:
        size, bounds = len(self.age), [*_SCATTER_BOUNDS, *bends]
        free = np.array([each != _FIXED for each in bounds])
        # The point and its neighbours go through the filter in one pass, as copies of the fleet.
        nudges = _NUDGE * np.vstack([np.zeros(len(free)), np.diag(free)[free]])
        copies = self.readings.repeated(len(nudges))

        def misfit_and_slopes(unknowns: FloatArray) -> tuple[float, FloatArray]:
            misfits = self._misfits(unknowns + nudges, origin, copies)[0] / size
            return misfits[0], (misfits - misfits[0]) @ nudges / _NUDGE**2

        found = scipy.optimize.minimize(
            misfit_and_slopes,
            start,
            jac=True,
            method="SLSQP",
            bounds=bounds,
            options={"ftol": 1e-3 / size},
        )
        return _Candidate(found.x, origin, found.fun * size, int(free[4:].sum()))

    def _scales(self, unknowns: FloatArray, origin: float) -> Scales:
        stretch = np.log((self.high - origin) / (self.low - origin))
        powers = np.exp(unknowns[:, 4:5]), 1 + unknowns[:, 5:] / stretch
        return Scales(*powers, floats(origin), floats(self.low), floats(self.high))

    def _scatters(self, unknowns: FloatArray, scales: Scales) -> FloatArray:
        """Of the initial value, rate and wander on the straight scale, and of a raw reading."""
        straight = np.maximum(np.diff(scales.level(self.ends)), 1e-6 * self.wear)
        units = [straight * (self.nominal is None), straight, straight, straight * 0 + self.wear]
        return np.exp(unknowns.T[:4, :, None]) * np.array(units)

    def _misfits(self, unknowns: FloatArray, origin: float, copies: Readings) -> FloatArray:
        """−ln likelihood of the raw readings, and the best mean initial value and rate.

        Each row of `unknowns` has its own copy of the readings.
        """
        rows, value, scales = len(unknowns), self.readings.value, self._scales(unknowns, origin)
        initial, rate, wander, noise = self._scatters(unknowns, scales) ** 2
        base = scales.level(value[:1] if self.nominal is None else self.nominal)
        level, time = (scales.level(value) - base).ravel(), scales.time(self.age).ravel()
        slope, first = scales.slope(value), copies.is_first.astype(float)
        rise, step = level - copies.previous(level), time - copies.previous(time)
        growth = wander * step.reshape(rows, -1) + initial * self.readings.is_first
        filtered = innovations(
            copies, growth.ravel(), (noise * slope**2).ravel(), rise, step, first
        )
        white = filtered.columns / np.sqrt(filtered.variance)
        along = np.array([copies.total(column * white[1]) for column in white])
        white, along = (each.reshape(3, rows, -1).swapaxes(0, 1) for each in (white, along))
        # Each series' own rate is integrated out by the Sherman-Morrison formula.
        pull = rate / (1 + rate * along[:, 1])
        products = white @ white.swapaxes(1, 2) - (along * pull[:, None]) @ along.swapaxes(1, 2)
        (squares, by_rate, by_start), (_, rates, mixed), (*_, starts) = products.transpose(1, 2, 0)
        start = (by_start * rates - by_rate * mixed) / (starts * rates - mixed**2)
        start = start if self.nominal is None else np.zeros(rows)
        mean_rate = (by_rate - start * mixed) / rates
        squares = squares - mean_rate * by_rate - start * by_start
        volume = np.log(filtered.variance.reshape(rows, -1) / (slope * self.wear) ** 2).sum(axis=1)
        volume += np.log1p(rate * along[:, 1]).sum(axis=1)
        misfit = np.fmin((squares + volume) / 2 - unknowns[:, :4] @ _PULL, HUGE)
        return np.array([misfit, base[:, 0] + start, mean_rate])


def _thinned(readings: Readings) -> Readings:
    """Evenly spaced series, and evenly spaced readings of each, with its first and last."""
    read = np.flatnonzero(readings.counts)
    chosen = read[np.linspace(0, len(read) - 1, min(len(read), _MOST_SERIES)).astype(int)]
    counts = readings.counts[readings.series]
    rank = np.arange(len(counts)) - (np.cumsum(readings.counts) - readings.counts)[readings.series]
    stride = -(-counts * len(chosen) // _MOST_READINGS)
    spaced = (rank % stride == 0) | (rank == counts - 1)
    return readings.where(np.isin(readings.series, chosen) & spaced)
