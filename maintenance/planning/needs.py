"""What the planner is given, and the jobs that it gives back. Days count from the plan's first."""

from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum
from typing import Protocol

import numpy as np

from equipment.phrases import Phrase
from maintenance.planning.cycles import Cycle
from maintenance.planning.risks import Outlook, Risk
from maintenance.planning.timeline import Timeline
from reliability.maths.arrays import BoolArray

SAFETY_FIRST = 2
"""The priority of safety-controlled parts. Other hard limits have 1."""

TOKEN_COST = 1e-3
"""Keeps a job with no price from being done early, or again, for nothing."""


@dataclass(frozen=True, slots=True)
class Window:
    """A stop of the register, both ends included."""

    start: int
    end: int
    name: str = ""
    category: str = ""


@dataclass(frozen=True, eq=False)
class Unit:
    """The machine that a job stops. With no `id` the job stops none, but keeps to `forbidden`."""

    id: int | None = None
    code: str = ""
    stop_cost: float = 0.0
    planned: tuple[Window, ...] = ()
    forbidden: tuple[Window, ...] = ()

    def planned_on(self, day: int) -> Window | None:
        return next((stop for stop in self.planned if stop.start <= day <= stop.end), None)

    def forbidden_on(self, day: int) -> Window | None:
        return next((stop for stop in self.forbidden if stop.start <= day <= stop.end), None)

    def open_from(self, day: int) -> int:
        """The first day from that one on which it may stop."""
        while closed := self.forbidden_on(day):
            day = closed.end + 1
        return day


NO_STOP = Unit()


@dataclass(frozen=True, slots=True)
class Work:
    """What one job takes."""

    cost: float = 0.0
    hours: float = 0.0
    trade: str = ""
    unit: Unit = NO_STOP


@dataclass(frozen=True, slots=True)
class Crew:
    """`weekdays` are 1 for Monday to 7 for Sunday."""

    hours_per_day: float
    weekdays: frozenset[int] = frozenset(range(1, 6))
    days_off: frozenset[int] = frozenset()

    def working_days(self, timeline: Timeline) -> BoolArray:
        days = np.arange(timeline.days)
        weekdays = (days + timeline.first.weekday()) % 7 + 1
        return np.isin(weekdays, list(self.weekdays)) & ~np.isin(days, list(self.days_off))


@dataclass(frozen=True, slots=True)
class Pin:
    """A job's day, set by a person, or `kept` from the approved plan where it was due on `due`."""

    day: int
    kept: bool = False
    due: int | None = None

    def holds(self, unit: Unit, due: int | None) -> bool:
        """A kept job gives way to a limit that has come forward past its day."""
        overtaken = due is not None and due < self.day and (self.due is None or due < self.due)
        return not unit.forbidden_on(self.day) and not (self.kept and overtaken)


class Series(Protocol):
    """The inspections of one life, in days from its origin."""

    @property
    def first(self) -> int | None: ...

    def after(self, day: int) -> int | None: ...

    def reason(self, due: date, *, first: bool) -> Phrase: ...


@dataclass(frozen=True, slots=True)
class Watch:
    """The inspections of the present life, and of each life after a renewal."""

    work: Work
    present: Series | None
    fresh: Series | None
    pins: dict[int, Pin] = field(default_factory=dict)
    # Takes the place of `present` until an open crack is repaired.
    crack: Series | None = None


@dataclass(slots=True, eq=False)
class Need:
    """The jobs of one part. They go by `due` and `cycle`, or by cost if it has `outlooks`."""

    id: int
    code: str
    work: Work
    # The day from which it needs nothing: the horizon, or its retirement if that comes first.
    end: int
    retired: int | None = None
    due: int | None = None
    cycle: Cycle | None = None
    # Whether a job after its due day is late.
    hard: bool = True
    outlooks: tuple[Outlook, Outlook] | None = None
    risk: Risk | None = None
    # Its part of its machine's stop cost, in the long run.
    stop_share: float = 0.0
    # When not everything fits, the highest is kept on time.
    priority: int = 0
    # The first `spares` jobs need not wait for the day `ready`.
    ready: int = 0
    spares: int = 0
    # By the job's place among this part's jobs, from 0.
    pins: dict[int, Pin] = field(default_factory=dict)
    # The capital repairs that renew it, in order.
    repairs: list[Window] = field(default_factory=list)
    watch: Watch | None = None
    # The repair of its open crack: a need of its own, which `mends` and renews nothing.
    crack: "Need | None" = None
    mends: bool = False
    reasons: list[Phrase] = field(default_factory=list)

    @property
    def retires(self) -> bool:
        return self.retired is not None and self.retired <= self.end

    @property
    def reach(self) -> int:
        """The day that its last job must last until: past the end, if it cannot stop then."""
        reopens = self.work.unit.open_from(self.end)
        return reopens if self.retired is None else min(reopens, self.retired)

    @property
    def day_cost(self) -> float:
        """What a day of life is worth: it puts off a job, and that job's share of a stop."""
        price = self.work.cost + self.stop_share or TOKEN_COST
        return price / (self.cycle.days if self.cycle else 36_525)

    def ready_for(self, place: int) -> int:
        return 0 if place < self.spares else self.ready


class Obstacle(StrEnum):
    LEAD_TIME = "lead_time"
    FORBIDDEN = "forbidden"
    DAY_OFF = "day_off"
    CREW = "crew"
    BUDGET = "budget"


@dataclass(slots=True, eq=False)
class Job:
    need: Need
    work: Work
    # Among the part's renewals, or among its inspections, from 0.
    place: int
    day: int
    # The day that it would have with nothing in its way.
    due: int | None
    hard: bool
    reasons: list[Phrase]
    inspection: bool = False
    pin: Pin | None = None
    repair: Window | None = None
    obstacles: list[Obstacle] = field(default_factory=list)

    @property
    def late(self) -> bool:
        return self.hard and self.due is not None and self.day > self.due


@dataclass(frozen=True, slots=True)
class Shortfall:
    """A job that no day of the horizon allows."""

    need: Need
    due: int
    obstacles: list[Obstacle]
    inspection: bool = False
