import pytest

from equipment.models import Asset
from maintenance.planning.risks import outlooks
from maintenance.plans.lives import prospects
from maintenance.strategies import choices, curves, factors
from maintenance.strategies.advice import advise
from tests import make

pytestmark = pytest.mark.django_db
WEAR = {
    "life_model": "linear-wear",
    "parameters": {"limit": 2, "rate_mean": 0.01, "rate_sd": 0.002},
}


def weibull(shape):
    return {"life_model": "weibull", "parameters": {"shape": shape, "scale": 1000}}


def part(**values):
    usual = {"life_unit": "days", "installed": make.days_ago(10), "job_cost": 1, "failure_cost": 5}
    return make.asset("P", **usual | values)


def advice(asset):
    return advise([asset.pk])[asset.pk]


def test_there_are_twenty_factors():
    assert len(factors.FACTORS) == 20


@pytest.mark.parametrize(
    ("values", "strategy"),
    [
        (weibull(2.5), "reliability"),
        (weibull(0.8), "run_to_failure"),
        (weibull(2.5) | {"failure_cost": 1}, "run_to_failure"),
        (weibull(2.5) | {"severity": 5}, "safety"),
        (weibull(2.5) | {"failure_cost": None}, None),
        (WEAR, "condition"),
        ({"interval": 1000, "life_unit": "tappings"}, "usage"),
        ({"interval": 30}, "calendar"),
    ],
)
def test_the_recommendation_follows_the_rule(values, strategy):
    assert advice(part(**values)).strategy == strategy


def test_the_optimal_age_is_the_reference_one():
    assert advice(part(**weibull(2.5))).optimum.age == pytest.approx(493.047, rel=1e-4)


def test_a_part_that_is_restored_has_the_best_age_of_its_plan():
    found = advice(part(job_cost=4, restoration_cost=1, restored_life_share=0.5, **weibull(2.5)))
    assert found.optimum.age == pytest.approx(493.047 / 2, rel=1e-4)
    assert min(curves.age_chart(found).traces[0]["y"]) == pytest.approx(found.optimum.rate, 1e-3)
    (prospect,) = prospects([found.forecast]).values()
    assert outlooks(prospect.risk, 1)[1].best == pytest.approx(found.optimum.age, rel=0.02)


def test_a_machines_scores_hold_for_its_parts_unless_they_have_their_own():
    machine = make.asset("M")
    asset = part(parent=machine, **weibull(2.5))
    choices.save_scoring(machine, {"harm": 5}, supervised=False)
    assert advice(asset).strategy == "safety"
    choices.save_scoring(asset, {"harm": 1}, supervised=False)
    assert advice(asset).strategy == "reliability"
    choices.save_scoring(machine, {}, supervised=True)
    assert advice(asset).strategy == "calendar"


def test_weights_decide_whether_a_failure_is_costly():
    asset = part(job_hours=1, **WEAR)
    assert advice(asset).strategy == "reliability"
    choices.save_weights({"extra_cost": 3})
    assert advice(asset).strategy == "condition"


def test_the_planners_choice_wins(signed_in):
    asset = part(**weibull(2.5))
    signed_in().post(f"/strategies/{asset.pk}/choose/", {"strategy": "run_to_failure"})
    assert Asset.objects.get().strategy == "run_to_failure"


def test_a_strategy_that_would_leave_the_part_with_no_date_is_refused(signed_in):
    address = f"/strategies/{part(**weibull(2.5)).pk}/choose/"
    assert "needs an interval" in signed_in().post(address, {"strategy": "usage"}, follow=True).text


def test_delay_time_intervals_are_the_reference_ones_in_whole_days():
    found, _chart = curves.inspection_intervals(
        {
            "defects": 0.02 * 365.25, "delay": 120, "inspection_hours": 12, "failure_hours": 144,
            "inspection_cost": 40, "repair_cost": 150, "failure_cost": 2500,
        }
    )  # fmt: skip
    assert [interval.days for interval in found] == [14, 34, 23, 60]


def test_a_chosen_inspection_interval_is_kept_on_the_part(signed_in):
    signed_in().post(f"/strategies/{part().pk}/inspections/set/", {"days": 23})
    assert Asset.objects.get().inspection_days == 23
