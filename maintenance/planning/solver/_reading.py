"""From the caller's dictionary to arrays."""

from typing import Any

import numpy as np

from equipment.phrases import Refusal
from maintenance.planning.solver._fields import Fields
from maintenance.planning.solver._problem import Problem, Resources
from maintenance.planning.solver._statement import Statement
from reliability.maths.arrays import BoolArray, FloatArray, IntArray

_MOST_PERIODS = 10_000
_MOST_CELLS = 6_000_000
_FAR = 10**9


def read(given: Any) -> Statement:
    top = Fields.of(given)
    periods = top.whole("periods", 1, _MOST_PERIODS)
    parts = _parts(top, periods)
    unit, stop_cost = _units(top, parts, periods)
    order = np.argsort(unit, kind="stable")
    parts, unit = [parts[p] for p in order], unit[order]

    # A job that is pinned into a forbidden stop pays for the unit's dearest stop.
    forbidden = np.isinf(stop_cost)
    dearest = stop_cost.max(axis=1, initial=0, where=~forbidden, keepdims=True)
    stop_cost = np.where(forbidden, dearest, stop_cost)
    job_cost = _table([part.each_period("job_cost", periods) for part in parts], periods)
    first, first_lengths = _running(parts, "first", periods + 1)
    between, between_lengths = _running(parts, "between", periods)
    last, last_lengths = _running(parts, "last", periods)
    resources, is_crew = _resources(top, parts, job_cost, stop_cost)
    earliest = _wholes(parts, "earliest")
    return Statement(
        problem=Problem(
            unit=unit,
            stop_cost=stop_cost,
            job_cost=job_cost,
            first=first,
            between=between,
            last=last[:, ::-1],
            pinned=_marks(parts, "pinned", periods),
            resources=resources,
        ),
        ids=[part.key("id") for part in parts],
        given_order=np.argsort(order).tolist(),
        lengths=np.array([first_lengths, between_lengths, last_lengths]),
        barred={
            "lead_time": np.arange(periods) < earliest[:, None],
            "forbidden_stop": forbidden[unit],
            "closed": _marks(parts, "closed", periods),
        },
        priority=_wholes(parts, "priority"),
        is_crew=is_crew,
        contract_out=bool(top.values.get("contract_out")),
    )


def _parts(top: Fields, periods: int) -> list[Fields]:
    if "parts" not in top:
        raise Refusal("This value is missing. Add it.").at("parts")
    parts = top.records("parts")
    if len(parts) * periods > _MOST_CELLS:
        raise Refusal(
            "Parts times periods may be {most} at most. Take longer steps or a shorter horizon.",
            most=_MOST_CELLS,
        ).at("parts")
    _by_id(parts)
    return parts


def _by_id(records: list[Fields]) -> dict[str | int, Fields]:
    found: dict[str | int, Fields] = {}
    for record in records:
        if found.setdefault(record.key("id"), record) is not record:
            raise Refusal("{id} is used twice. Give each its own id.", id=str(record["id"])).at(
                record.path("id")
            )
    return found


def _units(top: Fields, parts: list[Fields], periods: int) -> tuple[IntArray, FloatArray]:
    """Each part's unit, and those units' stop costs. Parts with none share one that stops free."""
    costs: dict[str | int | None, FloatArray] = {None: np.zeros(periods)}
    for key, unit in _by_id(top.records("units")).items():
        costs[key] = unit.each_period("stop_cost", periods, blanks=True)
    used: dict[str | int | None, int] = {}
    positions = []
    for part in parts:
        name = part.key("unit") if "unit" in part else None
        if name not in costs:
            raise Refusal("There is no unit {id}. Add it to the units.", id=str(name)).at(
                part.path("unit")
            )
        positions.append(used.setdefault(name, len(used)))
    return np.array(positions, dtype=np.intp), _table([costs[name] for name in used], periods)


def _table(rows: list[FloatArray], width: int) -> FloatArray:
    return np.array(rows, dtype=float).reshape(-1, width)


def _wholes(parts: list[Fields], name: str) -> IntArray:
    return np.array([part.whole(name, 0, _FAR) if name in part else 0 for part in parts], np.intp)


def _marks(parts: list[Fields], name: str, periods: int) -> BoolArray:
    marks = np.zeros((len(parts), periods), dtype=bool)
    for row, part in zip(marks, parts, strict=True):
        if name in part:
            row[part.some_periods(name, periods)] = True
    return marks


def _running(parts: list[Fields], name: str, width: int) -> tuple[FloatArray, list[int]]:
    """The lists as a table, each carried on past its end at its last rise; and their lengths."""
    table, lengths = np.zeros((len(parts), width)), []
    for row, part in zip(table, parts, strict=True):
        costs = part.numbers(name)[:width]
        length = len(costs)
        row[:length] = costs
        if 0 < length < width:
            rise = max(0.0, costs[-1] - costs[-2]) if length > 1 else 0.0
            row[length:] = costs[-1] + rise * np.arange(1, width - length + 1)
        lengths.append(length)
    return table, lengths


def _resources(
    top: Fields, parts: list[Fields], job_cost: FloatArray, stop_cost: FloatArray
) -> tuple[Resources, BoolArray]:
    """The crews, then money; and which of them are crews."""
    periods = job_cost.shape[1]
    job_use, stop_use, limit_of = [], [], []
    limits: list[float] = []
    for hours, room in _crews(top, parts, periods):
        limited = np.isfinite(room)
        job_use.append(hours * limited)
        stop_use.append(np.zeros_like(stop_cost))
        limit_of.append(len(limits) + np.arange(periods))
        limits.extend(np.where(limited, room, 0))
    crews = len(job_use)
    if budgets := top.records("budgets"):
        budget_of = _budget_of_each_period(budgets, periods)
        job_use.append(job_cost * (budget_of > 0))
        stop_use.append(stop_cost * (budget_of > 0))
        limit_of.append(len(limits) + budget_of)
        limits.extend([0, *(budget.amount("amount") for budget in budgets)])
    count = len(job_use)
    resources = Resources(
        job_use=np.array(job_use).reshape(count, *job_cost.shape),
        stop_use=np.array(stop_use).reshape(count, *stop_cost.shape),
        limit_of=np.array(limit_of, dtype=np.intp).reshape(count, periods),
        limits=np.array(limits, dtype=float),
        is_budget=np.arange(len(limits)) >= crews * periods,
    )
    return resources, np.arange(count) < crews


def _crews(top: Fields, parts: list[Fields], periods: int) -> list[tuple[FloatArray, FloatArray]]:
    """For each crew that has work and a limit: every job's hours, and the hours available."""
    idle = np.zeros(periods)
    hours = _table(
        [part.each_period("job_hours", periods) if "job_hours" in part else idle for part in parts],
        periods,
    )
    crews = []
    if "crew_hours" in top:
        crews.append((hours, top.each_period("crew_hours", periods, blanks=True)))
    by_trade = Fields.of(top.get("crews", {}), "crews")
    trades = [part.key("trade") if "trade" in part else None for part in parts]
    for trade in by_trade.values:
        if trade in by_trade:
            members = np.array([name == trade for name in trades], dtype=bool)[:, None]
            crews.append((hours * members, by_trade.each_period(trade, periods, blanks=True)))
    return [(hours, room) for hours, room in crews if hours[:, np.isfinite(room)].any()]


def _budget_of_each_period(budgets: list[Fields], periods: int) -> IntArray:
    """Budgets count from 1, and 0 is none."""
    budget_of = np.zeros(periods, dtype=np.intp)
    for number, budget in enumerate(budgets, start=1):
        start = budget.whole("start", 0, periods - 1)
        covered = budget_of[start : budget.whole("end", start + 1, _FAR)]
        if covered.any():
            raise Refusal("Budgets overlap. Give each period one at most.").at(budget.place)
        covered[:] = number
    return budget_of
