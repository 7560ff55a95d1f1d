from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import timedelta
from threading import Barrier

import pytest
from django.db import IntegrityError, connection
from django.utils import timezone

from equipment import records
from equipment.models import Asset
from equipment.phrases import Refusal
from maintenance.orders.models import WorkOrder
from maintenance.plans import drafts
from maintenance.plans.approval import approve
from maintenance.plans.assumptions import Assumptions
from maintenance.plans.following import follow_records
from maintenance.plans.keys import done_keys
from maintenance.plans.making import Request, make_plan, pinning, work_out
from maintenance.plans.models import Crew, Plan, current_plan
from reliability.assessments import storing
from tests import make
from tests.maintenance.plans.plants import START, days, jobs, machine, on, part, plan, stop, worn

pytestmark = pytest.mark.django_db


def pin(job, day):
    return drafts.store(work_out(replace(pinning(job, None), as_of=START, pins={job.key: day})))


def test_a_plan_is_refused_if_a_part_with_no_job_was_deleted_meanwhile():
    idle = worn(strategy="run_to_failure", failure_cost=100)
    draft = work_out(Request(START, 30))
    records.delete(idle)
    with pytest.raises(Refusal, match="was deleted"):
        drafts.store(draft)


def follow():
    Plan.objects.update(rests_until=timezone.now())
    follow_records()


def test_approving_supersedes_the_approved_plan():
    first, second = approve(plan()), plan()
    assert current_plan() == first
    approve(second)
    assert dict(Plan.objects.values_list("pk", "status")) == {
        first.pk: "superseded",
        second.pk: "approved",
    }
    with pytest.raises(Refusal, match="superseded"):
        approve(first)


@pytest.mark.django_db(transaction=True)
def test_two_approvals_at_once_leave_one_approved():
    together = Barrier(2)

    def attempt(draft):
        together.wait()
        try:
            approve(draft)
        finally:
            connection.close()

    with ThreadPoolExecutor(2) as pool:
        list(pool.map(attempt, [plan(), plan()]))
    assert sorted(Plan.objects.values_list("status", flat=True)) == ["approved", "superseded"]


def test_the_database_allows_one_approved_plan():
    plan(), plan()
    with pytest.raises(IntegrityError):
        Plan.objects.update(status="approved")


def test_a_what_if_is_neither_current_nor_approved():
    real, tried = plan(), plan(assumptions=Assumptions(reliability=0.99))
    assert current_plan() == real
    with pytest.raises(Refusal, match="what-if"):
        approve(tried)


def test_a_job_keeps_its_key_when_the_one_before_it_is_done():
    pump = part(due=10, every=30)
    first, second, *_ = jobs(plan())
    make.event(pump, on(8), "replacement")
    assert jobs(make_plan(on(9)))[0].key == second.key
    assert done_keys(first.plan, [first.key, second.key]) == {first.key}


@pytest.mark.parametrize("step", [1, 7])
def test_a_pin_moves_a_job_out_of_its_stop_and_says_what_that_costs(step):
    furnace = machine()
    part("A", parent=furnace, due=30)
    part("B", parent=furnace, due=60)
    pinned = pin(jobs(plan(step_days=step), "B")[0], on(50))
    assert (days(pinned, "A"), days(pinned, "B")) == ([30], [50])
    assert pinned.extra_cost == pytest.approx(1000 - 20 * (100 + 500) / 1000)
    assert "B, replacement: moved from 1 Apr 2026 to 21 Apr 2026." in str(pinned.moves[0])


def test_other_jobs_join_a_pinned_jobs_stop():
    furnace = machine()
    part("A", parent=furnace, due=30)
    part("B", parent=furnace, due=60)
    assert days(pin(jobs(plan())[0], on(20)), "B") == [20]


def test_a_pin_past_the_limit_is_late_and_stays_until_it_is_taken_away():
    part(due=30, every=60)
    pin(jobs(plan())[0], on(40))
    again = plan()
    assert days(again) == [40, 100]
    assert (jobs(again)[0].pinned, jobs(again)[0].late_cause) == (True, "pinned")
    assert days(pin(jobs(again)[0], None)) == [30, 90]


def test_a_pin_gives_way_to_a_forbidden_stop_with_a_warning():
    furnace = part(parent=machine(), due=30).parent
    pin(jobs(plan())[0], on(20))
    stop(furnace, 18, 22, "forbidden")
    made = plan()
    assert days(made) == [30]
    assert "the pin on 22 Mar 2026 was not kept" in str(made.warnings[0])


def test_a_pin_beyond_a_shorter_plans_end_is_named():
    part(due=30)
    pin(jobs(plan())[0], on(50))
    assert "A: its job was set for 21 Apr 2026, which is outside" in str(plan(40).warnings[0])


def test_replanning_leaves_approved_near_work_alone_and_moves_the_rest():
    near, far = part("A", parent=machine("M1"), due=10), part("B", parent=machine("M2"), due=40)
    approve(plan())
    stop(near.parent, 5, 5)
    stop(far.parent, 35, 35)
    made = plan()
    assert (days(made, "A"), days(made, "B")) == ([10], [35])
    assert [str(move)[:52] for move in made.moves] == [
        "B, replacement: moved from 11 Apr 2026 to 6 Apr 2026"
    ]


def test_approved_near_work_moves_when_its_limit_comes_forward():
    pump = part(due=10)
    approve(plan())
    pump.interval -= 6
    records.save_asset(pump)
    made = plan()
    assert days(made) == [4]
    assert "Its latest date moved from 12 Mar 2026 to 6 Mar 2026." in str(made.moves[0])


def test_the_lead_time_of_an_approved_job_does_not_start_again():
    part(due=40, lead_days=35)
    approve(plan())
    assert days(make_plan(on(20))) == [40]


def test_a_deferred_order_keeps_its_date():
    make.asset(installed=make.days_ago(80), life_unit="days", interval=100)
    approve(make_plan(horizon_days=60))
    later = timezone.localdate() + timedelta(25)
    WorkOrder.objects.update(date=later, deferred=timezone.now())
    assert [(job.date, job.late) for job in make_plan(horizon_days=60).jobs.all()] == [
        (later, True)
    ]


def test_what_if_a_stop_came_earlier():
    wash = stop(part(parent=machine(), due=30).parent, 32, 33)
    tried = plan(base=plan().pk, assumptions=Assumptions(wash.pk, on(29)))
    assert (days(tried), tried.extra_cost) == ([30], -1000)


def test_what_if_the_crew_were_smaller():
    Crew.objects.create(hours_per_day=16)
    part("A", due=10, job_hours=8)
    part("B", due=10, job_hours=8)
    tried = plan(assumptions=Assumptions(crew_share=0.5))
    assert sorted(days(tried, "A") + days(tried, "B")) == [9, 10]


def test_what_if_more_reliability_were_required():
    worn(strategy="condition")
    assert days(plan(assumptions=Assumptions(reliability=0.99))) == [43, 86]


def test_the_cost_of_a_change_leaves_out_other_records_that_changed():
    part(parent=machine(), due=30)
    job = jobs(plan())[0]
    part("B", due=10, job_cost=5000)
    assert pin(job, on(20)).extra_cost == pytest.approx(10 * (100 + 1000) / 1000)


def test_a_request_survives_its_way_to_the_worker():
    request = Request(
        START, 30, 7, "x", Assumptions(3, on(4), 0.5, 0.99), 1, {"a": on(2), "b": None}
    )
    assert Request.from_json(request.to_json()) == request


@pytest.fixture
def gun():
    gun = make.asset(installed=make.days_ago(10), life_unit="hours", interval=1000)
    make.reading(gun, make.days_ago(10), "hours", 0)
    make.reading(gun, make.days_ago(5), "hours", 50)
    return gun


def test_voiding_a_reading_marks_the_plan_and_brings_one_fresh_draft(gun):
    wrong = make.reading(gun, make.days_ago(0), "hours", 200)
    approved = approve(make_plan(horizon_days=100))
    records.void_reading(wrong)
    follow()
    fresh = Plan.objects.get(automatic=True)
    assert Plan.objects.get(pk=approved.pk).outdated
    assert [job.date for job in fresh.jobs.all()] == [make.days_ago(-90)]

    make.reading(gun, make.days_ago(0), "hours", 125)
    follow()
    follow()
    assert [job.date for job in Plan.objects.get(automatic=True).jobs.all()] == [make.days_ago(-70)]


def test_a_record_that_moves_nothing_leaves_the_plan_up_to_date(gun):
    make_plan()
    make.event(gun, make.days_ago(1), "downtime")
    follow()
    assert list(Plan.objects.values_list("outdated", flat=True)) == [False]


def test_a_job_done_as_planned_leaves_the_plan_up_to_date():
    pump = make.asset(installed=make.days_ago(30), life_unit="days", interval=30)
    approve(make_plan())
    make.event(pump, make.days_ago(0), "replacement")
    follow()
    assert list(Plan.objects.values_list("status", "outdated")) == [("approved", False)]


def test_a_short_draft_does_not_vouch_for_the_rest_of_the_approved_plan(gun):
    approved = approve(make_plan())
    make_plan(horizon_days=10)
    make.reading(gun, make.days_ago(0), "hours", 200)
    follow()
    assert list(Plan.objects.filter(outdated=True)) == [approved]


def test_the_fresh_draft_goes_when_the_records_are_put_right(gun):
    approve(make_plan())
    wrong = make.reading(gun, make.days_ago(0), "hours", 200)
    follow()
    records.void_reading(wrong)
    follow()
    assert list(Plan.objects.values_list("status", "outdated")) == [("approved", False)]


def test_no_fresh_draft_is_made_while_a_whole_plant_waits_for_its_assessment():
    part(due=10)
    first = plan()
    part("B", due=20)
    Asset.objects.bulk_create(Asset(code=f"N{n}", name="New") for n in range(storing.CHUNK))
    follow()
    assert list(Plan.objects.values_list("pk", "outdated")) == [(first.pk, True)]
    storing.refresh()
    follow()
    assert Plan.objects.filter(automatic=True).count() == 1
