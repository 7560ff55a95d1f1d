import numpy as np
import pytest
from django.template import Context, Template
from django.urls import reverse
from django.utils import timezone

from equipment.models import Reading
from reliability.assessments import storing
from reliability.assessments.forecasts import forecasts
from reliability.assessments.models import Assessment
from reliability.learning import priors
from reliability.learning.models import FleetPrior
from tests import make

pytestmark = pytest.mark.django_db

DESIGN = {"limit": 2, "rate_mean": 0.005, "rate_sd": 0.001, "measurement_sd": 0.02}
DESIGN_LIFE, FLEET_LIFE = 400, pytest.approx(200, rel=0.03)


def valve_type(**parameters):
    return make.part_type(
        life_model="linear-wear", life_unit="days", parameters=DESIGN | parameters
    )


def wear(asset, began, rate, ages=(50, 100, 150), point=""):
    noise = np.random.default_rng(round(rate * 1e4)).normal(0, 0.01, len(ages))
    Reading.objects.bulk_create(
        Reading(
            asset=asset,
            date=make.days_ago(began - age),
            quantity="wear",
            value=rate * age + error,
            point=point,
        )
        for age, error in zip(ages, noise, strict=True)
    )


def fleet(kind, parts=6, ages=(50, 100, 150), **values):
    """They wear twice as fast as designed."""
    assets = [
        make.asset(f"V{n}", type=kind, installed=make.days_ago(300), **values) for n in range(parts)
    ]
    for asset, rate in zip(assets, np.linspace(0.009, 0.011, parts), strict=True):
        wear(asset, 300, rate, ages)
    return assets


def new_part(kind, **values):
    return make.asset("NEW", type=kind, installed=make.days_ago(290), **values)


def forecast(asset, days_ago=0):
    return forecasts(make.days_ago(days_ago), [asset.pk])[0]


@pytest.mark.parametrize(("parts", "life", "basis"), [(4, 400, "design"), (5, 200, "fleet")])
def test_five_siblings_replace_the_design_values(parts, life, basis):
    fleet(kind := valve_type(), parts)
    result = forecast(new_part(kind))
    assert (result.median_life, result.basis) == (pytest.approx(life, rel=0.03), basis)


def test_a_part_is_not_its_own_sibling():
    assert forecast(fleet(valve_type(), 5)[0]).prior is None


def test_earlier_lives_teach_the_present_one():
    valve = make.asset(type=valve_type(), installed=make.days_ago(1000))
    for began, rate in zip(range(1000, 0, -200), np.linspace(0.009, 0.011, 5), strict=True):
        wear(valve, began, rate)
        make.event(valve, make.days_ago(began - 200), "replacement")
    assert forecast(valve).median_life == FLEET_LIFE


def test_many_points_on_one_part_are_one_sibling():
    (valve,) = fleet(kind := valve_type(), 1)
    for point in "abcdef":
        wear(valve, 300, 0.01, point=point)
    assert forecast(new_part(kind)).prior is None


def test_a_past_day_learns_only_from_the_records_up_to_it():
    fleet(kind := valve_type())
    storing.refresh()
    assert forecast(new_part(kind), days_ago=220).median_life == pytest.approx(DESIGN_LIFE)


@pytest.mark.parametrize(
    "own",
    [{"parameters": {"rate_sd": 0.002}}, {"parameters": {"learn": False}}, {"life_unit": "weeks"}],
)
def test_a_part_with_values_of_its_own_keeps_them(own):
    fleet(kind := valve_type())
    assert forecast(new_part(kind, **own)).median_life == pytest.approx(DESIGN_LIFE)


def test_a_part_with_a_limit_of_its_own_still_learns():
    fleet(kind := valve_type())
    assert 2 * forecast(new_part(kind, parameters={"limit": 1})).median_life == FLEET_LIFE


def test_parts_in_another_unit_teach_nothing():
    fleet(kind := valve_type(), life_unit="weeks")
    assert forecast(new_part(kind)).prior is None


def test_a_type_can_opt_out():
    fleet(kind := valve_type(learn=False))
    assert forecast(new_part(kind)).median_life == pytest.approx(DESIGN_LIFE)


@pytest.mark.parametrize("value", [0.1, 16])
def test_an_unrecorded_renewal_or_a_typing_error_teaches_nothing(value):
    assets = fleet(kind := valve_type())
    make.reading(assets[0], make.days_ago(140), "wear", value)
    assert forecast(new_part(kind)).prior.siblings == 5


def test_the_stored_result_is_the_one_computed_afresh():
    fleet(kind := valve_type())
    part = new_part(kind)
    afresh = forecast(part).guaranteed_life
    storing.refresh()
    assert Assessment.objects.get(asset=part).guaranteed_life == afresh


def test_a_siblings_reading_reassesses_the_others_once():
    assets = fleet(kind := valve_type())
    part = new_part(kind)
    storing.refresh()
    before = Assessment.objects.get(asset=part).median_life
    make.reading(assets[0], make.days_ago(100), "wear", 2)
    priors.refresh()
    assert part in storing.stale_assets()
    storing.refresh()
    priors.refresh()
    assert Assessment.objects.get(asset=part).median_life < before
    assert not storing.stale_assets().exists()


def test_one_reading_is_assessed_without_waiting_for_learning(tasks_run):
    assets = fleet(valve_type())
    storing.refresh()
    before = FleetPrior.objects.get().prior
    with tasks_run():
        make.reading(assets[0], timezone.localdate(), "wear", 2.7)
    assert Assessment.objects.get(asset=assets[0]).state == "critical"
    assert FleetPrior.objects.get().prior == before


@pytest.mark.parametrize(
    ("parts", "words"), [(6, "Learned from 6 lives"), (2, "2 of the 5 needed")]
)
def test_the_panel_says_what_is_learned(parts, words):
    fleet(kind := valve_type(), parts)
    priors.refresh()
    panel = Template("{% load learning %}{% learning_panel kind %}")
    assert words in panel.render(Context({"kind": kind}))


def test_a_planner_back_tests_the_types_own_parts(signed_in, tasks_run):
    fleet(kind := valve_type(), 4, ages=range(25, 250, 25))
    client = signed_in()
    with tasks_run():
        started = client.post(reverse("type-backtest-run", args=[kind.pk]), {"limit": 2})
    page = client.get(started.url, follow=True)
    assert page.context["lives"] == 4
    assert page.context["score"]["error"] < 0.02


def test_a_back_test_with_no_worn_out_part_says_so(signed_in, tasks_run):
    fleet(kind := valve_type(), 3)
    client = signed_in()
    with tasks_run():
        started = client.post(reverse("type-backtest-run", args=[kind.pk]), {"limit": 2})
    assert "both sides of the limit" in client.get(started.url).text
