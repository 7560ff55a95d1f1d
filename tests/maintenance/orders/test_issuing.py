from datetime import timedelta

import pytest
from django.utils import timezone

from equipment import background, records
from equipment.models import Reading
from maintenance.orders import changes, tasks
from maintenance.orders.completing import Report, complete, reopen, report_fault
from maintenance.orders.issuing import held_dates
from maintenance.orders.models import WorkOrder
from maintenance.plans.approval import approve
from maintenance.plans.models import Job, Plan
from tests import make
from tests.make import days_ago

TODAY = Report(date=days_ago(0))


@pytest.fixture
def draft(knife):
    """draft(5, 60) replaces the knife in 5 and in 60 days."""

    def made(*in_days, first=1, series="renewal", action="replace", kind="replacement"):
        plan = Plan.objects.create(as_of=days_ago(0))
        for number, days in enumerate(in_days, first):
            key, day = f"{knife.pk}:{series}:{number}", days_ago(-days)
            Job.objects.create(
                plan=plan, asset=knife, key=key, action=action, event_kind=kind, date=day
            )
        return plan

    return made


def pending():
    tasks.issue_near_orders()
    return [(o.date - days_ago(0)).days for o in WorkOrder.objects.pending().order_by("date")]


def test_near_jobs_get_one_order_each_however_often_they_are_issued(draft):
    approve(draft(5, 30, 31))
    assert WorkOrder.objects.count() == 2
    assert pending() == pending() == [5, 30]


def test_a_draft_issues_nothing(draft):
    draft(5)
    assert pending() == []


def test_a_later_job_is_issued_as_it_comes_near(draft, monkeypatch):
    approve(draft(31))
    tomorrow = timezone.now() + timedelta(1)
    monkeypatch.setattr(timezone, "now", lambda: tomorrow)
    assert pending() == [30]


def test_a_new_plan_moves_and_cancels_orders_and_leaves_assignments(draft):
    approve(draft(5, 20))
    first, second = WorkOrder.objects.order_by("date")
    changes.assign(first, make.user("mechanic"))
    approve(draft(90))
    moved = WorkOrder.objects.pending().get()
    assert (moved, moved.date, moved.assignee.username) == (first, days_ago(-90), "mechanic")
    assert WorkOrder.objects.get(pk=second.pk).status == "cancelled"


def test_a_new_plan_leaves_started_and_hand_made_orders(draft, order_for):
    approve(draft(5))
    changes.start(WorkOrder.objects.get(), make.user("mechanic"))
    order_for(in_days=7)
    approve(draft())
    assert pending() == [5, 7]


def test_a_deferral_outlasts_the_plans_made_before_it(draft):
    approve(draft(5))
    older, order = draft(6), WorkOrder.objects.get()
    changes.defer(order, days_ago(-12), "No crane")
    approve(older)
    assert (pending(), held_dates()) == ([12], {order.job_key: days_ago(-12)})
    assert WorkOrder.objects.get().planned_date == days_ago(-5)


def test_an_overdue_order_that_a_plan_moves_remembers_when_it_was_due(draft):
    approve(draft(-3))
    approve(draft(2))
    assert (pending(), WorkOrder.objects.get().planned_date) == ([2], days_ago(3))


def test_work_that_is_done_is_not_issued_again(draft):
    approve(draft(5, 20))
    older = draft(6, 21)
    complete(WorkOrder.objects.earliest("date"), TODAY)
    assert pending() == [20]
    approve(older)
    assert pending() == [21]


def test_a_failure_stands_for_the_planned_replacement_until_it_is_reopened(draft, knife):
    approve(draft(5))
    failure = report_fault(knife, "replaced", TODAY)
    assert not WorkOrder.objects.pending()
    reopen(failure)
    assert pending() == [0, 5]


def test_a_replacement_recorded_without_an_order_cancels_it(draft, knife):
    approve(draft(5, 20))
    make.event(knife, days_ago(0), "replacement")
    assert pending() == [20]


def test_old_history_entered_late_cancels_nothing(draft, knife):
    approve(draft(5))
    make.event(knife, days_ago(60), "replacement")
    assert pending() == [5]


def test_a_cancelled_job_returns_only_with_a_later_plan(draft):
    approve(draft(5))
    changes.cancel(cancelled := WorkOrder.objects.get(), "Not needed")
    assert pending() == []
    approve(draft(6))
    assert pending() == [6]
    with pytest.raises(changes.WrongState, match="open for the same job"):
        reopen(cancelled)


def test_an_order_reopened_under_a_later_plan_stays_open(draft):
    approve(draft(5))
    complete(order := WorkOrder.objects.get(), TODAY)
    approve(draft(100, first=2))
    reopen(order)
    assert pending() == [5]


def test_an_inspection_that_found_a_defect_is_not_issued_again_before_the_repair(draft):
    inspection = {"series": "inspection", "action": "inspect", "kind": "inspection"}
    approve(draft(0, **inspection))
    complete(WorkOrder.objects.get(), Report(date=days_ago(0), outcome="defect", findings="Bent"))
    approve(draft(1, **inspection))
    assert [order.action for order in WorkOrder.objects.pending()] == ["repair"]


def test_a_reported_crack_and_its_planned_repair_are_one_order(draft, knife):
    reported = report_fault(knife, "crack", TODAY)
    approve(draft(3, series="repair", action="service", kind="repair"))
    assert (pending(), WorkOrder.objects.get()) == ([3], reported)


def test_retiring_a_machine_removes_its_future_work_and_keeps_its_history(draft, knife, tasks_run):
    approve(draft(0, 5, 20))
    complete(WorkOrder.objects.earliest("date"), TODAY)
    knife.parent.retired = days_ago(-10)
    with tasks_run():
        records.save_asset(knife.parent)
    statuses = WorkOrder.objects.order_by("date").values_list("status", flat=True)
    assert (list(statuses), pending()) == (["done", "open", "cancelled"], [5])


def test_moving_a_part_into_a_retired_machine_cancels_its_work(draft, knife, tasks_run):
    approve(draft(5))
    knife.parent = make.asset("OLD", retired=days_ago(1))
    with tasks_run():
        records.save_asset(knife)
    assert (WorkOrder.objects.get().status, Job.objects.count()) == ("cancelled", 0)


def test_a_write_far_from_any_retirement_looks_for_no_retired_work(knife, monkeypatch):
    make.asset("OLD", retired=days_ago(1))
    sent = []
    monkeypatch.setattr(background, "send", lambda task, *ids: sent.append(task))
    records.save_reading(Reading(asset=knife, date=days_ago(0), quantity="gap", value=1))
    assert tasks.withdraw_retired_work not in sent
    knife.retired = days_ago(0)
    records.save_asset(knife)
    assert tasks.withdraw_retired_work in sent
