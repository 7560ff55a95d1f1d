"""What is known of a part's life on one day."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date

from numpy.typing import ArrayLike

from equipment.models import Asset
from equipment.parts import Settings
from equipment.phrases import Phrase
from reliability.maths import safety
from reliability.maths.arrays import FloatArray
from reliability.maths.clocks import to_date
from reliability.maths.distributions import Life
from reliability.maths.histories import History
from reliability.maths.life_models.base import Part
from reliability.maths.life_models.families import ShapeAndScale
from reliability.maths.wear_inputs import LearnedPrior


@dataclass(frozen=True, slots=True)
class Crack:
    found: date
    inspect_by: date | None
    repair_by: date | None


@dataclass(slots=True, eq=False)
class Forecast:
    """Ages and lives are in the part's life unit. A life that has no end is infinite."""

    asset: Asset
    settings: Settings
    as_of: date
    history: History
    state: str = safety.UNKNOWN
    # The day that the age runs from: the last renewal, or the finding of an open crack.
    started: date | None = None
    age: float | None = None
    # Life units for each calendar day from now on; 0 for an idle meter.
    usage: float | None = None
    guaranteed_life: float | None = None
    median_life: float | None = None
    reliability: float | None = None
    damage: float | None = None
    failure_chance: float | None = None
    limit_date: date | None = None
    # When its `interval` runs out, whether or not it has a life model too.
    interval_date: date | None = None
    # At 1.1 × the guaranteed life, when the shell study inspects.
    extended_date: date | None = None
    # The last clean inspection of this life.
    inspected: date | None = None
    by_readings: bool = False
    last_reading: date | None = None
    crack: Crack | None = None
    # Set from a crack's repair until the next inspection.
    repair_check_by: date | None = None
    basis: str = ""
    notes: list[Phrase] = field(default_factory=list)
    error: Phrase | None = None
    # Why some of its readings are unlikely, by reading id.
    doubts: dict[int, Phrase] = field(default_factory=dict)
    # With an open crack: the part as it would be if that were repaired today.
    uncracked: "Forecast | None" = None
    # What its type has learned: a wear prior, or a family and its parameters for this part.
    prior: LearnedPrior | None = None
    fitted: tuple[str, ShapeAndScale] | None = None
    # What its life model was given.
    part: Part | None = None
    # The lives of the parts that were computed together, and this part's position among them.
    lives: Life | None = None
    new_lives: Life | None = None
    position: int = 0

    @property
    def life_model(self) -> str:
        """An accepted fit takes the place of the design model."""
        return self.fitted[0] if self.fitted else self.settings.life_model

    @property
    def renewals(self) -> list[date]:
        return self.history.renewals

    @property
    def remaining(self) -> float | None:
        if self.guaranteed_life is None or self.age is None:
            return None
        return self.guaranteed_life - self.age

    @property
    def life(self) -> Life | None:
        """P by age, given the part's records."""
        return None if self.lives is None else self.lives.take([self.position])

    @property
    def new_life(self) -> Life | None:
        """P by age of the part that would replace it."""
        return None if self.new_lives is None else self.new_lives.take([self.position])

    def ages(self, days: ArrayLike) -> FloatArray:
        """Its age on days given as ordinals. Only for a part whose age is known."""
        clock = self.history.clock
        assert clock
        assert self.started
        return clock.at(days) - clock.at(self.started.toordinal())

    def date_at(self, age: float) -> date | None:
        """The day on which it reaches that age; None if it never does."""
        clock = self.history.clock
        if clock is None or self.started is None or not math.isfinite(age):
            return None
        start = self.started.toordinal()
        return to_date(max(clock.day_of(clock.on(start) + age), start))


def grouped(forecasts: Iterable[Forecast]) -> list[tuple[list[Forecast], Life, Life]]:
    """For array work: (forecasts, their present lives, their new lives), in the same order.

    Parts with no life distribution are left out.
    """
    groups: dict[tuple[Life, Life], list[Forecast]] = defaultdict(list)
    for forecast in forecasts:
        if forecast.lives is not None and forecast.new_lives is not None:
            groups[forecast.lives, forecast.new_lives].append(forecast)
    found = []
    for (lives, new_lives), members in groups.items():
        positions = [member.position for member in members]
        found.append((members, lives.take(positions), new_lives.take(positions)))
    return found


def finite(value: float | None) -> float | None:
    return value if value is not None and math.isfinite(value) else None
