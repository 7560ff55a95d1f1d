"""The flow of replacements over a machine's service."""

from dataclasses import dataclass

import numpy as np

from reliability.maths.arrays import FloatArray

HOURS_A_YEAR = 8760  # The thesis's year, which its published counts rest on.


@dataclass(frozen=True, eq=False)
class Flow:
    """One machine whose parts are each replaced at their mean life, in running hours."""

    years: float
    utilisation: float
    mean_life: FloatArray
    duty: FloatArray

    @property
    def hours(self) -> float:
        return HOURS_A_YEAR * self.years * self.utilisation

    @property
    def cycles(self) -> float:
        """Repair cycles: the hours over the longest mean life."""
        return self.hours / float(self.mean_life.max())

    @property
    def replacements(self) -> FloatArray:
        return self.hours * self.duty / self.mean_life

    @property
    def spares(self) -> FloatArray:
        return np.ceil(_rounded(self.replacements))

    @property
    def first_years(self) -> FloatArray:
        return self.years / self.replacements

    @property
    def per_cycle(self) -> FloatArray:
        """The parts that a cycle uses up, the one fitted at the start included."""
        return (self.replacements + 1) / self.cycles

    def by_year(self) -> FloatArray:
        return self._by_period(self.years)

    def by_cycle(self) -> FloatArray:
        return self._by_period(self.cycles)

    def _by_period(self, periods: float) -> FloatArray:
        """Whole replacements that fall in each period, in rows; the last period may be short."""
        ends = np.minimum(np.arange(1, max(np.ceil(round(periods, 9)), 1) + 1) / periods, 1)
        return np.diff(np.floor(_rounded(ends[:, None] * self.replacements)), axis=0, prepend=0)


def _rounded(count: FloatArray) -> FloatArray:
    """So that a whole count does not tip over by a rounding error."""
    return np.where(np.isclose(count, count.round(), rtol=1e-12, atol=0), count.round(), count)
