import tracemalloc

import numpy as np
import pytest

from maintenance.planning.risks import DAYS, outlooks
from maintenance.plans import lives
from reliability.assessments.forecasts import forecasts
from tests.maintenance.plans.plants import START, worn

pytestmark = pytest.mark.django_db


def test_parts_in_different_batches_have_their_own_ages_and_share_a_fresh_life(monkeypatch):
    monkeypatch.setattr(lives, "_BATCH", 2)
    ages = {worn(f"P{age}", age=age).pk: age for age in (10, 50, 90, 130, 170)}
    found = lives.prospects(forecasts(START))
    for pk, age in ages.items():
        expected = np.exp((age / 200) ** 3 - ((age + DAYS) / 200) ** 3)
        assert found[pk].risk.present.chances == pytest.approx(expected)
    assert len({prospect.risk.fresh for prospect in found.values()}) == 1


def test_many_outlooks_take_less_memory_than_one_curve_each():
    worn(age=50, failure_cost=1000)
    (prospect,) = lives.prospects(forecasts(START)).values()
    tracemalloc.start()
    kept = [outlooks(prospect.risk, cost) for cost in range(1, 1001)]
    used, _peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert used < 2 * len(kept) * DAYS.nbytes
