"""The journal as a feed: one entry for each record written, in an order that only grows."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import datetime
from functools import cache
from typing import Any, NamedTuple, Self

from django.db import transaction
from django.db.models import F, Max, Model, Subquery
from django.db.models.functions import Coalesce
from django.urls import get_resolver

from equipment import journal, locks
from equipment.api.views import ReadViewSet
from equipment.chunks import chunks
from equipment.models import Change
from reliability.assessments.models import Assessment


class Kind(NamedTuple):
    """A model that the API shows. The feed tells of no other, such as users or tokens."""

    name: str
    model: type[Model]
    viewset: type[ReadViewSet]


class Cursor(NamedTuple):
    """After the whole of change `sequence`, or if `taken` is not 0, after so many of its ids."""

    sequence: int = 0
    taken: int = 0

    @classmethod
    def parse(cls, text: str) -> Self:
        if not re.fullmatch("[0-9]{1,18}-[0-9]{1,9}", text):
            raise ValueError(text)
        return cls(*map(int, text.split("-")))

    def __str__(self) -> str:
        return f"{self.sequence}-{self.taken}"


@dataclass
class Entry:
    kind: str
    action: str
    id: int
    at: datetime
    actor: str
    code: str = ""
    external_id: str = ""


class Page(NamedTuple):
    entries: list[Entry]
    cursor: Cursor
    more: bool


@cache
def kinds() -> dict[str, Kind]:
    """Named as their routes are."""
    found = {}
    for view, name in _api_views():
        viewset: Any = getattr(view, "cls", object)
        if issubclass(viewset, ReadViewSet) and name.endswith("-detail"):
            name = name.removesuffix("-detail")
            found[name] = Kind(name, view.cls.queryset.model, view.cls)
    return found


def end() -> Cursor:
    """Where the feed ends, with all that has been committed."""
    _number_changes()
    return Cursor(Change.objects.aggregate(last=Max("sequence"))["last"] or 0)


def read(after: Cursor, until: Cursor, limit: int, names: Collection[str] = ()) -> Page:
    """Of the kinds named, or of all. `until` comes from `end`."""
    labels = {k.model._meta.label_lower: n for n, k in kinds().items() if not names or n in names}
    first = after.sequence if after.taken else after.sequence + 1
    changes = Change.objects.filter(sequence__range=(first, until.sequence), model__in=labels)
    # Counts first: a change may hold thousands of ids, and only a few of those fit on a page.
    counts: Any = changes.order_by("sequence").values_list("sequence", "count")[: limit + 1]
    spans: dict[Any, range] = {}
    cursor, room = after, limit
    for sequence, count in counts:
        if not room:
            return Page(_entries(spans, labels), cursor, more=True)
        start = after.taken if sequence == after.sequence else 0
        spans[sequence] = span = range(start, min(count, start + room))
        room -= len(span)
        if span.stop < count:
            return Page(_entries(spans, labels), Cursor(sequence, span.stop), more=True)
        cursor = Cursor(sequence)
    return Page(_entries(spans, labels), until, more=False)


def drop_superseded_forecasts() -> None:
    """Daily reassessment would fill the journal. Dropping a change of which a later one tells
    the same costs a reader nothing, however old its cursor."""
    changes = Change.objects.filter(model=Assessment._meta.label_lower, sequence__isnull=False)
    newest_first = changes.order_by("-sequence").values_list("pk", "action", "ids")
    told: set[int] = set()
    superseded = []
    for pk, action, ids in newest_first.iterator(chunk_size=100):
        if action == Change.Action.UPDATED and told.issuperset(ids):
            superseded.append(pk)
        told.update(ids)
    for some in chunks(superseded, 500):
        Change.objects.filter(pk__in=some).delete()


def _number_changes() -> None:
    """Ids are taken before a commit, so a reader who followed them would miss a slow writer.

    Only what is committed can be seen here, and it is placed after all that has been read.
    """
    waiting = Change.objects.filter(sequence=None)
    if not waiting.exists():
        return
    first = Subquery(waiting.order_by("pk").values("pk")[:1])
    numbered = Change.objects.filter(sequence__isnull=False)
    last = Coalesce(Subquery(numbered.order_by("-sequence").values("sequence")[:1]), 0)
    with transaction.atomic():
        locks.serialise("feed")
        waiting.update(sequence=F("pk") - first + last + 1)


def _entries(spans: dict[Any, range], labels: dict[str, str]) -> list[Entry]:
    entries = []
    unnamed = defaultdict(list)
    for change in Change.objects.filter(sequence__in=spans).order_by("sequence").defer("values"):
        for index in spans[change.sequence]:
            kind = labels[change.model]
            entry = Entry(kind, change.action, change.ids[index], change.at, change.actor)
            entries.append(entry)
            if change.keys:
                entry.code, entry.external_id = change.keys[index]
            else:
                unnamed[kind].append(entry)
    for kind, some in unnamed.items():
        keys = journal.keys_of(kinds()[kind].model, {entry.id for entry in some})
        for entry in some:
            entry.code, entry.external_id = keys.get(entry.id, ("", ""))
    return entries


def _api_views() -> Iterator[tuple[Any, str]]:
    api: Any = get_resolver().namespace_dict["api"][1]
    for feature in api.url_patterns:
        for route in feature.url_patterns:
            yield route.callback, route.name or ""
