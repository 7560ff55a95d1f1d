"""How often to inspect, when a defect can be found for a while before it fails the part."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from equipment.phrases import gettext_noop
from reliability.maths.arrays import FloatArray, floats
from reliability.maths.distributions import Life
from reliability.maths.inputs import Inputs, param
from reliability.maths.replacement import cost_rates

_Curve = Callable[[FloatArray], FloatArray]
# A dip shallower than this share is rounding on a level curve.
_LEAST_DIP = 1e-7


class Inspecting(Inputs):
    defect_rate: float = param(gettext_noop("Defects in a unit of time"), gt=0)
    inspection_time: float = param(gettext_noop("Downtime of an inspection"), ge=0)
    failure_downtime: float = param(gettext_noop("Downtime of a failure"), ge=0)
    inspection_cost: float = param(gettext_noop("Cost of an inspection"), ge=0)
    repair_cost: float = param(gettext_noop("Cost of mending a found defect"), ge=0)
    failure_cost: float = param(gettext_noop("Cost of a failure"), ge=0)


@dataclass(frozen=True, eq=False)
class DelayTime:
    """One machine, whose defects turn into failures after `delay`."""

    terms: Inspecting
    delay: Life

    def failing_share(self, interval: ArrayLike) -> FloatArray:
        """b = (1/δ)·∫₀^δ F."""
        intervals = floats(interval)
        # When every renewal costs 1, the cost rate is 1 / ∫₀^δ P.
        waited = 1 / cost_rates(self.delay, intervals[:, None], 1, 1).ravel()
        return (1 - waited / intervals).clip(0, 1)

    def downtime(self, interval: FloatArray) -> FloatArray:
        """(Ti + λ·δ·b·Tf) / (δ + Ti)."""
        terms = self.terms
        failures = terms.defect_rate * interval * self.failing_share(interval)
        lost = terms.inspection_time + failures * terms.failure_downtime
        return lost / (interval + terms.inspection_time)

    def cost_rate(self, interval: FloatArray) -> FloatArray:
        """(λ·δ·(b·Cf + (1 − b)·Cr) + Ci) / (δ + Ti)."""
        terms, share = self.terms, self.failing_share(interval)
        each = share * terms.failure_cost + (1 - share) * terms.repair_cost
        spent = terms.defect_rate * interval * each + terms.inspection_cost
        return spent / (interval + terms.inspection_time)

    def best(self, curve: _Curve) -> float | None:
        """The interval at the curve's dip. None if it only falls towards zero or infinity."""
        early, late = self.delay.life([[0.99], [1e-12]]).ravel().clip(1e-40, 1e40)
        intervals = np.geomspace(early * 1e-6, late * 10, 1500)
        values = curve(intervals)
        at = int(values.argmin())
        if min(values[0], values[-1]) <= values[at] * (1 + _LEAST_DIP):
            return None
        return _lowest(curve, intervals[at - 1], intervals[at + 1])

    def compromise(self, least_downtime: float, least_cost: float) -> float:
        """The least root sum of squares of both relative excesses, between their best intervals."""
        downtime, cost = self.downtime(floats(least_downtime)), self.cost_rate(floats(least_cost))

        def excess(at: FloatArray) -> FloatArray:
            return np.hypot(self.downtime(at) / downtime - 1, self.cost_rate(at) / cost - 1)

        return _lowest(excess, least_downtime, least_cost)


def _lowest(curve: _Curve, start: float, end: float) -> float:
    for _ in range(5):
        intervals = np.geomspace(start, end, 41)
        at = int(curve(intervals).argmin())
        start, end = intervals[max(at - 1, 0)], intervals[min(at + 1, 40)]
    return float(intervals[at])
