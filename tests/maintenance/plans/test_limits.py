import pytest

from maintenance.plans.models import Budget, Crew
from maintenance.spares.models import Stock
from tests import make
from tests.maintenance.plans.plants import days, jobs, machine, on, part, plan, warnings, worn

pytestmark = pytest.mark.django_db
both_steps = pytest.mark.parametrize("step", [1, 7])


@both_steps
def test_a_job_waits_for_its_spare_and_is_reported_late(step):
    part(parent=machine(), due=10, lead_days=31)
    made = plan(step_days=step)
    assert (days(made), jobs(made)[0].late_cause) == ([31], "lead_time")
    assert "the lead time of the spare" in warnings(made)


@both_steps
def test_a_worn_out_part_that_goes_by_cost_is_replaced_as_soon_as_its_spare_is_there(step):
    worn(
        age=650, parent=machine(stop_cost=50_000), job_cost=9000, failure_cost=80_000, lead_days=30
    )
    assert days(plan(step_days=step)) == [30]


def test_a_spare_in_stock_goes_to_the_part_that_is_due_first():
    valve = make.part_type(lead_days=31)
    Stock.objects.create(type=valve, quantity=1)
    part("A", type=valve, due=20)
    part("B", type=valve, due=10)
    made = plan()
    assert (days(made, "A"), days(made, "B")) == ([31], [10])


def test_a_job_due_on_a_day_off_comes_on_the_working_day_before():
    Crew.objects.create(hours_per_day=8, days_off=[str(on(11))])
    part(due=13, job_hours=4)
    assert days(plan()) == [10]


def test_a_day_off_is_not_blamed_for_a_job_that_came_forward_to_share_a_stop():
    Crew.objects.create(hours_per_day=8)
    part("A", parent=part("B", parent=machine(), due=2).parent, due=13)
    assert "It comes forward from 15 Mar 2026. It shares" in jobs(plan())[0].reason


def test_a_fixed_weekly_job_due_on_sundays_is_done_on_fridays():
    Crew.objects.create(hours_per_day=8)
    part(due=6, every=7, cycle="fixed")
    assert days(plan(21)) == [4, 11, 18]


def test_a_full_crew_brings_a_job_forward_and_limits_no_other_trade():
    Crew.objects.create(trade="fitters", hours_per_day=8)
    for code, trade in zip("ABC", ["fitters", "fitters", "welders"], strict=True):
        part(code, due=10, job_hours=8, trade=trade)
    made = plan()
    assert (sorted(days(made, "A") + days(made, "B")), days(made, "C")) == ([9, 10], [10])


@pytest.mark.parametrize(("step", "hours", "late_day"), [(1, 8, 1), (7, 40, 7)])
def test_the_safety_controlled_part_gets_the_crew_first(step, hours, late_day):
    Crew.objects.create(hours_per_day=8)
    part("A", due=0, job_hours=hours, job_cost=90_000)
    part("B", due=0, job_hours=hours, strategy="safety")
    made = plan(step_days=step)
    assert (days(made, "A"), days(made, "B")) == ([late_day], [0])
    assert jobs(made)[0].late_cause == "crew"


def test_a_job_that_goes_by_cost_leaves_the_crew_room_for_an_inspection():
    Crew.objects.create(hours_per_day=8)
    worn("A", age=100, job_cost=100, failure_cost=1000, job_hours=8)
    part("B", due=970, inspection_days=30)
    made = plan(20)
    assert (days(made, "A"), days(made, "B", inspections=True)) == ([1], [0])


def test_a_job_larger_than_a_crews_day_takes_weekly_steps():
    Crew.objects.create(hours_per_day=8)
    part(due=10, job_hours=30)
    made = plan()
    assert (made.step_days, days(made)) == (7, [10])
    assert "contracted" not in jobs(made)[0].reason


def test_a_job_larger_than_a_crews_week_is_contracted_out_on_time():
    Crew.objects.create(hours_per_day=8)
    part(due=10, job_hours=300)
    [job] = jobs(plan())
    assert (job.date, job.late) == (on(10), False)
    assert "contracted out" in job.reason


@both_steps
def test_a_spent_budget_puts_a_job_into_the_next_year_and_safety_first(step):
    Budget.objects.create(year=2026, amount=1500)
    make.event(part("A", parent=machine("M1"), due=10), on(-5), "repair", cost=300)
    part("B", parent=machine("M2"), due=20, strategy="safety")
    made = plan(365, step_days=step)
    assert [(str(job.date), job.late_cause) for job in jobs(made)] == [("2027-01-01", "budget")]
    assert days(made, "B") == [20]


def test_a_job_that_goes_by_cost_is_named_when_the_budget_leaves_it_out():
    Budget.objects.create(year=2026, amount=50)
    worn(age=60, job_cost=100, failure_cost=1000)
    made = plan()
    assert days(made) == []
    assert "A: a job would cost least" in warnings(made)
    assert "the budget is spent" in warnings(made)
