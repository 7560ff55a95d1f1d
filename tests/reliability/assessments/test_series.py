from datetime import date, time

from hypothesis import given
from hypothesis import strategies as st

from equipment.models import Reading
from reliability.assessments.series import UNSAVED, read_series
from tests import make

_READINGS = st.builds(
    Reading,
    date=st.dates(date(1900, 1, 1), date(1900, 1, 3)) | st.dates(date(1900, 1, 1)),
    time=st.none() | st.times(),
    quantity=st.sampled_from(["wear", "hours", "a,b"]),
    point=st.sampled_from(["", "1", 'ліва, "2"']),
    value=st.floats(-1e15, 1e15).filter(lambda value: not 0 < abs(value) < 1e-30),
    meter_change=st.sampled_from(["", "rollover"]),
)


def test_series_hold_every_reading_exactly_and_in_the_order_measured(db):
    asset = make.asset()

    @given(st.lists(_READINGS, max_size=12))
    def check(readings):
        Reading.objects.all().delete()
        for reading in readings:
            reading.asset = asset
            reading.save()
        expected = {}
        for r in sorted(readings, key=lambda r: (r.date, bool(r.time), r.time or time(), r.pk)):
            key = asset.pk, r.quantity, "" if r.quantity == "hours" else r.point
            expected.setdefault(key, []).append((r.pk, r.date.toordinal(), r.value))
        measured = read_series(Reading.objects.all(), {"hours"})
        assert {
            key: list(zip(series.ids, series.days, series.values, strict=True))
            for key, series in measured.series.items()
        } == expected
        assert measured.meter_changes == {r.pk: "rollover" for r in readings if r.meter_change}

    check()


def test_a_proposed_reading_joins_its_series_or_takes_the_place_of_its_stored_self(db):
    asset = make.asset()
    first, second = (make.reading(asset, date(2026, 1, day), "wear", day) for day in (1, 3))

    def series(proposed):
        [found] = read_series(Reading.objects.all(), (), proposed).series.values()
        return list(zip(found.ids, found.values, strict=True))

    new = Reading(asset=asset, date=date(2026, 1, 2), quantity="wear", value=0.1 + 0.2)
    assert series(new) == [(first.pk, 1), (UNSAVED, 0.1 + 0.2), (second.pk, 3)]
    first.date, first.value = date(2026, 1, 4), 9
    assert series(first) == [(second.pk, 3), (first.pk, 9)]
