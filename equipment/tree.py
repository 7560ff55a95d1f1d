"""Walks of the asset tree. Each starts from the assets asked about, whatever the plant's size."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.db.models.expressions import RawSQL

from equipment.models import Asset

MOST_LEVELS = 1000
_MOST_LISTED_IDS = 5000


def subtree_ids(roots: Iterable[int]) -> RawSQL:
    """A subquery of these assets and all below them. To filter rows by one root, see `under`."""
    return _walk(roots, "SELECT a.id FROM {table} a JOIN walk ON a.parent_id = walk.id")


def lineage_ids(leaves: Iterable[int]) -> RawSQL:
    """A subquery of these assets and all above them."""
    step = "SELECT a.parent_id FROM {table} a JOIN walk ON a.id = walk.id WHERE a.parent_id > 0"
    return _walk(leaves, step)


def subtree(root: Asset) -> QuerySet[Asset]:
    return Asset.objects.filter(pk__in=subtree_ids([root.pk]))


def under(root: Asset, field: str = "asset") -> Q:
    """The rows whose `field` is the root or an asset below it, in the form quickest to query."""
    other_roots = Asset.objects.filter(parent=None).exclude(pk=root.pk)
    if root.parent_id is None and not other_roots.exists():
        return Q()
    # A database chooses its index far better for a list than for a walk of unknown length.
    ids = list(subtree(root).values_list("pk", flat=True)[:_MOST_LISTED_IDS])
    return Q(**{f"{field}__in": ids if len(ids) < _MOST_LISTED_IDS else subtree_ids([root.pk])})


def ancestors(asset: Asset) -> list[Asset]:
    """From the root down to the parent."""
    if asset.parent_id is None:
        return []
    found = {a.pk: a for a in Asset.objects.filter(pk__in=lineage_ids([asset.parent_id]))}
    path: list[Asset] = []
    above: int | None = asset.parent_id
    while above in found:
        path.append(found.pop(above))
        above = path[-1].parent_id
    return path[::-1]


def retirements() -> dict[int, date]:
    """By id, the day on which an asset, or the first of those above it, is or will be retired."""
    rows = Asset.objects.filter(pk__in=retired_ids(date.max)).values_list("pk", "parent", "retired")
    below = defaultdict(list)
    for pk, parent, day in rows:
        below[parent].append((pk, day or date.max))
    inside = {pk for children in below.values() for pk, _day in children}
    waiting = [child for parent in below.keys() - inside for child in below[parent]]
    found = {}
    while waiting:
        pk, found[pk] = waiting.pop()
        waiting += [(child, min(day, found[pk])) for child, day in below[pk]]
    return found


def retired_ids(day: date) -> RawSQL:
    """A subquery of the assets out of service on that day: retiring a machine retires its parts."""
    table = Asset._meta.db_table
    return RawSQL(
        f"WITH RECURSIVE walk(id) AS (SELECT id FROM {table} WHERE retired <= %s UNION "
        f"SELECT a.id FROM {table} a JOIN walk ON a.parent_id = walk.id) SELECT id FROM walk",
        [day],
    )


def parts() -> QuerySet[Asset]:
    """The assets that `parts.is_part` accepts."""
    leaf = ~Exists(Asset.objects.filter(parent=OuterRef("pk")))
    return Asset.objects.filter(
        leaf | Q(type__isnull=False) | ~Q(life_model="") | Q(interval__isnull=False)
    )


def _walk(start: Iterable[int], step: str) -> RawSQL:
    table = Asset._meta.db_table
    # Written out as integers, since SQLite limits the number of parameters.
    ids = ",".join(str(int(pk)) for pk in start) or "NULL"
    return RawSQL(
        f"WITH RECURSIVE walk(id) AS (SELECT id FROM {table} WHERE id IN ({ids}) "
        f"UNION {step.format(table=table)}) SELECT id FROM walk",
        [],
    )
