"""Plans and orders together, as the days go by."""

import random
from collections import Counter
from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone
from icalendar import Calendar

from equipment import records
from equipment.models import Asset
from equipment.phrases import Refusal
from maintenance.exports.ical import to_ical
from maintenance.orders import changes, tasks
from maintenance.orders.completing import Report, complete, report_fault
from maintenance.orders.models import WorkOrder
from maintenance.plans.approval import approve
from maintenance.plans.making import make_plan
from maintenance.plans.models import Plan, current_plan
from maintenance.spares.models import Stock
from maintenance.spares.needs import needs
from reliability.assessments.forecasts import forecasts
from tests import make
from tests.make import days_ago

pytestmark = pytest.mark.django_db


def ahead(days):
    return days_ago(-days)


def replan(days=100):
    draft = make_plan(horizon_days=days)
    # The field's default does not follow a clock that a test has set.
    Plan.objects.filter(pk=draft.pk).update(created=timezone.now())
    return approve(draft)


def days_of(plan):
    return [(job.date - ahead(0)).days for job in plan.jobs.all()]


@pytest.fixture
def seal():
    """Due in 10 days and every 40, with a stop that costs 1,000."""
    kind = make.part_type("seal", life_unit="days", interval=40, job_cost=100)
    machine = make.asset("M", stop_cost=1000)
    return make.asset("SEAL", type=kind, parent=machine, installed=days_ago(30))


def test_a_deferred_job_has_one_date_everywhere(seal, signed_in, api):
    plan = replan(45)
    changes.defer(WorkOrder.objects.get(), day := ahead(44), "No crane")
    shown = api().get(reverse("api:plan-approved")).json()
    assert [row["date"] for row in shown["jobs"] + shown["stops"]] == [str(day)] * 2
    assert (shown["cost"], shown["jobs"][0]["late"]) == (1100, True)
    assert shown["warnings"][0].startswith("SEAL: the job is late.")
    assert f"DTSTART;VALUE=DATE:{day:%Y%m%d}".encode() in to_ical(plan)
    assert [(s.month, s.total) for s in plan.spending.all() if s.total] == [
        (day.replace(day=1), 1100)
    ]


def test_a_deferral_raises_the_number_by_which_calendars_see_a_change(seal):
    def sequence():
        return int(Calendar.from_ical(to_ical(current_plan())).walk("VEVENT")[0]["SEQUENCE"])

    plan = replan(45)
    Plan.objects.update(approved=plan.approved - timedelta(minutes=1))
    before = sequence()
    changes.defer(WorkOrder.objects.get(), ahead(44), "No crane")
    assert before < sequence() < 2**31


def test_a_job_deferred_again_is_late_once_and_by_its_last_date(seal):
    seal.lead_days = 15
    records.save_asset(seal)
    other = make.asset("SEAL-2", type=seal.type, installed=days_ago(30), lead_days=15)
    replan(45)
    for day in (20, 25):
        changes.defer(seal.orders.get(), ahead(day), "No crane")
    late = [(w.values["code"], w.values["day"]) for w in current_plan().warnings]
    assert late == [("SEAL", ahead(25)), (other.code, ahead(15))]


def test_a_job_deferred_into_a_planned_stop_pays_for_none(seal):
    make.stop(seal.parent, ahead(12), ahead(14))
    replan(45)
    changes.defer(WorkOrder.objects.get(), ahead(13), "Wait for the wash")
    assert (current_plan().cost, current_plan().stops.get().planned) == (100, True)


def test_a_job_is_not_deferred_into_a_forbidden_stop(seal):
    make.stop(seal.parent, ahead(12), ahead(14), "forbidden")
    replan(45)
    with pytest.raises(Refusal, match="Stops are forbidden"):
        changes.defer(WorkOrder.objects.get(), ahead(13), "No crane")


def test_a_job_is_not_deferred_past_its_machines_retirement(seal):
    seal.parent.retired = ahead(20)
    records.save_asset(seal.parent)
    replan(45)
    with pytest.raises(Refusal, match=r"^date.* is retired"):
        changes.defer(WorkOrder.objects.get(), ahead(20), "No crane")


def test_a_deferral_past_the_plans_end_is_named_by_the_next_plan(seal, signed_in):
    plan = replan(45)
    changes.defer(WorkOrder.objects.get(), ahead(200), "No crane")
    for page in ("plan", "plan-load", "budget"):
        assert signed_in().get(reverse(page, args=[plan.pk])).status_code == 200
    assert "outside this plan" in str(make_plan(horizon_days=45).warnings[0])


def test_a_cancelled_job_is_free_to_move(seal):
    replan(45)
    seal.interval = 60
    records.save_asset(seal)
    assert days_of(make_plan(horizon_days=45)) == [10]
    changes.cancel(WorkOrder.objects.get(), "It can wait")
    assert days_of(make_plan(horizon_days=45)) == [30]


def test_a_new_part_does_not_inherit_the_old_ones_inspection(seal):
    seal.inspection_days = 35
    records.save_asset(seal)
    assert days_of(replan(38)) == [5, 10]
    report_fault(seal, "replaced", Report(date=ahead(0)))
    assert days_of(replan(38)) == [35]


@pytest.mark.parametrize("known", [[], [30]])
def test_old_renewals_entered_late_do_none_of_the_plans_jobs(seal, known):
    seal.installed = days_ago(30 + 200 * len(known))
    records.save_asset(seal)
    for days in known:
        make.event(seal, days_ago(days), "replacement")
    plan = replan()
    for days in (150, 110, 70) if known else (29, 28):
        make.event(seal, days_ago(days), "replacement")
    assert len(needs(plan, Stock.objects.all())[0].job_days) == 3
    complete(WorkOrder.objects.get(), Report(date=ahead(0)))
    assert len(needs(plan, Stock.objects.all())[0].job_days) == 2


def test_history_filled_in_leaves_a_started_order_with_its_job(seal):
    make.event(seal, days_ago(20), "replacement")
    replan()
    changes.start(order := WorkOrder.objects.get(), make.user("mechanic"))
    make.event(seal, days_ago(25), "replacement")
    assert replan().jobs.first().key == order.job_key
    assert WorkOrder.objects.count() == 1


def test_a_machine_that_will_be_retired_needs_no_spares_from_then(seal):
    plan = replan()
    seal.parent.retired = ahead(50)
    records.save_asset(seal.parent)
    assert needs(plan, Stock.objects.all())[0].job_days == [ahead(10)]


def test_retiring_a_machine_takes_its_later_jobs_out_of_the_approved_plan(seal, tasks_run):
    before = replan()
    first = before.jobs.first()
    seal.parent.retired = ahead(50)
    with tasks_run():
        records.save_asset(seal.parent)
    plan = Plan.objects.get(pk=before.pk)
    assert (days_of(plan), plan.stops.count()) == ([10], 1)
    assert plan.cost == first.cost + first.stop.cost == sum(s.total for s in plan.spending.all())
    assert str(plan.warnings[0]) == f"{seal.code} is retired, so its later jobs were taken out."


def test_voiding_the_reading_that_brought_a_job_forward_moves_its_order_back():
    gun = make.asset(installed=days_ago(10), life_unit="hours", interval=900)
    make.reading(gun, days_ago(10), "hours", 0)
    make.reading(gun, days_ago(5), "hours", 100)
    wrong = make.reading(gun, ahead(0), "hours", 240)
    replan(45)
    order = WorkOrder.objects.get()
    records.void_reading(wrong)
    assert (order.date, days_of(replan(45))) == (ahead(27), [35])
    assert list(WorkOrder.objects.values_list("pk", "date")) == [(order.pk, ahead(35))]


@pytest.mark.parametrize(("repaired", "still_cracked"), [("defect", True), ("crack", False)])
def test_only_the_cracks_own_repair_closes_it(knife, repaired, still_cracked):
    seen = Report(date=days_ago(1), findings="Seen")
    orders = {fault: report_fault(knife, fault, seen) for fault in ("crack", "defect")}
    complete(orders[repaired], Report(date=ahead(0), outcome="repaired"))
    assert bool(forecasts(ahead(0))[0].crack) == still_cracked


@pytest.mark.parametrize("seed", [0, 9])
def test_months_of_work_lose_no_job_and_double_none(seal, monkeypatch, seed):
    draw, began = random.Random(seed), timezone.now()
    make.asset("RING", type=seal.type, parent=seal.parent, installed=days_ago(5), interval=15)
    make.asset("BELT", type=seal.type, installed=days_ago(9), inspection_days=12)
    Stock.objects.create(type=seal.type, quantity=100)
    for day in range(0, 80, 4):
        clock = iter(range(10**9))
        now = began + timedelta(day)
        monkeypatch.setattr(timezone, "now", lambda n=now, c=clock: n + timedelta(0, 0, next(c)))
        if day % 12 == 0:
            replan(60)
        tasks.issue_near_orders()
        _check_orders(fresh=day % 12 == 0)
        _work(draw)
    replaced = WorkOrder.objects.filter(outcome="replaced").count()
    assert Stock.objects.get().quantity == 100 - replaced < 95


def _check_orders(*, fresh):
    jobs = {job.key: job for job in current_plan().jobs.all()}
    pending = {order.job_key: order.date for order in WorkOrder.objects.pending()}
    assert pending == {key: jobs[key].date for key in pending}
    if fresh:
        assert {key for key, job in jobs.items() if job.date <= ahead(30)} <= pending.keys()
        assert max(Counter((j.asset_id, j.action, j.date) for j in jobs.values()).values()) == 1


def _work(draw):
    for order in WorkOrder.objects.pending().filter(date__lte=ahead(4)).order_by("date"):
        order.refresh_from_db()
        if not order.is_pending:
            continue
        if (luck := draw.random()) < 0.6:
            complete(order, Report(date=ahead(0)))
        elif luck < 0.8:
            changes.defer(order, max(order.date, ahead(0)) + timedelta(5), "Busy")
    if draw.random() < 0.2:
        part = draw.choice(Asset.objects.exclude(type=None).order_by("pk"))
        report_fault(part, "replaced", Report(date=ahead(0)))
