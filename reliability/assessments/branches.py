"""Rolls parts' results up the tree, reading only the touched branches' own children."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from typing import NamedTuple

from django.db.models import Exists, OuterRef, Q

from equipment import tree
from equipment.models import Asset
from reliability.assessments.models import Assessment
from reliability.assessments.results import finite
from reliability.maths import safety
from reliability.maths.clocks import to_date


class _Branch(NamedTuple):
    """The fields of `Assessment` that sum up an asset and all below it."""

    critical_parts: int = 0
    due_parts: int = 0
    unknown_parts: int = 0
    serviceable_parts: int = 0
    weakest_id: int | None = None
    branch_state: str = safety.UNKNOWN
    branch_damage: float | None = None
    branch_limit_date: date | None = None
    damage_sum: float = 0.0
    damage_per_day: float = 0.0

    @property
    def counts(self) -> tuple[int, ...]:
        """In the order of `safety.WORST_FIRST`."""
        return self[:4]

    @property
    def weakness(self) -> tuple[bool, bool, float]:
        damage = -1.0 if self.branch_damage is None else self.branch_damage
        return bool(self.critical_parts), bool(self.due_parts), damage


_Element = tuple[float, _Branch]
"""A branch with its criticality."""


def has_children() -> Exists:
    return Exists(Asset.objects.filter(parent=OuterRef("pk")))


def out_of_service(day: date) -> Q:
    """The assets that have no assessment. One not installed yet still sums up those below it."""
    return Q(pk__in=tree.retired_ids(day)) | (Q(installed__gt=day) & ~Q(has_children()))


def sum_up_leaf(assessment: Assessment) -> None:
    _set(assessment, _own(assessment))


def rolled_up(touched: Iterable[int], today: date) -> list[tuple[Assessment, bool]]:
    """The nodes at or above these assets, summed up anew, each with whether it changed."""
    nodes = Asset.objects.filter(has_children(), pk__in=tree.lineage_ids(touched))
    nodes = nodes.exclude(out_of_service(today))
    places = {pk: (up, whole) for pk, up, whole in nodes.values_list("pk", "parent", "structure")}
    stored = Assessment.objects.in_bulk(places)
    children = _children(places, today)
    results = []
    for pk in _deepest_first({pk: parent for pk, (parent, _) in places.items()}):
        parent, structure = places[pk]
        node = stored.get(pk) or Assessment(asset_id=pk, as_of=today, revision=0, is_part=False)
        before = node.outcome()
        _sum_up(node, list(children[pk].values()), today, structure=structure)
        results.append((node, pk not in stored or node.outcome() != before))
        if parent and pk in children[parent]:
            criticality, _ = children[parent][pk]
            children[parent][pk] = (
                criticality,
                _Branch(*(getattr(node, f) for f in _Branch._fields)),
            )
    return results


def _children(parents: Iterable[int], today: date) -> dict[int, dict[int, _Element]]:
    rows = (
        Asset.objects.filter(parent__in=list(parents))
        .exclude(out_of_service(today))
        .order_by("pk")
        .values_list("parent", "pk", "criticality", *(f"assessment__{f}" for f in _Branch._fields))
    )
    children: dict[int, dict[int, _Element]] = defaultdict(dict)
    for parent, pk, criticality, *values in rows:
        # One that still waits for its first assessment must not pass for sound.
        branch = _Branch(unknown_parts=1) if values[0] is None else _Branch(*values)
        children[parent][pk] = criticality or 1.0, branch
    return children


def _deepest_first(parents: dict[int, int | None]) -> list[int]:
    below: dict[int | None, list[int]] = defaultdict(list)
    for pk, parent in parents.items():
        below[parent if parent in parents else None].append(pk)
    order = list(below[None])
    for pk in order:
        order.extend(below[pk])
    return order[::-1]


def _own(part: Assessment) -> _Branch:
    if not (part.is_part and part.alerts):
        return _Branch()
    damage = math.inf if part.guaranteed_life == 0 else part.damage
    pace = (part.usage or 0) / part.guaranteed_life if part.guaranteed_life else 0.0
    critical, due, unknown, serviceable = (int(part.state == s) for s in safety.WORST_FIRST)
    return _Branch(
        critical,
        due,
        unknown,
        serviceable,
        weakest_id=part.asset_id,
        branch_state=part.state,
        branch_damage=damage,
        branch_limit_date=part.limit_date,
        damage_sum=damage or 0.0,
        damage_per_day=pace,
    )


def _sum_up(node: Assessment, children: list[_Element], today: date, *, structure: bool) -> None:
    branch = _merged([each for each in [(1.0, _own(node)), *children] if any(each[1].counts)])
    node.combined_index = node.middle_index = node.upper_index = None
    if structure and branch.branch_damage is not None:
        indices = safety.structure_indices(branch.damage_sum, branch.branch_damage)
        node.combined_index, node.middle_index, node.upper_index = map(finite, indices)
        branch = _as_structure(branch, today)
    _set(node, branch)
    if not node.is_part:
        node.alerts, node.state = any(branch.counts), branch.branch_state
        node.damage, node.limit_date = finite(branch.branch_damage), branch.branch_limit_date


def _merged(elements: Sequence[_Element]) -> _Branch:
    if not elements:
        return _Branch()
    branches = [branch for _, branch in elements]
    critical, due, unknown, serviceable = map(sum, zip(*(b.counts for b in branches), strict=True))
    damages = [b.branch_damage for b in branches if b.branch_damage is not None]
    return _Branch(
        critical,
        due,
        unknown,
        serviceable,
        weakest_id=max(branches, key=lambda branch: branch.weakness).weakest_id,
        branch_state=min({b.branch_state for b in branches}, key=safety.WORST_FIRST.index),
        branch_damage=max(damages, default=None),
        branch_limit_date=min(filter(None, (b.branch_limit_date for b in branches)), default=None),
        damage_sum=sum(share * branch.damage_sum for share, branch in elements),
        damage_per_day=sum(share * branch.damage_per_day for share, branch in elements),
    )


def _as_structure(branch: _Branch, today: date) -> _Branch:
    """State and deadline by the lower of the combined index and the weakest element's."""
    spent = branch.damage_sum >= 1
    deadline = today if spent else None
    if branch.damage_per_day:
        days_left = (1 - branch.damage_sum) / branch.damage_per_day
        deadline = to_date(today.toordinal() + days_left) or deadline
    states = (branch.branch_state, safety.state_of(branch.damage_sum))
    return branch._replace(
        branch_state=min(states, key=safety.WORST_FIRST.index),
        branch_damage=max(branch.branch_damage or 0, branch.damage_sum),
        branch_limit_date=min(filter(None, (branch.branch_limit_date, deadline)), default=None),
    )


def _set(assessment: Assessment, branch: _Branch) -> None:
    for name, value in zip(_Branch._fields, branch, strict=True):
        setattr(assessment, name, value)
