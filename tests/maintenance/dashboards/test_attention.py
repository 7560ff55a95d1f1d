from datetime import timedelta

import pytest
from django.utils import timezone

from maintenance.dashboards import risks
from maintenance.dashboards.digest import send_digests
from reliability.assessments.storing import refresh
from tests import make

pytestmark = pytest.mark.django_db


def part(code, age, **values):
    """Its guaranteed life is 32 days, and its median 83."""
    model = {"life_model": "weibull", "life_unit": "days", "parameters": {"shape": 2, "scale": 100}}
    found = make.asset(code, installed=make.days_ago(age), **model | values)
    refresh()
    return found


@pytest.fixture
def reader():
    user = make.user("planner")
    user.email = "planner@example.com"
    user.save()
    return user


def test_an_empty_site_offers_a_template_or_a_workbook(signed_in):
    page = signed_in("admin").get("/").text
    assert "Start from a template" in page
    assert "Import a workbook" in page


def test_the_dashboard_puts_critical_first_and_leaves_out_parts_run_to_failure(signed_in):
    part("due", 40), part("critical", 90), part("soon", 20)
    part("cheap", 200, strategy="run_to_failure")
    make.asset("bare"), refresh()
    context = signed_in("viewer").get("/").context
    listed = {name: [r.asset.code for r in context[name]] for name in ("past", "soon", "unknown")}
    assert listed == {"past": ["critical", "due"], "soon": ["soon"], "unknown": ["bare"]}


def test_the_dashboard_says_when_its_results_are_stale(signed_in):
    make.event(part("A", 40), timezone.localdate(), "replacement")
    assert "out of date" in signed_in("viewer").get("/").text


def test_severity_follows_the_failure_cost_unless_it_is_given():
    part("A", 1, failure_cost=1e6), part("B", 1, failure_cost=5e3)
    part("C", 1, failure_cost=1, severity=4), part("D", 1)
    found = risks.graded().order_by("asset__code").values_list("severity", "likelihood")
    assert list(found) == [(5, 5), (3, 5), (4, 5), (None, 5)]


def test_the_digest_tells_each_thing_once_and_comes_once_a_day(reader, mailoutbox):
    today = timezone.localdate()
    part("first", 40)
    send_digests(today)
    part("second", 90)
    send_digests(today)
    send_digests(today + timedelta(1))
    send_digests(today + timedelta(2))
    told = [("Due: first" in mail.body, "Critical: second" in mail.body) for mail in mailoutbox]
    assert told == [(True, False), (False, True)]


def test_a_digest_that_could_not_be_sent_is_tried_again(reader, mailoutbox, monkeypatch):
    def refuse(*arguments):
        raise ConnectionRefusedError

    part("first", 40)
    with monkeypatch.context() as patch:
        patch.setattr("maintenance.dashboards.digest.send_mail", refuse)
        send_digests(timezone.localdate())
    send_digests(timezone.localdate())
    assert [mail.to for mail in mailoutbox] == [[reader.email]]
