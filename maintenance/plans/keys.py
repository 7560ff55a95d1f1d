"""A job's key: the same in every version of the plan."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from typing import NamedTuple, Self

from django.db.models import QuerySet

from equipment.chunks import chunks
from equipment.models import Event
from equipment.terms import RENEWALS
from maintenance.plans.models import Plan

RENEWAL, INSPECTION, REPAIR = "renewal", "inspection", "repair"

_SERIES = dict.fromkeys(RENEWALS, RENEWAL) | {INSPECTION: INSPECTION, REPAIR: REPAIR}
# Work done this shortly before a plan began, and entered after it was made, is one of its jobs.
_PAPERWORK = timedelta(14)

Counts = Mapping[tuple[int, str], int]
"""By asset id and series, how many jobs are on record."""


@dataclass(frozen=True, slots=True)
class Key:
    """The asset's `number`-th job of a series, counting those on record."""

    asset_id: int
    series: str
    number: int

    def __str__(self) -> str:
        return f"{self.asset_id}:{self.series}:{self.number}"

    @classmethod
    def parse(cls, text: str) -> Self:
        asset_id, series, number = text.split(":")
        return cls(int(asset_id), series, int(number))


def recorded(until: date) -> Counts:
    found = _jobs_done(Event.objects.filter(date__lte=until))
    return defaultdict(int, {line: len(jobs) for line, jobs in found.items()})


def done_keys(plan: Plan, keys: Iterable[str], until: date = date.max) -> set[str]:
    """Those of the plan's jobs that the events up to that day show as done."""
    parsed = [Key.parse(key) for key in keys]
    found: dict[tuple[int, str], list[_Done]] = defaultdict(list)
    for ids in _asset_ids(parsed):
        found |= _jobs_done(Event.objects.filter(asset__in=ids, date__lte=until))
    parsed = [key for key in parsed if key.number <= len(found[key.asset_id, key.series])]
    counts, since = {}, plan.as_of - _PAPERWORK
    for line, known in _known_to(plan, parsed).items():
        counts[line] = known + sum(j.ordered or j.day >= since for j in found[line][known:])
    return {str(key) for key in parsed if key.number <= counts.get((key.asset_id, key.series), 0)}


def assets_worked_on(plan: Plan) -> set[int]:
    """The only assets that `done_keys` can find a job of the plan done on."""
    events = Event.objects.filter(kind__in=_SERIES).values_list("asset", flat=True)
    return {*events.filter(date__gte=plan.as_of - _PAPERWORK), *events.filter(order__isnull=False)}


class _Done(NamedTuple):
    day: date
    # A work order recorded it.
    ordered: bool


def _jobs_done(events: QuerySet[Event]) -> dict[tuple[int, str], list[_Done]]:
    """As they were entered. History filled in behind a later job is left out, and shifts no key."""
    found: dict[tuple[int, str], list[_Done]] = defaultdict(list)
    latest: dict[tuple[int, str], date] = {}
    rows = events.filter(kind__in=_SERIES).order_by("pk")
    for asset_id, kind, day, order in rows.values_list("asset", "kind", "date", "order"):
        line = (asset_id, _SERIES[kind])
        last = latest.get(line, date.min)
        renewed_twice = day == last and kind in RENEWALS
        if (order or day >= last) and not renewed_twice:
            found[line].append(_Done(day, bool(order)))
            latest[line] = max(day, last)
    return found


def _known_to(plan: Plan, keys: list[Key]) -> Counts:
    """What was on record for these keys' assets when the plan was made."""
    known: dict[tuple[int, str], int] = {}
    for ids in _asset_ids(keys):
        texts = plan.jobs.filter(asset__in=ids).order_by().values_list("key", flat=True)
        for key in map(Key.parse, texts):
            line = (key.asset_id, key.series)
            known[line] = min(known.get(line, key.number), key.number - 1)
    return known


def _asset_ids(keys: list[Key]) -> list[list[int]]:
    return list(chunks(sorted({key.asset_id for key in keys})))
