"""How well the forecast would have done on parts whose readings went on to cross the limit."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from equipment.phrases import Refusal
from reliability.maths.arrays import FloatArray, IntArray
from reliability.maths.corrosion import corrosion_rates
from reliability.maths.wear import forecast
from reliability.maths.wear_filter import Readings
from reliability.maths.wear_inputs import WearPrior
from reliability.maths.wear_learning import learn

SHARES = (0.3, 0.5, 0.7)
LEVEL = 0.9
# Past this many parts, they are held out in groups.
_MOST_ROUNDS = 25


@dataclass(frozen=True, eq=False)
class Backtest:
    """One entry for each part that crossed the limit, at each share of its life."""

    part: IntArray
    share: FloatArray
    life: FloatArray
    median: FloatArray
    guaranteed: FloatArray
    by_rates: FloatArray
    """The life by the corrosion-rate rule; not finite where the rule gives none."""

    def error(self, lives: FloatArray) -> float:
        """The mean miss of the finite ones among these lives, as a share of the real life."""
        misses = np.abs(lives / self.life - 1)[np.isfinite(lives)]
        return float(misses.mean()) if len(misses) else np.nan

    def held(self) -> float:
        return float(np.mean(self.guaranteed <= self.life))

    def at(self, share: float) -> "Backtest":
        return Backtest(*(column[self.share == share] for column in vars(self).values()))


def crossings(readings: Readings, limit: float, falling: bool) -> FloatArray:
    """The age at which each part first reached the limit, between two readings; else infinite."""
    margin = (readings.value - limit) if falling else (limit - readings.value)
    before, earlier = readings.previous(margin), readings.previous(readings.age)
    crossed = (margin <= 0) & (before > 0) & (readings.age > 0)
    share = before[crossed] / (before - margin)[crossed]
    ages = np.full(readings.part.max(initial=-1) + 1, np.inf)
    owners = readings.part[readings.series[crossed]]
    np.minimum.at(ages, owners, earlier[crossed] + share * (readings.age - earlier)[crossed])
    return ages


def backtest(
    readings: Readings,
    limit: float,
    falling: bool = False,
    progress: Callable[[float], object] = float,
) -> Backtest:
    """Holds each part out, learns from the rest, and forecasts it from its early readings."""
    worn = np.flatnonzero(np.isfinite(crossings(readings, limit, falling)))
    if not len(worn):
        raise Refusal("No part has readings on both sides of the limit, so no life is known yet.")
    groups = np.array_split(worn, min(len(worn), _MOST_ROUNDS))
    trials = []
    for done, group in enumerate(groups):
        progress(done / len(groups))
        others = readings.where(~np.isin(readings.part[readings.series], group))
        trials.append(trial(learn(others, limit), readings, limit, falling, group))
    return _joined(trials)


def trial(
    prior: WearPrior, readings: Readings, limit: float, falling: bool, parts: IntArray
) -> Backtest:
    """Of one prior, on these of the parts that crossed the limit."""
    own = readings.of_parts(parts)
    lives = crossings(own, limit, falling)
    trials = []
    for share in SHARES:
        early = own.where(own.age <= share * lives[own.part[own.series]])
        median, guaranteed = forecast([prior] * len(parts), limit, early).life.life(
            [[0.5], [LEVEL]]
        )
        remaining = corrosion_rates(early, limit, falling).remaining_life
        by_rates = np.full(len(parts), np.nan)
        np.fmin.at(by_rates, early.part, early.last(early.age) + remaining)
        shares = np.full(len(parts), share)
        trials.append(Backtest(parts, shares, lives, median, guaranteed, by_rates))
    return _joined(trials)


def _joined(trials: list[Backtest]) -> Backtest:
    return Backtest(
        *map(np.concatenate, zip(*(vars(each).values() for each in trials), strict=True))
    )
