"""Life distributions fitted by maximum likelihood, to many samples at once."""

from dataclasses import dataclass

import numpy as np
import scipy
from numpy.typing import ArrayLike

from equipment.phrases import Refusal
from reliability.maths.arrays import BoolArray, FloatArray, floats
from reliability.maths.distributions import FAMILIES, Family
from reliability.maths.life_records import Lives
from reliability.maths.likelihood import Likelihood

_MOST_STEPS = 200
_LONGEST_STEP = 2.0
_SETTLED = 1e-7
# A peak flatter than this is a ridge or a plateau, on which no point is the best.
_LEAST_CURVATURE = 1e-6

Bounds = tuple[FloatArray, FloatArray]


@dataclass(frozen=True, eq=False)
class Fits:
    """One entry for each sample; NaN where no finite maximum was `found`."""

    family: str
    found: BoolArray
    shape: FloatArray
    scale: FloatArray
    log_likelihood: FloatArray
    log_shape_variance: FloatArray
    log_scale_variance: FloatArray
    log_covariance: FloatArray

    @property
    def life(self) -> Family:
        return FAMILIES[self.family](self.shape, self.scale)

    @property
    def aic(self) -> FloatArray:
        return 4 - 2 * self.log_likelihood

    @property
    def shape_se(self) -> FloatArray:
        return self.shape * np.sqrt(self.log_shape_variance)

    @property
    def scale_se(self) -> FloatArray:
        return self.scale * np.sqrt(self.log_scale_variance)

    def shape_bounds(self, confidence: float = 0.9) -> Bounds:
        return _bounds(self.shape, self.log_shape_variance, confidence)

    def scale_bounds(self, confidence: float = 0.9) -> Bounds:
        return _bounds(self.scale, self.log_scale_variance, confidence)

    def life_bounds(self, level: ArrayLike, confidence: float = 0.9) -> Bounds:
        """Two-sided Fisher-matrix bounds on the age at which P falls to `level`."""
        life = self.life.life(level)
        u = np.log(life / self.scale)
        by_shape = {"weibull": -u, "lognormal": u, "dm": 2 * np.tanh(u / 2)}[self.family]
        variance = by_shape**2 * self.log_shape_variance + 2 * by_shape * self.log_covariance
        return _bounds(life, variance + self.log_scale_variance, confidence)


def fit(family: str, lives: Lives) -> Fits:
    samples = int(lives.sample.max(initial=0)) + 1
    with np.errstate(all="ignore"):
        likelihood = Likelihood(family, lives, samples)
        location, log_spread, rows, found = _climb(likelihood, *_start(lives, samples))
        value, _, _, by_location, mixed, by_spread = rows
        determinant = by_location * by_spread - mixed**2
        sign = -1 if family == "weibull" else 1
        columns = np.array(
            [
                np.exp(sign * log_spread),
                np.exp(location),
                value,
                -by_location / determinant,
                -by_spread / determinant,
                sign * mixed / determinant,
            ]
        )
    found &= np.isfinite(columns).all(axis=0) & (columns[1] > 0)
    return Fits(family, found, *np.where(found, columns, np.nan))


def fit_one(family: str, lives: Lives) -> Fits:
    """The fit of a single sample, or a `Refusal` that says why it has none."""
    if not lives.failed.any():
        raise Refusal("There are no failures among these lives, so no distribution can be fitted.")
    fits = fit(family, lives)
    if not fits.found[0]:
        raise Refusal(
            "The likelihood of these lives has no finite maximum: the failures are too few, too "
            "alike or too early beside the survivors. Add lives, or try another distribution."
        )
    return fits


def ranking(lives: Lives) -> list[Fits]:
    """The families that fit a single sample, the lowest AIC first. It may be empty."""
    fits = (fit(family, lives) for family in FAMILIES)
    return sorted((each for each in fits if each.found[0]), key=lambda each: each.aic[0])


def paper(family: str, failed: ArrayLike) -> FloatArray:
    """The height of a share failed on the family's probability paper, whose other axis is ln t."""
    share = floats(failed)
    return np.log(-np.log1p(-share)) if family == "weibull" else scipy.special.ndtri(share)


def _bounds(estimate: FloatArray, log_variance: FloatArray, confidence: float) -> Bounds:
    with np.errstate(over="ignore"):
        factor = np.exp(scipy.special.ndtri((1 + confidence) / 2) * np.sqrt(log_variance))
        return estimate / factor, estimate * factor


def _start(lives: Lives, samples: int) -> tuple[FloatArray, FloatArray]:
    """Wide enough that no record begins far out in a tail."""
    age = np.where(lives.failed, lives.lower / 2 + lives.upper / 2, lives.lower)
    sample, log_age = lives.sample[age > 0], np.log(age[age > 0])
    records = np.bincount(sample, minlength=samples)
    mean = np.bincount(sample, log_age, samples) / records
    spread = (np.bincount(sample, (log_age - mean[sample]) ** 4, samples) / records) ** 0.25
    spread = np.where(spread > 1e-9, spread, 1.0)
    return mean + spread / 2, np.log(spread)


def _climb(
    likelihood: Likelihood, location: FloatArray, log_spread: FloatArray
) -> tuple[FloatArray, FloatArray, FloatArray, BoolArray]:
    """Newton's method. A sample whose step does not gain stays put, and tries a shorter one."""
    rows = likelihood(location, log_spread)
    reach = np.full(len(location), _LONGEST_STEP)
    for _ in range(_MOST_STEPS):
        unit = np.minimum(np.exp(log_spread), 1)
        step, curvature = _newton_step(rows, unit)
        length = np.abs(step).max(axis=0)
        moving = (length > _SETTLED) & (reach > _SETTLED)
        if not moving.any():
            break
        step *= np.where(moving, np.minimum(reach / length, 1), 0)
        tried = location + step[0] * unit, log_spread + step[1]
        trial = likelihood(*tried)
        gains = np.isfinite(trial).all(axis=0) & (trial[0] >= rows[0] - 1e-13 * np.abs(rows[0]))
        location, log_spread = np.where(gains, tried, (location, log_spread))
        rows = np.where(gains, trial, rows)
        reach = np.where(gains, 2, 0.25) * np.minimum(reach, length)
        reach = np.where(gains, np.maximum(reach, 1e3 * _SETTLED), reach)
    return location, log_spread, rows, (length < 1e3 * _SETTLED) & (curvature > _LEAST_CURVATURE)


def _newton_step(rows: FloatArray, unit: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The step with μ counted in `unit`, turned uphill where need be, and the least curvature."""
    by_location, by_spread = rows[1] * unit, rows[2]
    a, b, c = -rows[3] * unit**2, -rows[4] * unit, -rows[5]
    least = (a + c) / 2 - np.hypot((a - c) / 2, b)
    lift = np.maximum(-2 * least, 0) + 1e-12
    a, c = a + lift, c + lift
    step = np.array([c * by_location - b * by_spread, a * by_spread - b * by_location])
    return step / (a * c - b**2), least
