"""Observed lives: failures, survivors, and failures between two inspections."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import model_validator

from equipment.phrases import Refusal, gettext_noop
from reliability.maths.arrays import BoolArray, FloatArray, IntArray, floats
from reliability.maths.inputs import Inputs, param

_SHARING_ROUNDS = 500


class LifeRecord(Inputs):
    time: float | None = param(gettext_noop("Age"), None, ge=0)
    failed: bool = param(gettext_noop("Failed"), True)
    lower: float | None = param(gettext_noop("Last seen working"), None, ge=0)
    upper: float | None = param(gettext_noop("Found failed"), None, gt=0)
    entry: float = param(gettext_noop("Age when records began"), 0.0, ge=0)
    count: int = param(gettext_noop("Parts"), 1, ge=1, le=10**9)

    @property
    def span(self) -> tuple[float, float]:
        """The ages between which the life ends."""
        if self.time is not None:
            return self.time, self.time if self.failed else np.inf
        return self.entry if self.lower is None else self.lower, self.upper or np.inf

    @model_validator(mode="after")
    def _is_one_kind_of_record(self) -> Self:
        if (self.time is None) == (self.lower is None and self.upper is None):
            raise Refusal("Give either a time, or the lower and upper ages of a failure.")
        if self.upper and not self.failed:
            raise Refusal("A part that has not failed has no upper age. Leave it out.").at("upper")
        lower, upper = self.span
        if upper < lower:
            raise Refusal("The upper age is below the lower one. Swap them.").at("upper")
        if upper == 0:
            raise Refusal("A failure at age 0 cannot be fitted. Give its age, or leave it out.")
        if self.entry > lower or self.entry == upper:
            raise Refusal("The entry age must come before the end of the life.").at("entry")
        return self


@dataclass(frozen=True, eq=False)
class Lives:
    """`count` parts of a sample were watched from age `entry`, and last until `lower` to `upper`.

    The two are equal for a failure, and `upper` is infinite for a survivor.
    """

    sample: IntArray
    lower: FloatArray
    upper: FloatArray
    entry: FloatArray
    count: FloatArray

    @classmethod
    def of(
        cls,
        time: ArrayLike,
        failed: ArrayLike = True,
        *,
        upper: ArrayLike | None = None,
        entry: ArrayLike = 0,
        count: ArrayLike = 1,
        sample: ArrayLike = 0,
    ) -> Self:
        """From columns. With `upper`, `time` is the lower age. Samples are numbered from 0."""
        ends = np.where(floats(failed), floats(time), np.inf) if upper is None else upper
        columns = np.broadcast_arrays(*map(floats, (sample, time, ends, entry, count)))
        return cls(columns[0].ravel().astype(np.intp), *(each.ravel() for each in columns[1:]))

    @classmethod
    def of_records(cls, records: Sequence[LifeRecord]) -> Self:
        rows = floats([(*record.span, record.entry, record.count) for record in records])
        lower, upper, entry, count = rows.reshape(-1, 4).T
        return cls.of(lower, upper=upper, entry=entry, count=count)

    @property
    def failed(self) -> BoolArray:
        return np.isfinite(self.upper)

    def plot_points(self) -> tuple[FloatArray, FloatArray]:
        """The ages at which parts failed, and the share failed by each, assuming no family.

        Herd-Johnson positions, 1 − ∏(1 − failures / (parts at risk + 1)). A failure between
        inspections is shared among those ages until the estimate agrees with itself (Turnbull).
        """
        lower, upper, count = (each[self.failed] for each in (self.lower, self.upper, self.count))
        ages = np.unique(upper)
        last = np.searchsorted(ages, upper)
        first = np.minimum(np.searchsorted(ages, lower, side="right"), last)

        def before(moments: FloatArray, counts: FloatArray) -> FloatArray:
            return np.cumsum(np.bincount(np.searchsorted(ages, moments, "right"), counts, size))

        size = len(ages) + 1
        left = before(self.lower[~self.failed], self.count[~self.failed])
        watched = (before(self.entry, self.count) - left)[:-1]
        mass = np.ones(len(ages))
        for _ in range(_SHARING_ROUNDS if (first < last).any() else 1):
            below = np.append(0, np.cumsum(mass))
            share = count / np.maximum(below[last + 1] - below[first], 1e-12)
            open_shares = np.bincount(first, share, size) - np.bincount(last + 1, share, size)
            failures = mass * np.cumsum(open_shares)[:-1]
            at_risk = watched - (np.cumsum(failures) - failures)
            failed = 1 - np.cumprod(1 - failures / (at_risk + 1))
            mass = np.diff(failed, prepend=0)
        return ages, failed
