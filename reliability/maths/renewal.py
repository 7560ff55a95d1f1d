"""How many times a part fails within a horizon, when each failure renews it."""

from dataclasses import dataclass

import numpy as np
import scipy
from numpy.typing import ArrayLike

from equipment.phrases import Refusal
from reliability.maths.arrays import BoolArray, FloatArray, IntArray, floats
from reliability.maths.distributions import Family, Life

MOST_LIVES = 5000
_NEGLIGIBLE = 1e-9
_CELLS = (2**7, 2**17)
_CELLS_AT_ONCE = 2**18
# P may fall without a tangent at age zero, so the first cell is cut ever finer towards it.
_FIRST_CELL = np.concatenate([[0], np.geomspace(1e-6, 1, 80)])[:, None]


@dataclass(frozen=True, eq=False)
class Failures:
    at_least: FloatArray
    """Row k is each part's chance of more than k failures."""

    @property
    def expected(self) -> FloatArray:
        return self.at_least.sum(axis=0)

    @property
    def chances(self) -> FloatArray:
        """Row k is each part's chance of exactly k failures."""
        return -np.diff(self.at_least, axis=0, prepend=1, append=0)

    def stock(self, service_level: ArrayLike) -> IntArray:
        """The smallest count that covers the failures with this probability."""
        return np.count_nonzero(1 - self.at_least < floats(service_level), axis=0)


def countable(new_life: Life, horizon: ArrayLike) -> BoolArray:
    """Whether `failures` will take each part: its horizon holds at most `MOST_LIVES` medians."""
    return new_life.reliability(floats(horizon) / MOST_LIVES) >= 0.5


def failures(
    life: Life, horizon: ArrayLike, age: ArrayLike = 0, new_life: Life | None = None
) -> Failures:
    """From each part's present age. Its successors have `new_life`, or the same life as it."""
    new_life = life if new_life is None else new_life
    horizon, age, _ = np.broadcast_arrays(floats(horizon), floats(age), np.zeros(len(life)))
    if not countable(new_life, horizon).all():
        raise Refusal(
            "The horizon holds more than {count} lives. Are both in the same unit?",
            count=MOST_LIVES,
        ).at("horizon")
    cells = _cells(new_life, horizon)
    at_least = np.zeros((1, len(life)))
    for count in np.unique(cells):
        alike, batch = np.flatnonzero(cells == count), _CELLS_AT_ONCE // count
        for parts in np.split(alike, range(batch, len(alike), batch)):
            step = horizon[parts] / count
            first = _lattice(life.take(parts), age[parts], step, count)
            later = _lattice(new_life.take(parts), np.zeros(len(parts)), step, count)
            found = _sums_within(first, later)
            if len(found) > len(at_least):
                at_least = np.pad(at_least, ((0, len(found) - len(at_least)), (0, 0)))
            at_least[: len(found), parts] = found
    at_least[0] = 1 - _survival(life, age, horizon)
    return Failures(np.minimum.accumulate(at_least.clip(0, 1), axis=0))


def _cells(life: Life, horizon: FloatArray) -> IntArray:
    """A power of two, so that the life's spread and its median each span many cells."""
    early, median, late = life.life([[0.84], [0.5], [0.16]])
    with np.errstate(all="ignore"):
        wanted = np.nan_to_num(48 * horizon / np.fmin(median, late - early))
    return 2 ** np.ceil(np.log2(wanted.clip(*_CELLS))).astype(np.intp)


def _survival(life: Life, age: FloatArray, ahead: FloatArray) -> FloatArray:
    """P(age + ahead) / P(age). A part that cannot have lived so long fails at once."""
    with np.errstate(all="ignore"):
        if isinstance(life, Family):
            share = np.exp(life.log_reliability(age + ahead) - life.log_reliability(age))
        else:
            share = life.reliability(age + ahead) / life.reliability(age)
    return np.nan_to_num(share).clip(0, 1)


def _lattice(life: Life, age: FloatArray, step: FloatArray, cells: int) -> FloatArray:
    """The chance of failing at each multiple of `step`, shared out so as to keep the mean."""
    alive = _survival(life, age, np.arange(2 * cells + 3)[:, None] * step / 2)
    mean_alive = (alive[:-1:2] + 4 * alive[1::2] + alive[2::2]) / 6
    mean_alive[0] = np.trapezoid(_survival(life, age, _FIRST_CELL * step), _FIRST_CELL, axis=0)
    return -np.diff(mean_alive, axis=0, prepend=1)


def _sums_within(first: FloatArray, later: FloatArray) -> FloatArray:
    """Row k: the chance that the first life and k later ones end within the lattice.

    A convolution is a product of transforms. Damping keeps long sums from wrapping round.
    """
    size = 4 * (len(first) - 1)
    damping = 1e-12 ** (np.arange(len(first))[:, None] / size)
    window = 1 / damping
    window[-1] /= 2
    terms = (
        scipy.fft.rfft(first * damping, size, axis=0)
        * scipy.fft.rfft(window, size, axis=0).conj()
        / size
    )
    terms[1:-1] *= 2
    factor = scipy.fft.rfft(later * damping, size, axis=0)
    rows = [terms.real.sum(axis=0)]
    while rows[-1].max() > _NEGLIGIBLE and len(rows) < 4 * MOST_LIVES:
        terms *= factor
        rows.append(terms.real.sum(axis=0))
        if len(rows) % 8 == 0:
            matters = np.abs(terms).max(axis=1) > 1e-16
            terms, factor = terms[matters], factor[matters]
    return np.array(rows)
