"""The log-likelihood of the three families, with its gradient and Hessian, for many samples.

Each has F(t) = G(z), z = ψ(u)/σ, u = ln t − μ. G is the smallest extreme value law for Weibull
and the normal law otherwise; ψ(u) is 2·sinh(u/2) for DM and u otherwise. The unknowns are μ and
s = ln σ. Six rows hold a value and its derivatives: by μ, s, μμ, μs and ss.
"""

import numpy as np
import scipy

from reliability.maths.arrays import BoolArray, FloatArray, IntArray
from reliability.maths.life_records import Lives

_Curve = tuple[FloatArray, FloatArray, FloatArray]
_Records = tuple[IntArray, FloatArray, FloatArray]
_LOG_ROOT_2PI = np.log(2 * np.pi) / 2


class Likelihood:
    def __init__(self, family: str, lives: Lives, samples: int) -> None:
        self._family, self._samples = family, samples
        # An interval too narrow to subtract its ends is a failure at a known age.
        exact = lives.upper <= lives.lower * (1 + 1e-9)
        between = lives.failed & ~exact

        def pick(chosen: BoolArray, ages: FloatArray) -> _Records:
            return lives.sample[chosen], np.log(ages[chosen]), lives.count[chosen]

        self._failures = pick(exact, lives.lower)
        self._survivors = pick(~lives.failed & (lives.lower > 0), lives.lower)
        self._entries = pick(lives.entry > 0, lives.entry)
        self._intervals = pick(between, lives.upper)
        self._interval_starts = np.log(lives.lower[between])

    def __call__(self, location: FloatArray, log_spread: FloatArray) -> FloatArray:
        total = np.zeros((6, self._samples))
        for (sample, log_age, count), term, sign in (
            (self._failures, self._log_density, 1),
            (self._survivors, self._log_survival, 1),
            (self._entries, self._log_survival, -1),
            (self._intervals, self._log_between, 1),
        ):
            if len(sample):
                rows = term(log_age, location[sample], log_spread[sample]) * count
                total += sign * np.array([np.bincount(sample, row, self._samples) for row in rows])
        return total

    def _log_density(self, log_age: FloatArray, mu: FloatArray, s: FloatArray) -> FloatArray:
        z, slope, curvature = self._standard(log_age - mu, s)
        if self._family == "weibull":
            hazard = np.exp(z)
            law = z - hazard, 1 - hazard, -hazard
        else:
            law = -(z**2) / 2 - _LOG_ROOT_2PI, -z, -np.ones_like(z)
        rows = _chain(law, (z, slope, curvature))
        rows[0] -= s + log_age
        rows[2] -= 1
        if self._family == "dm":
            half = (log_age - mu) / 2
            rows[0] += np.log(np.cosh(half))
            rows[1] -= np.tanh(half) / 2
            rows[3] += 1 / np.cosh(half) ** 2 / 4
        return rows

    def _log_survival(self, log_age: FloatArray, mu: FloatArray, s: FloatArray) -> FloatArray:
        z, slope, curvature = self._standard(log_age - mu, s)
        if self._family == "weibull":
            value = -np.exp(z)
            return _chain((value, value, value), (z, slope, curvature))
        hazard = np.sqrt(2 / np.pi) / scipy.special.erfcx(z / np.sqrt(2))
        return _chain(
            (scipy.special.log_ndtr(-z), -hazard, hazard * (z - hazard)), (z, slope, curvature)
        )

    def _log_between(self, log_age: FloatArray, mu: FloatArray, s: FloatArray) -> FloatArray:
        """ln(P(lower) − P(upper)) = ln P(lower) + ln(1 − e^−d), with d = ln P(lower)/P(upper)."""
        starts = self._interval_starts
        lower = np.where(np.isfinite(starts), self._log_survival(starts, mu, s), 0.0)
        drop = lower - self._log_survival(log_age, mu, s)
        drop = np.where(drop[0] > 700, np.array([700.0, 0, 0, 0, 0, 0])[:, None], drop)
        rows = drop / np.expm1(drop[0])
        rows[0] = np.log(-np.expm1(-drop[0]))
        rows[3:] -= np.exp(drop[0]) * rows[[1, 1, 2]] * rows[[1, 2, 2]]
        return lower + rows

    def _standard(self, u: FloatArray, s: FloatArray) -> _Curve:
        """z, and its first two derivatives by μ."""
        precision = np.exp(-s)
        if self._family == "dm":
            z = 2 * np.sinh(u / 2) * precision
            return z, -np.cosh(u / 2) * precision, z / 4
        return u * precision, -precision, np.zeros_like(u)


def _chain(law: _Curve, standard: _Curve) -> FloatArray:
    (value, first, second), (z, slope, curvature) = law, standard
    by_spread = second * z + first
    return np.array(
        [
            value,
            first * slope,
            -first * z,
            second * slope**2 + first * curvature,
            -by_spread * slope,
            by_spread * z,
        ]
    )
