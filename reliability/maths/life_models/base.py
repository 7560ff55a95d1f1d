"""What a life model is given, and what it gives back."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from equipment.phrases import Phrase, Refusal
from equipment.terms import DAYS_PER_UNIT
from reliability.maths.clocks import Clock
from reliability.maths.distributions import Life
from reliability.maths.histories import History
from reliability.maths.inputs import Inputs
from reliability.maths.wear_inputs import LearnedPrior

CYCLES = "cycles"


class Missing(Refusal):
    """The part lacks something that its model needs, so its state is unknown."""


@dataclass(slots=True, eq=False)
class Design:
    """A new part."""

    parameters: Any
    unit: str
    duty: float = 1.0
    prior: LearnedPrior | None = None

    def hours_per_unit(self, cycles_per_hour: float) -> float:
        """By the calendar it runs all day, times its duty. Meters other than cycles count hours."""
        if self.unit in DAYS_PER_UNIT:
            return 24 * DAYS_PER_UNIT[self.unit] * self.duty
        return 1 / cycles_per_hour if self.unit == CYCLES else 1.0


@dataclass(slots=True, eq=False, kw_only=True)
class Part(Design):
    """A part in service."""

    level: float
    history: History
    clock: Clock
    started: date


@dataclass(slots=True, eq=False)
class Findings:
    """What a model makes of one part's records, besides its life."""

    by_readings: bool = False
    # The first day on which a reading was at its limit.
    limit_reached: date | None = None
    last_reading: date | None = None
    # The model has moved to the crack stage, whose ages run from the finding.
    in_crack_stage: bool = False
    notes: list[Phrase] = field(default_factory=list)
    # Why some readings are unlikely, by reading id.
    doubts: dict[int, Phrase] = field(default_factory=dict)

    def reach_limit(self, *days: date) -> None:
        self.limit_reached = min(filter(None, (self.limit_reached, *days)), default=None)


@dataclass(frozen=True, eq=False)
class Group:
    """Parts whose lives are of one kind."""

    parts: Sequence[Part]
    lives: Life
    findings: Sequence[Findings]


@dataclass(frozen=True)
class LifeModel:
    """Lives are in each part's own unit. Without `in_service`, records do not change the life."""

    label: Phrase
    parameters: type[Inputs]
    new: Callable[[Sequence[Design]], Life]
    in_service: Callable[[Sequence[Part]], list[Group]] | None = None

    def groups(self, parts: Sequence[Part]) -> list[Group]:
        if self.in_service:
            return self.in_service(parts)
        return [Group(parts, self.new(parts), [Findings() for _ in parts])]


def unit_notes(part: Design) -> list[Phrase]:
    """What `hours_per_unit` had to assume."""
    if part.unit in DAYS_PER_UNIT:
        text = Phrase(
            "Its life is worked out in running hours, and it is taken to run {hours} hours a day. "
            "Set its duty, or give it a meter of hours.",
            hours=24 * part.duty,
        )
        return [text]
    if part.unit in ("hours", CYCLES):
        return []
    return [Phrase("The meter “{name}” is taken to count running hours.", name=part.unit)]
