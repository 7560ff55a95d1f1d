"""What the tree and the register's stops mean for each part."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date

from django.db.models import QuerySet

from equipment import tree
from equipment.models import Asset, Stop
from equipment.models.history import StopKind
from maintenance.planning.needs import NO_STOP, Unit, Window
from maintenance.planning.timeline import Timeline
from maintenance.plans.assumptions import Assumptions


@dataclass(frozen=True, slots=True)
class Place:
    """An asset's own facts, joined with those of everything above it."""

    # What a job that needs a stop stops.
    unit: Unit = NO_STOP
    retired: date | None = None
    planned: tuple[Window, ...] = ()
    forbidden: tuple[Window, ...] = ()
    repairs: tuple[Window, ...] = ()
    # The codes of the structures that it is in, each with its criticality there.
    structures: tuple[tuple[str, float], ...] = ()


def places(timeline: Timeline, assumptions: Assumptions) -> dict[int, Place]:
    """By asset id.

    A unit stands during a planned stop of itself, of anything above it, or of anything that has it
    as its unit. It must not stop while anything above or below it must run.
    """
    return _places(Asset.objects.all(), timeline, assumptions)


def unit_of(asset: Asset, timeline: Timeline, assumptions: Assumptions) -> Unit:
    """The same as in `places`, from only the assets that bear on it."""
    machines = [a.pk for a in [*tree.ancestors(asset), asset] if a.stop_cost is not None]
    inside = Stop.objects.filter(asset__in=tree.subtree_ids(machines[-1:]))
    bearing = tree.lineage_ids({asset.pk, *inside.values_list("asset", flat=True)})
    return _places(Asset.objects.filter(pk__in=bearing), timeline, assumptions)[asset.pk].unit


def _places(
    among: QuerySet[Asset], timeline: Timeline, assumptions: Assumptions
) -> dict[int, Place]:
    """With each asset, `among` must hold all those above it."""
    columns = ("id", "parent", "code", "stop_cost", "retired", "structure", "criticality")
    assets = list(among.values_list(*columns, named=True))
    parents = {asset.id: asset.parent for asset in assets}
    own, repairs = _windows(Stop.objects.filter(asset__in=among), timeline, assumptions)
    below = _passed_up(own, parents, {a.id for a in assets if a.stop_cost is not None})
    children = defaultdict(list)
    for asset in assets:
        children[asset.parent].append(asset)

    found: dict[int, Place] = {}
    waiting = [(asset, Place()) for asset in children[None]]
    while waiting:
        (pk, _, code, stop_cost, retired, structure, criticality), above = waiting.pop()
        planned = (*above.planned, *own.get((pk, StopKind.PLANNED), ()))
        forbidden = (*above.forbidden, *own.get((pk, StopKind.FORBIDDEN), ()))
        unit = above.unit
        if stop_cost is not None:
            stands = (*planned, *below[pk, StopKind.PLANNED])
            unit = Unit(pk, code, stop_cost, stands, (*forbidden, *below[pk, StopKind.FORBIDDEN]))
        elif unit.id is None and forbidden != above.forbidden:
            unit = Unit(forbidden=forbidden)
        retired = min(filter(None, [retired, above.retired]), default=None)
        structures = tuple((whole, share * (criticality or 1)) for whole, share in above.structures)
        structures += ((code, 1.0),) if structure else ()
        renewing = (*above.repairs, *repairs[pk])
        found[pk] = Place(unit, retired, planned, forbidden, renewing, structures)
        waiting += [(child, found[pk]) for child in children[pk]]
    return found


_Windows = dict[tuple[int, str], list[Window]]


def _windows(
    stops: QuerySet[Stop], timeline: Timeline, assumptions: Assumptions
) -> tuple[_Windows, dict[int, list[Window]]]:
    """The stops that are not over, by their asset and kind, and by the assets that they renew."""
    own: _Windows = defaultdict(list)
    by_id = {}
    for stop in stops.order_by("start", "pk"):
        moved = assumptions.stop_start if stop.pk == assumptions.stop else None
        start = timeline.day_of(moved or stop.start)
        window = Window(start, start + (stop.end - stop.start).days, stop.name, stop.category)
        if window.end >= 0:
            own[stop.asset_id, stop.kind].append(window)
            by_id[stop.pk] = window
    repairs = defaultdict(list)
    renewed = Stop.renews.through.objects.filter(stop__in=stops)
    for stop_id, asset_id in renewed.values_list("stop_id", "asset_id"):
        if stop_id in by_id:
            repairs[asset_id].append(by_id[stop_id])
    return own, repairs


def _passed_up(own: _Windows, parents: dict[int, int | None], units: set[int]) -> _Windows:
    """The stops that units take from the assets below them."""
    below: _Windows = defaultdict(list)
    for (pk, kind), windows in own.items():
        above = None if kind == StopKind.PLANNED and pk in units else parents[pk]
        while above is not None:
            if above in units:
                below[above, kind] += windows
                if kind == StopKind.PLANNED:
                    break
            above = parents[above]
    return below
