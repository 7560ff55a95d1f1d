"""Array types. Parts run along the last axis, so `(k, n)` ages broadcast over `n` parts."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

FloatArray = NDArray[np.float64]
IntArray = NDArray[np.intp]
BoolArray = NDArray[np.bool_]


def floats(values: ArrayLike) -> FloatArray:
    """At least one dimension, so that a single number stands for one part."""
    return np.atleast_1d(np.asarray(values, dtype=np.float64))
