"""A zone's map of coolers, and the readings that marking it writes."""

from dataclasses import dataclass
from datetime import date

from django.db import transaction
from django.utils import timezone

from equipment import locks, records
from equipment.models import Asset, Reading
from equipment.parts import settings_of
from equipment.phrases import Refusal
from reliability.assessments.loading import histories
from reliability.maths.histories import History
from reliability.maths.life_models.shell_fatigue import DEAD_COOLERS, dead_counts
from reliability.maths.life_models.shell_zone import ShellZone
from reliability.maths.shell import DEAD_COOLERS_WARNING
from reliability.studies.models import CoolerMap

_IN_A_ROW = 32


@dataclass(frozen=True)
class Coolers:
    """Coolers are numbered from 1. A count from a sheet has no positions, so marks may differ."""

    total: int
    dead: int
    marked: frozenset[int]
    last_count: tuple[int, int] | None
    """The day and the count as it was recorded, which may exceed the total."""

    @classmethod
    def of(cls, total: int, history: History, stored: CoolerMap | None) -> "Coolers":
        counts = dead_counts(history)
        last = counts[-1] if counts else None
        dead = min(last[1], total) if last else 0
        # Once every cooler has been counted as working, older marks mean nothing.
        if not stored or not dead or any(_all_work_since(stored.marked, *each) for each in counts):
            return cls(total, dead, frozenset(), last)
        marked = frozenset(number for number in stored.dead if number <= total)
        return cls(total, dead, marked, last)

    @property
    def unplaced(self) -> int:
        return max(self.dead - len(self.marked), 0)

    @property
    def outdated_marks(self) -> int:
        return max(len(self.marked) - self.dead, 0)

    @property
    def too_many(self) -> bool:
        return self.dead / self.total > DEAD_COOLERS_WARNING

    def rows(self) -> list[list[tuple[int, bool]]]:
        """(number, whether it is marked dead), row by row."""
        every = [(number, number in self.marked) for number in range(1, self.total + 1)]
        return [every[start : start + _IN_A_ROW] for start in range(0, self.total, _IN_A_ROW)]


@transaction.atomic
def mark_dead(zone: Asset, number: int, *, counted: bool = False) -> None:
    """With `counted`, it is one of those that were counted with no position, if any is left."""
    now = _held(zone, number)
    if number not in now.marked:
        newly = not (counted and now.unplaced)
        _store(zone, now, min(now.dead + newly, now.total), now.marked | {number})


@transaction.atomic
def mark_working(zone: Asset, number: int) -> None:
    now = _held(zone, number)
    if number in now.marked:
        _store(zone, now, now.dead - (not now.outdated_marks), now.marked - {number})


@transaction.atomic
def recount(zone: Asset, dead: int) -> None:
    """A count that only confirms an earlier day's is a reading too."""
    now = _held(zone)
    if not 0 <= dead <= now.total:
        raise Refusal("The count must be from 0 to {total}.", total=now.total)
    _store_marks(zone, now.marked if dead else frozenset())
    if now.last_count != (timezone.localdate().toordinal(), dead):
        _write_count(zone, dead)


def _all_work_since(marked: date, day: int, dead: int) -> bool:
    return dead == 0 and day > marked.toordinal()


def _held(zone: Asset, number: int = 1) -> Coolers:
    locks.serialise("coolers")
    total = ShellZone.parse(settings_of(zone).parameters).coolers
    if total is None:
        raise Refusal("Give the zone's number of coolers among its parameters first.")
    if not 1 <= number <= total:
        raise Refusal("The zone's coolers are numbered from 1 to {total}.", total=total)
    history = histories([zone], timezone.localdate())[zone.pk]
    return Coolers.of(total, history, CoolerMap.objects.filter(asset=zone).first())


def _store(zone: Asset, before: Coolers, dead: int, marked: frozenset[int]) -> None:
    _store_marks(zone, marked)
    if dead != before.dead:
        _write_count(zone, dead)


def _store_marks(zone: Asset, marked: frozenset[int]) -> None:
    stored = CoolerMap.objects.filter(asset=zone).first() or CoolerMap(asset=zone)
    stored.dead, stored.marked = sorted(marked), timezone.localdate()
    records.write(stored)


def _write_count(zone: Asset, dead: int) -> None:
    """The whole zone's. It must be the day's latest, and no point of that day may outbid it."""
    now = timezone.localtime()
    today = zone.readings.filter(date=now.date(), quantity=DEAD_COOLERS, voided=False)
    if today.exclude(point="").exists():
        raise Refusal("Today's count was recorded point by point. Correct those readings instead.")
    times = [now.time().replace(microsecond=0), *today.values_list("time", flat=True)]
    latest = max(time for time in times if time is not None)
    records.save_reading(
        Reading(asset=zone, date=now.date(), time=latest, quantity=DEAD_COOLERS, value=dead)
    )
