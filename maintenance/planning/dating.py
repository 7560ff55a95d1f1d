"""From the solver's periods to days.

The solver says which jobs share a stop. Here every limit is followed to the day: a stop slides as
late as its jobs allow, a job that the exact dates make needless is dropped, and one that they call
for is added.
"""

import heapq
import math
from collections import deque
from collections.abc import Mapping, Sequence
from enum import IntEnum

import numpy as np

from maintenance.planning.ledger import Ledger
from maintenance.planning.needs import Job, Need, Obstacle, Pin, Shortfall, Window, Work
from maintenance.planning.problem import jobs_per_period
from reliability.maths.arrays import FloatArray, IntArray


class _Turn(IntEnum):
    """On one day they go in this order, so that a group finds the stops that had no choice."""

    PINNED = 0
    ALONE = 1
    GROUPED = 2


def date_jobs(
    needs: Sequence[Need], advice: Mapping[Need, Sequence[int]], ledger: Ledger
) -> tuple[list[Job], list[Shortfall]]:
    """`advice` has the solver's periods. Each part's jobs come out in order."""
    parts = [_Part(need, advice.get(need, ()), ledger) for need in needs]
    machines: dict[object, list[_Part]] = {}
    for part in sorted(parts, key=lambda part: -part.need.priority):
        unit = part.need.work.unit
        machines.setdefault(unit if unit.stop_cost else part, []).append(part)
    for members in machines.values():
        _sweep(members, ledger)
    jobs = [job for part in parts for job in part.jobs]
    return jobs, [shortfall for part in parts for shortfall in part.shortfalls]


def cheapest_day(prices: FloatArray, first: int) -> int | None:
    """The last day with the least price, if any has one."""
    if not np.isfinite(prices).any():
        return None
    return first + len(prices) - 1 - int(prices[::-1].argmin())


def first_day(work: Work, first: int, last: int, ledger: Ledger) -> int | None:
    possible = np.flatnonzero(np.isfinite(ledger.prices([work], first, last)))
    return first + int(possible[0]) if len(possible) else None


def obstacles(work: Work, due: int, day: int, ready: int, ledger: Ledger) -> list[Obstacle]:
    """What kept a job from its due day; only a lead time if it could have come nearer."""
    due = max(due, 0)
    first, last = (max(due, ready), day - 1) if due < day else (day + 1, due)
    found = [Obstacle.LEAD_TIME] if due < min(ready, day) else []
    if day == due or first_day(work, first, last, ledger) is not None:
        return found
    for tried in (first, last) if first <= last else ():
        found += ledger.obstacles(work, tried)
    return list(dict.fromkeys(found))


def _sweep(parts: list["_Part"], ledger: Ledger) -> None:
    """Dates the jobs of one machine, in order of time."""
    queue = [(*when, place) for place, part in enumerate(parts) if (when := part.next_turn())]
    heapq.heapify(queue)
    while queue:
        day, turn, place = heapq.heappop(queue)
        places = [place]
        while turn == _Turn.GROUPED and queue and queue[0][:2] == (day, turn):
            places.append(heapq.heappop(queue)[2])
        if turn == _Turn.PINNED:
            parts[place].take_pin()
        elif turn == _Turn.ALONE:
            parts[place].go_alone()
        else:
            _date_group([parts[place] for place in places], ledger)
        for place in places:
            if following := parts[place].next_turn():
                heapq.heappush(queue, (*following, place))


def _date_group(members: list["_Part"], ledger: Ledger) -> None:
    ranges = [member.take_advice() for member in members]
    first, last = max(first for first, _ in ranges), min(last for _, last in ranges)
    day = _best_day(members, first, last, ledger)
    # In a planned stop nobody gains from the others' day.
    if day is not None and (len(members) == 1 or not members[0].need.work.unit.planned_on(day)):
        for member in members:
            member.do(day)
        return
    for member, (first, last) in sorted(zip(members, ranges, strict=True), key=lambda x: x[1][1]):
        if (day := _best_day([member], first, last, ledger)) is not None:
            member.do(day)


def _best_day(members: list["_Part"], first: int, last: int, ledger: Ledger) -> int | None:
    prices = ledger.prices([member.need.work for member in members], first, last)
    days = np.arange(first, first + len(prices))
    return cheapest_day(prices + sum(member.loss(days) for member in members), first)


class _Part:
    """One part's way through the horizon."""

    def __init__(self, need: Need, advice: Sequence[int], ledger: Ledger) -> None:
        self.need, self.ledger, self.timeline = need, ledger, ledger.timeline
        self.jobs: list[Job] = []
        self.shortfalls: list[Shortfall] = []
        self.due = need.due
        self.last = -1
        self.given_up = False
        self.advice = deque(advice)
        self.repairs = deque(need.repairs)
        self.times = jobs_per_period(need, self.timeline)
        self.first_days = ledger.cheapest(need.work.unit)[1]
        for period in advice:
            ledger.hold(need.work, period, self.times)

    def next_turn(self) -> tuple[int, _Turn] | None:
        """When and how its next job is decided."""
        if not self._pin() and not self.given_up and (turn := self._free_turn()):
            return turn
        if self._pin() or self.repairs:
            pin = self._pin()
            day = pin.day if pin else self._until
            return self.timeline.span(self.timeline.period[day])[0], _Turn.PINNED
        self._drop_advice(through=self.timeline.periods)
        return None

    def take_pin(self) -> None:
        if pin := self._pin():
            self.do(pin.day, pin=pin)
        else:
            self.do(self._until, repair=self.repairs.popleft())

    def take_advice(self) -> tuple[int, int]:
        """The first and last day that the advised job may have."""
        first, last = self.timeline.span(self.advice[0])
        self._drop_advice(through=self.advice[0])
        last = last if self.due is None else self.due
        return max(first, self._opens), min(last, self._until - 1)

    def go_alone(self) -> None:
        """Its best day in time, else the first that allows it."""
        assert self.due is not None
        work, held = self.need.work, self.advice[0] if self.advice else None
        if held is not None:
            self.ledger.hold(work, held, -self.times)
        day = _best_day([self], self._opens, min(self.due, self._until - 1), self.ledger)
        if day is None or self._futile(day):
            day = first_day(work, max(self._opens, self.due + 1), self._until - 1, self.ledger)
        found = self._obstacles(self.due, self._until if day is None else day)
        if held is not None:
            self.ledger.hold(work, held, self.times)
        if day is not None:
            self.do(day, found=found)
            return
        self.given_up = True
        if not self.repairs and self.due < self.need.end:
            self.shortfalls.append(Shortfall(self.need, self.due, found))

    def do(
        self,
        day: int,
        *,
        pin: Pin | None = None,
        repair: Window | None = None,
        found: list[Obstacle] | None = None,
    ) -> None:
        need, wanted = self.need, self._wanted
        self._drop_advice(through=self.timeline.period[day])
        if found is None:
            found = [] if wanted is None else self._obstacles(wanted, day)
        hard = need.hard and need.outlooks is None
        job = Job(need, need.work, len(self.jobs), day, wanted, hard, list(need.reasons))
        job.pin, job.repair, job.obstacles = pin, repair, found
        self.jobs.append(job)
        self.ledger.book(need.work, day)
        self.last, self.given_up = day, False
        self.due = need.cycle.after(day) if need.cycle else None

    def loss(self, days: IntArray) -> FloatArray:
        """What a job on each of these days costs in the long run, apart from a constant."""
        if self.need.outlooks is None:
            return -self.need.day_cost * days.astype(float)
        return self.need.outlooks[bool(self.jobs)].excess(days - max(self.last, 0))

    @property
    def _wanted(self) -> int | None:
        if self.need.outlooks is None:
            return self.due
        best = self.need.outlooks[bool(self.jobs)].best
        return max(self.last, 0) + round(best) if math.isfinite(best) else None

    @property
    def _opens(self) -> int:
        cycle, ready = self.need.cycle, self.need.ready_for(len(self.jobs))
        counts_from = cycle.opens(self.due) if cycle and self.due is not None else 0
        return max(self.last + 1, ready, counts_from)

    @property
    def _until(self) -> int:
        """The day of its next capital repair, else its end."""
        return max(self.repairs[0].start, 0) if self.repairs else self.need.end

    def _pin(self) -> Pin | None:
        pin = self.need.pins.get(len(self.jobs))
        due = self.due if self.need.hard else None
        holds = pin and self.last < pin.day < self._until and pin.holds(self.need.work.unit, due)
        return pin if holds else None

    def _free_turn(self) -> tuple[int, _Turn] | None:
        while self.advice and self.timeline.span(self.advice[0])[1] < self._opens:
            self._drop_advice(through=self.advice[0])
        if self.need.outlooks:
            return self._advised_turn(self._until - 1)
        if self.due is None or self.due >= (self._until if self.repairs else self.need.reach):
            return None
        last = min(self.due, self._until - 1)
        while len(self.advice) > 1 and self.first_days[self.advice[1]] <= last:
            self._drop_advice(through=self.advice[0])
        turn = self._advised_turn(last)
        return turn if turn and not self._futile(turn[0]) else (self.due, _Turn.ALONE)

    def _advised_turn(self, last: int) -> tuple[int, _Turn] | None:
        if not self.advice or (day := int(self.first_days[self.advice[0]])) > last:
            return None
        in_repair = self.repairs and self.advice[0] == self.timeline.period[self._until]
        return None if in_repair else (day, _Turn.GROUPED)

    def _futile(self, day: int) -> bool:
        """Whether a job so soon after the last would leave the next one late all the same."""
        cycle = self.need.cycle
        if cycle is None or not self.jobs or day - self.last >= cycle.days / 4:
            return False
        due = day + cycle.shortest
        return due < self._until and first_day(self.need.work, day + 1, due, self.ledger) is None

    def _obstacles(self, due: int, day: int) -> list[Obstacle]:
        ready = self.need.ready_for(len(self.jobs))
        return obstacles(self.need.work, due, day, ready, self.ledger)

    def _drop_advice(self, *, through: int) -> None:
        while self.advice and self.advice[0] <= through:
            self.ledger.hold(self.need.work, self.advice.popleft(), -self.times)
