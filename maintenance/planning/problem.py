"""The parts' needs as the solver's problem."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from maintenance.planning.ledger import Ledger
from maintenance.planning.needs import TOKEN_COST, Need
from maintenance.planning.risks import Outlook
from maintenance.planning.timeline import Timeline
from reliability.maths.arrays import FloatArray, floats

Spans = tuple[FloatArray, FloatArray, FloatArray]

# Between days that cost the same, the later wins by this share of a day's worth.
_TIE = 1e-3


def has_choice(need: Need, ledger: Ledger) -> bool:
    """Whether the solver has anything to decide. If not, each job goes by its own due day."""
    if need.outlooks or need.pins or need.repairs:
        return True
    due_in_time = need.due is not None and need.due < need.reach
    shares = need.work.unit.stop_cost > 0 or ledger.crew_of(need.work) is not None
    return due_in_time and (shares or ledger.has_budget)


def jobs_per_period(need: Need, timeline: Timeline) -> float:
    """More than one for a part that lives less than a step."""
    return max(1.0, timeline.step / need.cycle.shortest) if need.cycle else 1.0


def build(needs: Sequence[Need], ledger: Ledger) -> dict[str, Any]:
    """A part's id is its position in `needs`."""
    timeline = ledger.timeline
    units = {need.work.unit.id: need.work.unit for need in needs if need.work.unit.stop_cost}
    parts = [_part(need, ledger) | {"id": place} for place, need in enumerate(needs)]
    costs = {pk: ledger.cheapest(unit)[0] for pk, unit in units.items()}
    return {
        "periods": timeline.periods,
        "crew_hours": None,
        "crews": {
            _crew_name(trade): hours.clip(0).tolist() for trade, hours in ledger.hours.items()
        },
        "budgets": _budgets(ledger),
        "contract_out": True,
        "units": [
            {"id": pk, "stop_cost": np.where(np.isfinite(cost), cost, np.nan)}
            for pk, cost in costs.items()
        ],
        "parts": parts,
    }


def _cost_spans(outlooks: tuple[Outlook, Outlook], timeline: Timeline) -> Spans:
    """`first`, `between` and `last` of a part whose jobs go by cost."""
    present, fresh = outlooks
    first = np.append(present.running(timeline.starts), present.ending(timeline.days))
    between = fresh.running(timeline.step * np.arange(1, timeline.periods + 1))
    return first - min(first.min(), 0), between, fresh.ending(timeline.days - timeline.starts[::-1])


def _part(need: Need, ledger: Ledger) -> dict[str, Any]:
    timeline, unit = ledger.timeline, need.work.unit
    if need.outlooks is None:
        first, between, last = _limit_spans(need, ledger)
    elif need.retires:
        first, between, last = _spans_to_retirement(need.outlooks, need.end, timeline)
    else:
        first, between, last = _cost_spans(need.outlooks, timeline)
    earliest = need.ready_for(0)
    days = [pin.day for place, pin in need.pins.items() if pin.holds(unit, _first_due(need, place))]
    if (pin := need.pins.get(0)) and pin.day in days:
        earliest = pin.day
        first = np.zeros(timeline.period[pin.day] + 1)
    days += [max(repair.start, 0) for repair in need.repairs]
    open_days = ledger.open_days(need.work) & (np.arange(timeline.days) < need.end)
    times, trade = jobs_per_period(need, timeline), ledger.crew_of(need.work)
    return {
        "unit": unit.id if unit.stop_cost else None,
        "job_cost": need.work.cost * times,
        "job_hours": need.work.hours * times,
        "first": first,
        "between": between,
        "last": last,
        "earliest": int(timeline.period[earliest])
        if earliest < timeline.days
        else timeline.periods,
        "closed": np.flatnonzero(~np.logical_or.reduceat(open_days, timeline.starts)).tolist(),
        "pinned": sorted({int(timeline.period[day]) for day in days}),
        "priority": need.priority,
    } | ({} if trade is None else {"trade": _crew_name(trade)})


def _first_due(need: Need, place: int) -> int | None:
    return need.due if place == 0 and need.hard else None


def _limit_spans(need: Need, ledger: Ledger) -> Spans:
    """Running is free up to the limit, and the life left at the horizon is worth its price."""
    timeline, worth, reach = ledger.timeline, need.day_cost, need.reach
    due = reach if need.due is None else need.due
    first_days = ledger.cheapest(need.work.unit)[1]
    in_time = int(np.searchsorted(first_days, due, side="right"))
    # A period that begins in time stays open to a first job that has no other.
    in_time = max(in_time, int(due >= 0))
    first = _TIE * worth * floats(timeline.days - first_days[:in_time])
    if due >= reach:
        first = np.append(first, 0.0)
    life = need.cycle.shortest if need.cycle else reach + timeline.days
    needless = 0.0 if need.work.cost else TOKEN_COST
    between = np.full(min(max(1, life // timeline.step), timeline.periods), needless)
    last_starts = timeline.starts[timeline.starts + max(life, timeline.step) >= reach][::-1]
    last_starts = last_starts if len(last_starts) else timeline.starts[-1:]
    return first, between, needless + worth * (timeline.days - last_starts)


def _spans_to_retirement(outlooks: tuple[Outlook, Outlook], end: int, timeline: Timeline) -> Spans:
    present, fresh = outlooks
    first = present.running(np.append(np.minimum(timeline.starts, end), end))
    between = fresh.running(timeline.step * np.arange(1, timeline.periods + 1))
    return first, between, fresh.running(np.maximum(end - timeline.starts[::-1], 0))


def _budgets(ledger: Ledger) -> list[dict[str, Any]]:
    years = ledger.timeline.year[ledger.timeline.starts]
    return [
        {"start": int(periods[0]), "end": int(periods[-1]) + 1, "amount": max(float(amount), 0)}
        for year, amount in enumerate(ledger.money)
        if np.isfinite(amount) and len(periods := np.flatnonzero(years == year))
    ]


def _crew_name(trade: str) -> str:
    return f"crew {trade}"
