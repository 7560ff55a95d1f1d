"""Stores sheets of types and assets, which are checked together as they will stand afterwards."""

from collections import defaultdict
from collections.abc import Iterable

from equipment import records, rules, tree
from equipment.chunks import chunks
from equipment.models import Asset, PartType
from equipment.phrases import Phrase, Refusal
from equipment.sheets import bulk, references, upserts
from equipment.sheets.batches import Batch
from equipment.sheets.cells import DASHES
from equipment.sheets.report import Report
from equipment.sheets.upserts import Draft

Parents = dict[str, str | None]


def store_types(batches: list[Batch]) -> None:
    upserts.upsert(batches, rules.check_type)


def store_assets(batches: list[Batch]) -> None:
    for batch in batches:
        references.resolve(batch, apart_from="parent")
    drafts = upserts.make_drafts(batches, apart_from="parent")
    types = PartType.objects.in_bulk()
    for draft in drafts:
        draft.record.type = types.get(draft.record.type_id)
        draft.check(rules.check_asset)
    parents = _place(drafts, batches[0].report)
    upserts.create(drafts)
    ids = dict(Asset.objects.values_list("code", "pk"))
    placed = [draft for draft in drafts if not draft.refused]
    for draft in placed:
        draft.record.parent_id = ids.get(parents[draft.record.code] or "")
    new = [draft.record for draft in placed if not draft.stored and draft.record.parent_id]
    bulk.update(Asset, {asset.pk: {"parent": (None, asset.parent_id)} for asset in new})
    upserts.amend(drafts)
    left = [d.stored.parent_id for d in placed if d.stored and "parent" in d.changes()]
    records.mark_stale(filter(None, left))


def misfits(field: str, ids: Iterable[int]) -> Iterable[tuple[Asset, Phrase]]:
    """The assets with one of these ids in that field that no longer meet the rules, and why."""
    for some in chunks(ids):
        for asset in Asset.objects.filter(**{f"{field}__in": some}).select_related("type"):
            try:
                rules.check_asset(asset)
            except Refusal as refusal:
                yield asset, Phrase("Asset {code}: {cause}", code=asset.code, cause=refusal.phrase)


def touch_types(ids: list[int]) -> None:
    for some in chunks(ids):
        records.mark_stale(Asset.objects.filter(type__in=some).values_list("pk", flat=True))


def touch_assets(ids: list[int]) -> None:
    found = (Asset.objects.filter(pk__in=some) for some in chunks(ids))
    parents = [pk for assets in found for pk in assets.values_list("parent", flat=True) if pk]
    records.mark_stale(parents, below=ids)


def tree_faults(parents: Parents) -> dict[str, Phrase]:
    """The codes that are in a cycle, or on a branch that is too deep."""
    children = defaultdict(list)
    for code, parent in parents.items():
        children[parent].append(code)
    unreached, level, depth = set(parents), children[None], 0
    deepest: list[str] = []
    while level:
        unreached.difference_update(level)
        depth += 1
        deepest = level if depth == tree.MOST_LEVELS + 1 else deepest
        level = [child for code in level for child in children[code]]
    too_deep = Phrase("The tree may have at most {count} levels.", count=tree.MOST_LEVELS)
    faults = dict.fromkeys(deepest, too_deep)
    while unreached:
        path: list[str] = []
        at: str | None = next(iter(unreached))
        while at in unreached:
            unreached.remove(at)
            path.append(at)
            at = parents[at]
        for code in path[path.index(at) :] if at in path else ():
            faults[code] = Phrase(
                "{code} would be under itself, through {parent}. Break the cycle.",
                code=code,
                parent=parents[code],
            )
    return faults


def _place(drafts: list[Draft], report: Report) -> Parents:
    """Every asset's parent after the load. Refusing one row can orphan others, hence the loop."""
    stored: Parents = dict(Asset.objects.values_list("code", "parent__code"))
    wanted = {
        draft.key: draft.batch.row(draft.index).get("parent", stored.get(draft.key))
        for draft in drafts
    }
    known = stored | wanted
    wanted |= {code: None for code, up in wanted.items() if up in DASHES and up not in known}
    moving = {d.key: d for d in drafts if d.key not in stored or stored[d.key] != wanted[d.key]}
    unknown = references.Unknown(known, "asset", report)
    for draft in drafts:
        if (parent := wanted[draft.key]) and parent not in known:
            draft.refuse("parent", unknown(parent), follows=unknown.follows(parent))
    while True:
        _refuse_orphans(moving, wanted, stored)
        moved = {code: draft for code, draft in moving.items() if not draft.refused}
        parents = stored | {code: wanted[code] for code in moved}
        faults = tree_faults(parents)
        if not faults:
            return parents
        for code, cause in faults.items():
            if code in moved:
                moved[code].refuse("parent", cause)
        if faults.keys().isdisjoint(moved):
            code, cause = faults.popitem()
            moved[_nearest(code, parents, moved)].refuse("parent", cause)


def _refuse_orphans(moving: dict[str, Draft], wanted: Parents, stored: Parents) -> None:
    """Refuses the rows under a new asset whose own row is refused, all the way down."""
    children = defaultdict(list)
    for code, draft in moving.items():
        children[wanted[code]].append(draft)
    lost = [code for code, draft in moving.items() if draft.refused and code not in stored]
    for parent in lost:
        for draft in children[parent]:
            if not draft.refused:
                cause = Phrase("The row of “{code}” itself was refused.", code=parent)
                draft.refuse("parent", cause, follows=True)
                lost += [] if draft.key in stored else [draft.key]


def _nearest(code: str, parents: Parents, moved: dict[str, Draft]) -> str:
    """The asset above this one whose row put the branch where it is."""
    while code not in moved:
        code = parents[code] or ""
    return code
