"""Reads the readings of many assets as arrays.

The database joins each asset's readings of a quantity into one row of text. A row for each reading
would cost twice as much, and SQLite's driver would queue for the GIL once for each.
"""

import json
from collections.abc import Collection
from dataclasses import dataclass
from datetime import time
from typing import Any, NamedTuple

import numpy as np
from django.db import models
from django.db.models import Aggregate, Func, Q, QuerySet
from django.db.models.functions import Cast

from equipment.models import Reading
from reliability.maths.histories import Series

UNSAVED = 2**62
"""The id that stands for a reading not stored yet."""


@dataclass(frozen=True)
class Measured:
    # By asset id, quantity and point.
    series: dict[tuple[int, str, str], Series]
    # The swaps and rollovers that were marked, by reading id.
    meter_changes: dict[int, str]


def read_series(
    readings: QuerySet[Reading], meters: Collection[str], proposed: Reading | None = None
) -> Measured:
    """A quantity in `meters` has no points. `proposed` counts as if it were stored as it stands."""
    rows = _rows(readings.exclude(pk=proposed.pk) if proposed and proposed.pk else readings)
    if proposed:
        rows.append(_row_of(proposed))
    if not rows:
        return Measured({}, {})
    ids = _numbers([row.ids for row in rows], np.intp)
    days = _numbers([row.days for row in rows], np.intp).astype(float)
    values = _numbers([row.values for row in rows], float)

    keys: dict[tuple[int, str, str], int] = {}
    plain = [keys.setdefault((row.asset, row.quantity, ""), len(keys)) for row in rows]
    codes = np.repeat(plain, [row.ids.count(",") + 1 for row in rows])
    seconds, changes, detailed = np.full(len(ids), -1.0), {}, []
    for row in rows:
        for pk, moment, point, change in json.loads(row.details or "[]"):
            key = row.asset, row.quantity, "" if row.quantity in meters else point
            detailed.append((pk, keys.setdefault(key, len(keys)), _seconds(moment)))
            if change:
                changes[pk] = change
    if detailed:
        chosen, their_codes, their_seconds = zip(*detailed, strict=True)
        by_id = np.argsort(ids)
        places = by_id[np.searchsorted(ids, chosen, sorter=by_id)]
        codes[places], seconds[places] = their_codes, their_seconds

    everything = Series(ids, days, values)[np.lexsort((ids, seconds, days, codes))]
    edges = [0, *np.cumsum(np.bincount(codes, minlength=len(keys))).tolist()]
    spans = ((key, edges[code], edges[code + 1]) for key, code in sorted(keys.items()))
    return Measured({key: everything[a:b] for key, a, b in spans if a < b}, changes)


class _Row(NamedTuple):
    asset: int
    quantity: str
    # Numbers between commas, in one order.
    ids: str
    days: str
    values: str
    # JSON: [id, time, point, meter change] of the readings that have any of the three.
    details: str | None


def _rows(readings: QuerySet[Reading]) -> list[_Row]:
    detailed = Q(time__isnull=False) | Q(point__gt="") | Q(meter_change__gt="")
    details = _Listed("pk", "time", "point", "meter_change", filter=detailed)
    rows = readings.values_list("asset", "quantity").annotate(
        ids=_Joined("pk"),
        days=_Joined(_DayNumber("date")),
        values=_Joined(_AllDigits("value")),
        details=Cast(details, models.TextField()),
    )
    return list(map(_Row._make, rows))


def _row_of(reading: Reading) -> _Row:
    pk = reading.pk or UNSAVED
    details = [pk, reading.time and reading.time.isoformat(), reading.point, reading.meter_change]
    numbers = map(str, (pk, reading.date.toordinal(), float(reading.value)))
    return _Row._make([reading.asset_id, reading.quantity, *numbers, json.dumps([details])])


def _numbers(texts: list[str], kind: type) -> np.ndarray:
    return np.fromstring(",".join(texts), kind, sep=",")


def _seconds(text: str | None) -> float:
    """A reading with no time comes first in its day."""
    if text is None:
        return -1.0
    moment = time.fromisoformat(text)
    return 3600 * moment.hour + 60 * moment.minute + moment.second + moment.microsecond / 1e6


class _Portable(Func):
    """`template` is PostgreSQL's."""

    sqlite_template: str
    output_field: Any = models.TextField()

    def as_sqlite(self, compiler: Any, connection: Any, **extra: Any) -> Any:
        own = self.copy()
        own.template = self.sqlite_template
        return own.as_sql(compiler, connection)


class _DayNumber(_Portable):
    """`date.toordinal()`."""

    template = "(%(expressions)s - DATE '0001-01-01' + 1)"
    sqlite_template = "CAST(julianday(%(expressions)s) - 1721424.5 AS INTEGER)"


class _AllDigits(_Portable):
    """SQLite writes 15 digits unless told to `quote`, which is slow. Most values need neither."""

    template = "%(expressions)s"
    sqlite_template = (
        "CASE WHEN CAST(%(expressions)s * 1e6 AS INTEGER) / 1e6 = %(expressions)s "
        "THEN CAST(%(expressions)s * 1e6 AS INTEGER) || 'e-6' ELSE quote(%(expressions)s) END"
    )


class _Joined(_Portable, Aggregate):
    template = "string_agg(%(expressions)s::text, ',')"
    sqlite_template = "group_concat(%(expressions)s)"


class _Listed(_Portable, Aggregate):
    template = "json_agg(json_build_array(%(expressions)s))"
    sqlite_template = "json_group_array(json_array(%(expressions)s))"
