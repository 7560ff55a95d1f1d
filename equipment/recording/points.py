"""What there is to measure on an asset: all that its life model and its history imply."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Self
from urllib.parse import quote, unquote

from django.db.models import Exists, F, Max, OuterRef, Q, QuerySet
from django.utils import timezone

from equipment import hooks, tree, wording
from equipment.models import Asset, Event, Reading
from equipment.parts import Settings, settings_of
from equipment.terms import DAYS_PER_UNIT, RENEWALS

LATEST_FIRST = ("-date", F("time").desc(nulls_last=True), "-pk")
_KEY = re.compile(r"(?!.*%00)at:([0-9]{1,18}):([^:\0]+):([^:\0]*)")
_MEASURED_MODELS = ("linear-wear", "shell-fatigue")


@dataclass(frozen=True)
class Point:
    asset: Asset
    quantity: str
    name: str = ""
    last: Reading | None = field(default=None, compare=False)

    def __str__(self) -> str:
        return ", ".join(filter(None, [wording.quantity(self.quantity), self.name]))

    @property
    def key(self) -> str:
        """Names its field in a form, and still does when the form is sent days later."""
        return f"at:{self.asset.pk}:{quote(self.quantity)}:{quote(self.name)}"

    @classmethod
    def from_keys(cls, keys: Iterable[str]) -> list[Self]:
        split = [found.groups() for key in keys if (found := _KEY.fullmatch(key))]
        assets = Asset.objects.in_bulk({int(pk) for pk, *_names in split})
        return [
            cls(assets[int(pk)], unquote(quantity), unquote(name))
            for pk, quantity, name in split
            if int(pk) in assets
        ]


def points_of(assets: Sequence[Asset]) -> list[Point]:
    """In the order of the assets. A part that runs on its machine's meter brings that meter."""
    lineage = Asset.objects.filter(pk__in=tree.lineage_ids(asset.pk for asset in assets))
    known = {asset.pk: asset for asset in lineage.select_related("type")}
    history: dict[int, list[Point]] = {}
    for last in _last_readings(list(known)):
        point = Point(known[last.asset_id], last.quantity, last.point, last)
        history.setdefault(last.asset_id, []).append(point)
    cracked = _cracked([asset.pk for asset in assets])
    points: list[Point] = []
    for asset in (known[asset.pk] for asset in assets):
        settings, own = settings_of(asset), history.get(asset.pk, [])
        followed = _followed_quantity(settings)
        implied = [followed, "crack_depth" if asset.pk in cracked else ""]
        measured = {"", *(point.quantity for point in own)}
        points += [Point(asset, quantity) for quantity in implied if quantity not in measured]
        points += sorted(own, key=lambda p: (p.quantity != followed, p.quantity, _natural(p.name)))
        if settings.meter:
            points.append(_meter_point(asset, settings.meter, known, history))
    return list(dict.fromkeys(points))


def measured_under(root: Asset) -> QuerySet[Asset]:
    """The assets in service, at or under the root, that may have a point."""
    has_readings = Exists(Reading.objects.filter(asset=OuterRef("pk"), voided=False))
    implied = Q()
    for owner in ("", "type__"):
        implied |= Q(**{f"{owner}life_model__in": _MEASURED_MODELS})
        implied |= Q(**{f"{owner}life_unit__gt": ""}) & ~Q(
            **{f"{owner}life_unit__in": list(DAYS_PER_UNIT)}
        )
    in_service = Asset.objects.exclude(pk__in=tree.retired_ids(timezone.localdate()))
    return in_service.filter(tree.under(root, "pk"), implied | has_readings).order_by("code")


def reading_before(reading: Reading) -> Reading | None:
    """The one that a new reading would follow at its point."""
    same_day = Q(time=None) | Q(time__lte=reading.time) if reading.time else Q(time=None)
    series = Reading.objects.filter(
        asset=reading.asset, quantity=reading.quantity, point=reading.point, voided=False
    )
    earlier = series.filter(Q(date__lt=reading.date) | same_day, date__lte=reading.date)
    return earlier.order_by(*LATEST_FIRST).first()


def _last_readings(asset_ids: list[int]) -> list[Reading]:
    # The numbered spots of a hardness survey are taken together, on a page of their own.
    readings = Reading.objects.filter(asset__in=asset_ids, voided=False).exclude(
        quantity="hardness", point__regex=r"^\d+$"
    )
    series = readings.values_list("asset", "quantity", "point").annotate(day=Max("date"))
    days: set[date] = {day for *_point, day in series}
    quantities = {quantity for _asset, quantity, *_rest in series}
    last: dict[tuple[int, str, str], Reading] = {}
    for reading in readings.filter(quantity__in=quantities, date__in=days).order_by(*LATEST_FIRST):
        last.setdefault((reading.asset_id, reading.quantity, reading.point), reading)
    return list(last.values())


def _followed_quantity(settings: Settings) -> str:
    if settings.life_model == "linear-wear":
        return str(hooks.life_models[settings.life_model].parse(settings.parameters).followed)
    if settings.life_model == "shell-fatigue" and settings.parameters.get("coolers"):
        return "dead_coolers"
    return ""


def _cracked(asset_ids: list[int]) -> set[int]:
    events = Event.objects.filter(asset__in=asset_ids, kind__in=["crack", "repair", *RENEWALS])
    last = dict(events.order_by("date", "pk").values_list("asset", "kind"))
    return {pk for pk, kind in last.items() if kind == "crack"}


def _meter_point(
    part: Asset, meter: str, known: dict[int, Asset], history: dict[int, list[Point]]
) -> Point:
    """The nearest meter at or above the part. One never read is taken to be on its machine."""
    path = [part]
    while path[-1].parent_id:
        path.append(known[path[-1].parent_id])
    for asset in path:
        for point in history.get(asset.pk, []):
            if point.quantity == meter:
                return point
    machines = (a for a in path if a.stop_cost is not None or a.usage_per_day is not None)
    return Point(next(machines, part), meter)


def _natural(name: str) -> tuple[int, str]:
    return len(name) if name.isdecimal() else 0, name
