import math
from itertools import pairwise

import pytest

from reliability.assessments.forecasts import forecasts
from reliability.maths.distributions import Weibull
from reliability.maths.replacement import optimal_ages
from tests import make
from tests.maintenance.plans.plants import (
    START,
    days,
    jobs,
    machine,
    on,
    part,
    plan,
    stop,
    warnings,
    worn,
)

pytestmark = pytest.mark.django_db

WEAR = {"life_model": "linear-wear", "parameters": {"limit": 2, "rate_mean": 0.01, "rate_sd": 1e-4}}
SHELL = {
    "life_model": "shell-fatigue",
    "life_unit": "years",
    "parameters": {"base_stresses": [100, 140], "overload_stress": 300, "overload_share": 0.1},
}


def guaranteed(inspections):
    """The Weibull part's age when it has had that many guaranteed intervals at 98 %."""
    return 200 * (-inspections * math.log(0.98)) ** (1 / 3)


@pytest.mark.parametrize("step", [1, 7])
def test_a_reliability_part_is_replaced_at_its_optimal_age_and_has_no_latest_date(step):
    worn(age=20, job_cost=100, failure_cost=1000)
    best = optimal_ages(Weibull.of(3, 200), 100, 1000).age[0]
    made = plan(365, step_days=step)
    ages = [after - before for before, after in pairwise([-20, *days(made)])]
    assert ages == pytest.approx([best] * 5, abs=step + 1)
    assert {job.latest_date for job in jobs(made)} == {None}


def test_a_reliability_part_that_lives_less_than_a_step_keeps_its_optimal_age():
    worn(parameters={"shape": 3, "scale": 8}, job_cost=100, failure_cost=1000)
    assert days(plan(20, step_days=7)) == [3, 6, 9, 12, 15, 18]


def test_a_part_that_does_not_wear_out_is_left_to_fail():
    worn(age=900, parameters={"shape": 1, "scale": 50}, job_cost=100, failure_cost=1000)
    made = plan(365)
    assert (days(made), made.failure_cost) == ([], pytest.approx(7300, rel=0.01))


def test_run_to_failure_has_no_jobs_and_costs_its_renewals():
    worn(strategy="run_to_failure", job_cost=100, failure_cost=1000)
    made = plan(3650)
    mean, variation = 200 * math.gamma(4 / 3), 0.36345
    renewals = 3650 / mean + (variation**2 - 1) / 2
    assert (made.jobs.count(), made.cost) == (0, pytest.approx(1000 * renewals, rel=0.01))


def test_a_reliability_part_with_no_costs_goes_by_its_guaranteed_life():
    worn(strategy="reliability")
    made = plan()
    assert days(made) == [94]
    assert "A: without a job cost and a failure cost" in warnings(made)


def test_a_condition_part_is_inspected_at_half_of_what_remains_and_replaced_at_its_limit():
    worn(**WEAR)
    made = plan(300)
    assert jobs(made)[0].date == forecasts(START)[0].limit_date == on(197)
    assert days(made, inspections=True) == [98, 147, 172, 184, 197 + 98]


def test_with_daily_steps_inspections_go_on_until_a_day_is_left():
    worn(**WEAR)
    assert days(plan(200, step_days=1), inspections=True) == [98, 147, 172, 184, 190, 193, 195, 196]


def test_a_job_that_goes_by_cost_says_so_when_only_a_free_stop_makes_it_pay():
    furnace = machine(stop_cost=1e6)
    worn(parent=furnace, age=100, job_cost=100, failure_cost=1000)
    stop(furnace, 20, 20)
    assert jobs(plan(200))[0].reason.startswith("On this day the job costs less than the risk")


def test_a_reading_at_the_limit_overrules_the_calendar():
    make.reading(worn(age=10, strategy="calendar", interval=300, **WEAR), on(-1), "wear", 2.5)
    [job] = jobs(plan())
    assert (job.date, job.late_cause) == (START, "overdue")


def test_an_interval_beyond_the_guaranteed_life_draws_a_warning():
    worn(strategy="calendar", interval=110)
    made = plan()
    assert days(made) == [110]
    assert "A: its guaranteed life ends on 4 Jun 2026" in warnings(made)


def test_a_safety_part_is_inspected_until_the_next_interval_is_under_its_lead_time():
    worn(strategy="safety", lead_days=9)
    made = plan(100)
    assert guaranteed(3) - guaranteed(2) > 9 > guaranteed(4) - guaranteed(3)
    assert days(made, inspections=True) == [int(guaranteed(1)), int(guaranteed(2))]
    assert days(made) == [int(guaranteed(3))]


def test_a_safety_part_is_renewed_at_its_interval_and_shows_the_studys_later_date():
    worn(strategy="safety", interval=60)
    made = plan(118)
    assert (days(made), days(made, inspections=True)) == ([60], [54, 114])
    assert "1.1 × the guaranteed life the date would be 30 Apr 2026" in made.jobs.first().reason


def test_a_structures_combined_index_brings_its_elements_inspections_forward():
    shell = make.asset("S", structure=True)
    worn("A", parent=shell, strategy="safety")
    worn("B", parent=shell, strategy="safety")
    made = plan(40)
    assert days(made, inspections=True) == [int(guaranteed(1) / 2)]
    assert "S: its combined safety index reaches zero" in warnings(made)


def test_a_crack_is_inspected_at_half_repaired_by_the_end_and_checked_after():
    make.event(worn(age=300, job_cost=9000, restoration_cost=70, **SHELL), START, "crack")
    crack = forecasts(START)[0].crack
    made = plan(1000)
    [repair] = jobs(made)
    inspections = [job.date for job in jobs(made, inspections=True)]
    assert (repair.date, repair.event_kind, repair.cost) == (crack.repair_by, "repair", 70)
    assert inspections[0] == crack.inspect_by
    assert [(day - repair.date).days for day in inspections if day > repair.date] == [28]


def test_a_repaired_crack_is_inspected_within_a_month():
    zone = worn(age=300, **SHELL)
    make.event(zone, "2026-02-10", "crack")
    make.event(zone, "2026-02-20", "repair")
    assert [str(job.date) for job in plan().jobs.all()] == ["2026-03-20"]


def test_rounds_of_inspection_start_again_after_a_renewal():
    make.event(part(due=50, inspection_days=30), on(-10), "inspection")
    assert days(plan(), inspections=True) == [20, 80, 110]


@pytest.mark.parametrize(
    ("values", "action", "cost", "second"),
    [
        ({"restoration_cost": 40}, "restore", 40, 94 + 47),
        ({"restoration_cost": 60}, "replace", 100, 94 + 94),
        ({"restoration_cost": 40, "action": "replace"}, "replace", 100, 94 + 94),
    ],
)
def test_a_part_is_restored_when_that_buys_life_for_less(values, action, cost, second):
    worn(strategy="condition", job_cost=100, restored_life_share=0.5, **values)
    first, following, *_ = jobs(plan(200))
    assert (first.action, first.cost, following.date) == (action, cost, on(second))


def test_a_part_with_an_unknown_life_is_named():
    make.asset(life_unit="days", interval=30)
    assert warnings(plan()) == (
        "A: its life is unknown, so no job is planned. "
        "It has no installation date and no recorded renewal."
    )


def test_a_part_whose_meter_stands_still_is_named():
    make.asset(installed=START, life_unit="hours", interval=30, usage_per_day=0)
    assert "A: its meter stands still" in warnings(plan())
