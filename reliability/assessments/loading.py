"""Reads the records of many assets in a few queries, and sets each part's clock."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date

from django.db.models import Q

from equipment import tree
from equipment.models import Asset, Event, Reading
from equipment.parts import Settings, meter_names, settings_of
from equipment.phrases import Phrase
from equipment.terms import DAYS_PER_UNIT, RENEWALS, quantity_name
from reliability.assessments.series import Measured, read_series
from reliability.maths.clocks import RECENT_DAYS, Clock
from reliability.maths.histories import History
from reliability.maths.meters import Meter, read_meter

# Within a day, what was found comes before what was done about it.
_EVENT_ORDER = {"crack": 0, "repair": 1, "inspection": 2} | dict.fromkeys(RENEWALS, 3)
_MOST_METER_NOTES = 3


def histories(
    assets: Sequence[Asset],
    as_of: date,
    *,
    settings: Sequence[Settings] | None = None,
    quantities: Collection[str] | None = None,
    proposed: Reading | None = None,
) -> dict[int, History]:
    """By asset id, from the records up to that day. Reads `asset.type` unless given `settings`.

    With `quantities`, only those and the meters are read.
    `proposed` is a reading to count as if it were stored as it stands.
    """
    settings = settings or [settings_of(asset) for asset in assets]
    needed = {each.meter for each in settings} - {""}
    own = {asset.pk for asset in assets}
    lineage = _lineage(own) if needed else {}
    above = lineage.keys() - own
    found = {asset.pk: History(asset.installed) for asset in assets}
    found |= {pk: History() for pk in above}
    for pk, day, kind in _events(found, as_of):
        found[pk].events.append((day, kind))

    wanted = Q() if quantities is None else Q(quantity__in={*quantities, *needed})
    readings = Reading.objects.filter(date__lte=as_of, voided=False)
    names = needed | meter_names()
    of_own = read_series(readings.filter(wanted, asset__in=own), names, proposed)
    of_above = read_series(readings.filter(asset__in=above, quantity__in=needed), names)
    meters = _Meters(lineage, _sort_into(found, of_own, names) | _sort_into(found, of_above, names))
    for asset, each in zip(assets, settings, strict=True):
        _set_clock(found[asset.pk], asset.pk, each, meters, as_of)
    return {pk: found[pk] for pk in own}


def _lineage(ids: Iterable[int]) -> dict[int, tuple[int | None, float | None]]:
    rows = Asset.objects.filter(pk__in=tree.lineage_ids(ids))
    return {
        pk: (parent, use) for pk, parent, use in rows.values_list("pk", "parent", "usage_per_day")
    }


def _events(ids: Collection[int], as_of: date) -> list[tuple[int, date, str]]:
    events = Event.objects.filter(asset__in=list(ids), date__lte=as_of, kind__in=_EVENT_ORDER)
    rows = events.values_list("asset", "date", "kind")
    return sorted(rows, key=lambda row: (row[1], _EVENT_ORDER[row[2]], row[2]))


def _sort_into(
    found: dict[int, History], measured: Measured, names: set[str]
) -> dict[tuple[int, str], Meter]:
    """Gives each history its series, and returns those that `names` calls meters."""
    meters = {}
    for (pk, quantity, point), series in measured.series.items():
        history = found[pk]
        history.readings.setdefault(quantity, {})[point] = series
        if quantity in names:
            meter = read_meter(quantity, series, measured.meter_changes, history.renewals)
            meters[pk, quantity] = meter
            history.meter_doubts |= meter.doubts
    return meters


@dataclass
class _Meters:
    """Finds the nearest meter, and the nearest `usage_per_day`, at or above an asset."""

    lineage: dict[int, tuple[int | None, float | None]]
    meters: dict[tuple[int, str], Meter]
    known: dict[tuple[int, str], tuple[Meter | None, float | None]] = field(default_factory=dict)

    def nearest(self, pk: int, quantity: str) -> tuple[Meter | None, float | None]:
        path: list[int] = []
        above: int | None = pk
        while above in self.lineage and (above, quantity) not in self.known:
            path.append(above)
            above = self.lineage[above][0]
        meter, usage = self.known.get((above or 0, quantity), (None, None))
        for step in reversed(path):
            own_usage = self.lineage[step][1]
            meter = self.meters.get((step, quantity), meter)
            usage = usage if own_usage is None else own_usage
            self.known[step, quantity] = meter, usage
        return meter, usage


def _set_clock(history: History, pk: int, settings: Settings, meters: _Meters, as_of: date) -> None:
    started = max(history.starts, default=as_of)
    if not settings.life_unit:
        history.clock_notes.append(Phrase("It has no life unit. Give one to it or to its type."))
        return
    if not settings.meter:
        history.clock = Clock.steady(1 / DAYS_PER_UNIT[settings.life_unit], started.toordinal())
        return
    meter, usage = meters.nearest(pk, settings.meter)
    name = quantity_name(settings.meter)
    clock = meter.clock(usage) if meter else None
    if meter is None and usage is not None:
        clock = Clock.steady(usage, started.toordinal())
    if clock is None:
        history.clock_notes.append(
            Phrase(
                "The meter “{name}” needs readings on two days, here or on an asset above. Until "
                "then, give the usage per day.",
                name=name,
            )
        )
        return
    history.clock = clock.times(settings.duty)
    if meter:
        history.last_meter_reading = date.fromordinal(int(meter.days[-1]))
    if meter and len(meter.days) > 1:
        history.clock_notes.extend(_meter_notes(meter, started, as_of))
    else:
        history.clock_notes.append(
            Phrase(
                "Until the meter “{name}” has two readings, it is taken to gain {usage} a day.",
                name=name,
                usage=usage,
            )
        )


def _meter_notes(meter: Meter, started: date, as_of: date) -> list[Phrase]:
    first, last = (date.fromordinal(int(day)) for day in meter.days[[0, -1]])
    since = min(started.toordinal(), last.toordinal() - RECENT_DAYS)
    doubts = [doubt for doubt in meter.doubts.values() if doubt.values["day"].toordinal() >= since]
    notes = sorted(doubts, key=lambda doubt: doubt.values["day"])[-_MOST_METER_NOTES:]
    if (first - started).days > RECENT_DAYS:
        notes.append(
            Phrase("The meter was first read on {day}. Use before that is estimated.", day=first)
        )
    if (as_of - last).days > RECENT_DAYS:
        notes.append(
            Phrase("The meter was last read on {day}. Use since then is estimated.", day=last)
        )
    return notes
