"""Stores readings, events and stops.

A row is a stored record if it has its `external_id`. Otherwise equal rows are counted: of three
equal rows, where two such records are stored, two are repeated and one is new.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any

from equipment import hooks, records, rules
from equipment.chunks import chunks
from equipment.models import Change, Event, Reading, Stop
from equipment.phrases import Phrase, Refusal
from equipment.sheets import bulk, references
from equipment.sheets.batches import Batch
from equipment.terms import CONDITION_QUANTITIES

_IDENTITY = {
    "readings": ("asset", "date", "quantity", "value", "time", "point"),
    "events": ("asset", "date", "kind", "hours", "cost", "note"),
    "stops": ("asset", "start", "end", "kind", "name"),
}


def check_readings(batch: Batch) -> None:
    days, quantities, values = (batch.columns[name] for name in ("date", "quantity", "value"))
    for index in batch.accepted():
        try:
            rules.check_reading(days[index], quantities[index], values[index])
        except Refusal as refusal:
            batch.refuse(index, refusal.field, refusal.phrase)


def check_stops(batch: Batch) -> None:
    for index in batch.accepted():
        _check_stop(batch, index, batch.row(index))


def store(batches: list[Batch]) -> None:
    for batch in batches:
        references.resolve(batch)
        matches = _match_by_id(batch)
        by_id = set(matches)
        matches |= _match_equal(batch, matches)
        _amend(batch, matches, by_id)
        new = [index for index in batch.accepted() if index not in matches]
        _notice_twins(batch, new)
        _create(batch, new)


def _check_stop(batch: Batch, index: int, values: dict[str, Any]) -> None:
    own = {name: values[name] for name in ("start", "end", "kind", "category") if name in values}
    try:
        rules.check_stop(Stop(**own), renews=bool(values.get("renews")))
    except Refusal as refusal:
        batch.refuse(index, refusal.field, refusal.phrase)


def _guard_event(batch: Batch, index: int, values: dict[str, Any]) -> None:
    event = Event(asset_id=values.pop("asset"), **values)
    try:
        for guard in hooks.event_guards:
            guard(event)
    except Refusal as refusal:
        batch.refuse(index, refusal.field, refusal.phrase)


def _match_by_id(batch: Batch) -> dict[int, int]:
    """{row's index: record's id}"""
    given = batch.columns.get("external_id")
    if given is None:
        return {}
    first: dict[str, int] = {}
    for index in batch.accepted():
        if given[index] and first.setdefault(given[index], index) != index:
            cause = Phrase(
                "“{id}” is in row {number} too. Give each row its own.",
                id=given[index],
                number=str(batch.rows[first[given[index]]]),
            )
            batch.refuse(index, "external_id", cause)
    known = batch.kind.model._default_manager.exclude(external_id="")
    return {
        first[external_id]: pk
        for some in chunks(first)
        for external_id, pk in known.filter(external_id__in=some).values_list("external_id", "pk")
    }


def _identities(batch: Batch, indices: list[int]) -> Iterator[tuple[Any, ...]]:
    columns = [batch.columns[name] for name in _identity(batch)]
    return zip(*(map(column.__getitem__, indices) for column in columns), strict=True)


def _identity(batch: Batch) -> list[str]:
    return [name for name in _IDENTITY[batch.kind.name] if name in batch.columns]


def _match_equal(batch: Batch, taken: dict[int, int]) -> dict[int, int]:
    indices = [index for index in batch.accepted() if index not in taken]
    stored = _stored_alike(batch, indices, set(taken.values()))
    given = batch.columns.get("external_id")
    matches = {}
    for index, identity in zip(indices, _identities(batch, indices), strict=True) if stored else ():
        candidates = stored.get(identity, ())
        # A row that brings a new external ID cannot be a record that has another.
        for place in reversed(range(len(candidates))):
            if not (given and given[index] and candidates[place] < 0):
                matches[index] = abs(stored[identity].pop(place))
                break
    return matches


def _stored_alike(batch: Batch, indices: list[int], taken: set[int]) -> dict[Any, list[int]]:
    """The ids of each identity, the oldest last. Those with an external ID are negated."""
    stored: dict[Any, list[int]] = defaultdict(list)
    if not indices:
        return stored
    names = _identity(batch)
    assets, days = ({batch.columns[name][i] for i in indices} for name in names[:2])
    shared = {value: value for value in (*assets, *days)}
    period = {f"{names[1]}__range": (min(days), max(days))}
    for some in chunks(assets):
        found = batch.kind.model._default_manager.filter(asset__in=some, **period).order_by("-pk")
        for pk, external_id, asset, day, *rest in found.values_list(
            "pk", "external_id", *names
        ).iterator(10_000):
            if day in shared and pk not in taken:
                stored[shared[asset], shared[day], *rest].append(-pk if external_id else pk)
    return stored


def _amend(batch: Batch, matches: dict[int, int], by_id: set[int]) -> None:
    others = [batch.columns[name] for name in batch.columns if name not in _identity(batch)]
    telling = [index for index in matches if index in by_id or any(c[index] for c in others)]
    batch.tally.repeated += len(matches) - len(telling)
    changes = {}
    for some in chunks(telling):
        stored = bulk.stored_values(batch.kind.model, [matches[index] for index in some])
        for index in some:
            before = stored[matches[index]]
            row = {n: v for n, v in batch.row(index).items() if v or index in by_id}
            if before.get("voided"):
                row = {}
            changed = {name: (before[name], v) for name, v in row.items() if before[name] != v}
            if changed and batch.kind.model is Stop:
                _check_stop(batch, index, before | row)
            if changed and batch.kind.model is Event:
                _guard_event(batch, index, before | row)
            if changed and index not in batch.refused:
                changes[matches[index]] = changed
            batch.tally.repeated += not changed
    batch.tally.updated += len(changes)
    touch(batch.kind.model, list(changes))
    bulk.update(batch.kind.model, changes)
    bulk.note_changes(batch.kind.model, changes)
    for pk, changed in changes.items():
        earlier = batch.trail.updated.setdefault(pk, {})
        earlier |= {name: (earlier.get(name, pair)[0], pair[1]) for name, pair in changed.items()}


def _notice_twins(batch: Batch, new: list[int]) -> None:
    given = batch.columns.get("external_id")
    indices = [index for index in new if not given[index]] if given else new
    if len(set(map(hash, _identities(batch, indices)))) == len(indices):
        return
    seen: Counter[Any] = Counter()
    twins = []
    for index, identity in zip(indices, _identities(batch, indices), strict=True):
        seen[identity] += 1
        if seen[identity] > 1:
            twins.append(str(batch.rows[index]))
    if twins:
        text = Phrase(
            "Rows identical to an earlier row: {count}. Each is kept as a record of its own. "
            "The first are: {rows}.",
            count=len(twins),
            rows=twins[:10],
        )
        batch.report.notice(batch.place, text)


def _create(batch: Batch, new: list[int]) -> None:
    model = batch.kind.model
    columns = {name: [column[i] for i in new] for name, column in batch.columns.items()}
    ids = bulk.insert(model, columns, len(new))
    links = zip(ids, columns.get("renews", ()), strict=False)
    bulk.update(model, {pk: {"renews": ((), assets)} for pk, assets in links if assets})
    bulk.note(model, Change.Action.CREATED, zip(ids, columns["asset"], strict=True))
    batch.tally.loaded += len(ids)
    batch.trail.created += ids


def touch(model: Any, ids: list[int]) -> None:
    if model is Stop or not ids:
        return
    # A range is one query however many rows were written; a stranger inside it does no harm.
    whole = len(ids) > 5000
    found = model.objects.filter(
        **{"pk__range": (min(ids), max(ids))} if whole else {"pk__in": ids}
    )
    assets = found.values_list("asset", flat=True).distinct()
    # A meter also runs the clocks of the parts below.
    metered = assets.exclude(quantity__in=CONDITION_QUANTITIES) if model is Reading else []
    records.mark_stale(assets, below=metered)
