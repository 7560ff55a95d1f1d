"""The part of the tree that fits on a page, in reading order."""

from collections import defaultdict
from dataclasses import dataclass

from equipment import tree
from equipment.models import Asset

MOST_ROWS = 150


@dataclass(frozen=True)
class Row:
    asset: Asset
    depth: int
    children: int
    is_open: bool


def outline(tops: list[int]) -> list[Row]:
    """The `tops`, and as many whole levels under them as `MOST_ROWS` allows."""
    below = Asset.objects.filter(pk__in=tree.subtree_ids(tops)).order_by("code")
    children: dict[int | None, list[int]] = defaultdict(list)
    for pk, parent in below.values_list("pk", "parent"):
        children[parent].append(pk)

    shown, level = set(tops), tops
    while (level := [child for pk in level for child in children[pk]]) and (
        len(shown) + len(level) <= MOST_ROWS
    ):
        shown.update(level)

    assets = Asset.objects.select_related("assessment").in_bulk(shown)
    rows, waiting = [], [(pk, 0) for pk in reversed(tops)]
    while waiting:
        pk, depth = waiting.pop()
        visible = [child for child in children[pk] if child in shown]
        rows.append(Row(assets[pk], depth, len(children[pk]), bool(visible)))
        waiting += [(child, depth + 1) for child in reversed(visible)]
    return rows
