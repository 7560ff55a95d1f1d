from datetime import date

import pytest

from maintenance.dashboards import trends
from maintenance.dashboards.indicators import Period, indicators
from maintenance.orders.models import WorkOrder
from tests import make

pytestmark = pytest.mark.django_db
APRIL = (date(2026, 4, 1), date(2026, 4, 30))


def values(under=None):
    return {name: found.value for name, found in indicators(Period(*APRIL, under)).items()}


def test_with_no_records_nothing_is_zero(signed_in):
    make.asset()
    assert set(values().values()) == {None}
    assert signed_in("viewer").get("/results/").text.count("Not enough data") == 8


def test_lost_time_is_a_share_of_the_calendar_time_of_machines_that_record_it():
    furnace, _silent = make.asset("F"), make.asset("S")
    make.event(furnace, "2026-04-10", "downtime", hours=36)
    make.event(furnace, "2026-04-11", "slow_run", hours=7.2)
    make.event(furnace, "2026-05-01", "downtime", hours=99)
    found = values()
    assert (found["downtime"], found["slow_run"], found["availability"]) == pytest.approx(
        (0.05, 0.01, 0.95)
    )


def test_a_machine_counts_from_the_day_it_was_installed():
    make.event(make.asset(installed="2026-04-21"), "2026-04-25", "downtime", hours=24)
    assert values()["downtime"] == pytest.approx(0.1)


def test_failures_give_the_mean_times_and_the_planned_share_of_one_machine():
    machine = make.asset("M")
    part = make.asset("P", parent=machine)
    make.event(part, "2026-04-02", "failure", hours=4)
    make.event(part, "2026-04-12", "failure")
    make.event(part, "2026-04-20", "replacement")
    make.event(make.asset("other"), "2026-04-20", "failure", hours=50)
    found = values(machine)
    assert (found["mtbf"], found["mttr"], found["planned"]) == pytest.approx((15, 4, 1 / 3))


def test_an_order_left_undone_counts_against_being_on_time():
    due = {
        "asset": make.asset(),
        "action": "replace",
        "date": "2026-04-10",
        "planned_date": "2026-04-10",
    }
    WorkOrder.objects.create(**due, status="done", done_date="2026-04-10", life_used=0.6)
    WorkOrder.objects.create(**due, status="done", done_date="2026-04-11", life_used=0.8)
    WorkOrder.objects.create(**due)
    WorkOrder.objects.create(**due, status="cancelled")
    assert (values()["on_time"], values()["life_used"]) == pytest.approx((1 / 3, 0.7))


def test_an_event_with_no_cost_is_estimated_and_shown_apart():
    part = make.asset(type=make.part_type(failure_cost=1000, job_cost=100))
    make.event(part, "2026-04-02", "failure")
    make.event(part, "2026-04-03", "failure", cost=700)
    make.event(part, "2026-04-04", "replacement")
    assert trends.costliest(Period(*APRIL)).rows[0][1:] == [700, 1100]
