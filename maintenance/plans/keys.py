"""A job's key: the same in every version of the plan."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from typing import Self

from equipment.models import Event
from reliability.maths.histories import History

RENEWAL, INSPECTION, REPAIR = "renewal", "inspection", "repair"


@dataclass(frozen=True, slots=True)
class Key:
    """The asset's `number`-th job of a series, counting those on record."""

    asset_id: int
    series: str
    number: int

    def __str__(self) -> str:
        return f"{self.asset_id}:{self.series}:{self.number}"

    @classmethod
    def parse(cls, text: str) -> Self:
        asset_id, series, number = text.split(":")
        return cls(int(asset_id), series, int(number))


def recorded(history: History, series: str) -> int:
    """How many jobs of that series the part has had."""
    if series == RENEWAL:
        return len(history.renewals)
    return sum(kind == series for _, kind in history.events)


def done_keys(keys: Iterable[str], until: date = date.max) -> set[str]:
    """Those of the jobs that the events up to that day show as done."""
    parsed = [Key.parse(key) for key in keys]
    ids = sorted({key.asset_id for key in parsed})
    histories = {pk: History() for pk in ids}
    for start in range(0, len(ids), 5000):
        events = Event.objects.filter(asset__in=ids[start : start + 5000], date__lte=until)
        for pk, installed, day, kind in events.values_list(
            "asset", "asset__installed", "date", "kind"
        ):
            histories[pk].installed = installed
            histories[pk].events.append((day, kind))
    return {str(k) for k in parsed if k.number <= recorded(histories[k.asset_id], k.series)}
