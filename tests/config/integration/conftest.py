import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection
from django.utils import timezone

from equipment.models import Operation
from equipment.phrases import Phrase
from maintenance.orders.models import WorkOrder
from maintenance.plans.approval import approve
from maintenance.plans.making import make_plan
from maintenance.spares.models import Stock
from reliability.assessments.storing import refresh
from tests import make


@pytest.fixture
def at_once(transactional_db):
    """at_once(f, g) runs them on connections of their own, and gives their results."""

    def run(*calls):
        start = threading.Barrier(len(calls))

        def one(call):
            start.wait()
            try:
                return call()
            finally:
                connection.close()

        with ThreadPoolExecutor(len(calls)) as pool:
            return list(pool.map(one, calls))

    return run


@pytest.fixture
def keys(db):
    """Makes a record of every kind, and gives what addresses each."""
    kind = make.part_type("T", strategy="calendar", interval=30, life_unit="days")
    part, today = make.asset("A", type=kind, installed=make.days_ago(29)), timezone.localdate()
    Stock.objects.get_or_create(type=kind)
    refresh()
    return {
        "type": "T", "spare": "T", "fit": "T", "asset": "A", "assessment": "A",
        "reading": make.reading(part, today, "wear", 1).pk,
        "event": make.event(part, today, "repair").pk,
        "stop": make.stop(part, today, today).pk,
        "plan": approve(make_plan(horizon_days=20)).pk,
        "work": WorkOrder.objects.get().number,
        "operation": Operation.objects.create(task="test", title=Phrase("Planning")).pk,
    }  # fmt: skip
