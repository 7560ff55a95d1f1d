import io

import openpyxl
import pytest
from django.db import connection
from django.template import Context, Template
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from equipment import wording
from maintenance.orders.models import WorkOrder
from maintenance.plans.making import make_plan
from maintenance.plans.models import Budget, Crew, Plan
from maintenance.plans.months import Months
from tests import make

pytestmark = pytest.mark.django_db


def ahead(days):
    return make.days_ago(-days)


def pump(code="P", due=20, **values):
    values = {"life_unit": "days", "interval": 400, "job_cost": 70, "job_hours": 3} | values
    return make.asset(code, installed=ahead(due - 400), **values)


@pytest.fixture
def draft():
    pump(name="<b>Pump</b>", parent=make.asset("M", stop_cost=500))
    return make_plan(horizon_days=60)


def test_the_first_plan_is_made_from_the_empty_schedule(signed_in, tasks_run):
    pump()
    client = signed_in()
    assert "Make the first plan" in client.get(reverse("schedule")).text
    with tasks_run():
        progress = client.post(reverse("new-plan"), {"as_of": ahead(0), "horizon_days": 60}).url
    assert client.get(progress).url == Plan.objects.get().get_absolute_url()


def test_page_api_export_and_order_show_the_same_date(draft, signed_in, api):
    client, day = signed_in(), ahead(20)
    client.post(reverse("approve-plan", args=[draft.pk]))
    client.post(reverse("approve-plan", args=[draft.pk]))
    book = openpyxl.load_workbook(
        io.BytesIO(client.get(reverse("plan-workbook", args=[draft.pk])).content)
    )
    page = client.get(reverse("schedule"))
    assert wording.day(day) in page.text
    assert page.context["gantt"].figure()["data"][-1]["x"] == [str(day)]
    assert api().get("/api/v1/plans/approved/").json()["jobs"][0]["date"] == str(day)
    assert book["Jobs"]["C2"].value.date() == day
    assert str(day) in client.get(reverse("schedule"), {"export": "csv"}).text
    assert WorkOrder.objects.get().date == day


def test_users_text_stays_text(draft, signed_in):
    page = signed_in("viewer").get(reverse("schedule")).text
    assert "&lt;b&gt;Pump" in page
    assert "<b>Pump" not in page


def test_the_table_and_the_chart_follow_the_filters(signed_in):
    pump("late", due=-3)
    pump("fine")
    make_plan()
    page = signed_in().get(reverse("schedule"), {"late": "on"})
    assert [job.asset.code for job in page.context["table"].data] == ["late"]
    assert page.context["gantt"].layout["yaxis"]["ticktext"] == ["late"]
    assert "late: the job is late." in page.text


def test_the_schedule_takes_no_more_queries_for_more_jobs(draft, signed_in):
    client = signed_in()

    def jobs_and_queries():
        make_plan()
        with CaptureQueriesContext(connection) as queries:
            return len(client.get(reverse("schedule")).context["table"].data), len(queries)

    _, few = jobs_and_queries()
    for number in range(8):
        pump(f"P{number}", due=number, parent=make.asset(f"M{number}", stop_cost=5))
    assert jobs_and_queries() == (9, few)


def test_a_job_is_moved_from_its_page_and_the_plans_are_compared(draft, signed_in, tasks_run):
    client, job = signed_in(), draft.jobs.get()
    assert "This is the day it falls due." in client.get(job.get_absolute_url()).text
    with tasks_run():
        progress = client.post(reverse("pin-job", args=[job.pk]), {"date": ahead(5)}).url
    assert "This change costs 21" in client.get(progress, follow=True).text
    new = Plan.objects.latest("pk")
    [row] = client.get(reverse("compare-plans"), {"old": draft.pk, "new": new.pk}).context["rows"]
    assert (row.before.date, row.after.date) == (ahead(20), ahead(5))
    assert "moved from" in client.get(reverse("plan-moves", args=[new.pk])).text


@pytest.mark.parametrize(
    ("day", "error"), [(8, "Stops are forbidden from"), (60, "Choose a day from")]
)
def test_a_pin_on_an_impossible_day_is_refused(draft, signed_in, day, error):
    job = draft.jobs.get()
    make.stop(job.stop.asset, ahead(7), ahead(9), "forbidden")
    assert error in signed_in().post(reverse("pin-job", args=[job.pk]), {"date": ahead(day)}).text


def test_a_what_if_needs_an_assumption_and_says_what_it_costs(draft, signed_in, tasks_run):
    wash = make.stop(draft.stops.get().asset, ahead(30), ahead(31))
    client, address = signed_in(), reverse("what-if", args=[draft.pk])
    assert "Change at least one thing." in client.post(address).text
    with tasks_run():
        progress = client.post(address, {"stop": wash.pk, "stop_start": ahead(19)}).url
    assert "This change costs 500" in client.get(progress, follow=True).text
    assert "What-if" in client.get(reverse("plans")).text


def test_a_plan_shows_as_out_of_date_as_soon_as_a_record_changes(draft, signed_in):
    client = signed_in()
    assert "Out of date" not in client.get(reverse("schedule")).text
    client.post(reverse("edit-budget"), {"year": 2030, "amount": 5})
    assert "Out of date" in client.get(reverse("schedule")).text


def test_only_a_draft_is_deleted(draft, signed_in):
    client, other = signed_in(), make_plan()
    client.post(reverse("approve-plan", args=[draft.pk]))
    for plan in (draft, other):
        client.post(reverse("delete-plan", args=[plan.pk]))
    assert list(Plan.objects.all()) == [draft]


def test_months_add_up_to_the_plan_and_show_the_crews_hours(draft, signed_in):
    Crew.objects.create(hours_per_day=2, weekdays="1234567")
    cost, [load] = Months(draft).cost_chart(), Months(draft).load_charts()
    assert [sum(row[column] for row in cost.rows) for column in (1, 2)] == [70, 500]
    assert [sum(row[column] for row in load.rows) for column in (1, 2)] == [3, 120]
    month = next(row[0] for row in cost.rows if row[1])
    assert len(signed_in().get(month.url).context["table"].data) == 1
    assert "Crew load: General crew" in signed_in().get(reverse("plan-load", args=[draft.pk])).text


def test_a_crew_is_entered_with_its_calendar_and_only_once(signed_in):
    client = signed_in()
    values = {"hours_per_day": 16, "weekdays": ["6", "1"], "days_off": "30.12.2027 .. 2028-01-01"}
    assert "Mon, Sat" in client.post(reverse("edit-crew"), values, follow=True).text
    assert Crew.objects.get().days_off == ["2027-12-30", "2027-12-31", "2028-01-01"]
    assert "already exists" in client.post(reverse("edit-crew"), values).text
    assert (
        "“soon” is not a date"
        in client.post(reverse("edit-crew"), values | {"days_off": "soon"}).text
    )


def test_a_budget_is_deleted(signed_in):
    budget = Budget.objects.create(year=2030, amount=5)
    signed_in().post(reverse("delete-budget", args=[budget.pk]))
    assert not Budget.objects.exists()


@pytest.mark.parametrize("route", ["approve-plan", "delete-plan", "replan", "what-if", "pin-job"])
def test_a_mechanic_changes_no_plan(draft, signed_in, route):
    assert signed_in("mechanic").post(reverse(route, args=[draft.pk])).status_code == 403


def test_a_machines_panel_lists_its_parts_jobs_until_they_are_done(draft):
    job = draft.jobs.get()
    panel = Template("{% load plans %}{% jobs_panel asset %}")
    assert job.get_absolute_url() in panel.render(Context({"asset": job.stop.asset}))
    make.event(job.asset, ahead(-1), "replacement")
    assert "No jobs are planned" in panel.render(Context({"asset": job.stop.asset}))


def test_a_plan_leads_to_its_budget(draft, signed_in):
    assert reverse("budget", args=[draft.pk]) in signed_in().get(draft.get_absolute_url()).text
