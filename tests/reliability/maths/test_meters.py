import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from reliability.maths.histories import Series
from reliability.maths.meters import read_meter


def meter(values, quantity="hours", changes=None, every=10):
    ids = np.arange(len(values))
    series = Series(ids, 740_000.0 + every * ids, np.array(values, dtype=float))
    return read_meter(quantity, series, changes or {})


@pytest.mark.parametrize("quantity", ["hours", "tappings"])
@pytest.mark.parametrize(
    ("values", "total", "doubted", "words"),
    [
        ([8900, 9000, 50], 9050, 2, "new meter that"),
        ([9000, 50, 150], 9150, 1, "new meter that"),
        ([9400, 9500, 50], 9550, 2, "new meter that"),
        ([99_890, 99_990, 15], 100_015, 2, "taken for a rollover"),
        ([99_990, 15], 100_015, 1, "taken for a rollover"),
        ([9000, 9100, 920, 9300], 9300, 2, "left out"),
        ([9000, 9100, 92, 9300], 9300, 2, "left out"),
        ([9000, 9100, 0, 9300], 9300, 2, "left out"),
        ([9000, 9100, 9020], 9100, 2, "left out"),
        ([8700, 8800, 8900, 9000, 9100, 920], 9100, 5, "left out"),
        ([9000, 9100, 92_000, 9300], 9300, 2, "left out"),
        ([9000, 9100, 92_000, 9300, 9400], 9400, 2, "left out"),
        ([10, 110, 2100, 310, 410], 410, 2, "left out"),
        ([90_000, 9100, 9200, 9300], 90_200, 1, "went on from there"),
        ([8700, 8800, 8900, 9000, 91_000], 91_000, 4, "gained 82,000"),
    ],
)
def test_each_oddity_is_explained(quantity, values, total, doubted, words):
    found = meter(values, quantity)
    assert (found.totals[-1], list(found.doubts)) == (total, [doubted])
    assert words in str(found.doubts[doubted])


@pytest.mark.parametrize(("mark", "total"), [("replaced", 9910 + 15), ("rollover", 10_015)])
def test_a_marked_change_is_believed(mark, total):
    found = meter([9800, 9910, 15], changes={2: mark})
    assert (found.totals[-1], found.doubts) == (total, {})


def test_a_new_meter_may_overtake_the_old_one():
    assert meter([100, 300, 50, 250, 450]).totals[-1] == 750


@given(st.lists(st.floats(-1e6, 1e15), min_size=1, max_size=12), st.sampled_from([0, 1, 30]))
def test_the_total_never_falls_and_no_fall_is_silent(values, every):
    found = meter(values, every=every)
    assert (np.diff(found.totals) >= 0).all()
    assert found.doubts or values == sorted(values)
