"""Inspections renew nothing, so they are placed around the other jobs."""

from collections.abc import Mapping, Sequence

import numpy as np

from equipment.phrases import Phrase
from maintenance.planning.dating import cheapest_day, first_day, obstacles
from maintenance.planning.ledger import Ledger
from maintenance.planning.needs import SAFETY_FIRST, Job, Need, Series, Shortfall, Watch
from maintenance.planning.series import CHECK_OF_REPAIR, Begun

_SHORTEST_MONTH = 28


def place_inspections(
    needs: Sequence[Need], renewals: Mapping[Need, Sequence[int]], ledger: Ledger
) -> tuple[list[Job], list[Shortfall]]:
    jobs, shortfalls = [], []
    for need in sorted(needs, key=lambda need: -need.priority):
        if need.watch:
            inspector = _Inspector(need, need.watch, ledger)
            repairs = renewals[need.crack] if need.crack else ()
            inspector.run(renewals[need], min(repairs, default=None))
            jobs += inspector.jobs
            shortfalls += inspector.shortfalls
    return jobs, shortfalls


class _Inspector:
    """Places the inspections of one part between its renewals."""

    def __init__(self, need: Need, watch: Watch, ledger: Ledger) -> None:
        self.need, self.watch, self.ledger = need, watch, ledger
        self.jobs: list[Job] = []
        self.shortfalls: list[Shortfall] = []

    def run(self, renewals: Sequence[int], crack_repair: int | None) -> None:
        ends = [*renewals, self.need.end]
        if self.need.crack is None:
            self._follow(self.watch.present, 0, -1, ends[0])
        else:
            repaired = ends[0] if crack_repair is None else min(crack_repair, ends[0])
            self._follow(self.watch.crack, 0, -1, repaired)
            series = Begun(repaired + _SHORTEST_MONTH, CHECK_OF_REPAIR, self.watch.present)
            self._follow(series, 0, repaired, ends[0])
        for renewal, end in zip(renewals, ends[1:], strict=True):
            self._follow(self.watch.fresh, renewal, renewal, end)

    def _follow(self, series: Series | None, origin: int, last: int, end: int) -> None:
        """The inspections after the day `last` and before `end`."""
        if series is None:
            return
        due = series.first
        while due is not None and max(origin + due, 0) < end:
            when = self.ledger.timeline.date_of(origin + due)
            day = self._place(
                origin + due, last, end, series.reason(when, first=due == series.first)
            )
            if day is None:
                return
            last, due = day, series.after(day - origin)

    def _place(self, due: int, last: int, end: int, reason: Phrase) -> int | None:
        work, place = self.watch.work, len(self.jobs)
        pin = self.watch.pins.get(place)
        if pin and not (last < pin.day < end and pin.holds(work.unit, due)):
            pin = None
        day = pin.day if pin else self._find_day(due, last, end)
        found = obstacles(work, due, end if day is None else day, 0, self.ledger)
        if day is None:
            self.shortfalls.append(Shortfall(self.need, due, found, inspection=True))
            return None
        self.ledger.book(work, day)
        job = Job(self.need, work, place, day, due, hard=True, reasons=[reason], inspection=True)
        job.pin, job.obstacles = pin, found
        self.jobs.append(job)
        return day

    def _find_day(self, due: int, last: int, end: int) -> int | None:
        """A stop that happens anyway if it needs one; else as near to its due day as it can be."""
        work = self.watch.work
        # One that closely follows the last would find nothing new.
        first = 0 if last < 0 else last + max((due - last) // 4, 1)
        day = cheapest_day(self.ledger.prices([work], first, due), first)
        if day is not None:
            return day
        if self.need.priority >= SAFETY_FIRST:
            # A full crew or a spent budget does not put off a safety inspection: it is reported.
            allowed = first + np.flatnonzero(self.ledger.open_days(work)[first:end])
            if len(allowed):
                return int(max(allowed[allowed <= due], default=allowed[0]))
        return first_day(work, max(first, due + 1), end - 1, self.ledger)
