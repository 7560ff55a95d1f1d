from datetime import timedelta

import pytest
from django.utils import timezone

from equipment import locks
from equipment.models import Event, Reading
from maintenance.orders.models import WorkOrder
from maintenance.spares.stock import on_hand
from tests import make
from tests.make import days_ago

ORDERS = "/api/v1/work-orders/"


@pytest.fixture
def step(api, order):
    return lambda name, role="integration", **body: api(role).post(
        f"{ORDERS}{order.number}/{name}/", body
    )


@pytest.mark.parametrize("key", [{"external_id": "4000123"}, {}])
def test_creating_twice_makes_one_order(api, knife, key):
    body = {"asset": "KNIFE", "action": "inspect", "date": str(days_ago(-3))} | key
    first, second = (api().post(ORDERS, body) for _ in range(2))
    assert (first.status_code, second.status_code, first.json()) == (201, 200, second.json())
    assert first.json()["number"] == WorkOrder.objects.get().number


def test_an_external_id_names_one_order(api, order, order_for):
    api().patch(f"{ORDERS}{order.number}/", {"external_id": "007"})
    found = api().get(ORDERS, {"external_id": "007"}).json()["results"]
    assert [row["number"] for row in found] == [order.number]
    assert api().patch(f"{ORDERS}{order_for().number}/", {"external_id": "007"}).status_code == 400
    body = {"asset": "KNIFE", "action": "inspect", "date": "2030-01-01", "external_id": "007"}
    assert api().post(ORDERS, body).status_code == 409


def test_a_completion_repeated_a_day_later_duplicates_nothing(step, knife, monkeypatch):
    body = {"cost": 600, "readings": [{"quantity": "gap", "value": 0.8}]}
    first = step("complete", **body).json()
    tomorrow = timezone.now() + timedelta(1)
    monkeypatch.setattr(timezone, "now", lambda: tomorrow)
    assert step("complete", **body).json() == first
    assert (first["event"], first["spare"]) == (Event.objects.get().pk, "knife")
    assert (Reading.objects.count(), on_hand(knife.type)) == (1, 1)


@pytest.mark.parametrize("other", [{"cost": 700}, {"readings": [{"quantity": "gap", "value": 1}]}])
def test_other_values_for_a_done_order_are_a_conflict(step, other):
    step("complete", cost=600)
    assert step("complete", **other).status_code == 409


def test_an_order_is_assigned_deferred_cancelled_and_reopened(step):
    assert step("assign", assignee=make.user("mechanic").username).json()["assignee"] == "mechanic"
    for _ in range(2):
        assert step("defer", date=str(days_ago(-9)), reason="Rain").json()["date"] == str(
            days_ago(-9)
        )
    assert [step("cancel").json()["status"] for _ in range(2)] == ["cancelled"] * 2
    assert step("complete").status_code == 409
    assert step("reopen").json()["status"] == "open"


def test_a_deferral_takes_its_locks_in_the_order_that_issuing_does(step, monkeypatch):
    """In any other order, PostgreSQL would find the two deadlocked."""
    taken = []
    monkeypatch.setattr(locks, "serialise", taken.append)
    step("defer", date=str(days_ago(-9)), reason="Rain")
    assert taken.index("plans") < taken.index("orders")


@pytest.mark.parametrize(
    ("name", "body", "field"),
    [
        ("complete", {"date": "2199-01-01"}, "date"),
        ("complete", {"hours": -1}, "hours"),
        ("complete", {"outcome": "crack"}, "outcome"),
        ("complete", {"readings": [{"quantity": "hardness", "value": 1557}]}, "readings.0.value"),
        ("defer", {"date": "2199-01-01"}, "reason"),
        ("assign", {"assignee": "viewer"}, "assignee"),
    ],
)
def test_an_error_names_its_field(step, name, body, field):
    make.user("viewer")
    assert [error["field"] for error in step(name, **body).json()["errors"]] == [field]


def test_the_list_is_filtered(api, order_for):
    late, due = order_for(in_days=-1), order_for("inspect")

    def found(**query):
        return [row["number"] for row in api("viewer").get(ORDERS, query).json()["results"]]

    assert found(overdue="true") == found(action="replace") == [late.number]
    assert found(overdue="false", subtree="M", status="open") == [due.number]


def test_an_orders_event_takes_an_external_id_and_no_other_change(api, step, order):
    event = f"/api/v1/events/{step('complete', cost=500).json()['event']}/"
    for change in ({"cost": 1}, {"kind": "repair"}, {"date": str(days_ago(9))}, {"note": ""}):
        [error] = api().patch(event, change).json()["errors"]
        assert ([error["field"]], order.number in error["detail"]) == (list(change), True)
    assert api().patch(event, {"external_id": "E1"}).status_code == 200
    assert list(Event.objects.values_list("cost", "kind")) == [(500, "replacement")]


def test_the_feed_tells_of_a_completion(api, step, order):
    step("complete")
    assert order.number in api().get("/api/v1/changes/").text


@pytest.mark.parametrize("name", ["assign", "defer", "complete", "cancel", "reopen"])
def test_a_viewer_changes_nothing(step, name):
    assert step(name, "viewer").status_code == 403
