"""Rules of thumb for the time between inspections."""

import numpy as np
from numpy.typing import ArrayLike

from reliability.maths.arrays import FloatArray, floats

# By the failure probability that a row lies above: years at severities 1 to 5.
RISK_MATRIX: dict[float, tuple[int | None, ...]] = {
    1e-3: (None, 4, 2, 1, 1),
    1e-4: (None, None, 4, 2, 2),
    1e-5: (None, None, 8, 4, 4),
    -1: (None, None, 8, 8, 8),
}


def first_interval(mean_life: ArrayLike, cost: ArrayLike, loss_rate: ArrayLike) -> FloatArray:
    """δ = √(2 × mean life × inspection cost / loss per unit of time)."""
    return np.sqrt(2 * floats(mean_life) * floats(cost) / floats(loss_rate))


def shrinking_times(first: float, ratio: float, count: int) -> FloatArray:
    """The ages at inspection, when each interval is `ratio` times the one before."""
    return np.cumsum(first * ratio ** np.arange(count), dtype=np.float64)


def matrix_years(failure_probability: float, severity: int) -> int | None:
    """Years between inspections, or None if none is scheduled."""
    row = next(row for above, row in RISK_MATRIX.items() if failure_probability > above)
    return row[severity - 1]
