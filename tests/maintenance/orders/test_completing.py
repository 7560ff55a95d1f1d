import math
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from django.db import connection

from equipment.models import Asset, Event, Reading
from equipment.phrases import Refusal
from maintenance.orders import changes, risk
from maintenance.orders.completing import Report, complete, reopen, report_fault
from maintenance.orders.models import WorkOrder
from maintenance.spares.stock import on_hand, take
from reliability.assessments.forecasts import forecasts
from reliability.assessments.models import Assessment
from tests import make
from tests.make import days_ago


def report(ago=0, **values):
    return Report(date=days_ago(ago), **values)


def events():
    return list(Event.objects.order_by("pk").values_list("kind", flat=True))


def age(part):
    return forecasts(days_ago(0), [part.pk])[0].age


def test_a_replacement_restarts_the_age_takes_a_spare_and_refreshes_the_forecast(
    order, knife, tasks_run
):
    with tasks_run():
        complete(order, report(ago=10, hours=2, cost=600))
    assert (order.event.kind, order.event.hours, order.event.cost) == ("replacement", 2, 600)
    assert Assessment.objects.get(asset=knife).age == pytest.approx(10)
    assert on_hand(knife.type) == 1
    assert order.life_used == pytest.approx(90 / (200 * math.sqrt(math.log(2))))


@pytest.mark.parametrize(
    ("action", "kind", "left"),
    [("restore", "restoration", 0), ("service", "restoration", 0), ("repair", "repair", 100),
     ("inspect", "inspection", 100)],
)  # fmt: skip
def test_other_work_records_its_own_event_and_takes_no_spare(order_for, knife, action, kind, left):
    complete(order_for(action), report())
    assert (events(), age(knife), on_hand(knife.type)) == ([kind], left, 2)


@pytest.mark.parametrize(("outcome", "recorded"), [("crack", ["crack"]), ("defect", [])])
def test_an_inspection_that_finds_something_raises_a_repair(order_for, outcome, recorded):
    inspection = order_for("inspect")
    complete(inspection, report(outcome=outcome, findings="At the seat"))
    repair = WorkOrder.objects.pending().get()
    assert (events(), repair.found_by, repair.reason) == (recorded, inspection, "At the seat")
    assert not repair.planned


def test_life_used_is_unknown_without_a_date_of_installation(order_for, knife):
    order = order_for(asset=make.asset("UNDATED", type=knife.type))
    complete(order, report())
    assert (order.event.kind, order.life_used) == ("replacement", None)


def test_findings_are_never_taken_for_a_clean_inspection(order_for):
    with pytest.raises(Refusal, match="outcome"):
        complete(order_for("inspect"), report(findings="Cracked"))


def test_complete_reopen_complete_gives_one_event_one_cost_one_spare(order, knife):
    def done(cost):
        reading = Reading(asset=knife, date=days_ago(0), quantity="gap", value=1)
        complete(order, report(cost=cost, readings=[reading]))

    done(600)
    reopen(order)
    assert (events(), age(knife), on_hand(knife.type), order.cost) == ([], 100, 2, None)
    done(700)
    assert (Event.objects.get().cost, on_hand(knife.type)) == (700, 1)
    assert Reading.objects.filter(voided=False).count() == 1


def test_reopening_puts_back_no_spare_that_was_not_there(order, knife):
    take(knife.type, 2)
    complete(order, report())
    reopen(order)
    assert on_hand(knife.type) == 0


def test_an_inspection_done_again_leaves_one_repair(order_for):
    inspection = order_for("inspect")
    complete(inspection, report(outcome="defect", findings="Loose"))
    reopen(inspection)
    complete(inspection, report(outcome="defect", findings="Bent"))
    assert WorkOrder.objects.pending().get().description == "Bent"


def test_a_bad_reading_leaves_the_order_and_the_stock_as_they_were(order, knife):
    bad = Reading(asset=knife, date=days_ago(0), quantity="hardness", value=1557)
    with pytest.raises(Refusal):
        complete(order, report(readings=[bad]))
    assert (WorkOrder.objects.get().status, events(), on_hand(knife.type)) == ("open", [], 2)


@pytest.mark.parametrize("ago", [-1, 101])
def test_work_is_not_done_in_the_future_or_before_the_part_was_there(order, ago):
    with pytest.raises(Refusal, match=r"^date"):
        complete(order, report(ago))


@pytest.mark.django_db(transaction=True)
def test_two_people_completing_at_once_apply_once(order, knife):
    together = Barrier(2)

    def attempt(own_copy):
        together.wait()
        try:
            return complete(own_copy, report())
        except changes.WrongState:
            return "refused"
        finally:
            connection.close()

    with ThreadPoolExecutor(2) as pool:
        results = set(pool.map(attempt, [WorkOrder.objects.get(), WorkOrder.objects.get()]))
    assert (results, events(), on_hand(knife.type)) == ({None, "refused"}, ["replacement"], 1)


def test_overdue_needs_no_task_and_ends_with_completion(order_for):
    late, due = order_for(in_days=-30), order_for(in_days=0)
    assert (late.overdue, due.overdue, list(WorkOrder.objects.overdue())) == (True, False, [late])
    complete(late, report())
    assert (late.overdue, late.status, WorkOrder.objects.overdue().count()) == (False, "done", 0)


def test_a_report_on_a_closed_order_moves_no_date(order):
    complete(order, report(ago=3))
    changes.add_report(order, "The old knife was chipped")
    order.refresh_from_db()
    assert (order.done_date, order.event.date) == (days_ago(3), days_ago(3))
    assert order.remarks.last().text == "The old knife was chipped"


def test_a_part_that_is_still_down_does_not_look_new(knife):
    order = report_fault(knife, "down", report(ago=2))
    assert (events(), age(knife), on_hand(knife.type), order.planned) == ([], 100, 2, False)
    complete(order, report(outcome="replaced"))
    assert (events(), age(knife), on_hand(knife.type)) == (["failure"], 2, 1)


@pytest.mark.parametrize(
    ("outcome", "kind", "left"), [("restored", "failure", 0), ("repaired", "repair", 100)]
)
def test_a_failure_that_is_mended_takes_no_spare(knife, outcome, kind, left):
    complete(report_fault(knife, "down", report()), report(outcome=outcome))
    assert (events(), age(knife), on_hand(knife.type)) == ([kind], left, 2)


def test_one_failure_reported_three_times_is_one_failure(knife):
    for fault in ("down", "down", "replaced"):
        report_fault(knife, fault, report())
    assert (WorkOrder.objects.get().status, events(), on_hand(knife.type)) == (
        "done",
        ["failure"],
        1,
    )


def test_a_reported_crack_is_on_record_at_once(knife):
    order = report_fault(knife, "crack", report())
    assert (events(), order.action, order.status) == (["crack"], "repair", "open")


@pytest.mark.parametrize(("retired_in", "mended_in"), [(1, 0), (7, 6), (8, 7)])
def test_a_crack_found_just_before_a_retirement_is_recorded(
    order_for, knife, retired_in, mended_in
):
    Asset.objects.filter(pk=knife.parent_id).update(retired=days_ago(-retired_in))
    complete(order_for("inspect"), report(outcome="crack"))
    report_fault(knife, "defect", report(findings="Loose"))
    assert events() == ["crack"]
    assert [order.date for order in WorkOrder.objects.pending()] == [days_ago(-mended_in)] * 2


def test_work_done_ahead_of_a_date_past_the_retirement_is_not_undone(order_for, knife):
    complete(order := order_for(in_days=10), report())
    Asset.objects.filter(pk=knife.pk).update(retired=days_ago(-5))
    with pytest.raises(Refusal, match="is retired"):
        reopen(order)


@pytest.mark.parametrize(("given", "planned"), [(None, 500), (0, 0), (120, 120)])
def test_a_restoration_made_by_hand_costs_what_the_plan_would_pay(order_for, knife, given, planned):
    knife.restoration_cost = given
    assert order_for("restore").planned_cost == planned


def test_the_added_risk_is_the_chance_of_failing_between_the_two_dates(order_for):
    found = risk.of_deferral(order_for(in_days=10, latest_date=days_ago(-20)), days_ago(-40))
    alive = [math.exp(-((t / 200) ** 2) + 0.25) for t in (110, 140)]
    assert found.added == pytest.approx(alive[0] - alive[1])
    assert found.added_cost == pytest.approx(10_000 * (alive[0] - alive[1]))
    assert found.passes_limit


def test_without_a_life_model_the_risk_is_unknown_and_not_zero(order_for):
    found = risk.of_deferral(order_for(asset=make.asset("BARE")), days_ago(-5))
    assert (found.added, found.passes_limit) == (None, False)
