"""Reads the records of many assets in a few queries, and sets each part's clock."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date, time

import numpy as np
from django.db.models import Q

from equipment import tree
from equipment.models import Asset, Event, PartType, Reading
from equipment.parts import Settings, settings_of
from equipment.phrases import Phrase
from equipment.terms import DAYS_PER_UNIT, RENEWALS, quantity_name
from reliability.assessments.tables import DayNumber, fetch
from reliability.maths.arrays import IntArray
from reliability.maths.clocks import RECENT_DAYS, Clock
from reliability.maths.histories import History, Series
from reliability.maths.meters import HOURS, Meter, read_meter

UNSAVED = 2**62
"""The id that stands for a reading not stored yet."""

_ROW = np.dtype(
    {
        "names": ["asset_id", "quantity", "point", "id", "day", "time", "value", "meter_change"],
        "formats": [np.intp, object, object, np.intp, float, object, float, object],
    }
)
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
    rows = _rows(Q(asset__in=own) & wanted, as_of)
    if above:
        rows = np.append(rows, _rows(Q(asset__in=above, quantity__in=needed), as_of))
    if proposed:
        pk = proposed.pk or UNSAVED
        values = vars(proposed) | {"id": pk, "day": proposed.date.toordinal()}
        row = np.array([tuple(values[name] for name in _ROW.names or ())], _ROW)
        rows = np.append(rows[rows["id"] != pk], row)
    meters = _Meters(lineage, _sort_into(found, rows, needed | _meter_names()))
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


def _rows(chosen: Q, as_of: date) -> np.ndarray:
    readings = Reading.objects.filter(chosen, date__lte=as_of, voided=False)
    return fetch(readings.annotate(day=DayNumber("date")), _ROW)


def _meter_names() -> set[str]:
    units = PartType.objects.values_list("life_unit").union(
        Asset.objects.exclude(life_unit="").values_list("life_unit")
    )
    return {HOURS, "tappings", *(unit for (unit,) in units)} - {"", *DAYS_PER_UNIT}


def _sort_into(
    found: dict[int, History], rows: np.ndarray, meter_names: set[str]
) -> dict[tuple[int, str], Meter]:
    """Gives each history its series, and returns the meters among them."""
    if not len(rows):
        return {}
    keys, codes = _series_keys(rows, meter_names)
    order = np.lexsort((rows["id"], _seconds(rows["time"]), rows["day"], codes))
    everything = Series(rows["id"], rows["day"], rows["value"])[order]
    marked = rows[rows["meter_change"].astype(bool)]
    changes = dict(zip(marked["id"].tolist(), marked["meter_change"], strict=True))

    meters = {}
    ends = np.cumsum(np.bincount(codes)).tolist()
    for (pk, quantity, point), start, end in zip(keys, [0, *ends], ends, strict=False):
        history, series = found[pk], everything[start:end]
        history.readings.setdefault(quantity, {})[point] = series
        if quantity in meter_names:
            meters[pk, quantity] = read_meter(quantity, series, changes, history.renewals)
            history.meter_doubts |= meters[pk, quantity].doubts
    return meters


def _series_keys(
    rows: np.ndarray, meter_names: set[str]
) -> tuple[list[tuple[int, str, str]], IntArray]:
    """Each (asset, quantity, point), and each row's place among them. A meter has no points."""
    columns = [rows["asset_id"], rows["quantity"], rows["point"]]
    # Rows of one series mostly come together, so only the first of each run is looked up.
    runs = np.flatnonzero(np.append(True, np.any([c[1:] != c[:-1] for c in columns], axis=0)))
    places: dict[tuple[int, str, str], int] = {}
    codes = [
        places.setdefault((pk, quantity, "" if quantity in meter_names else point), len(places))
        for pk, quantity, point in zip(*(column[runs].tolist() for column in columns), strict=True)
    ]
    return list(places), np.repeat(codes, np.diff(runs, append=len(rows)))


def _seconds(times: np.ndarray) -> np.ndarray:
    def of(moment: time) -> float:
        return 3600 * moment.hour + 60 * moment.minute + moment.second + moment.microsecond / 1e6

    seconds, timed = np.full(len(times), -1.0), times.astype(bool)
    seconds[timed] = [of(moment) for moment in times[timed]]
    return seconds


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
