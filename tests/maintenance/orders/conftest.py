import pytest

from maintenance.orders import changes
from maintenance.orders.models import WorkOrder
from maintenance.spares.models import Stock
from tests import make
from tests.make import days_ago


@pytest.fixture
def knife(db):
    """100 days old, with P(t) = exp(−(t/200)²), and two spares in stock."""
    kind = make.part_type(
        "knife",
        life_model="weibull",
        life_unit="days",
        parameters={"shape": 2, "scale": 200},
        job_cost=500,
        failure_cost=10_000,
        route="Lock out\nChange the knife",
    )
    Stock.objects.create(type=kind, quantity=2)
    machine = make.asset("M", stop_cost=100)
    return make.asset("KNIFE", type=kind, parent=machine, installed=days_ago(100))


@pytest.fixture
def order_for(knife):
    def made(action="replace", in_days=0, **values):
        values = {"asset": knife, "action": action, "date": days_ago(-in_days)} | values
        return changes.create(WorkOrder(**values))

    return made


@pytest.fixture
def order(order_for):
    return order_for()
