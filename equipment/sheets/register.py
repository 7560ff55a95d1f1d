"""Stores sheets of types and assets, which are checked together as they will stand afterwards."""

from collections import defaultdict
from collections.abc import Iterable

from equipment import records, rules, tree
from equipment.models import Asset, PartType
from equipment.phrases import Phrase, Refusal
from equipment.sheets import bulk, references, upserts
from equipment.sheets.batches import Batch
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
    parents = _place(drafts)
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


def misfits(type_ids: Iterable[int]) -> Iterable[tuple[Asset, Phrase]]:
    """The assets of these types that no longer meet the rules, and why."""
    for some in bulk.chunks(type_ids):
        for asset in Asset.objects.filter(type__in=some).select_related("type"):
            try:
                rules.check_asset(asset)
            except Refusal as refusal:
                yield asset, Phrase("Asset {code}: {cause}", code=asset.code, cause=refusal.phrase)


def touch_types(ids: list[int]) -> None:
    for some in bulk.chunks(ids):
        records.mark_stale(Asset.objects.filter(type__in=some).values_list("pk", flat=True))


def touch_assets(ids: list[int]) -> None:
    found = (Asset.objects.filter(pk__in=some) for some in bulk.chunks(ids))
    parents = [pk for assets in found for pk in assets.values_list("parent", flat=True) if pk]
    records.mark_stale(parents, below=ids)


def tree_faults(parents: Parents) -> dict[str, Phrase]:
    """The codes that are in a cycle, or on a branch that is too deep."""
    children = defaultdict(list)
    for code, parent in parents.items():
        children[parent].append(code)
    unreached, level, depth, deepest = set(parents), children[None], 0, []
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


def _place(drafts: list[Draft]) -> Parents:
    """Every asset's parent after the load. Refusing one row can orphan others, hence the loop."""
    stored: Parents = dict(Asset.objects.values_list("code", "parent__code"))
    listed = {draft.batch.columns["code"][draft.index] for draft in drafts}
    while True:
        moved = {draft.record.code: draft for draft in drafts if not draft.refused}
        parents = stored | {
            code: draft.batch.row(draft.index).get("parent", stored.get(code))
            for code, draft in moved.items()
        }
        moved = {c: d for c, d in moved.items() if c not in stored or stored[c] != parents[c]}
        faults = _orphans(parents, stored, listed) or tree_faults(parents)
        culprits = {_nearest(code, parents, moved): cause for code, cause in faults.items()}
        culprits.pop(None, None)
        if not culprits:
            return parents
        for code, cause in culprits.items():
            moved[str(code)].refuse("parent", cause)


def _orphans(parents: Parents, stored: Parents, listed: set[str]) -> dict[str, Phrase]:
    unknown = references.Unknown(parents, "asset")
    children = defaultdict(list)
    for code, parent in parents.items():
        children[parent].append(code)
    lost = [parent for parent in children if parent and parent not in parents]
    faults = {}
    for parent in lost:
        refused = Phrase("The row of its parent, {code}, was refused.", code=parent)
        cause = refused if parent in listed else unknown(parent)
        faults |= dict.fromkeys(children[parent], cause)
        lost += [code for code in children[parent] if code not in stored]
    return faults


def _nearest(code: str | None, parents: Parents, moved: dict[str, Draft]) -> str | None:
    """The asset, this one or above, whose row put the branch where it is."""
    while code and code not in moved:
        code = parents[code]
    return code
