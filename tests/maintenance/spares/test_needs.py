from datetime import date, timedelta

import pytest
from django.utils import timezone
from scipy import stats

from equipment import records
from equipment.sheets.loading import load_files
from maintenance.plans.making import make_plan
from maintenance.spares import stock
from maintenance.spares.models import Stock
from maintenance.spares.needs import Month, Need, Purchase, needs
from tests import make

TODAY = date(2027, 1, 10)


def need(quantity=0, lead_days=20, jobs=(), failures=(0, 0, 0), level=None):
    demand = [Month(date(2027, 1 + at, 1), 0, mean) for at, mean in enumerate(failures)]
    in_stock = Stock(quantity=quantity, service_level=level)
    return Need(in_stock, TODAY, lead_days, [make.day(day) for day in jobs], demand)


@pytest.fixture
def valve(db):
    kind = make.part_type("valve", life_unit="days", interval=100, job_cost=500, lead_days=5)
    return make.asset("V", type=kind, parent=make.asset("SHOP"), installed=make.days_ago(90))


def planned(plan):
    return [len(found.job_days) for found in needs(plan, Stock.objects.all())]


def test_the_stock_is_used_first_and_the_rest_is_ordered_a_lead_time_ahead():
    found = need(quantity=1, jobs=["2027-02-05", "2027-03-10", "2027-03-25"])
    assert found.purchases == [Purchase(date(2027, 2, 18), date(2027, 3, 10), 2)]


def test_an_order_that_is_late_already_is_for_today():
    assert need(jobs=["2027-01-15"]).purchases == [Purchase(TODAY, date(2027, 1, 15), 1)]


@pytest.mark.parametrize("level", [0.5, 0.95, 0.999])
@pytest.mark.parametrize("mean", [0, 0.01, 0.4, 3, 250])
def test_the_reserve_is_the_smallest_count_that_meets_the_service_level(mean, level):
    found = need(failures=[mean] * 3, level=level)
    assert found.reserve == (stats.poisson.ppf(level, 2 * mean) if mean else 0)


def test_expected_failures_are_made_up_for_as_they_use_the_reserve():
    found = need(quantity=5, lead_days=0, failures=[1, 1, 1], level=0.999)
    assert [(p.needed_by.month, p.quantity) for p in found.purchases] == [(2, 1), (3, 1)]


def test_a_part_run_to_failure_needs_spares_at_its_failure_rate(db):
    parameters = {"shape": 1, "scale": 100}
    kind = make.part_type(
        life_model="weibull", life_unit="days", parameters=parameters, strategy="run_to_failure"
    )
    make.asset(type=kind, installed=make.days_ago(10))
    [found] = needs(make_plan(), Stock.objects.all())
    assert (found.job_days, found.failures) == ([], pytest.approx(3.65, rel=0.02))


def test_retiring_a_machine_removes_its_parts_demand(valve):
    plan = make_plan()
    assert planned(plan) == [4]
    records.edit_assets([valve.parent], {"retired": timezone.localdate()})
    assert planned(plan) == [0]


def test_a_job_that_is_done_needs_no_spare(valve):
    plan = make_plan()
    make.event(valve, timezone.localdate(), "replacement")
    assert planned(plan) == [3]


def test_the_budget_by_shop_adds_up_to_the_plans_cost(plant):
    plan = make_plan(as_of=make.PLANT_DAY)
    assert {row.shop.code for row in plan.spending.all()} == {"IRON", "WOOD", "SUGAR"}
    assert sum(row.total for row in plan.spending.all()) == pytest.approx(plan.cost, rel=1e-4)


def test_stock_comes_from_a_sheet_or_the_api(valve, tmp_path, api):
    (sheet := tmp_path / "stock.csv").write_text("type,quantity\nvalve,3\n")
    load_files([sheet])
    assert api("viewer").get("/api/v1/spares/valve/").json()["quantity"] == 3
    assert api().post("/api/v1/spares/", {"type": "valve", "quantity": 7}).status_code == 200
    assert stock.on_hand(valve.type) == 7


def test_the_api_gives_the_demand_and_the_order_dates(valve, api):
    make_plan()
    [spare] = api().get("/api/v1/spares/").json()["results"]
    assert sum(month["planned"] for month in spare["demand"]) == 4
    assert spare["purchases"][0]["order_by"] == str(timezone.localdate() + timedelta(5))
