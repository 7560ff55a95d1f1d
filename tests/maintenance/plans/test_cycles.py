from datetime import date

import pytest

from maintenance.plans.making import make_plan
from reliability.assessments.forecasts import forecasts
from tests import make
from tests.maintenance.plans.plants import START, days, jobs, machine, on, part, plan, stop

pytestmark = pytest.mark.django_db
both_steps = pytest.mark.parametrize("step", [1, 7])


def dates(plan):
    return [str(job.date) for job in plan.jobs.all()]


@pytest.mark.parametrize(
    ("cycle", "following"), [("fixed", "2027-10-01"), ("floating", "2027-09-29")]
)
def test_a_yearly_job_done_two_days_early(cycle, following):
    boiler = make.asset(installed="2025-10-01", life_unit="years", interval=1, cycle=cycle)
    make.event(boiler, "2026-09-29", "replacement")
    assert dates(make_plan(date(2026, 10, 5))) == [following]


def test_a_missed_fixed_job_is_reported_once():
    make.asset(installed=on(-40), life_unit="days", interval=30, cycle="fixed")
    made = plan(60)
    assert days(made) == [0, 20, 50]
    assert [job.late_cause for job in jobs(made)] == ["overdue", "", ""]
    assert len(made.warnings) == 1


@both_steps
def test_a_fixed_monthly_cycle_returns_to_the_31st(step):
    make.asset(
        parent=machine(), installed="2027-01-31", life_unit="months", interval=1, cycle="fixed"
    )
    made = make_plan(date(2027, 2, 1), 100, step_days=step)
    assert dates(made) == ["2027-02-28", "2027-03-31", "2027-04-30"]


@both_steps
@pytest.mark.parametrize(
    ("interval", "unit", "apart"), [(10, "days", 10), (2, "weeks", 14), (3, "days", 3)]
)
def test_a_lone_job_falls_on_each_due_day(step, interval, unit, apart):
    make.asset(parent=machine(), installed=START, life_unit=unit, interval=interval, job_cost=5)
    made = plan(step_days=step)
    assert days(made) == list(range(apart, 120, apart))
    assert all(job.date == job.latest_date for job in jobs(made))


def test_a_ten_year_interval_repeats_over_25_years():
    make.asset(parent=machine(), installed="2020-06-15", life_unit="years", interval=10)
    assert dates(make_plan(START, 9132)) == ["2030-06-15", "2040-06-15", "2050-06-15"]


@pytest.mark.parametrize(("cycle", "latest"), [("fixed", [50, 150]), ("floating", [50, 140])])
def test_only_a_floating_cycle_follows_a_job_that_was_brought_forward(cycle, latest):
    stop(part(parent=machine(), due=50, every=100, cycle=cycle).parent, 40, 40)
    made = plan(160)
    assert days(made)[0] == 40
    assert [job.latest_date for job in jobs(made)] == [on(day) for day in latest]


def test_a_usage_job_comes_when_the_meter_reaches_its_count():
    gun = make.asset(installed=on(-100), life_unit="tappings", interval=1000)
    make.reading(gun, on(-100), "tappings", 0)
    make.reading(gun, on(0), "tappings", 800)
    made = plan(200)
    assert days(made) == [25, 150]
    assert jobs(made)[0].latest_date == forecasts(START)[0].limit_date


def test_a_part_that_lives_less_than_a_day_has_one_job_a_day_for_all_its_changes():
    values = {"life_unit": "hours", "interval": 8, "usage_per_day": 24, "job_cost": 10}
    make.asset(installed=START, **values)
    made = plan(5)
    assert days(made) == [0, 1, 2, 3, 4]
    assert made.job_cost == pytest.approx(150)


def test_a_retired_machine_has_no_jobs_from_that_day():
    part(parent=machine(retired=on(50)), due=10, every=20)
    assert days(plan()) == [10, 30]
