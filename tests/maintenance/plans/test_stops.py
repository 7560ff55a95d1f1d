import pytest

from maintenance.plans.making import make_plan
from tests import make
from tests.maintenance.plans.plants import days, jobs, machine, on, part, plan, stop, warnings

pytestmark = pytest.mark.django_db
both_steps = pytest.mark.parametrize("step", [1, 7])


@both_steps
@pytest.mark.parametrize("cost", [100, None])
def test_jobs_on_one_machine_share_a_stop(step, cost):
    furnace = machine()
    part("A", parent=furnace, due=30, job_cost=cost)
    part("B", parent=furnace, due=60, job_cost=cost)
    made = plan(step_days=step)
    assert (days(made, "A"), days(made, "B"), made.stop_cost) == ([30], [30], 1000)
    assert "shares a stop of M with A" in jobs(made, "B")[0].reason


def test_a_cheap_stop_is_not_worth_a_dear_parts_life():
    furnace = machine(stop_cost=10)
    part("A", parent=furnace, due=30)
    part("B", parent=furnace, due=60, job_cost=50_000)
    assert days(plan(), "B") == [60]


def test_a_job_that_needs_no_stop_ignores_stops():
    furnace = part(parent=machine(), due=30, needs_stop=False).parent
    stop(furnace, 10, 12)
    stop(furnace, 20, 40, "forbidden")
    made = plan()
    assert (days(made), made.stops.count()) == ([30], 0)


@both_steps
@pytest.mark.parametrize("stopped", ["shop", "M", "gun"])
def test_a_planned_stop_of_the_machine_or_above_or_below_it_is_used(step, stopped):
    shop = make.asset("shop")
    gun = make.asset("gun", parent=machine(parent=shop))
    part(parent=gun, due=30)
    stop({"shop": shop, "M": gun.parent, "gun": gun}[stopped], 16, 17, name="Wash")
    made = plan(step_days=step)
    assert (days(made), made.stop_cost) == ([17], 0)
    assert "M stands anyway for “Wash”" in jobs(made)[0].reason


def test_the_stop_of_a_machine_inside_another_does_not_stop_the_outer_one():
    outer = part(parent=machine(), due=30).parent
    stop(machine("inner", parent=outer), 16, 17)
    assert days(plan()) == [30]


@both_steps
def test_a_planned_stop_just_after_the_limit_is_not_waited_for(step):
    stop(part(parent=machine(), due=29).parent, 31, 33)
    [job] = jobs(plan(step_days=step))
    assert (job.date, job.late) == (on(29), False)
    assert "comes too late" in job.reason


@both_steps
@pytest.mark.parametrize("stop_cost", [1000, None])
def test_a_job_comes_the_day_before_an_ancestor_forbids_stops(step, stop_cost):
    shop = make.asset("shop")
    part(parent=machine(stop_cost=stop_cost, parent=shop), due=40)
    stop(shop, 24, 45, "forbidden")
    made = plan(step_days=step)
    assert (days(made), made.warnings) == ([23], [])


@both_steps
def test_a_job_caught_in_a_forbidden_time_is_late_on_the_first_day_after_it(step):
    stop(part(parent=machine(), due=10).parent, -5, 30, "forbidden")
    made = plan(step_days=step)
    assert (days(made), jobs(made)[0].late_cause) == ([31], "forbidden")
    assert warnings(made).startswith("A: the job is late.")
    assert "stops are forbidden" in warnings(made)


def test_a_job_is_not_repeated_at_once_when_the_next_would_be_late_anyway():
    stop(part(parent=machine(), due=20, every=21).parent, 23, 90, "forbidden")
    assert days(plan(100))[-1] == 91
    assert len(days(plan(100))) == 2


def test_a_job_that_fits_nowhere_is_named():
    stop(part(parent=machine(), due=10).parent, -5, 500, "forbidden")
    made = plan()
    assert days(made) == []
    assert "A: the job is late. Its limit is 12 Mar 2026 and it fits nowhere" in warnings(made)


def test_a_limit_in_a_campaign_beyond_the_horizon_is_met_before_the_campaign():
    stop(part(parent=machine(), due=150).parent, 100, 200, "forbidden")
    assert days(plan(120)) == [99]


@both_steps
def test_a_capital_repair_renews_its_scope_and_nothing_else(step):
    furnace = machine()
    top = make.asset("top", parent=furnace)
    part("A", parent=top, due=70, every=75)
    make.asset("B", parent=top, strategy="run_to_failure")
    part("C", parent=furnace, due=900)
    stop(furnace, 30, 40, renews=[top], category="II", name="Relining")
    made = plan(step_days=step)
    assert [days(made, code) for code in "ABC"] == [[30, 105], [30], []]
    assert (jobs(made)[0].stop.category, jobs(made)[0].stop.cost) == ("II", 0)


@pytest.mark.parametrize(("forbidden_until", "renewed"), [(34, [35]), (40, [])])
def test_a_capital_repair_keeps_out_of_a_forbidden_time(forbidden_until, renewed):
    furnace = part(parent=machine(), due=500).parent
    stop(furnace, 30, 40, renews=[furnace])
    stop(furnace, 25, forbidden_until, "forbidden")
    made = plan()
    assert days(made) == renewed
    assert any("does not renew it" in str(warning) for warning in made.warnings) == (not renewed)


def test_a_capital_repair_under_way_does_not_renew_a_part_twice():
    done, waiting = part("A", due=500), part("B", due=500)
    stop(machine(), -5, 10, renews=[done, waiting])
    make.event(done, on(-2), "replacement")
    made = plan()
    assert (days(made, "A"), days(made, "B")) == ([], [0])


def test_an_inspection_that_needs_a_stop_takes_one_that_happens_anyway():
    furnace = machine()
    part("A", parent=furnace, due=990, inspection_days=60, inspection_needs_stop=True)
    part("B", parent=furnace, due=35)
    made = plan(90)
    assert (days(made, inspections=True), made.stops.count()) == ([35], 1)


def test_the_same_records_give_the_same_plan(plant):
    first, second = (make_plan(make.PLANT_DAY, step_days=7) for _ in range(2))
    assert list(first.jobs.values_list("key", "date")) == list(
        second.jobs.values_list("key", "date")
    )
    assert (first.cost, second.moves) == (second.cost, [])
    assert first.jobs.filter(stop__name="Category III repair").exists()
