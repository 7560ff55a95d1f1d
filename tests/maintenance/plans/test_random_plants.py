import pytest

from maintenance.plans.results import as_data
from tests.maintenance.plans import random_plants
from tests.maintenance.plans.plants import plan

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize(("seed", "horizon"), list(enumerate([1, 7, 30, 90, 90, 200, 365, 1000])))
def test_a_random_plants_plan_keeps_every_rule(seed, horizon):
    random_plants.build(seed, horizon)
    random_plants.check(as_data(plan(horizon)))


def test_the_same_records_give_the_same_plan():
    random_plants.build(3, 90)
    first, second = (as_data(plan(90)) | {"id": None} for _time in range(2))
    assert first == second
    assert first["jobs"]
