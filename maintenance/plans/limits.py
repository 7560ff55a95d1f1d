"""Crews, budgets and spares: what limits a plan."""

import math
from collections import defaultdict
from collections.abc import Iterable
from datetime import date

from django.db import transaction
from django.db.models import Sum

from equipment import journal, locks, records
from equipment.models import Change, Event
from maintenance.planning import needs
from maintenance.planning.timeline import Timeline
from maintenance.plans.assumptions import Assumptions
from maintenance.plans.models import Budget, Crew
from maintenance.spares.stock import on_hand_by_type


@transaction.atomic
def save(limit: Crew | Budget) -> None:
    locks.serialise("plans")
    limit.full_clean(validate_constraints=False)
    records.write(limit)


@transaction.atomic
def remove(limit: Crew | Budget) -> None:
    journal.note(type(limit), Change.Action.DELETED, [limit.pk])
    limit.delete()


def crews(timeline: Timeline, assumptions: Assumptions) -> dict[str, needs.Crew]:
    return {
        crew.trade: needs.Crew(
            crew.hours_per_day * (assumptions.crew_share or 1),
            frozenset(map(int, crew.weekdays)),
            frozenset(timeline.day_of(date.fromisoformat(day)) for day in crew.days_off),
        )
        for crew in Crew.objects.all()
    }


def budgets(as_of: date) -> dict[int, float]:
    """By year, less the costs of the events that this year has had."""
    left = dict(Budget.objects.values_list("year", "amount"))
    if as_of.year in left:
        events = Event.objects.filter(date__range=(as_of.replace(month=1, day=1), as_of))
        left[as_of.year] = max(
            left[as_of.year] - (events.aggregate(sum=Sum("cost"))["sum"] or 0), 0
        )
    return left


def share_out_spares(parts: Iterable[tuple[int | None, needs.Need]]) -> None:
    """Gives each type's stock to the jobs that could not wait for a spare: safety, then by date."""
    stock = on_hand_by_type()
    claims = defaultdict(list)
    for type_id, need in parts:
        if type_id is not None and type_id in stock and need.ready:
            first, interval = _pace(need)
            for place in range(min(stock[type_id], need.ready)):
                day = max(first, 0) + interval * place if place else first
                claims[type_id].append(((day >= need.ready, -need.priority, day, need.code), need))
    for type_id, waiting in claims.items():
        for _, need in sorted(waiting, key=lambda claim: claim[0])[: stock[type_id]]:
            need.spares += 1


def _pace(need: needs.Need) -> tuple[float, float]:
    if need.outlooks:
        return need.outlooks[0].best, need.outlooks[1].best
    return math.inf if need.due is None else need.due, need.cycle.days if need.cycle else math.inf
