import pytest

from equipment.models import Asset
from maintenance.planning.timeline import Timeline
from maintenance.plans.assumptions import Assumptions
from maintenance.plans.results import as_data
from maintenance.plans.units import places, unit_of
from tests.maintenance.plans import random_plants
from tests.maintenance.plans.plants import START, plan, stop

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize(("seed", "horizon"), list(enumerate([1, 7, 30, 90, 90, 200, 365, 1000])))
def test_a_random_plants_plan_keeps_every_rule(seed, horizon):
    random_plants.build(seed, horizon)
    random_plants.check(as_data(plan(horizon)))


@pytest.mark.parametrize("seed", range(6))
def test_one_assets_unit_is_the_same_as_in_the_whole_plant(seed):
    random_plants.build(seed, 90)
    for day, part in enumerate(Asset.objects.filter(code__startswith="P")):
        stop(part, day, day + 1, ("planned", "forbidden")[day % 2])
    given = Timeline(START, 90), Assumptions()
    alone = {asset.pk: vars(unit_of(asset, *given)) for asset in Asset.objects.all()}
    assert alone == {pk: vars(place.unit) for pk, place in places(*given).items()}


def test_the_same_records_give_the_same_plan():
    random_plants.build(3, 90)
    first, second = (as_data(plan(90)) | {"id": None} for _time in range(2))
    assert first == second
    assert first["jobs"]
