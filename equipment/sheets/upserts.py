"""Sheets whose rows find their records by a unique column, as types do by code."""

from collections.abc import Callable, Iterable
from copy import copy
from dataclasses import dataclass
from typing import Any

from equipment.models import Change
from equipment.phrases import Phrase, Refusal
from equipment.sheets import bulk, references
from equipment.sheets.batches import Batch


@dataclass
class Draft:
    """A record as its row would leave it. A column that the sheet lacks keeps the stored value."""

    batch: Batch
    index: int
    key: Any
    stored: Any
    record: Any

    @property
    def refused(self) -> bool:
        return self.index in self.batch.refused

    def refuse(self, column: str, cause: Phrase, *, follows: bool = False) -> None:
        self.batch.refuse(self.index, column, cause, follows=follows)

    def check(self, rule: Callable[[Any], None]) -> None:
        try:
            if not self.refused:
                rule(self.record)
        except Refusal as refusal:
            self.refuse(refusal.field, refusal.phrase)

    def changes(self) -> dict[str, tuple[Any, Any]]:
        pairs = {
            name: (getattr(self.stored, field.attname), getattr(self.record, field.attname))
            for name, field in self.batch.kind.fields.items()
        }
        return {name: pair for name, pair in pairs.items() if pair[0] != pair[1]}


def upsert(batches: list[Batch], rule: Callable[[Any], None] | None = None) -> None:
    """The `store` of a kind whose first required column is its key. `rule` raises `Refusal`."""
    for batch in batches:
        references.resolve(batch)
    drafts = make_drafts(batches)
    if rule:
        for draft in drafts:
            draft.check(rule)
    create(drafts)
    amend(drafts)


def make_drafts(batches: list[Batch], *, apart_from: str = "") -> list[Draft]:
    kind = batches[0].kind
    key = kind.required[0]
    records = kind.model._default_manager.all()
    stored = {getattr(record, kind.fields[key].attname): record for record in records}
    drafts: dict[Any, Draft] = {}
    for batch in batches:
        for index, value in enumerate(batch.columns[key]):
            if first := drafts.get(value):
                _repeat(first, batch, index, key)
            elif value:
                record = copy(stored[value]) if value in stored else kind.model()
                for name, cell in batch.row(index).items():
                    if name != apart_from and index not in batch.refused:
                        setattr(record, kind.fields[name].attname, cell)
                drafts[value] = Draft(batch, index, value, stored.get(value), record)
    if "external_id" in kind.fields:
        _check_external_ids(drafts.values(), stored.values())
    return list(drafts.values())


def create(drafts: list[Draft]) -> None:
    new = [draft for draft in drafts if not draft.refused and not draft.stored]
    if not new:
        return
    kind = new[0].batch.kind
    columns = {
        name: [getattr(draft.record, field.attname) for draft in new]
        for name, field in kind.fields.items()
    }
    ids = bulk.insert(kind.model, columns, len(new))
    for draft, pk in zip(new, ids, strict=True):
        draft.record.pk = pk
        draft.batch.tally.loaded += 1
    new[0].batch.trail.created += ids
    bulk.note(kind.model, Change.Action.CREATED, bulk.owners(kind.model, ids).items())


def amend(drafts: list[Draft]) -> None:
    changes = {}
    for draft in drafts:
        if draft.refused or not draft.stored:
            continue
        if changed := draft.changes():
            changes[draft.record.pk] = draft.batch.trail.updated[draft.record.pk] = changed
            draft.batch.tally.updated += 1
        else:
            draft.batch.tally.repeated += 1
    if changes:
        bulk.update(drafts[0].batch.kind.model, changes)
        bulk.note_changes(drafts[0].batch.kind.model, changes)


def _repeat(first: Draft, batch: Batch, index: int, key: str) -> None:
    if first.batch is not batch and first.batch.row(first.index) == batch.row(index):
        batch.tally.repeated += index not in batch.refused
        return
    cause = Phrase(
        "The same code is in {place}, row {number}. Keep one of the two rows.",
        place=first.batch.place,
        number=str(first.batch.rows[first.index]),
    )
    batch.refuse(index, key, cause)


def _check_external_ids(drafts: Iterable[Draft], stored: Iterable[Any]) -> None:
    holders = {record.external_id: record.code for record in stored}
    for draft in drafts:
        given, code = draft.record.external_id, draft.record.code
        if given and not draft.refused and holders.setdefault(given, code) != code:
            cause = Phrase("“{id}” belongs to {code} already.", id=given, code=holders[given])
            draft.refuse("external_id", cause)
