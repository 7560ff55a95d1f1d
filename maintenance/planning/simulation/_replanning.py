"""The product's own policy: the solver plans a year ahead, and again whenever there is news."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache

import numpy as np

from maintenance.planning import problem, solve
from maintenance.planning.needs import Need, Unit, Window
from maintenance.planning.simulation._plant import WEEKS_AHEAD, Plant, ledger_of
from maintenance.planning.simulation._readings import Reader
from maintenance.planning.simulation._world import Records
from maintenance.planning.timeline import WEEK
from reliability.maths.arrays import BoolArray

_WEEKS_A_PLAN_LASTS = 26
_SOLVER_SECONDS, _SOLVER_SECONDS_A_PART = 0.09, 0.001


class Replanning:
    """Units share nothing here, so those with news in any run are solved as one problem."""

    def __init__(self, plant: Plant, runs: int, progress: Callable[[float], None]) -> None:
        self.plant, self.progress = plant, progress
        needs = plant.needs
        self.due = np.tile([np.inf if n.due is None else float(n.due) for n in needs], (runs, 1))
        self.cycle = np.array([need.cycle.shortest if need.cycle else np.inf for need in needs])
        by_cost = np.array([need.outlooks is not None for need in needs])
        by_limit = np.isfinite(self.due[0]) | np.isfinite(self.cycle)
        self.is_solved = by_cost | (by_limit & plant.shares_stops)
        self.planned = np.zeros((*self.due.shape, plant.weeks + WEEKS_AHEAD), dtype=bool)
        self.expires = np.zeros((runs, len(plant.unit_starts)), dtype=np.intp)
        self.renewals, self.failures = np.zeros((2, *self.due.shape), dtype=np.intp)
        self.readers = [
            Reader(part, part.gauge, place, self.due[:, place])
            for place, part in enumerate(plant.parts)
            if part.gauge
        ]
        self.outlooks_after = lru_cache(maxsize=2000)(plant.outlooks_after)

    def jobs(self, week: int, records: Records) -> BoolArray:
        plant = self.plant
        news = self._take_in(WEEK * week, records) & self.is_solved
        stale = np.logical_or.reduceat(news, plant.unit_starts, axis=1) | (self.expires <= week)
        self.expires[stale] = week + _WEEKS_A_PLAN_LASTS
        if (parts := stale[:, plant.unit] & self.is_solved).any():
            self._replan(week, parts, records)
        self.progress(week / plant.weeks)
        return self.planned[:, :, week] | (plant.is_last_chance(week, self.due) & ~self.is_solved)

    def _take_in(self, today: int, records: Records) -> BoolArray:
        """Moves the due days, and returns the parts that failed or were read."""
        renewed, news = records.renewals > self.renewals, records.failures > self.failures
        self.renewals, self.failures = records.renewals.copy(), records.failures.copy()
        self.due = np.where(renewed, records.born + self.cycle, self.due)
        for reader in self.readers:
            part, runs = reader.place, np.flatnonzero(renewed[:, reader.place])
            reader.restart(runs, records.born[runs, part], self.due[runs, part])
            runs, due = reader.read(today, records)
            self.due[runs, part], news[runs, part] = due, True
        return news

    def _replan(self, week: int, parts: BoolArray, records: Records) -> None:
        units: dict[tuple[int, int], Unit] = {}
        needs, places, today = [], np.argwhere(parts), WEEK * week
        for run, part in places.tolist():
            key = run, int(self.plant.unit[part])
            if key not in units:
                units[key] = _unit_from(today, self.plant.needs[part].work.unit, len(units))
            needs.append(self._need_from(today, run, part, units[key], records))
        seconds = _SOLVER_SECONDS + _SOLVER_SECONDS_A_PART * len(needs)
        jobs = solve(problem.build(needs, ledger_of(WEEKS_AHEAD)), seconds)["jobs"]
        self.planned[parts, week:] = False
        for (run, part), weeks in zip(places, jobs.values(), strict=True):
            self.planned[run, part, [week + ahead for ahead in weeks]] = True

    def _need_from(self, today: int, run: int, part: int, unit: Unit, records: Records) -> Need:
        """The part's need as a plan made today would see it."""
        need, due, end = self.plant.needs[part], self.due[run, part], WEEK * WEEKS_AHEAD
        outlooks = None
        if need.outlooks:
            renewed = bool(records.renewals[run, part])
            days = round(today - records.born[run, part]) if renewed else today
            outlooks = self.outlooks_after(part, days, renewed=renewed)
        repairs = [r for r in need.repairs if today <= max(r.start, 0) < today + end]
        return replace(
            need,
            work=replace(need.work, unit=unit),
            end=end,
            retired=None,
            ready=0,
            due=math.floor(due) - today if due < math.inf else None,
            outlooks=outlooks,
            repairs=list(_windows_from(today, tuple(repairs))),
        )


def _unit_from(today: int, unit: Unit, number: int) -> Unit:
    planned, forbidden = _windows_from(today, unit.planned), _windows_from(today, unit.forbidden)
    return replace(unit, id=number, planned=planned, forbidden=forbidden)


def _windows_from(today: int, windows: tuple[Window, ...]) -> tuple[Window, ...]:
    return tuple(Window(w.start - today, w.end - today) for w in windows if w.end >= today)
